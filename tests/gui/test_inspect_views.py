"""The optional views of Inspect show what the numbers say."""

import numpy as np
import pytest
import soundfile

from gui.theme import colours
from tests.gui.driver import coloured, pixels
from tests.vowels import vowel
from workbench.recipe import PRESETS, preset

RATE = 16000


@pytest.fixture
def vowels(app, tmp_path):
    """A synthetic word of two steady vowels."""
    silence = np.zeros(RATE // 5)
    sound = np.concatenate(
        [silence, vowel(100, (700, 1200, 2600, 3500)), vowel(160, (300, 2300, 3000, 3700)), silence]
    )
    soundfile.write(tmp_path / "ai.wav", sound + np.random.default_rng(0).normal(0, 1e-4, len(sound)), RATE)
    return app.open(tmp_path / "ai.wav")


def test_the_frame_inspector_follows_the_mouse(vowels):
    inspect = vowels.window.inspect
    vowels.press("F5")
    spectrum, cepstrum, bank = inspect.details.plots
    pictures = []
    for time, pitch, second_formant in ((0.35, 100, 1200), (0.65, 160, 2300)):
        vowels.hover(inspect.waveform, (inspect.waveform.px(time), 30))
        vowels.settle()
        assert cepstrum.pitch == pytest.approx(pitch, rel=0.03)
        assert spectrum.reading.f2 == pytest.approx(second_formant, rel=0.08)
        marker = coloured(cepstrum, colours().series[1])[24:].sum(axis=0).argmax()
        assert marker == pytest.approx(cepstrum.px(1000 / pitch), abs=3)
        pictures.append(pixels(bank))
    assert not np.array_equal(*pictures)


def test_the_pitch_track_and_the_overlay_are_drawn(vowels):
    inspect, commands = vowels.window.inspect, vowels.window.commands
    assert not coloured(inspect.contour, colours().series[3], 40)[25:].any()
    for name in ("pitch", "overlay"):
        commands[f"lane {name}"].trigger()
    vowels.settle()
    dots = coloured(inspect.pitch, colours().series[0])
    for time, pitch in ((0.35, 100), (0.65, 160)):
        x = round(inspect.pitch.px(time))
        assert np.flatnonzero(dots[:, x - 8 : x + 8].any(axis=1)).mean() == pytest.approx(
            inspect.pitch.py(pitch), abs=3
        )
    assert coloured(inspect.contour, colours().series[3], 40)[25:].any()


def test_the_kept_spectrogram_departs_from_the_original_with_the_threshold(vowels):
    vowels.press("F6")
    original, kept, _ = vowels.window.inspect.details.plots

    def difference():
        left, right = (pixels(plot)[25:100, 45:290] for plot in (original, kept))
        return np.abs(left - right).mean()

    assert difference() < 1
    vowels.session.set_options("Threshold", {"segmentation.threshold": 500})
    assert difference() > 10


def test_every_view_draws_under_every_preset_and_in_the_dark(vowels):
    inspect, commands = vowels.window.inspect, vowels.window.commands
    commands["lane features"].trigger()
    commands["theme dark"].trigger()
    for name in PRESETS:
        vowels.session.set_recipe(name, preset(name))
        for key in ("F5", "F6", "F7"):
            vowels.press(key)
            for plot in (*inspect.details.plots, inspect.features, inspect.contour):
                assert not plot.problem
                assert coloured(plot, "#13151a").any()
                assert pixels(plot)[22:-22, 55:-40].std() > 5
