"""Names many words at once from a pasted or loaded list."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QCheckBox, QDialog, QFileDialog, QSpinBox, QWidget

from gui.context import Context
from gui.dialogs.buttons import accept_or_cancel
from gui.dialogs.list_source import ListSource, ListState
from gui.dialogs.naming_preview import NamingPreview
from gui.keys import native_keys
from gui.widgets import ChoiceBox, column, describe, label, plural, row
from workbench.annotation.naming import (
    MOST_REPEATS,
    ORDERS,
    Naming,
    can_name_by_sound,
    name_by_sound,
    name_in_order,
)
from workbench.annotation.naming.many import unnamed_lists
from workbench.annotation.review import likely_miscounts
from workbench.errors import WordWarpError
from workbench.formats.files import readable
from workbench.formats.guesses import collect_guesses
from workbench.progress import Progress
from workbench.project import Take, open_paths
from workbench.project.storage import SUFFIX

_CHANNEL = "naming"
_MOST_SUSPECTS = 10
_REMEDY = (
    "Name them, then listen through with Enter. At a wrong name, Ctrl+Down passes it on (a cough, a repeat) "
    "and Ctrl+Up takes the next (a skipped word); the later names follow."
)


@dataclass(frozen=True)
class NamingSetup:
    """What the dialog was left with, to start from for the next recording."""

    list: ListState = field(default_factory=ListState)
    repeats: int = 1
    order: str = ""
    by_sound: bool = True
    examples: tuple[Path, Sequence[Take]] | None = None
    """The named words of a folder or project from outside this one."""


class NameWordsDialog(QDialog):
    def __init__(self, context: Context, take: Take, setup: NamingSetup, parent: QWidget) -> None:
        """`take` is the current word."""
        super().__init__(parent)
        self.setWindowTitle(f"Name the words of {readable(take.recording.path.name)} from a list")
        self.resize(940, 600)
        self.naming: Naming | None = None
        self.recording = take.recording
        self._session, self._examples = context.session, setup.examples
        self._current = take.recording.position(take.word.id)
        self._accept_when_ready = False
        self.source = ListSource(setup.list, self._session.jobs, lambda: self.recording.path.parent)
        self.editor = self.source.editor
        self.repeats = QSpinBox(minimum=1, maximum=MOST_REPEATS, value=setup.repeats)
        describe(self.repeats, "Repeats", "How many times each word of the list was said.")
        self.order = ChoiceBox(
            {"": "in whichever order fits", "row": "in a row", "list": ORDERS["list"]},
            lambda _: self._update(),
        )
        self.order.show_value(setup.order)
        describe(self.order, "Order of the repeats")
        self.by_sound = QCheckBox("Go by the &sound too, comparing with")
        self.by_sound.setChecked(setup.by_sound)
        describe(
            self.by_sound, "Go by the sound", "Finds skipped words, extra takes, coughs and split words."
        )
        self.like = ChoiceBox({}, self._choose_examples)
        describe(self.like, "Named takes to compare with")
        self._offer_examples()
        self.from_current = QCheckBox(f"Start at the &current word, number {self._current + 1}")
        self.from_current.setEnabled(self._current > 0)
        self.unnamed = [r for r in unnamed_lists(self._session.project) if r.id != self.recording.id]
        self.others_too = QCheckBox(
            f"Then name the {plural(len(self.unnamed), '&other recording')} from this list"
        )
        describe(
            self.others_too, "Name the other recordings", "One that departs from the list is left for you."
        )
        self.preview = NamingPreview()
        self.verdict = label(wrap=True)
        self.verdict.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        buttons, self._accept = accept_or_cancel(self, "&Name them")
        self._accept.setToolTip(native_keys("Ctrl+Enter"))
        for key in ("Ctrl+Return", "Ctrl+Enter"):
            QShortcut(QKeySequence(key), self, self._accept.click)

        times = row(label("Each word"), self.repeats, label("times,"), self.order, None)
        left = column(self.source, times, row(self.by_sound, self.like, None), self.from_current)
        if self.unnamed:
            left.addWidget(self.others_too)
        sides = row(left, self.preview, spacing=14)
        sides.setStretch(0, 1)
        sides.setStretch(1, 1)
        self.setLayout(column(sides, self.verdict, buttons, margin=12, spacing=8))
        for signal in (
            self.source.changed,
            self.repeats.valueChanged,
            self.by_sound.toggled,
            self.from_current.toggled,
        ):
            signal.connect(self._update)
        self.preview.picked.connect(context.playback.play_take)
        self._session.changed.connect(self._follow_recording)
        self.editor.setFocus()
        self._update()

    @property
    def setup(self) -> NamingSetup:
        chosen = self.repeats.value(), self.order.value, self.by_sound.isChecked()
        return NamingSetup(self.source.state, *chosen, self._examples if self.like.value == "file" else None)

    def accept(self) -> None:
        self._accept_when_ready = self.naming is None
        if self.naming is not None:
            super().accept()

    def done(self, result: int) -> None:
        self.source.stop()
        self._session.jobs.cancel(_CHANNEL)
        self._session.changed.disconnect(self._follow_recording)
        super().done(result)

    def _follow_recording(self) -> None:
        recording = self._session.project.recording(self.recording.id)
        if recording is not None and recording is not self.recording:
            self.recording = recording
            self._update()

    def _others(self) -> list[Take]:
        takes = self._session.project.takes()
        return [
            t for t in takes if t.label and t.recording.id not in (self.recording.id, *self._session.faults)
        ]

    def _offer_examples(self) -> None:
        choices = {"file": readable(self._examples[0].name)[:30]} if self._examples else {}
        choices |= {"others": "the other recordings"} if self._others() else {}
        self.like.offer(
            {**choices, "none": "its own repeats", "folder": "a folder…", "project": "a project…"}
        )
        self.like.setCurrentIndex(0)

    def _choose_examples(self, choice: str) -> None:
        start, name = str(self.recording.path.parent), ""
        if choice == "folder":
            name = QFileDialog.getExistingDirectory(self, "A folder of named takes", start)
        elif choice == "project":
            name, _ = QFileDialog.getOpenFileName(
                self, "A project with named words", start, f"Projects (*{SUFFIX})"
            )
        if choice in ("folder", "project"):
            self._offer_examples()
        if not name:
            self._update()
            return
        path, analyser = Path(name), self._session.analyser

        def read(progress: Progress) -> list[Take]:
            with collect_guesses():  # a wrong guess gives names that are not on the list, and so no examples
                project, _ = open_paths([path], progress=progress)
            return [take for take in analyser.detect_all(project, progress)[0].takes() if take.label]

        def use(takes: list[Take]) -> None:
            self._examples = path, takes
            self._offer_examples()
            self._update()

        self._wait(f"Reading {readable(path.name)}…")
        self._session.jobs.submit(_CHANNEL, read, use, failed=self._fail)

    def _update(self) -> None:
        session, recording, items, repeats = (
            self._session,
            self.recording,
            self.source.items,
            self.repeats.value(),
        )
        session.jobs.cancel(_CHANNEL)
        first = self._current if self.from_current.isChecked() else 0
        order = next((each for each in ORDERS if each == self.order.value), None)
        like = self._others() if self.like.value == "others" else []
        if self.like.value == "file" and self._examples:
            like = [take for take in self._examples[1] if take.recording.path != recording.path]
        self.order.setEnabled(repeats > 1)
        self.like.setEnabled(self.by_sound.isChecked())
        if not items:
            self._show(None, f"⚠ {self.source.problem}" if self.source.problem else "")
            return
        counts = f"{plural(repeats * len(items), 'name')} for {plural(len(recording.words) - first, 'word')}."
        if not (self.by_sound.isChecked() and can_name_by_sound(items, repeats, like)):
            naming = name_in_order(recording, items, repeats=repeats, order=order or "row", first=first)
            fits = repeats * len(items) == len(recording.words) - first
            self._show(naming, self._order_verdict(counts, fits, first))
            return
        analyser = session.analyser

        def compare(progress: Progress) -> Naming:
            return name_by_sound(
                recording, items, analyser, progress, repeats=repeats, order=order, like=like, first=first
            )

        def show(naming: Naming) -> None:
            how = f" Read as {ORDERS[naming.order]}." if repeats > 1 and order is None else ""
            found = f"By their sound: {naming.summary}." if naming.findings else "Their sound fits the list."
            doubt = f"\nListen to some of them: {naming.doubt}." if naming.doubt else ""
            self._show(naming, f"{'⚠' if naming.findings else '✓'} {counts}{how} {found}{doubt}")

        self._wait(f"{counts} Comparing their sound…")
        session.jobs.submit(_CHANNEL, compare, show, failed=self._fail, title="Comparing the words")

    def _order_verdict(self, counts: str, fits: bool, first: int) -> str:
        if self.repeats.value() > 1 and not self.order.value:
            counts += f" Read as {ORDERS['row']}."
        times = round((len(self.recording.words) - first) / len(self.source.items))
        if times > self.repeats.value() == 1:
            return f"⚠ {counts} If each word was said {times} times, say so above."
        if self.by_sound.isChecked() and not fits:
            counts += " They go by order alone, as too few have a repeat or a named take to compare with."
        if fits:
            return f"✓ {counts}"
        suspects = [f"#{k + 1}" for k in likely_miscounts(self.recording) if k >= first][:_MOST_SUSPECTS]
        where = f" The names may go off at {', '.join(suspects)}." if suspects else ""
        return f"⚠ {counts}{where}\n{native_keys(_REMEDY)}"

    def _wait(self, verdict: str) -> None:
        self.naming = None
        self.verdict.setText(verdict)
        self.preview.setEnabled(False)
        self._accept.setEnabled(True)

    def _fail(self, error: WordWarpError) -> None:
        self._show(None, f"⚠ {error}")

    def _show(self, naming: Naming | None, verdict: str) -> None:
        self.naming = naming
        self.verdict.setText(verdict)
        self.preview.setEnabled(True)
        self.preview.show_naming(naming or Naming(self.recording, "row"))
        self._accept.setEnabled(naming is not None)
        waiting, self._accept_when_ready = self._accept_when_ready, False
        if waiting and naming is not None:
            self.accept()
