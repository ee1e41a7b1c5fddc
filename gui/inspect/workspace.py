"""The lanes of Inspect, stacked, with the controls that choose what they show."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QToolButton, QWidget

from gui.context import Context
from gui.inspect.details.panel import DETAILS, DetailPanel
from gui.inspect.lanes.contour import ContourLane
from gui.inspect.lanes.energy import EnergyLane
from gui.inspect.lanes.feature_matrix import FeatureLane
from gui.inspect.lanes.overview import Overview
from gui.inspect.lanes.phone_tier import PhoneTier
from gui.inspect.lanes.pitch import PitchLane
from gui.inspect.lanes.segment_tier import SegmentTier
from gui.inspect.lanes.spectrogram import SpectrogramLane
from gui.inspect.lanes.waveform import WaveformLane
from gui.inspect.lanes.word_tier import WordTier
from gui.inspect.spectrogram_controls import SpectrogramControls
from gui.inspect.word_bar import WordBar
from gui.state import Change
from gui.widgets import column, describe, label, row, rule, split
from gui.workspace import Workspace
from workbench.annotation.phones import marked_phones

_LANES_MENU = "View/Lanes"
_ROOMY_SCREEN = 900  # pixels high; from there the frame inspector is open at first


class InspectWorkspace(Workspace):
    sections = ("segmentation", "endpoints", "features")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        session, preferences = context.session, context.preferences
        self.word_bar = WordBar(context)
        self.overview = Overview(session)
        self.word_tier = WordTier(session)
        self.waveform = WaveformLane(session)
        self.spectrogram = SpectrogramLane(session)
        self.spectrogram_controls = SpectrogramControls(self.spectrogram, preferences)
        self.pitch = PitchLane(session)
        self.features = FeatureLane(session)
        self.energy = EnergyLane(session)
        self.contour = ContourLane(session)
        self.phone_tier = PhoneTier(session)
        self.phone_tier.hide()
        self.segment_tier = SegmentTier(session)
        self.details = DetailPanel(session)

        self._lanes = split(
            Qt.Orientation.Vertical,
            (self.waveform, 11),
            (self.spectrogram, 16),
            (self.pitch, 8),
            (self.features, 10),
            (self.energy, 9.5),
            (self.contour, 10.5),
        )
        timed = QWidget()
        timed.setLayout(
            column(self.overview, self.word_tier, self._lanes, self.phone_tier, self.segment_tier, spacing=0)
        )
        self._figure = split(Qt.Orientation.Vertical, (timed, 74), (self.details, 26))
        self._figure.setAccessibleName("Inspect")
        for name, splitter in (("lanes", self._lanes), ("details", self._figure)):
            splitter.restoreState(preferences.get_bytes(f"inspect/{name} sizes"))
            splitter.splitterMoved.connect(partial(self._remember_sizes, name, splitter))
        self._add_commands()
        layout = column(self.word_bar, rule(), self._figure, rule(), self._view_bar(), spacing=0)
        layout.setStretchFactor(self._figure, 1)
        self.setLayout(layout)
        self.waveform.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setFocusProxy(self.waveform)
        self.word_bar.finished.connect(self.setFocus)
        self.word_tier.word_clicked.connect(self.word_bar.name.await_typing)
        self.word_tier.rename_requested.connect(lambda: self.word_bar.type_in(self.word_bar.name))
        session.watch(self, Change.AUDIO | Change.WORDS, self._show_phones)

    def figure(self) -> QWidget:
        return self._figure

    def _show_phones(self) -> None:
        recording = self.context.session.recording
        self.phone_tier.setVisible(bool(recording and marked_phones(recording)))

    def _add_commands(self) -> None:
        self.context.commands.menu("View").addSeparator()
        for name, text, switch, at_first in (
            ("spectrogram", "Spectrogram", self.spectrogram.setVisible, True),
            ("formants", "Formant tracks", self.spectrogram.set_formants_shown, True),
            ("pitch", "Pitch track", self.pitch.setVisible, False),
            ("features", "Feature matrix", self.features.setVisible, False),
            ("energy", "Energy and zero crossings", self.energy.setVisible, True),
            ("contour", "Distance contour", self.contour.setVisible, True),
            ("overlay", "Overlay the other distances on the contour", self.contour.set_overlaid, False),
        ):
            self._add_switch(f"lane {name}", text, switch, at_first)
        for name, detail in DETAILS.items():
            self.context.commands.add(
                f"detail {name}",
                "View",
                name,
                partial(self._toggle_detail, name),
                detail.key,
                help=detail.help,
                checked=False,
            )
        roomy = self.screen().availableSize().height() >= _ROOMY_SCREEN
        if (name := self.context.preferences.get("inspect/detail", "Frame" if roomy else "")) in DETAILS:
            self._toggle_detail(name)

    def _add_switch(self, name: str, text: str, switch: Callable[[bool], None], at_first: bool) -> None:
        preferences = self.context.preferences

        def toggle() -> None:
            switch(action.isChecked())
            preferences.set(f"inspect/{name}", action.isChecked())

        action = self.context.commands.add(
            name, _LANES_MENU, text, toggle, checked=preferences.get(f"inspect/{name}", at_first)
        )
        switch(action.isChecked())

    def _toggle_detail(self, name: str) -> None:
        self.details.show_detail("" if name == self.details.shown else name)
        self.context.preferences.set("inspect/detail", self.details.shown)
        for other in DETAILS:
            self.context.commands[f"detail {other}"].setChecked(other == self.details.shown)

    def _view_bar(self) -> QWidget:
        commands, lanes, bar = self.context.commands, QToolButton(), QWidget()
        lanes.setText("Lanes ▾")
        lanes.setMenu(commands.menu(_LANES_MENU))
        lanes.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        lanes.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        describe(lanes, "Lanes", "Show or hide the pitch track, the feature matrix and the other lanes.")
        details = [commands.button(f"detail {name}") for name in DETAILS]
        bar.setLayout(
            row(
                lanes,
                *details,
                None,
                label("Spectrogram", "muted"),
                self.spectrogram_controls,
                margin=3,
                spacing=4,
            )
        )
        return bar

    def _remember_sizes(self, name: str, splitter: QSplitter, *_: int) -> None:
        self.context.preferences.set_bytes(f"inspect/{name} sizes", splitter.saveState())
