"""Checking words one after another, and putting the checks to use."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from gui.context import Context
from gui.dialogs.accept_below import AcceptBelow
from gui.dialogs.fit_preview import FitPreview
from gui.shell.menus.base import CommandGroup
from gui.widgets import plural
from workbench.annotation.edges.other_takes import (
    Suggestion,
    all_suggestions,
    takes_of_each_word,
    with_suggestions,
)
from workbench.annotation.fitting import Fit, fit_to_corrections
from workbench.annotation.review import Doubts, accept_words, find_doubts
from workbench.errors import WordWarpError
from workbench.progress import Progress
from workbench.project import Project, edits


class ReviewCommands(CommandGroup):
    def __init__(self, window: QWidget, context: Context) -> None:
        super().__init__(window, context)
        context.commands.menu("Word").addSeparator()
        self._on_word(
            "accept",
            "Word",
            "&Accept and go to the next",
            self._accept,
            "Return",
            "Enter",
            icon="check",
            help="Mark the word as checked; its edges then stay.",
        )
        self._on_word(
            "uncheck",
            "Word",
            "Mark as not checked",
            self._mark("Mark as not checked", lambda w: replace(w, checked=False)),
            "Shift+Return",
        )
        context.commands.add(
            "review",
            "Word",
            "Review &queue",
            self._toggle_review,
            "Q",
            icon="flag-outline",
            checked=False,
            help="List the unchecked words, the doubtful ones first.",
        )
        self._on_recording(
            "accept below",
            "Word",
            "Accept all &below a doubt…",
            self._accept_below,
            "Shift+Q",
            help="Mark the words that are least in doubt as checked, in one step.",
        )
        self._on_recording(
            "match takes",
            "Word",
            "Match edges to the other &takes",
            self._match_takes,
            help="Where an edge has several plausible places, take the one that the word's other takes have.",
        )
        self._on_recording(
            "fit",
            "Word",
            "&Fit to my corrections…",
            self._fit,
            help="Tune the detector to the edges checked so far.",
        )
        self._on_word(
            "reference",
            "Recognise",
            "Use this word as a &reference, or stop",
            self._toggle_reference,
            "Ctrl+D",
            help="Marked takes replace the word's first takes as its references.",
        )

    def _accept(self) -> None:
        session, take = self._session, self._session.take
        assert take is not None
        following = self._context.reviewing.next_unchecked(take)
        session.edit_word("Accept word", edits.accept_word)
        if following is None:
            session.said.emit("All words are checked. The File menu exports TextGrids, clips and a table.")
            return
        session.select(following.recording.id, following.word.id)
        if self._context.commands["autoplay"].isChecked() and session.take:
            self._context.playback.play_take(session.take)

    def _accept_below(self) -> None:
        session = self._session
        project, analyser, document = session.project, session.analyser, session.document

        def judge(progress: Progress) -> tuple[Project, Doubts]:
            found, _ = analyser.detect_all(project, progress)
            return found, find_doubts(found, analyser, progress)

        dialog = AcceptBelow(self._window)
        title = "Looking for doubtful words"
        session.jobs.submit("accept below", judge, dialog.show_doubts, title=title)
        if dialog.exec() and document is session.document:
            document.apply("Accept words", accept_words(session.project, dialog.chosen))
            left = [take for take in self._context.reviewing.order() if not take.word.checked]
            session.said.emit(f"{plural(len(left), 'word')} left to check.")
            if left and session.take and session.take.word.checked:
                session.select(left[0].recording.id, left[0].word.id)
        session.jobs.cancel("accept below")
        dialog.deleteLater()

    def _match_takes(self) -> None:
        session = self._session
        project, analyser, document = session.project, session.analyser, session.document
        if not takes_of_each_word(project):
            raise WordWarpError("Name the words first: takes are a speaker's words with the same name.")

        def apply(suggested: list[Suggestion]) -> None:
            if document is not session.document:
                return
            before = session.project
            if suggested:
                document.apply("Match edges to other takes", with_suggestions(before, suggested))
            moved = [take.title for take in session.project.changed_since(before)]
            session.said.emit(
                f"Edges moved in {plural(len(moved), 'word')}: {', '.join(moved)}"
                if moved
                else "The takes agree already."
            )

        session.jobs.submit(
            "match takes", partial(all_suggestions, project, analyser), apply, title="Comparing takes"
        )

    def _toggle_review(self) -> None:
        self._context.reviewing.set_active(self._context.commands["review"].isChecked())

    def _toggle_reference(self) -> None:
        take = self._session.take
        if take is not None and not take.label:
            raise WordWarpError("Name the word first (F2): a reference stands for its name.")
        self._session.edit_word(
            "Mark reference", lambda r, w: r.with_word(replace(w, reference=not w.reference))
        )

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
