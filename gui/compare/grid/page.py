"""The Grid page: the board, and the commands that work it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QActionGroup, QHideEvent
from PySide6.QtWidgets import QSlider, QWidget

from gui.compare.grid.board import GridBoard
from gui.compare.grid.follower import Follower
from gui.compare.grid.no_path import NoPathCard
from gui.compare.grid.patterns import PatternSheet
from gui.compare.grid.plot import PINNED
from gui.compare.grid.readouts import FrameSpectra
from gui.compare.grid.state import LAYERS, SHARES, SURFACES, GridState
from gui.compare.grid.transport import LiveRecogniser, Replayer
from gui.compare.page import Page
from gui.context import Context
from gui.plots import Zoom
from gui.widgets import ChoiceBox, ElidedLabel, column, describe, label, row, rule
from workbench.views.pair import Pair

_LAYERS_MENU, _SEARCH_MENU = "View/Grid layers", "Recognise/Replay the search"


class GridPage(Page):
    sections = ("alignment", "recognition", "features")

    def __init__(self, context: Context, come_forward: Callable[[], None]) -> None:
        super().__init__(context, come_forward)
        session = context.session
        self.state = state = GridState(self)
        self.board = GridBoard(session, state)
        self.spectra = FrameSpectra(session, state)
        """The workspace puts it under the ranking."""
        self.spectra.allow_zoom(Zoom(self))
        self.no_path = NoPathCard(session, state, self.board.grid)
        self.replayer = Replayer(state)
        self._follower = Follower(context, state, self)
        self._recogniser = LiveRecogniser(context, state)
        self._animating = False
        self.surface = ChoiceBox(SURFACES, self._set_surface)
        self.surface.setSizeAdjustPolicy(ChoiceBox.SizeAdjustPolicy.AdjustToContents)
        describe(
            self.surface,
            "Surface",
            "What the colours show: each cell's own cost, the least cost of reaching it, or how much more "
            "than the best path the best one through it costs. With the speech embedding, also the part of "
            "each cell's cost that comes from the cepstra, with the pitch, or from the embedding.",
        )
        self.status = ElidedLabel("muted")
        self.status.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.note = label(role="muted", wrap=True)
        self.note.setMargin(4)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setFixedWidth(90)
        describe(self.slider, "Place in the replay", "Move through the fill and the backtrack.")
        self.slider.valueChanged.connect(self.replayer.go_to)
        self._add_layer_commands()
        self._add_commands()
        self._lay_out()
        self.board.diagram.clicked.connect(self._pick_pattern)
        state.changed.connect(self._refresh)
        self._set_surface("local")

    def figure(self) -> QWidget:
        return self.board

    def hideEvent(self, event: QHideEvent) -> None:
        self.replayer.stop()

    def _lay_out(self) -> None:
        button = self.context.commands.button
        self._replaying = QWidget()
        self._replaying.setLayout(
            row(button("step back"), button("step on"), self.slider, button("end replay"), spacing=2)
        )
        self._play = button("play aligned", "Play")
        bar = row(
            self.surface,
            self.menu_button(
                "Layers", _LAYERS_MENU, "The region, segment blocks, other paths and tie lines."
            ),
            self._play,
            button("replay", "Fill"),
            self._replaying,
            self.status,
            margin=3,
            spacing=4,
        )
        bar.setStretchFactor(self.status, 1)
        layout = column(self.board, self.note, rule(), bar, spacing=0)
        layout.setStretchFactor(self.board, 1)
        self.setLayout(layout)

    def _add_layer_commands(self) -> None:
        commands, preferences, surfaces = self.context.commands, self.context.preferences, QActionGroup(self)
        for name, text in (SURFACES | SHARES).items():
            show = self.in_front(partial(self._set_surface, name))
            why_not = partial(self._why_no_surface, name)
            surfaces.addAction(
                commands.add(f"surface {name}", _LAYERS_MENU, text, show, checked=False, why_not=why_not)
            )
        commands.menu(_LAYERS_MENU).addSeparator()
        for name, (text, at_first) in LAYERS.items():
            on = preferences.get(f"compare/{name}", at_first)
            commands.add(f"layer {name}", _LAYERS_MENU, text, partial(self._switch_layer, name), checked=on)
            self.state.set_layer(name, on)
        commands.menu(_LAYERS_MENU).addSeparator()
        commands.add(
            "pin pattern",
            _LAYERS_MENU,
            "Pin another pattern's path…",
            self.in_front(lambda: self._open_sheet("Click a pattern to pin or unpin its path.", self._pin)),
            help=f"Up to {len(PINNED)} stay on the grid, to compare with the pattern in force.",
        )
        commands.add(
            "unpin patterns",
            _LAYERS_MENU,
            "Unpin all paths",
            lambda: self._follower.pin(()),
            why_not=lambda: "" if self._follower.patterns else "No path is pinned.",
        )

    def _add_commands(self) -> None:
        commands, replayer = self.context.commands, self.replayer
        add = partial(commands.add, why_not=self._why_not)
        commands.menu("Play").addSeparator()
        commands.add("pick pattern", "Recognise", "Pick a step pattern…", self.in_front(self._pick_pattern))
        add(
            "play aligned",
            "Play",
            "Play the aligned pair",
            self.in_front(self._recogniser.toggle),
            "P",
            icon="volume-high",
            help="The test, the reference, then both at once with the reference warped to the test's timing.",
            why_not=lambda: self.context.playback.why_silent() or self._why_not(),
        )
        add(
            "replay",
            _SEARCH_MENU,
            "Animate the fill and the backtrack",
            self.in_front(replayer.toggle),
            "Ctrl+.",
            "Ctrl+Shift+G",
            icon="play-box-outline",
            help="Again to pause. The keys , and . step by one cell.",
        )
        for name, text, by, keys, icon in (
            ("step on", "One cell or move on", 1, (".", ";"), "chevron-right"),
            ("step back", "One cell or move back", -1, (",",), "chevron-left"),
        ):
            add(name, _SEARCH_MENU, text, self.in_front(partial(replayer.step, by)), *keys, icon=icon)
        add("end replay", _SEARCH_MENU, "End the replay", replayer.stop, icon="close")

    def _why_not(self) -> str:
        return "" if self.context.matching.match else self.context.matching.why_none

    def _why_no_surface(self, name: str) -> str:
        lacking = name in SHARES and not self.context.session.recipe.features.embedded
        return "It needs the speech embedding, which preset default has." if lacking else ""

    def _refresh(self) -> None:
        pair, replay = self.state.pair, self.state.replay
        self._replaying.setVisible(replay is not None)
        self._play.setVisible(replay is None)
        self.surface.offer(self.state.surfaces)
        self.surface.show_value(self.state.shown_surface)
        if self._animating != (animating := self.replayer.running and replay is not None):
            self._animating = animating
            self.context.commands.set_icon("replay", "pause-box-outline" if animating else "play-box-outline")
        if replay is not None:
            with QSignalBlocker(self.slider):
                self.slider.setRange(1, replay.length)
                self.slider.setValue(replay.position)
            self.status.show_text(str(replay))
        elif pair is not None:
            computed, size = pair.comparison.alignment.cells_computed, pair.comparison.cost.size
            self.status.show_text(f"{computed:,} of {size:,} cells computed ({computed / size:.0%})")
            if not self.context.session.document.in_gesture:  # a note that comes or goes moves the axes
                self.note.setText(self._note_on(pair))
        else:
            self.status.show_text("")
        self.note.setVisible(bool(self.note.text()))

    def _note_on(self, pair: Pair) -> str:
        match, nearest = self.context.matching.match, self.context.matching.candidate
        if match is None or nearest is None:
            return ""
        shown = pair.reference.take
        if nearest.label == shown.label and nearest.take.word.id != shown.word.id:
            return f"{nearest.take.title} is now nearer. Click {nearest.label} in the ranking to see it."
        return match.recogniser.explanation

    def _set_surface(self, name: str) -> None:
        self.context.commands[f"surface {name}"].setChecked(True)
        self.state.set_surface(name)

    def _switch_layer(self, name: str) -> None:
        on = self.context.commands[f"layer {name}"].isChecked()
        self.context.preferences.set(f"compare/{name}", on)
        self.state.set_layer(name, on)

    def _open_sheet(self, advice: str, on_pick: Callable[[str], None]) -> None:
        sheet = PatternSheet(self, self.context.session.recipe.alignment.pattern, advice)
        sheet.picked.connect(on_pick)
        sheet.open_over(self.board)

    def _pick_pattern(self) -> None:
        def use(name: str) -> None:
            values = {"alignment.method": "warp", "alignment.pattern": name}
            self.context.session.set_options("Set step pattern", values)

        self._open_sheet("Click a pattern to use it. The test runs across, and the reference up.", use)

    def _pin(self, name: str) -> None:
        others = tuple(pattern for pattern in self._follower.patterns if pattern != name)
        self._follower.pin(others if name in self._follower.patterns else (*others, name)[-len(PINNED) :])
        self.context.commands.refresh()
