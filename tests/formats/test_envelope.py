import itertools
from itertools import islice

import numpy as np
import pytest
import soundfile
from numpy.testing import assert_array_equal

from workbench.formats.audio import open_audio

RATE = 8192


@pytest.fixture(scope="module")
def long(tmp_path_factory):
    """Six minutes of noise whose level swells, with one click."""
    frames = 3_000_001
    samples = np.random.default_rng(0).uniform(-1, 1, frames) * np.linspace(0.05, 0.5, frames)
    samples[1_234_567] = 0.9
    path = tmp_path_factory.mktemp("envelope") / "long.wav"
    soundfile.write(path, samples, RATE)
    return path, soundfile.read(path, dtype="float32")[0]


def brute_force(samples, start, end, columns):
    edges = np.rint(np.linspace(start, end, columns + 1) * RATE).astype(int)
    pieces = [samples[a : max(b, a + 1)] for a, b in itertools.pairwise(edges)]
    return [piece.min() for piece in pieces], [piece.max() for piece in pieces]


def test_short_spans_are_exact(long):
    path, samples = long
    audio, random = open_audio(path), np.random.default_rng(1)
    for span in np.geomspace(1e-3, 100, 20):
        start, columns = random.uniform(0, 250), int(random.integers(1, 300))
        assert_array_equal(
            audio.envelope(start, start + span, columns), brute_force(samples, start, start + span, columns)
        )


def test_wide_spans_are_sampled_until_a_pass_has_run(long):
    path, samples = long
    audio = open_audio(path)
    expected = brute_force(samples, 0, 352, 176)
    assert not audio.summarised
    assert np.median(np.abs(np.subtract(audio.envelope(0, 352, 176), expected))) < 0.01
    assert_array_equal(np.concatenate(list(audio.blocks())), samples)
    assert audio.summarised
    assert_array_equal(audio.envelope(0, 352, 176), expected)


def test_an_interrupted_pass_is_completed_and_loses_no_click(long):
    path, samples = long
    audio, random = open_audio(path), np.random.default_rng(2)

    for _ in islice(audio.blocks(), len(samples) * 6 // 10 >> 18):
        assert not audio.summarised
    assert audio.envelope(0, audio.duration, 500)[1].max() == samples.max()
    assert sum(map(len, audio.blocks())) == len(samples) and audio.summarised
    click = samples.argmax() / RATE
    for span in np.geomspace(0.1, 2000, 30):
        place = random.uniform(0.1, 0.9)
        highs = audio.envelope(click - place * span, click + (1 - place) * span, 400)[1]
        assert highs.max() == samples.max()
        assert abs(highs.argmax() + 0.5 - place * 400) <= 1.5


def test_outside_the_recording_is_zero(sound):
    audio = open_audio(sound("a.wav", np.full(16000, 0.5)))
    assert_array_equal(audio.envelope(-1, 2, 6)[1], [0, 0, 0.5, 0.5, 0, 0])
    assert_array_equal(audio.envelope(5, 6, 2), np.zeros((2, 2)))
    assert_array_equal(audio.envelope(1, 1, 2), np.zeros((2, 2)))
