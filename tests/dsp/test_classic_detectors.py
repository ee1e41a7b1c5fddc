"""Each rule of Lamel's and Rabiner and Sambur's detectors, on a contour that only that rule decides."""

import numpy as np
import pytest
import soundfile

from dsp.endpoints import Contours, Settings, lamel, rabiner_sambur
from tests.dsp.test_endpoints import RATE, noise, scene, vowel


def detect(detector, *stretches, single=False, noise_crossings=5.0):
    """Stretches of (frames, dB above the noise[, crossings]), with 50 frames of noise on either side."""
    rows = [(*stretch, 0)[:3] for stretch in ((50, 0), *stretches, (50, 0))]
    frames, levels, crossings = np.array(rows).T
    energy, crossings = (values.repeat(frames).astype(np.float32) for values in (levels - 100, crossings))
    flat = np.ones_like(energy)
    contours = Contours(
        hop=0.01, duration=len(energy) / 100, energy=energy, crossings=crossings, peaks=flat,
        floor=-100 * flat, level=energy.max() * flat, noise_crossings=noise_crossings,
    )  # fmt: skip
    words = detector.detect(contours, Settings(pad_end=0), single=single).words
    return [(round(100 * start) - 50, round(100 * end) - 50) for start, end in words]


WORD = (30, 30)
LAMEL = {
    "a pulse begins 3 dB above the noise": ([(3, 2), (3, 4), WORD], [(3, 36)]),
    "it ends below 5 dB": ([WORD, (3, 6), (3, 4)], [(0, 33)]),
    "it has to reach 15 dB": ([(30, 14), (50, 0), (30, 16)], [(80, 110)]),
    "a click is too short": ([(6, 30), (50, 0), (7, 30)], [(56, 63)]),
    "a slow rise to 8 dB is breath": ([(9, 7), (2, 9), WORD], [(9, 41)]),
    "so is a slow fall from it": ([WORD, (2, 9), (9, 7)], [(0, 32)]),
    "and whatever is long below the high threshold": ([(20, 12), WORD, (20, 12)], [(12, 58)]),
    "syllables join across the longest gap": ([WORD, (20, 0), WORD, (21, 0), WORD], [(0, 80), (101, 131)]),
    "a brief pulse joins only across 90 ms": ([(7, 30), (10, 0), WORD, (9, 0), (7, 30)], [(0, 7), (17, 63)]),
    "the noise is held within 40 dB of the speech": ([(5, 32), (30, 70), (5, 36)], [(5, 40)]),
    "a click does not raise it": ([(3, 90), (50, 0), WORD], [(53, 83)]),
    "a pulse has to come within 20 dB of speech nearby": ([(30, 40), (50, 0), (30, 19)], [(0, 30)]),
    "but not of speech far away": ([(30, 40), (200, 0), (30, 19)], [(0, 30), (230, 260)]),
    "echo is cut at its faintest": ([WORD, (15, 18), (1, 16), (5, 18), WORD], [(0, 45), (45, 81)]),
}
VOWEL = (30, 44)
RABINER_SAMBUR = {
    "low is four times the noise": ([(5, 11), (5, 13), VOWEL, (5, 13), (5, 11)], [(5, 45)]),
    "or 3% of the way to a lower peak": ([(5, 5), (5, 6), WORD], [(5, 40)]),
    "high is five times low": ([(30, 25), (50, 0), (30, 27), (50, 0), VOWEL], [(80, 110), (160, 190)]),
    "a closure is bridged": ([VOWEL, (20, 0), VOWEL, (21, 0), VOWEL], [(0, 80), (101, 131)]),
    "three frames of many crossings are a fricative": ([(3, 0, 30), VOWEL, (2, 0, 30)], [(0, 33)]),
    "of at most 250 ms": ([(40, 0, 30), VOWEL, (40, 0, 30)], [(15, 95)]),
    "that adjoins the word": ([(5, 0, 30), (3, 0), VOWEL, (2, 0), (5, 0, 30)], [(8, 45)]),
    "the noise is held within 45 dB of the speech": ([(5, 36), (30, 70), (5, 38)], [(5, 40)]),
    "and a fricative then has to be heard": ([(9, 33, 30), (30, 70), (9, 35, 30)], [(9, 48)]),
}


@pytest.mark.parametrize("rule", LAMEL)
def test_lamel(rule):
    stretches, expected = LAMEL[rule]
    assert detect(lamel, *stretches) == expected


@pytest.mark.parametrize("rule", RABINER_SAMBUR)
def test_rabiner_sambur(rule):
    stretches, expected = RABINER_SAMBUR[rule]
    assert detect(rabiner_sambur, *stretches) == expected


def test_a_single_word_is_not_cut_at_its_echo():
    assert detect(lamel, WORD, (21, 18), WORD, single=True) == [(0, 81)]


def test_where_the_noise_hisses_a_fricative_passes_25_crossings_and_is_louder():
    stretches = (9, 10, 24), VOWEL, (5, 10, 26), (9, 8, 26)
    assert detect(rabiner_sambur, *stretches, noise_crossings=40) == [(9, 44)]


@pytest.mark.parametrize("detector", [lamel, rabiner_sambur])
def test_a_recorders_fade_in_is_not_taken_for_the_noise(detector):
    steady = scene(2, (1, vowel()), floor=1e-3)
    faded = np.concatenate([noise(0.4, 1e-5), steady])
    floors = [detector.measure([samples], RATE).floor[0] for samples in (steady, faded)]
    assert floors[1] == pytest.approx(floors[0], abs=2)


@pytest.mark.parametrize("detector", [lamel, rabiner_sambur])
def test_they_part_real_lists_in_an_echoing_room(detector, shared):
    sounds = (soundfile.read(path, dtype="float32") for path in (shared / "corpora/yesno").glob("*.flac"))
    found = [detector.detect(detector.measure([samples], rate), Settings()).words for samples, rate in sounds]
    assert sum(len(words) == 8 for words in found) >= 28
