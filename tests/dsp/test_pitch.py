import numpy as np
import pytest
import soundfile
from scipy import signal

import dsp


def vowel(pitch, rate):
    """Synthetic: harmonics that fall off, at a pitch given for each sample."""
    phase = 2 * np.pi * np.cumsum(pitch) / rate
    return sum(np.cos(k * phase) / k for k in range(1, 8))


@pytest.mark.parametrize("rate", [8000, 11_025, 48_000])
def test_a_glide_is_followed(rate):
    track = dsp.track_pitch(vowel(np.linspace(80, 400, rate), rate), rate)
    np.testing.assert_allclose(track.frequencies[3:-3], 80 + 320 * track.times[3:-3], rtol=0.02)


@pytest.mark.parametrize(
    "samples", [np.zeros(4000), np.full(4000, 0.3), np.random.default_rng(0).standard_normal(4000), [0.5]]
)
def test_what_has_no_pitch_is_unvoiced(samples):
    track = dsp.track_pitch(samples, 8000)
    assert not track.voiced.any()
    assert np.isnan(track.at([0.0, 0.2])).all()


def test_a_long_signal_gets_no_more_points_than_asked():
    track = dsp.track_pitch(vowel(np.full(80_000, 200), 8000), 8000, max_points=40)
    np.testing.assert_allclose(track.frequencies, np.full(40, 200), rtol=0.01)


@pytest.mark.parametrize("corpus", ["digits", "mandarin"])
def test_pitch_of_real_speech_agrees_with_praat(shared, corpus):
    parselmouth = pytest.importorskip("parselmouth")
    ours, praats = [], []
    for path in sorted((shared / "corpora" / corpus).glob("*_*_*.*"))[::37]:
        samples, rate = soundfile.read(path)
        track = parselmouth.Sound(samples, rate).to_pitch_ac(0.01, 65, pitch_ceiling=500)
        praats.append(track.selected_array["frequency"])
        ours.append(dsp.track_pitch(samples, rate).at(track.xs()))
    found, expected = np.concatenate(ours), np.concatenate(praats)
    assert np.mean(np.isnan(found) == (expected == 0)) > 0.95
    both = ~np.isnan(found) & (expected > 0)
    assert np.mean(np.abs(found[both] / expected[both] - 1) < 0.05) > 0.98


@pytest.mark.parametrize("polarity", [1, -1])
def test_synchronous_frames_sit_on_the_pulses_and_keep_the_hop_elsewhere(polarity):
    pulses = np.arange(2030, 6000, 64)
    source = np.zeros(6000)
    source[pulses] = polarity
    samples = signal.lfilter([1], [1, -0.6, 0.5], source)
    grid = dsp.pitch_synchronous_grid(samples, 8000, window=0.025, hop=0.01)
    centres = np.rint(grid.centres * 8000)
    voiced, silent = (centres > 2500) & (centres < 5700), centres < 1700
    np.testing.assert_array_equal(centres[voiced], pulses[(pulses > 2500) & (pulses < 5700)])
    assert set(grid.lengths[voiced]) == {128}
    assert set(np.diff(centres[silent])) == {80}
    assert set(grid.lengths[silent]) == {200}
