"""The time axis that all lanes share: what is visible, the cursor and the selection."""

from collections.abc import Callable

from gui.state.changes import Change
from workbench.project import Span

_NARROWEST = 0.002
_WIDEST_AT_FIRST = 12.0
_WIDEST_AROUND_A_WORD = 2.2


class Timeline:
    def __init__(self, announce: Callable[[Change], None]) -> None:
        self._announce = announce
        self.duration = 0.0
        self.span: Span = (0.0, 1.0)
        self.cursor = 0.0
        self.selection: Span | None = None
        self.pointer: float | None = None
        """The time under the mouse."""
        self.playhead: float | None = None
        self.tier: int | None = None
        """The one that the keys work on, by its number among the recording's; None for the words."""

    @property
    def width(self) -> float:
        return self.span[1] - self.span[0]

    @property
    def focus(self) -> float:
        """The moment that the frame inspector shows."""
        return next(time for time in (self.playhead, self.pointer, self.cursor) if time is not None)

    def reset(self, duration: float) -> None:
        self.duration = duration
        self.span = (0.0, min(duration, _WIDEST_AT_FIRST) or 1.0)
        self.cursor, self.selection, self.pointer, self.playhead = 0.0, None, None, None
        self._announce(Change.SPAN | Change.CURSOR)

    def show(self, start: float, end: float) -> None:
        if not self.duration:
            return
        width = min(max(end - start, _NARROWEST), self.duration)
        start = min(max((start + end - width) / 2, 0.0), self.duration - width)
        if (start, start + width) != self.span:
            self.span = (start, start + width)
            self._announce(Change.SPAN)

    def pan(self, seconds: float) -> None:
        self.show(self.span[0] + seconds, self.span[1] + seconds)

    def zoom(self, factor: float, about: float | None = None) -> None:
        """Widen the span by `factor`, keeping `about`, or else the cursor, in its place."""
        start, end = self.span
        about = min(max(self.cursor, start), end) if about is None else about
        factor = max(factor, _NARROWEST / self.width)
        self.show(about - (about - start) * factor, about + (end - about) * factor)

    def frame(self, span: Span) -> None:
        margin = 0.15 * (span[1] - span[0])
        self.show(span[0] - margin, span[1] + margin)

    def reveal(self, word: Span) -> None:
        """Centre a word, at a zoom at which its edges can be judged."""
        width = max(min(self.width, _WIDEST_AROUND_A_WORD), 1.4 * (word[1] - word[0]))
        middle = (word[0] + word[1]) / 2
        self.show(middle - width / 2, middle + width / 2)

    def span_for(self, word: Span, duration: float | None = None) -> Span:
        """What `reveal` would show, here or in another recording of this `duration`."""
        trial = Timeline(lambda _: None)
        trial.duration, trial.span = self.duration, self.span
        if duration is not None:
            trial.reset(duration)
        trial.reveal(word)
        return trial.span

    def keep_visible(self, time: float) -> None:
        if not self.span[0] <= time <= self.span[1]:
            self.pan(time - self.span[0] - self.width * (0.1 if time > self.span[1] else 0.9))

    def set_cursor(self, time: float) -> None:
        self._set("cursor", self._inside(time))

    def select(self, span: Span | None) -> None:
        """The ends may come in either order; an empty span selects nothing."""
        ends = sorted(map(self._inside, span or (0.0, 0.0)))
        self._set("selection", (ends[0], ends[1]) if ends[0] < ends[1] else None)

    def set_pointer(self, time: float | None) -> None:
        self._set("pointer", None if time is None else self._inside(time))

    def choose_tier(self, number: int | None) -> None:
        self._set("tier", number)

    def set_playhead(self, time: float | None) -> None:
        self._set("playhead", time)

    def _inside(self, time: float) -> float:
        return min(max(time, 0.0), self.duration)

    def _set(self, name: str, value: object) -> None:
        if getattr(self, name) != value:
            setattr(self, name, value)
            self._announce(Change.CURSOR)
