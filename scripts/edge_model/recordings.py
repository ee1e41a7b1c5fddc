"""Practice recordings: a word with known edges, among other sounds, in a room, through a microphone."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import soxr
from numpy.random import Generator
from scipy.signal import fftconvolve

from dsp.endpoints.band_meter import BandMeter
from dsp.endpoints.contours import Curve, Span, decibels
from dsp.endpoints.cues import network_inputs
from scripts.edge_model import sounds
from scripts.edge_model.sounds import BREATHY, DULL, FLAT, RATE, SIBILANT, Samples, count, gain, mix_in, pick
from scripts.edge_model.words import DryWord

_NARROW_RATE = 8000


class Example(NamedTuple):
    rows: Curve
    """The network's inputs."""
    word: Span
    free: Span
    """The stretch around the word that holds no other word."""


def from_marked(rng: Generator, samples: Samples, word: Span) -> Example:
    """From a telephone recording whose edges people marked."""
    speed = rng.uniform(0.85, 1.2)
    start, end = word[0] / speed, word[1] / speed
    cut = max(start - rng.uniform(0.05, 0.7), 0)
    samples = soxr.resample(samples, RATE * speed, RATE, "LQ")[
        count(cut) : count(end + rng.uniform(0.25, 0.8))
    ]
    start, end = start - cut, end - cut
    samples = sounds.filtered(samples, np.cumsum(rng.normal(0, 2, 8)))
    samples *= gain(-sounds.levels(samples[count(start) : count(end)]).max())
    if rng.random() < 0.3:
        samples = _with_echo(rng, samples)
    samples = samples + _background(rng, len(samples), rng.uniform(30, 80))
    rate = _NARROW_RATE if rng.random() < 0.7 else RATE
    return Example(_rows(samples, rate), (start, end), (0, len(samples) / RATE))


def from_dry(rng: Generator, say: Callable[[], DryWord]) -> Example | None:
    """The edges are those of what can be heard of the dry word; None if that is nothing."""
    word = say()
    start = rng.uniform(0.04, 0.7)
    end = start + len(word.samples) / RATE
    speech, others = np.zeros((2, count(end + rng.uniform(0.15, 0.8))), np.float32)
    mix_in(speech, word.samples, start)
    before, after = 0.0, len(speech) / RATE
    if rng.random() < 0.2:
        neighbour, before = say().samples, start - rng.uniform(0.25, 0.6)
        mix_in(others, neighbour * gain(rng.normal(-2, 4)), before - len(neighbour) / RATE)
    if rng.random() < 0.2:
        after = end + rng.uniform(0.25, 0.6)
        mix_in(others, say().samples * gain(rng.normal(-2, 4)), after)
    _add_distractions(rng, others, word.samples, (start, end))

    microphone = np.cumsum(rng.normal(0, 2.5, 8)) + np.linspace(0, rng.normal(-3, 8), 8)
    speech, others = sounds.filtered(speech, microphone), sounds.filtered(others, microphone)
    level = gain(-sounds.levels(speech).max())
    speech, samples = speech * level, (speech + others) * level
    if rng.random() < 0.8:
        samples = _with_echo(rng, samples)
    background = _background(rng, len(samples), rng.triangular(22, 38, 70))
    rate = _NARROW_RATE if rng.random() < 0.15 else RATE
    heard = _audible(speech, background, rate, word.ends_in_noise)
    if heard is None:
        return None
    return Example(
        _rows(samples + background, rate), (max(start, heard[0]), min(end, heard[1])), (before, after)
    )


def _add_distractions(rng: Generator, track: Samples, word: Samples, span: Span) -> None:
    """Clicks, breaths, and the faint copy that tape prints through."""
    start, end = span
    for time in rng.uniform(0, len(track) / RATE, rng.poisson(1)):
        if not start - 0.04 < time < end + 0.1:
            click = sounds.burst(rng, rng.uniform(0.003, 0.025), pick(rng, FLAT, BREATHY, DULL, SIBILANT))
            mix_in(track, click * gain(rng.uniform(-45, -14)), time)
    if rng.random() < 0.25:
        length = rng.uniform(0.1, 0.5)
        breath = sounds.hiss(rng, length, pick(rng, BREATHY, DULL)) * gain(rng.uniform(-48, -26))
        mix_in(track, breath, start - length - rng.uniform(0, 0.25))
    if rng.random() < 0.2:
        breath = sounds.burst(rng, rng.uniform(0.15, 0.5), pick(rng, BREATHY, DULL))
        mix_in(track, breath * gain(rng.uniform(-42, -22)), end - 0.03)
    if rng.random() < 0.12:
        mix_in(track, word * gain(rng.uniform(-45, -28)), start + rng.uniform(-0.6, 0.6))


def _with_echo(rng: Generator, samples: Samples) -> Samples:
    size = count(rng.uniform(0.12, 0.7))
    response = sounds.noise(rng, size, DULL) * sounds.fade(size, 60, 1)
    response += sounds.noise(rng, size, FLAT) * sounds.fade(size, rng.uniform(60, 120), 1) * gain(-6)
    response[: count(0.004)] = 0
    response *= gain(-rng.uniform(6, 28)) / np.linalg.norm(response)
    response[0] = 1
    echoed: Samples = fftconvolve(samples, response)[: len(samples)]
    return echoed


def _background(rng: Generator, size: int, depth: float) -> Samples:
    samples = sounds.noise(rng, size, np.linspace(0, rng.uniform(-35, 5), 8).tolist())
    drift = rng.normal(0, rng.uniform(0, 2.5), 20)
    samples *= np.interp(np.arange(size), np.linspace(0, size, len(drift)), gain(drift))
    if rng.random() < 0.2:
        phase = np.arange(size, dtype=np.float32) * (2 * np.pi * pick(rng, 50, 60) / RATE)
        samples += sum(rng.random() * np.sin(harmonic * phase) for harmonic in range(1, 6))
    if rng.random() < 0.3:
        samples += sounds.noise(rng, size, sounds.RUMBLE) * gain(rng.uniform(0, 15))
    return samples * gain(-depth)


def _audible(speech: Samples, background: Samples, rate: int, ends_in_noise: bool) -> Span | None:
    power, noise = (BandMeter(rate).read([_at(rate, x)]).power for x in (speech, background[: RATE // 4]))
    heard = (power > 1.5 * noise.mean(axis=0)).any(axis=1)
    level = decibels(power.sum(axis=1))
    level -= level.max()
    hissing = power[:, 3:].sum(axis=1) > power[:, :3].sum(axis=1)
    firsts = np.flatnonzero(heard & (level > np.where(hissing, -48, -36)))
    lasts = np.flatnonzero(heard & (level > np.where(hissing | ends_in_noise, -45, -31)))
    return (firsts[0] / 100, (lasts[-1] + 1) / 100) if len(firsts) and len(lasts) else None


def _at(rate: int, samples: Samples) -> Samples:
    return samples if rate == RATE else soxr.resample(samples, RATE, rate, "LQ")


def _rows(samples: Samples, rate: int) -> Curve:
    return network_inputs(BandMeter(rate).read([_at(rate, samples)]))
