import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from scipy import fft, signal

import dsp

RATE = 8000
NOISE = np.random.default_rng(0).standard_normal(4000)


def reference_frames(samples, starts, lengths, taper="hamming", emphasis=0.0):
    margin = 5000
    padded = signal.lfilter([1, -emphasis], [1], np.pad(samples, margin))
    rows = np.zeros((len(starts), max(lengths)))
    for row, start, length in zip(rows, starts, lengths, strict=True):
        window = signal.get_window(taper, length, fftbins=False)
        row[:length] = padded[margin + start :][:length] * window / np.linalg.norm(window)
    return rows


def frames_of(samples, window=0.025):
    return dsp.Frames(samples, dsp.FrameGrid.every(0.01, window=window, size=len(samples), rate=RATE))


@pytest.mark.parametrize("taper", ["hamming", "hann", "rectangular"])
@pytest.mark.parametrize("size", [30, 4000])
def test_frames_of_any_length_and_place_match_scipy(taper, size):
    starts, lengths = np.array([-300, -50, 0, 1, 700, 3950]), np.array([200, 200, 80, 131, 200, 200])
    grid = dsp.FrameGrid.from_windows(starts, lengths, size=size, rate=RATE)
    found = dsp.Frames(NOISE[:size], grid, taper, 0.95).map(np.copy)
    np.testing.assert_allclose(
        found, reference_frames(NOISE[:size], starts, lengths, taper, 0.95), atol=1e-12
    )


def test_a_hop_of_a_fraction_of_a_sample_does_not_drift():
    grid = dsp.FrameGrid.every(0.0064, window=0.0256, size=80_000, rate=RATE)
    np.testing.assert_allclose(grid.starts, np.arange(len(grid)) * 51.2, atol=0.5)
    assert 0 <= 80_000 - (grid.starts[-1] + 205) < 52


def test_a_counted_grid_spans_the_word():
    grid = dsp.FrameGrid.counted(25, window=0.03, size=5100, rate=10_000)
    np.testing.assert_array_equal(grid.starts, np.arange(25) * 200)


def test_a_resampled_grid_takes_the_nearest_frames():
    starts = np.cumsum(np.random.default_rng(0).integers(30, 150, 40))
    grid = dsp.FrameGrid.from_windows(starts, np.full(40, 101), size=4000, rate=RATE)
    targets = np.arange(0.005, 0.5, 0.01)
    found = np.abs(grid.resampled(0.01).centres - targets)
    np.testing.assert_allclose(found, np.abs(grid.centres - targets[:, None]).min(axis=1), atol=1e-12)


def test_downsampling_removes_what_would_alias_and_never_upsamples():
    time = np.arange(16_000) / 16_000
    low, high = np.sin(2 * np.pi * 1000 * time), np.sin(2 * np.pi * 6000 * time)
    found, rate = dsp.downsample(low + high, 16_000, at_most=RATE)
    assert rate == RATE
    np.testing.assert_allclose(found[200:-200], low[::2][200:-200], atol=1e-3)
    assert dsp.downsample(low, 16_000, at_most=44_100)[1] == 16_000


def test_the_spectrogram_is_scipys_periodogram_about_each_columns_centre():
    picture = dsp.spectrogram(NOISE, RATE, window=0.03, columns=10)
    window = signal.get_window("hann", 240, fftbins=False)
    _, density = signal.periodogram(NOISE[1400 - 120 : 1400 + 120], 2, window, 256, detrend=False)
    assert picture.shape == (10, 129)
    np.testing.assert_allclose(picture[3, 1:-1], 10 * np.log10(density[1:-1]))


@pytest.mark.parametrize("size", [1, 7, 3_000_000])
def test_a_spectrogram_of_silence_of_any_length_is_finite(size):
    picture = dsp.spectrogram(np.zeros(size, np.float32), 44_100, columns=300)
    assert len(picture) == 300
    assert np.isfinite(picture).all()


def test_mfcc_matches_a_textbook_computation():
    rows = reference_frames(NOISE, range(0, 3801, 80), [200] * 48, emphasis=0.97)
    mels = np.linspace(0, 2595 * np.log10(1 + 4000 / 700), 28)
    corners, bins = 700 * (10 ** (mels[:, None] / 2595) - 1), fft.rfftfreq(256, 1 / RATE)
    rising = (bins - corners[:-2]) / (corners[1:-1] - corners[:-2])
    falling = (corners[2:] - bins) / (corners[2:] - corners[1:-1])
    bank = np.maximum(np.minimum(rising, falling), 0)
    levels = 10 * np.log10(np.abs(fft.rfft(rows, 256)) ** 2 @ bank.T / bank.sum(axis=1))
    expected = fft.dct(levels, norm="ortho")[:, :13]
    np.testing.assert_allclose(dsp.mfcc(NOISE, RATE), expected, atol=1e-9)
    np.testing.assert_allclose(dsp.mfcc(NOISE.astype(np.float32), RATE), expected, atol=1e-3)


def test_mfcc_of_a_long_signal_takes_less_memory_than_the_signal():
    long = np.tile(NOISE.astype(np.float32), 1200)
    tracemalloc.start()
    found = dsp.mfcc(long, 16_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < long.nbytes
    np.testing.assert_allclose(found[25:], np.resize(found[25:50], found[25:].shape), atol=1e-3)


def test_daviss_bank_loses_the_filters_that_the_rate_cannot_hold():
    assert [len(dsp.FilterBank.davis(high=high)) for high in (5000, 4000, 2000)] == [20, 20, 15]
    with pytest.raises(ValueError, match="needs a rate above"):
        dsp.mfcc(NOISE, 4000, bank=dsp.FilterBank.davis())


def test_filters_narrower_than_a_bin_still_give_an_output():
    assert (dsp.FilterBank.mel(64, low=900, high=1000).outputs(frames_of(NOISE)) > 0).all()


def test_the_linear_cepstrum_of_a_one_pole_response_is_its_power_series():
    grid = dsp.FrameGrid.counted(1, window=0.032, size=256, rate=RATE)
    found = dsp.linear_cepstrum(dsp.Frames(0.8 ** np.arange(256), grid, "rectangular"), 6)[0]
    np.testing.assert_allclose(found[1:], 0.8 ** np.arange(1, 7) / np.arange(1, 7))


def test_deltas_are_the_savitzky_golay_slope():
    values = NOISE[:120].reshape(40, 3)
    expected = signal.savgol_filter(values, 7, 1, deriv=1, axis=0, mode="nearest")
    np.testing.assert_allclose(dsp.deltas(values, span=3), expected, atol=1e-12)


def test_cepstral_smoothing_keeps_slow_ripple_and_removes_harmonics():
    frequencies = np.linspace(0, 4000, 129)
    slow, harmonics = (np.cos(2 * np.pi * frequencies * quefrency) for quefrency in (0.001, 0.008))
    found = dsp.smooth_spectra([slow + harmonics] * 2, RATE, cutoffs=[0.003, 0.010])
    np.testing.assert_allclose(found, [slow, slow + harmonics], atol=1e-12)


def test_the_cepstrum_tells_pulses_from_noise():
    pulses = signal.lfilter([1], [1, -1.3, 0.8], np.arange(4000) % 50 == 0) + NOISE / 1000
    assert (dsp.real_cepstrum(frames_of(pulses, 0.04)).pitch == 160).all()
    assert np.isnan(dsp.real_cepstrum(frames_of(NOISE, 0.04)).pitch).mean() > 0.85


@pytest.mark.parametrize(
    ("samples", "options", "complaint"),
    [
        ([], {}, "no samples"),
        (np.zeros((100, 2)), {}, "one channel"),
        ([0.0, np.nan], {}, "not finite"),
        (NOISE, {"hop": 0}, "hop must be positive"),
        (NOISE, {"count": 26}, "at most 25"),
    ],
)
def test_bad_input_is_explained(samples, options, complaint):
    with pytest.raises(ValueError, match=complaint):
        dsp.mfcc(samples, RATE, **options)


def test_analysis_imports_neither_scipy_nor_numba(pytestconfig):
    code = "import sys, dsp.segmentation; dsp.mfcc([1.0], 8000); print({'scipy', 'numba'} & set(sys.modules))"
    output = subprocess.check_output([sys.executable, "-c", code], text=True, cwd=pytestconfig.rootpath)
    assert output.strip() == "set()"
