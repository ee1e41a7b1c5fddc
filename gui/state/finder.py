"""Keeps every recording's automatic edges in step with the recipe."""

import time
from collections.abc import Callable
from contextlib import closing
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from gui.state.changes import Change
from gui.state.session import Session
from workbench.errors import FileError
from workbench.progress import Progress, silent
from workbench.project import Recording
from workbench.project.redetection import Findings, with_findings
from workbench.recipe.endpoints import EndpointOptions
from workbench.stages.analyser import Analyser, Found

INSTANT_SECONDS = 30.0
_BATCH_SECONDS = 1.0
_CURRENT, _OTHERS = "words here", "words elsewhere"


class _Found(NamedTuple):
    findings: Findings
    recording: Recording
    """With the findings in it; of use if the recording has not been edited meanwhile."""


_Results = list[tuple[Recording, _Found | FileError]]


class WordFinder(QObject):
    """A short current recording is done at once; long ones and all others in the background."""

    _arrived = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._asked: object = None
        self._asked_of_others: object = None
        self._declined: object = None
        self._up_to_date: tuple[object, object] = None, None
        """The recordings, and the request, of which none was found stale."""
        self._arrived.connect(self._take_in_gui_thread)
        session.settling.connect(self._follow)

    def _follow(self, changes: Change) -> None:
        if changes & (Change.DOCUMENT | Change.AUDIO):
            self._find_current()
            self._find_others()

    def _find_current(self) -> None:
        session = self._session
        recording, audio, analyser = session.recording, session.audio, session.analyser
        options = session.recipe.endpoints
        if recording is None or audio is None:
            return
        if recording.detected_with == options and analyser.ready_detection(recording, options):
            return
        start = self._starting_point(recording)
        if audio.duration <= INSTANT_SECONDS:
            self._take(_find(start, options, analyser, silent), analyser)
            return
        request = (analyser, audio, recording.content, options)
        if request == self._declined or (request == self._asked and session.jobs.busy(_CURRENT)):
            return
        self._asked = request
        decoding = not audio.is_ready(audio.duration)

        def done(results: _Results) -> None:
            self._take(results, analyser)
            if decoding:
                session.announce(Change.TAKE | Change.CURSOR)  # for the views that had to wait

        session.jobs.submit(
            _CURRENT,
            lambda progress: _find(start, options, analyser, progress),
            done,
            title=f"Finding words in {recording.path.name}",
            on_cancel=lambda: setattr(self, "_declined", request),
            follows=analyser.ready_contours(recording, options) is not None,
        )

    def _find_others(self) -> None:
        session = self._session
        options, analyser, current = session.recipe.endpoints, session.analyser, session.recording
        request = (analyser, options)
        under_way = request == self._asked_of_others and session.jobs.busy(_OTHERS)
        if session.document.in_gesture or under_way or request == self._declined:
            return
        if self._up_to_date[0] is session.project.recordings and self._up_to_date[1] == request:
            return
        stale = [
            recording
            for recording in session.project.recordings
            if recording.detected_with is not options and recording.detected_with != options
            if recording is not current and recording.id not in session.faults
        ]
        self._asked_of_others = request
        if not stale:
            session.jobs.cancel(_OTHERS)
            if current is None or current.detected_with == options:
                self._up_to_date = session.project.recordings, request
            return

        def work(progress: Progress) -> _Results:
            results: _Results = []
            sent = time.monotonic()
            with closing(analyser.all_findings(stale, options, progress, background=True)) as batches:
                for batch in batches:
                    results += _applied(batch)
                    if time.monotonic() - sent > _BATCH_SECONDS:
                        self._arrived.emit(partial(self._take, results, analyser))
                        results, sent = [], time.monotonic()
            return results

        def done(results: _Results) -> None:
            self._take(results, analyser)
            self._find_others()

        session.jobs.submit(
            _OTHERS,
            work,
            done,
            title="Finding words",
            on_cancel=lambda: setattr(self, "_declined", request),
            yields=True,
        )

    def _take_in_gui_thread(self, take: Callable[[], None]) -> None:
        if not self._session.document.in_gesture:  # what is dropped here is looked for again afterwards
            take()

    def _take(self, results: _Results, analyser: Analyser) -> None:
        session = self._session
        if analyser is not session.analyser:
            return
        updated = []
        for asked, result in results:
            now = session.project.recording(asked.id)
            if now is None or _inputs(now) != _inputs(asked):
                continue
            if isinstance(result, FileError):
                session.report_fault(now, result)
            elif now.detected_with != session.recipe.endpoints and self._is_wanted(result.findings):
                start = self._starting_point(now)
                updated.append(result.recording if start is asked else with_findings(start, result.findings))
        if updated:
            session.document.fill_in(session.project.with_recordings(updated))
        if session.recording is not None and any(asked.id == session.recording.id for asked, _ in results):
            session.announce(Change.CONTOURS)

    def _is_wanted(self, findings: Findings) -> bool:
        """Findings for options since left are shown only during a drag, where they keep the view moving."""
        return findings.options == self._session.recipe.endpoints or self._dragging_a_threshold()

    def _dragging_a_threshold(self) -> bool:
        return self._session.document.settled.recipe.endpoints != self._session.recipe.endpoints

    def _starting_point(self, recording: Recording) -> Recording:
        """While a threshold is dragged, words that it merges in passing must be able to part again."""
        before = (
            self._session.document.settled.recording(recording.id) if self._dragging_a_threshold() else None
        )
        return before if before is not None and before.content is recording.content else recording


def _inputs(recording: Recording) -> object:
    return recording.path, recording.channel, recording.raw, recording.content


def _find(recording: Recording, options: EndpointOptions, analyser: Analyser, progress: Progress) -> _Results:
    try:
        return _applied([(recording, analyser.findings(recording, options, progress))])
    except FileError as error:
        return [(recording, error)]


def _applied(batch: Found) -> _Results:
    """Done in the job, to leave the window little to do."""
    return [
        (recording, found if isinstance(found, FileError) else _Found(found, with_findings(recording, found)))
        for recording, found in batch
    ]
