"""The spectrogram's band, dynamic range and top frequency, remembered between runs."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QWidget

from gui.inspect.lanes.spectrogram import Look, SpectrogramLane
from gui.state import Preferences
from gui.widgets import ChoiceBox, NumberBox, describe, row
from workbench.views.spectrogram import WINDOWS


class SpectrogramControls(QWidget):
    def __init__(self, lane: SpectrogramLane, preferences: Preferences) -> None:
        super().__init__()
        self._lane, self._preferences = lane, preferences
        self.band = ChoiceBox(
            {band: f"{band.capitalize()} band" for band in WINDOWS}, lambda band: self._set(band=band)
        )
        describe(
            self.band, "Spectrogram band", "Wide band (5 ms) shows formants; narrow band (30 ms), harmonics."
        )
        self.dynamic_range = NumberBox(
            lambda db: self._set(dynamic_range=db), low=10, high=120, step=5, unit="dB"
        )
        describe(
            self.dynamic_range, "Dynamic range", "How far below its loudest part the spectrogram fades out."
        )
        top = NumberBox(lambda khz: self._set(top=1000 * khz), low=1, high=24, unit="kHz")
        describe(top, "Highest frequency", "The top of the spectrogram, if the recording reaches so high.")
        self.setLayout(row(self.band, self.dynamic_range, top))
        usual = Look()
        band = preferences.get("spectrogram/band", usual.band)
        self.band.show_value(band if band in WINDOWS else usual.band)
        self.dynamic_range.show_value(preferences.get("spectrogram/dynamic_range", usual.dynamic_range))
        top.show_value(preferences.get("spectrogram/top", usual.top) / 1000)
        lane.look = Look(self.band.value, self.dynamic_range.value(), 1000 * top.value())

    def _set(self, **changes: Any) -> None:
        self._lane.look = replace(self._lane.look, **changes)
        self._lane.renew()
        for name, value in changes.items():
            self._preferences.set(f"spectrogram/{name}", value)
