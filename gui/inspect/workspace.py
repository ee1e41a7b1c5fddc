"""The lanes of Inspect, stacked, with the controls that choose what they show."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from gui.context import Context
from gui.inspect.contour import ContourLane
from gui.inspect.energy import EnergyLane
from gui.inspect.overview import Overview
from gui.inspect.segment_tier import SegmentTier
from gui.inspect.spectrogram import WINDOWS, Look, SpectrogramLane
from gui.inspect.waveform import WaveformLane
from gui.inspect.word_bar import WordBar
from gui.inspect.word_tier import WordTier
from gui.widgets import ChoiceBox, NumberBox, column, describe, label, row, rule
from gui.workspace import Workspace


class InspectWorkspace(Workspace):
    sections = ("endpoints", "segmentation", "features")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        session = context.session
        self.word_bar = WordBar(context)
        self.overview = Overview(session)
        self.word_tier = WordTier(session)
        self.waveform = WaveformLane(session)
        self.spectrogram = SpectrogramLane(session, self._remembered_look())
        self.energy = EnergyLane(session)
        self.contour = ContourLane(session)
        self.segment_tier = SegmentTier(session)
        self._lanes = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        for lane in (self.waveform, self.spectrogram, self.energy, self.contour):
            self._lanes.addWidget(lane)
        self._lanes.setSizes([1100, 1600, 950, 1050])
        self._figure = QWidget(accessibleName="Inspect")
        self._figure.setLayout(
            column(self.overview, self.word_tier, self._lanes, self.segment_tier, spacing=0)
        )
        layout = column(self.word_bar, rule(), self._figure, rule(), self._view_bar(), spacing=0)
        layout.setStretchFactor(self._figure, 1)
        self.setLayout(layout)
        self.waveform.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setFocusProxy(self.waveform)
        self.word_bar.finished.connect(self.setFocus)
        self.word_tier.rename_requested.connect(lambda: self.word_bar.type_in(self.word_bar.name))

    def figure(self) -> QWidget:
        return self._figure

    def _view_bar(self) -> QWidget:
        look = self.spectrogram.look
        self.band = ChoiceBox(
            {"wide": "Wide band", "narrow": "Narrow band"}, lambda band: self._set_look(band=band)
        )
        self.band.show_value(look.band)
        describe(
            self.band, "Spectrogram band", "Wide band (5 ms) shows formants; narrow band (30 ms), harmonics."
        )
        self.dynamic_range = NumberBox(
            lambda db: self._set_look(dynamic_range=db), low=10, high=120, step=5, unit="dB"
        )
        self.dynamic_range.show_value(look.dynamic_range)
        describe(
            self.dynamic_range, "Dynamic range", "How far below its loudest part the spectrogram fades out."
        )
        top = NumberBox(lambda khz: self._set_look(top=1000 * khz), low=1, high=24, unit="kHz")
        top.show_value(look.top / 1000)
        describe(top, "Highest frequency", "The top of the spectrogram, if the recording reaches so high.")
        bar = QWidget()
        bar.setLayout(row(label("Spectrogram", "muted"), self.band, self.dynamic_range, top, None, margin=4))
        return bar

    def _remembered_look(self) -> Look:
        get, usual = self.context.preferences.get, Look()
        band = get("spectrogram/band", usual.band)
        return Look(
            band if band in WINDOWS else usual.band,
            get("spectrogram/dynamic_range", usual.dynamic_range),
            get("spectrogram/top", usual.top),
        )

    def _set_look(self, **changes: Any) -> None:
        self.spectrogram.set_look(replace(self.spectrogram.look, **changes))
        for name, value in changes.items():
            self.context.preferences.set(f"spectrogram/{name}", value)
