"""Checking words one after another, and putting the checks to use."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from gui.context import Context
from gui.dialogs.fit_preview import FitPreview
from gui.shell.menus.base import CommandGroup
from workbench.annotation.fitting import Fit, fit_to_corrections
from workbench.errors import WordWarpError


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
