import numpy as np
import pytest
from scipy import linalg, optimize, signal

import dsp

RATE = 8000
FORMANTS = [(500, 60), (1500, 90), (2500, 120)]


def tract(formants=FORMANTS):
    poles = [np.exp((-np.pi * width + 2j * np.pi * centre) / RATE) for centre, width in formants]
    return np.poly(poles + [pole.conjugate() for pole in poles]).real


def coloured_noise(size, seed=0):
    return signal.lfilter([1], tract(), np.random.default_rng(seed).standard_normal(size))


def one_frame(samples, taper="hamming"):
    grid = dsp.FrameGrid.counted(1, window=len(samples) / RATE, size=len(samples), rate=RATE)
    return dsp.Frames(samples, grid, taper)


def windowed(samples):
    window = signal.get_window("hamming", len(samples), fftbins=False)
    return samples * window / np.linalg.norm(window)


def random_model(order, seed=0):
    rng = np.random.default_rng(seed)
    return dsp.AllPole(rng.uniform(-0.7, 0.7, (5, order)), rng.uniform(0.01, 2, 5))


@pytest.mark.parametrize("order", [1, 2, 10, 14])
def test_lpc_and_its_gain_solve_the_toeplitz_equations(order):
    samples = coloured_noise(240)
    lags = np.correlate(windowed(samples), windowed(samples), "full")[239 : 240 + order]
    expected = linalg.solve_toeplitz(lags[:-1], lags[1:])
    model = dsp.lpc(one_frame(samples), order)
    np.testing.assert_allclose(model.predictor[0], expected, atol=1e-5)
    assert model.gains[0] ** 2 == pytest.approx(lags[0] - expected @ lags[1:], rel=1e-5)


def test_each_of_burgs_coefficients_minimises_the_forward_and_backward_error():
    samples = coloured_noise(240)
    found = dsp.lpc(one_frame(samples), 8, method="burg").reflection[0]

    def error(k, earlier):
        taps = np.append(1, -dsp.to_predictor([[*earlier, k]])[0])
        return sum((np.convolve(windowed(samples), way, "valid") ** 2).sum() for way in (taps, taps[::-1]))

    for i, k in enumerate(found):
        assert k == pytest.approx(optimize.minimize_scalar(error, args=(found[:i],)).x, abs=1e-5)


@pytest.mark.parametrize("method", ["autocorrelation", "burg"])
def test_formants_of_a_known_filter_are_recovered(method):
    model = dsp.lpc(one_frame(coloured_noise(40_000)), 6, method=method)
    np.testing.assert_allclose(model.formants(0, RATE), FORMANTS, atol=15)


@pytest.mark.parametrize("count", [4, 10, 30])
def test_lpc_cepstrum_is_the_fft_of_the_log_model_spectrum(count):
    model = random_model(10)
    spectra = model.gains[:, None] / np.abs(np.fft.fft(np.c_[np.ones(5), -model.predictor], 1 << 16))
    expected = np.fft.ifft(np.log(spectra**2)).real[:, : count + 1]
    np.testing.assert_allclose(model.cepstrum(count), expected, atol=1e-8)


def test_the_model_spectrum_has_the_frames_power():
    model = random_model(6)
    power = 10 ** (model.log_spectra(1 << 14) / 10)
    np.testing.assert_allclose(np.trapezoid(power, dx=1 / (1 << 13)), model.power, rtol=1e-6)


def test_reflection_coefficients_survive_the_round_trip():
    model = random_model(16)
    np.testing.assert_allclose(dsp.to_reflection(model.predictor), model.reflection, atol=1e-9)


@pytest.mark.parametrize("predictor", [[1.5, 0.0], [0.0, 1.0], [np.nan, 0.1]])
def test_an_unstable_filter_is_refused(predictor):
    with pytest.raises(ValueError, match="stable"):
        dsp.to_reflection([predictor])


def test_synthesis_has_the_models_power_spectrum_and_the_given_pitch():
    reflection = dsp.to_reflection([-tract()[1:]])
    model = dsp.AllPole(np.vstack([reflection, reflection]), np.array([0.01, 0.04]))
    pitch = dsp.PitchTrack(np.array([0.99, 1.01]), np.array([110.0, np.nan]))
    speech = dsp.synthesise(model, [0, 1, 4], pitch, RATE)
    voiced, whispered = speech[:RATE], speech[RATE:]
    assert len(speech) == 4 * RATE
    assert np.median(dsp.track_pitch(voiced, RATE).frequencies) == pytest.approx(110, abs=0.5)
    assert voiced.var() == pytest.approx(0.01, rel=0.4)
    assert whispered.var() == pytest.approx(0.04, rel=0.15)
    np.testing.assert_allclose(dsp.lpc(one_frame(whispered), 6).formants(0, RATE), FORMANTS, atol=20)


def test_synthesis_is_one_filter_throughout_if_the_segments_are_alike():
    pitch = dsp.PitchTrack(np.array([0.0]), np.array([120.0]))
    flat = dsp.synthesise(dsp.AllPole(np.zeros((1, 6)), np.ones(1)), [0, 0.3], pitch, RATE)
    model = dsp.AllPole(dsp.to_reflection([-tract()[1:]] * 3), np.ones(3))
    expected = signal.lfilter([model.gains[0]], np.convolve(tract(), [1, -0.9]), flat)
    found = dsp.synthesise(model, [0, 0.05, 0.2, 0.3], pitch, RATE, emphasis=0.9)
    np.testing.assert_allclose(found, expected, atol=1e-5)
