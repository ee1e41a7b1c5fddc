import numpy as np
import pytest

import dsp
from tests.vowels import FORMANTS, vowel


def track(samples, rate):
    return dsp.track_formants(samples, rate, dsp.track_pitch(samples, rate))


@pytest.mark.parametrize("name", FORMANTS)
@pytest.mark.parametrize(("pitch", "scale", "rate"), [(100, 1, 16000), (110, 1, 8000), (190, 1.25, 44100)])
def test_the_resonances_of_a_synthetic_vowel_are_found(name, pitch, scale, rate):
    formants = scale * np.array(FORMANTS[name])
    assert track(vowel(pitch, formants, rate), rate).at(0.15)[0] == pytest.approx(formants[:3], rel=0.06)


def test_a_shorter_tract_gets_a_higher_ceiling():
    man, child = (track(vowel(f0, s * np.array(FORMANTS["a"])), 16000) for f0, s in ((100, 1), (250, 1.35)))
    assert child.ceiling > 1.15 * man.ceiling


@pytest.mark.parametrize("length", [1, 50, 4000])
def test_digital_silence_has_no_formants(length):
    assert np.isnan(track(np.zeros(length), 16000).frequencies).all()
