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
from gui.inspect.lanes.pitch import PitchLane
from gui.inspect.lanes.spectrogram import SpectrogramLane
from gui.inspect.lanes.waveform import WaveformLane
from gui.inspect.name_field import NameField
from gui.inspect.spectrogram_controls import SpectrogramControls
from gui.inspect.tiers.commands import TierCommands
from gui.inspect.tiers.segment_tier import SegmentTier
from gui.inspect.tiers.stack import TierStack
from gui.inspect.word_bar import WordBar
from gui.plots import Plot
from gui.widgets import column, describe, label, row, rule, split
from gui.workspace import Workspace

_LANES_MENU = "View/Lanes"
_SECTIONS: tuple[str, ...] = ("segmentation", "endpoints", "features")
_LONG_RECORDING = 20.0  # seconds; from there it opens in the annotation layout
# Of the height, in the usual layout and in the annotation layout.
_SHARES = {"lanes": ((22, 32, 16, 20, 19, 21), (18, 70, 16, 20, 19, 21)), "details": ((74, 26), (74, 26))}
_ROOMY_SCREEN = 900  # pixels high; from there the frame inspector is open at first


class InspectWorkspace(Workspace):
    sections = _SECTIONS

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        session, preferences = context.session, context.preferences
        self.word_bar = WordBar(context)
        self.overview = Overview(session)
        self.tiers = TierStack(session)
        self.word_tier = self.tiers.words
        self.waveform = WaveformLane(session)
        self.spectrogram = SpectrogramLane(session)
        self.spectrogram_controls = SpectrogramControls(self.spectrogram, preferences)
        self.pitch = PitchLane(session)
        self.features = FeatureLane(session)
        self.energy = EnergyLane(session)
        self.contour = ContourLane(session)
        self.segment_tier = SegmentTier(session)
        self.details = DetailPanel(session)

        lanes = self.waveform, self.spectrogram, self.pitch, self.features, self.energy, self.contour
        self._lanes = split(Qt.Orientation.Vertical, *zip(lanes, _SHARES["lanes"][0], strict=True))
        timed = QWidget()
        timed.setLayout(column(self.overview, self._lanes, self.tiers, self.segment_tier, spacing=0))
        self._figure = split(
            Qt.Orientation.Vertical, *zip((timed, self.details), _SHARES["details"][0], strict=True)
        )
        self._figure.setAccessibleName("Inspect")
        for name, splitter in (("lanes", self._lanes), ("details", self._figure)):
            splitter.splitterMoved.connect(partial(self._remember_sizes, name, splitter))
        self.annotating = self._marking_only = False
        self._switches: dict[str, tuple[Callable[[bool], None], tuple[bool, bool]]] = {}
        self._add_commands()
        self.set_annotating(False)
        layout = column(self.word_bar, rule(), self._figure, rule(), self._view_bar(), spacing=0)
        layout.setStretchFactor(self._figure, 1)
        self.setLayout(layout)
        self.waveform.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setFocusProxy(self.waveform)
        self.word_bar.finished.connect(self.setFocus)
        self.word_tier.word_clicked.connect(self.word_bar.name.await_typing)
        self.word_tier.rename_requested.connect(lambda: self.word_bar.type_in(self.word_bar.name))
        self.tiers.finished.connect(self.setFocus)
        self._tier_commands = TierCommands(context, self.tiers)
        self._document: object = None
        session.changed.connect(self._follow_document)

    def figure(self) -> QWidget:
        return self._figure

    def may_close(self) -> bool:
        self.word_bar.commit()
        self.tiers.commit()
        return True

    def set_marking_only(self, only: bool) -> None:
        """Leave out segments and recognition, and open every recording in the annotation layout."""
        if only != self._marking_only:
            self._marking_only = only
            self.shows_segmentation = self.shows_matches = not only
            self.sections = ("endpoints",) if only else _SECTIONS
            self.spectrogram.set_segments_shown(not only)
            for button in self._analysis_buttons:
                button.setVisible(not only)
            self.set_annotating(self._opens_annotating())

    def set_annotating(self, annotating: bool) -> None:
        """That layout gives the window to the spectrogram and the tiers. Each layout has its own lanes."""
        self.annotating, self.shows_recipe = annotating, not annotating
        commands, preferences = self.context.commands, self.context.preferences
        commands["annotate"].setChecked(annotating)
        for name, (switch, defaults) in self._switches.items():
            usual = defaults[annotating] and not (self._marking_only and name == "lane contour")
            commands[name].setChecked(preferences.get(self._key(name), usual))
            switch(commands[name].isChecked())
        self.tiers.set_roomy(annotating)
        self.word_bar.tells_doubt = annotating or self._marking_only
        self.segment_tier.set_axis_only(annotating or self._marking_only)
        roomy = self.screen().availableSize().height() >= _ROOMY_SCREEN and not annotating
        detail = preferences.get(self._key("detail"), "Frame" if roomy and not self._marking_only else "")
        self._show_detail(detail if detail in DETAILS else "")
        for name, splitter in (("lanes", self._lanes), ("details", self._figure)):
            splitter.setSizes([100 * share for share in _SHARES[name][annotating]])
            splitter.restoreState(preferences.get_bytes(self._key(f"{name} sizes")))
        self.panels_changed.emit()

    def _show_energy(self, shown: bool) -> None:
        self.energy.setVisible(shown)
        self.waveform.show_edge_marks(not shown)

    def focusNextPrevChild(self, next: bool) -> bool:
        """Tab plays, as in Praat. Shift+Tab still leads out of the lanes."""
        focus = self.focusWidget()
        in_lanes = isinstance(focus, Plot) or (isinstance(focus, NameField) and focus.awaits_typing)
        if next and in_lanes and focus.isVisible():  # Qt also calls this when the focus is hidden
            self.context.commands["play"].trigger()
            return True
        return super().focusNextPrevChild(next)

    def _key(self, name: str) -> str:
        return f"{'annotate' if self.annotating else 'detector' if self._marking_only else 'inspect'}/{name}"

    def _opens_annotating(self) -> bool:
        audio = self.context.session.audio
        return self._marking_only or (audio is not None and audio.duration >= _LONG_RECORDING)

    def _follow_document(self) -> None:
        session = self.context.session
        if session.document is not self._document and session.audio is not None:
            self._document = session.document
            if self._opens_annotating() != self.annotating:
                self.set_annotating(not self.annotating)

    def _add_commands(self) -> None:
        self.context.commands.menu("View").addSeparator()
        self.context.commands.add(
            "annotate",
            "View",
            "&Annotation layout",
            lambda: self.set_annotating(not self.annotating),
            "F4",
            help="Give the window to the spectrogram and the tiers.",
            checked=False,
        )
        for name, text, switch, at_first in (
            ("spectrogram", "Spectrogram", self.spectrogram.setVisible, True),
            ("formants", "Formant tracks", self.spectrogram.set_formants_shown, True),
            ("pitch", "Pitch track", self.pitch.setVisible, False),
            ("features", "Feature matrix", self.features.setVisible, False),
            ("energy", "Energy and zero crossings", self._show_energy, True),
            ("contour", "Distance contour", self.contour.setVisible, True),
            ("overlay", "Overlay the other distances on the contour", self.contour.set_overlaid, False),
        ):
            self._add_switch(
                f"lane {name}", text, switch, (at_first, at_first and name not in ("energy", "contour"))
            )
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

    def _add_switch(
        self, name: str, text: str, switch: Callable[[bool], None], at_first: tuple[bool, bool]
    ) -> None:
        preferences = self.context.preferences

        def toggle() -> None:
            switch(action.isChecked())
            preferences.set(self._key(name), action.isChecked())

        action = self.context.commands.add(name, _LANES_MENU, text, toggle, checked=False)
        self._switches[name] = switch, at_first

    def _toggle_detail(self, name: str) -> None:
        self._show_detail("" if name == self.details.shown else name)
        self.context.preferences.set(self._key("detail"), self.details.shown)

    def _show_detail(self, name: str) -> None:
        self.details.show_detail(name)
        for other in DETAILS:
            self.context.commands[f"detail {other}"].setChecked(other == self.details.shown)

    def _view_bar(self) -> QWidget:
        commands, lanes, bar = self.context.commands, QToolButton(), QWidget()
        lanes.setText("Lanes ▾")
        lanes.setMenu(commands.menu(_LANES_MENU))
        lanes.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        lanes.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        describe(lanes, "Lanes", "Show or hide the pitch track, the feature matrix and the other lanes.")
        details = {name: commands.button(f"detail {name}") for name in DETAILS}
        self._analysis_buttons = [button for name, button in details.items() if name != "Frame"]
        bar.setLayout(
            row(
                commands.button("annotate", "Annotate"),
                lanes,
                *details.values(),
                None,
                label("Spectrogram", "muted"),
                self.spectrogram_controls,
                margin=3,
                spacing=4,
            )
        )
        return bar

    def _remember_sizes(self, name: str, splitter: QSplitter, *_: int) -> None:
        self.context.preferences.set_bytes(self._key(f"{name} sizes"), splitter.saveState())
