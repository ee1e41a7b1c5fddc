"""The Edit and Word menus: every correction, by keyboard alone."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import takewhile

from PySide6.QtWidgets import QWidget

from gui.context import Context
from gui.dialogs.fit_preview import FitPreview
from gui.dialogs.name_words import NameWordsDialog
from gui.inspect.lanes.segment_tier import add_boundary, remove_boundary
from gui.widgets import plural
from workbench.errors import WordWarpError
from workbench.fitting import Fit, fit_to_corrections
from workbench.project import Recording, Span, Word, edits
from workbench.project.model import SIDES, Side
from workbench.snapping import snapped

_NUDGES: tuple[tuple[Side, int, str], ...] = (
    ("start", -1, "A"),
    ("start", 1, "S"),
    ("end", -1, "D"),
    ("end", 1, "F"),
)


class WordCommands:
    def __init__(self, window: QWidget, context: Context, type_in: Callable[[str], None]) -> None:
        """`type_in` puts the keyboard in the field for the word's "name", "start" or "end"."""
        self._window, self._context = window, context
        self._session = session = context.session
        self._last_list = ""
        commands, timeline = context.commands, session.timeline
        add = partial(commands.add, why_not=lambda: "" if session.take else "Choose a word first.")
        on_recording = partial(
            commands.add, why_not=lambda: "" if session.audio else "Open a recording first."
        )

        def edit(name: str, change: Callable[[Recording, Word], Recording]) -> Callable[[], object]:
            return lambda: session.edit_word(name, change)

        def mark(name: str, change: Callable[[Word], Word]) -> Callable[[], object]:
            return edit(name, lambda recording, word: recording.with_word(change(word)))

        commands.menu("Edit").addSeparator()
        for side, key in zip(SIDES, "[]", strict=True):
            add(
                f"set {side}",
                "Edit",
                f"Set {side} at the cursor",
                partial(self._move_edge, f"Set {side}", side, lambda _: timeline.cursor),
                key,
            )
        for size, modifier in ((10, ""), (1, "Shift+")):
            for side, sign, key in _NUDGES:
                text = f"{side.capitalize()} {size} ms {'later' if sign > 0 else 'earlier'}"
                add(
                    f"nudge {side} {sign * size}",
                    "Edit/Nudge",
                    text,
                    partial(self._nudge, side, sign * size / 1000),
                    modifier + key,
                )
        add("type start", "Edit", "Type the start", partial(type_in, "start"), "T")
        add("type end", "Edit", "Type the end", partial(type_in, "end"), "Shift+T")
        on_recording(
            "snap",
            "Edit",
            "Snap to zero crossings",
            self._snap,
            "Z",
            help="The selection if there is one, or else the word's edges.",
        )
        add(
            "restore",
            "Edit",
            "Restore the automatic edges",
            edit("Restore edges", edits.restore_edges),
            "Ctrl+R",
        )
        for side in SIDES:
            add(
                f"restore {side}",
                "Edit/Restore one edge",
                side.capitalize(),
                edit(f"Restore {side}", partial(edits.restore_edges, sides=[side])),
            )
        commands.menu("Edit").addSeparator()
        add(
            "exclude",
            "Edit",
            "Exclude the selection from the word",
            self._exclude,
            "X",
            help="Leave a click out of the word's analysis and clip.",
        )
        add(
            "include",
            "Edit",
            "Clear the exclusions",
            mark("Clear exclusions", lambda w: replace(w, exclusions=())),
            "Shift+X",
        )
        add(
            "add boundary",
            "Edit/Segment boundaries",
            "Add a boundary at the cursor",
            lambda: add_boundary(session, timeline.cursor),
            "B",
        )
        add(
            "remove boundary",
            "Edit/Segment boundaries",
            "Remove the nearest boundary",
            lambda: remove_boundary(session, timeline.cursor),
            "Shift+B",
        )
        add(
            "free boundaries",
            "Edit/Segment boundaries",
            "Follow the threshold again",
            mark("Reset boundaries", lambda w: replace(w, boundaries=None)),
            "Ctrl+Shift+B",
        )

        commands.menu("Word").addSeparator()
        add(
            "accept",
            "Word",
            "&Accept and go to the next",
            self._accept,
            "Return",
            "Enter",
            icon="check",
            help="Mark the word as checked; its edges then stay.",
        )
        add(
            "uncheck",
            "Word",
            "Mark as not checked",
            mark("Mark as not checked", lambda w: replace(w, checked=False)),
            "Shift+Return",
        )
        commands.add(
            "review",
            "Word",
            "Review &queue",
            self._toggle_review,
            "Q",
            icon="flag-outline",
            checked=False,
            help="List the unchecked words, the doubtful ones first.",
        )
        commands.menu("Word").addSeparator()
        add("rename", "Word", "&Rename", partial(type_in, "name"), "F2")
        add("name words", "Word", "Name words from a &list…", self._name_words, "Ctrl+L")
        add(
            "pass name on",
            "Word",
            "Pass this name on to the next word",
            partial(self._shift_names, "Pass name on", edits.pass_name_on),
            "Ctrl+Down",
            help="For a cough, a repeat or half a word: all names from here move one word on.",
        )
        add(
            "take next name",
            "Word",
            "Take the next word's name",
            partial(self._shift_names, "Take next name", edits.take_next_name),
            "Ctrl+Up",
            help="Where the speaker skipped a word: all later names move one word back.",
        )
        commands.menu("Word").addSeparator()
        on_recording("add word", "Word", "Make a word of the selection", self._add_word, "Ctrl+B")
        add(
            "split",
            "Word",
            "&Split at the cursor",
            edit("Split word", lambda r, w: edits.split_word(r, w, timeline.cursor)),
            "Ctrl+I",
        )
        add("merge", "Word", "&Merge with the next", self._merge, "Ctrl+J")
        add("delete", "Word", "&Delete", self._delete, "Del", "Ctrl+K")
        commands.menu("Word").addSeparator()
        on_recording(
            "fit",
            "Word",
            "&Fit to my corrections…",
            self._fit,
            help="Tune the detector to the edges checked so far.",
        )
        add(
            "reference",
            "Recognise",
            "Use this word as a &reference, or stop",
            self._toggle_reference,
            "Ctrl+D",
            help="Marked takes replace the word's first takes as its references.",
        )

    def _selection(self) -> Span:
        if self._session.timeline.selection is None:
            raise WordWarpError("Select a stretch first: drag over it, or hold Shift with the arrow keys.")
        return self._session.timeline.selection

    def _move_edge(self, name: str, side: Side, place: Callable[[Word], float]) -> None:
        session = self._session
        if session.edit_word(name, lambda r, w: edits.move_edge(r, w, side, place(w))) and session.take:
            session.timeline.keep_visible(session.take.word.edge(side))

    def _nudge(self, side: Side, seconds: float) -> None:
        self._move_edge(f"Nudge {side}", side, lambda word: word.edge(side) + seconds)

    def _snap(self) -> None:
        session = self._session
        audio, selection = session.audio, session.timeline.selection
        if audio is None:
            return
        if selection is not None:
            session.timeline.select((snapped(audio, selection[0]), snapped(audio, selection[1])))
            return

        def snap_edges(recording: Recording, word: Word) -> Recording:
            for side in SIDES:
                recording = edits.move_edge(recording, word, side, snapped(audio, word.edge(side)))
                word = recording.words[recording.position(word.id)]
            return recording

        session.edit_word("Snap to zero crossings", snap_edges)

    def _exclude(self) -> None:
        span = self._selection()
        if self._session.edit_word("Exclude", lambda r, w: edits.exclude(r, w, span)):
            self._session.timeline.select(None)

    def _add_word(self) -> None:
        session, word = self._session, Word(*self._selection())
        if session.edit("Add word", lambda recording: edits.add_word(recording, word)) and session.recording:
            session.select(session.recording.id, word.id, reveal=False)
            session.timeline.select(None)

    def _merge(self) -> None:
        before = self._session.take
        self._session.edit_word("Merge words", edits.merge_with_next)
        if before and before.label and (now := self._session.take) and now.label != before.label:
            self._session.said.emit(
                "The names were joined. If the second belongs further on: Undo, and Ctrl+Down on it first."
            )

    def _delete(self) -> None:
        take = self._session.take
        self._session.edit_word("Delete word", edits.delete_word)
        if take and take.label and take.word is not take.recording.words[-1]:
            self._session.said.emit(
                f"“{take.label}” went with it. If the name belongs further on: Undo, and Ctrl+Down first."
            )

    def _accept(self) -> None:
        session, take = self._session, self._session.take
        assert take is not None
        following = self._context.reviewing.next_unchecked(take)
        session.edit_word("Accept word", lambda r, w: r.with_word(replace(w, checked=True)))
        if following is None:
            session.said.emit("All words are checked. File > Export clips and Export labels write them out.")
            return
        session.select(following.recording.id, following.word.id)
        if self._context.commands["autoplay"].isChecked() and session.take:
            self._context.playback.play_take(session.take)

    def _toggle_review(self) -> None:
        self._context.reviewing.set_active(self._context.commands["review"].isChecked())

    def _toggle_reference(self) -> None:
        take = self._session.take
        if take is not None and not take.label:
            raise WordWarpError("Name the word first (F2): a reference stands for its name.")
        self._session.edit_word(
            "Mark reference", lambda r, w: r.with_word(replace(w, reference=not w.reference))
        )

    def _name_words(self) -> None:
        take = self._session.take
        assert take is not None
        dialog = NameWordsDialog(take, self._last_list, self._window)
        if dialog.exec():
            self._session.edit(
                "Name words", lambda recording: edits.name_words(recording, dialog.names, dialog.first)
            )
            if recording := self._session.recording:
                self._session.said.emit(_tally(recording))
        self._last_list = dialog.editor.toPlainText()
        dialog.deleteLater()

    def _shift_names(self, name: str, shift: Callable[[Recording, Word], Recording]) -> None:
        if self._session.edit_word(name, shift) and (recording := self._session.recording):
            self._session.said.emit(_tally(recording))

    def _fit(self) -> None:
        session = self._session
        project, analyser, document = session.project, session.analyser, session.document

        def preview(fit: Fit) -> None:
            dialog = FitPreview(fit, project.recipe, self._window)
            if dialog.exec() and document is session.document:
                # Only the options are taken: the words follow, whatever was edited meanwhile.
                fitted = replace(session.recipe, endpoints=fit.project.recipe.endpoints)
                session.set_recipe("Fit to my corrections", fitted)
            dialog.deleteLater()

        session.jobs.submit(
            "fit",
            lambda progress: fit_to_corrections(project, analyser, progress),
            preview,
            title="Fitting the detector",
        )


def _tally(recording: Recording) -> str:
    """How far the names and the words are from coming out even."""
    remedy = "At the first wrong name, Ctrl+Down passes it on and Ctrl+Up takes the next."
    if spare := len(recording.spare_names):
        return f"{plural(spare, 'name')} left over. {remedy}"
    if unnamed := sum(1 for _ in takewhile(lambda word: not word.label, reversed(recording.words))):
        return f"{plural(unnamed, 'word')} at the end without a name. {remedy}"
    return "The names end with the last word."
