"""The window with all takes of the current word, which follows the main one."""

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QDialog, QPushButton, QWidget

from gui.context import Context
from gui.state import Change
from gui.takes.grid import MarkGrid
from gui.takes.sheet import TakeSheet
from gui.widgets import ChoiceBox, column, describe, label, plural, row, split
from workbench.annotation.carrying import marks_in, proposals_in
from workbench.project import Recording, Take, Word, edits
from workbench.views.takes import CarryGrid, TakeStrip, carry_grid, take_strips

_SHEET, _GRID = "take sheet", "mark grid"


class TakesWindow(QDialog):
    def __init__(self, context: Context, parent: QWidget) -> None:
        super().__init__(parent)
        self.resize(1040, 620)
        self._context, self._session = context, context.session
        self._asked: dict[str, object] = {}
        self._model_id: int | None = None
        self.tier = ChoiceBox({}, lambda _: self._update())
        self.tier.setSizeAdjustPolicy(ChoiceBox.SizeAdjustPolicy.AdjustToContents)
        describe(self.tier, "Tier", "The tier whose marks are shown.")
        self.warped = QCheckBox("&Warp all to one take")
        describe(
            self.warped,
            "Warp",
            "Stretch every take to the timing of the current one. Marks that are right then line up.",
        )
        self.warped.toggled.connect(self._choose_model)
        self.sheet, self.grid = TakeSheet(self._session), MarkGrid(self._session)
        self.sheet.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.caption = label("", "muted", wrap=True)
        accept = QPushButton("&Accept this take", autoDefault=False)
        accept.clicked.connect(self._accept)
        for control in (self.warped, accept):
            control.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        why = QWidget()
        why.setLayout(column(label("Why the marks landed there", "heading"), self.grid, self.caption))
        why.setContentsMargins(10, 0, 0, 0)
        hint = label(
            "Drag a mark to correct it. Up and Down choose a take, Space plays it, Enter accepts it.", "muted"
        )
        parts = split(Qt.Orientation.Horizontal, (self.sheet, 68), (why, 32))
        layout = column(
            row(label("Tier"), self.tier, self.warped, None, accept), parts, hint, margin=10, spacing=8
        )
        layout.setStretchFactor(parts, 1)
        self.setLayout(layout)
        self.addActions([context.commands[name] for name in ("undo", "redo", "play", "carry", "uncheck")])
        self.sheet.setFocus()
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._update)
        self._session.watch(self, Change.TAKE | Change.WORDS | Change.DOCUMENT, self._soon.start)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._step(-1 if event.key() == Qt.Key.Key_Up else 1)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._accept()
        else:
            super().keyPressEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self._asked.clear()
        for channel in (_SHEET, _GRID):
            self._session.jobs.cancel(channel)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._soon.start()

    def _takes(self) -> list[Take]:
        current = self._session.take
        if current is None or not current.label:
            return [current] if current else []
        return [
            take
            for take in self._session.project.takes()
            if take.label == current.label and take.word.duration
        ]

    def _step(self, by: int) -> None:
        takes = self._takes()
        for place in (
            place + by for place, take in enumerate(takes) if take.word.id == self._session.word_id
        ):
            if 0 <= place < len(takes):
                self._session.select(takes[place].recording.id, takes[place].word.id)
            return

    def _accept(self) -> None:
        """Proposals on the tiers that are not shown have not been seen, and keep the word unchecked."""

        def accept(recording: Recording, word: Word) -> Recording:
            recording = edits.accept_marks(recording, word, self.tier.value)
            return recording if proposals_in(Take(recording, word)) else edits.accept_word(recording, word)

        self._session.edit_word("Accept word", accept)
        takes = self._takes()
        here = next((k for k, take in enumerate(takes) if take.word.id == self._session.word_id), 0)
        self._step(next((k for k, take in enumerate(takes[here + 1 :], 1) if not take.word.checked), 1))

    def _choose_model(self) -> None:
        self._model_id = self._session.word_id
        self._update()

    def _update(self) -> None:
        session, current, takes = self._session, self._session.take, self._takes()
        if session.document.in_gesture or not self.isVisible():
            return
        self.setWindowTitle(
            f"{plural(len(takes), 'take')} of “{current.label}”" if current and current.label else "Takes"
        )
        names = (t.name for take in takes for t in take.recording.tiers if marks_in(take, t.name))
        self.tier.offer({name: name for name in names} or {"": "None has marks"})
        self.sheet.tier = self.grid.tier = self.tier.value
        self.sheet.reveal(session.word_id)
        if current is None:
            self._asked.clear()
            self.sheet.show_strips((), "Choose a word to see its takes.")
            self._show_grid(None, " ")
            return
        model = (
            next((t for t in takes if t.word.id == self._model_id), takes[0])
            if self.warped.isChecked()
            else None
        )
        sounds = [(t.word.id, t.word.span, t.word.exclusions, t.recording.channel) for t in takes]
        if self._is_new(_SHEET, (sounds, model and model.word.id)):
            session.jobs.submit(
                _SHEET,
                partial(take_strips, takes, model, session.analyser),
                self._show_strips,
                title="Drawing the takes",
                failed=lambda error: self.sheet.show_strips((), str(error)),
            )
        tier, analyser = self.tier.value, session.analyser
        own = [marks_in(take, tier) for take in takes if not proposals_in(take, tier)]
        if self._is_new(_GRID, (sounds, current.word.id, own)):
            session.jobs.submit(
                _GRID,
                lambda _: carry_grid(current, takes, tier, analyser),
                self._show_grid,
                failed=lambda error: self._show_grid(None, str(error)),
            )

    def _is_new(self, channel: str, request: object) -> bool:
        old, self._asked[channel] = self._asked.get(channel), request
        return old != request

    def _show_strips(self, strips: list[TakeStrip]) -> None:
        self.sheet.show_strips(strips, "None of its recordings can be read.")
        self.sheet.reveal(self._session.word_id)

    def _show_grid(self, grid: CarryGrid | None, why_none: str = " ") -> None:
        self.grid.show_grid(grid, why_none)
        votes = (
            f"This is done for {grid.sources} marked takes, and the middle result is taken. "
            if grid and grid.sources > 1
            else ""
        )
        take = self._session.take
        own = take and marks_in(take, self.tier.value) and not proposals_in(take, self.tier.value)
        whose = "This take's marks are settled; the grid shows where carrying would put them. " if own else ""
        self.caption.setText(
            f"{whose}Each mark of {grid.source.take.title} goes across to the path and down. {votes}"
            "Dark cells sound alike; the orange ticks are this take's marks."
            if grid
            else ""
        )
