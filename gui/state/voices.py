"""Pitch and formants for a view, analysed in the background."""

from collections.abc import Callable, Sequence

from gui.state.session import Session
from workbench.progress import Progress
from workbench.project import Recording, Span
from workbench.stages.voice import Voice


class VoiceRequests:
    def __init__(self, session: Session, channel: str, arrived: Callable[[], None]) -> None:
        self._session, self._channel, self._arrived = session, channel, arrived
        self._asked: object = None

    def get(self, recording: Recording, spans: Sequence[Span]) -> list[Voice | None]:
        """Those that are ready. `arrived` is called once the others are."""
        analyser = self._session.analyser
        voices = [analyser.ready_voice(recording, span) for span in spans]
        missing = [span for span, voice in zip(spans, voices, strict=True) if voice is None]

        def work(progress: Progress) -> None:
            for done, span in enumerate(missing):
                progress(done, len(missing))
                analyser.voice(recording, span)

        if missing and (asked := (analyser, recording.id, recording.channel, missing)) != self._asked:
            self._asked = asked
            # A recording that cannot be read is reported by the views that cannot do without it.
            self._session.jobs.submit(
                self._channel, work, lambda _: self._arrived(), failed=lambda _: None, yields=True
            )
        return voices
