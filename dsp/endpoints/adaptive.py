"""WordWarp's own detector."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from dsp.endpoints import pulses
from dsp.endpoints.contours import Contours, Detection, Settings, decibels
from dsp.endpoints.meter import BandMeter, Readings
from dsp.endpoints.sliding import opening, smoothed, spread


def measure(blocks: Iterable[ArrayLike], rate: int, *, median: int = 1) -> Contours:
    meter = BandMeter(rate, median=median)
    readings = meter.read(blocks)
    return contours_of(readings, meter.hop, meter.duration)


def contours_of(readings: Readings, hop: float, duration: float) -> Contours:
    energy = floor = level = decibels(readings.power.sum(axis=1))
    if len(energy):
        level = spread(opening(energy, 5), 200)
        gap = spread(readings.silent.astype(np.float32), 3) > 0
        floor = opening(np.where(gap, level, smoothed(energy, 2)), 250)
    return Contours(hop, duration, energy, readings.crossings, readings.peaks, floor, level, readings.voicing)


def detect(contours: Contours, settings: Settings, *, single: bool = False) -> Detection:
    low = np.maximum(contours.floor + np.float32(6), contours.level - settings.depth) + np.float32(
        settings.low_shift
    )
    high = np.maximum(contours.floor + np.float32(10), contours.level - 20) + np.float32(settings.high_shift)
    runs = pulses.runs_of(contours.energy > low)
    runs = pulses.bridged(runs[pulses.lengths(runs) > 3], contours.frames(settings.longest_gap))
    runs = runs[pulses.count_within(runs, contours.energy > high) > 2]
    runs = runs[pulses.lengths(runs) >= contours.frames(settings.shortest_word)]
    if single:
        runs = pulses.strongest(runs, contours.energy)
    return Detection(pulses.to_spans(runs, contours, settings), high, low)
