"""The project as immutable values: an edit makes a new one, and undo keeps the old."""

import itertools
import os
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple

from workbench.formats.audio import RawFormat
from workbench.formats.labels import Labels, Tier
from workbench.recipe import Recipe, preset
from workbench.recipe.endpoints import EndpointOptions

Span = tuple[float, float]
Side = Literal["start", "end"]
SIDES: tuple[Side, Side] = ("start", "end")
Columns = tuple[tuple[str, str], ...]
"""The other columns of a word's row in its list, such as an id or a gloss: (heading, text)."""

SHORTEST_WORD = 0.01
"""Seconds. No edit makes a word shorter."""

_next_id = itertools.count(1).__next__


class Origin(StrEnum):
    """Who put an edge where it is."""

    AUTOMATIC = "automatic"
    IMPORTED = "imported"
    EDITED = "edited"


@dataclass(frozen=True, slots=True)
class Word:
    """A stretch of a recording. All times are seconds from the recording's start."""

    start: float
    end: float
    label: str = ""
    automatic: Span | None = None
    """Where the detector puts the edges; None if it finds no word here."""
    start_by_hand: bool = False
    end_by_hand: bool = False
    checked: bool = False
    reference: bool = False
    exclusions: tuple[Span, ...] = ()
    """Stretches inside the word, such as a click, that analysis and clips leave out."""
    boundaries: tuple[float, ...] | None = None
    """Segment boundaries set by hand; None leaves them to the recipe."""
    id: int = field(default_factory=_next_id, compare=False)
    """Follows the word through edits, for as long as the program runs."""
    imported: Span | None = None
    """Where a label file put the edges. They count as set by hand; `origin` tells the two apart."""
    columns: Columns = ()

    @property
    def span(self) -> Span:
        return self.start, self.end

    @property
    def duration(self) -> float:
        return self.end - self.start

    def edge(self, side: Side) -> float:
        return self.start if side == "start" else self.end

    def by_hand(self, side: Side) -> bool:
        return self.start_by_hand if side == "start" else self.end_by_hand

    def origin(self, side: Side) -> Origin:
        if not self.by_hand(side):
            return Origin.AUTOMATIC
        unmoved = self.imported is not None and self.imported[SIDES.index(side)] == self.edge(side)
        return Origin.IMPORTED if unmoved else Origin.EDITED

    def is_moved(self, side: Side) -> bool:
        """Whether the user has put the edge somewhere else, and not just kept the detector's."""
        detected = self.automatic[SIDES.index(side)] if self.automatic else None
        return self.origin(side) is Origin.EDITED and self.edge(side) != detected

    def is_fixed(self, side: Side) -> bool:
        """Whether the edge was set or accepted by the user, so that no detection moves it."""
        return self.checked or self.by_hand(side)

    @property
    def holds_work(self) -> bool:
        """Whether dropping the word would lose something that the user did."""
        edited = self.exclusions or self.boundaries is not None or self.start_by_hand or self.end_by_hand
        return bool(edited or self.label or self.columns or self.checked or self.reference)

    def kept_spans(self) -> list[Span]:
        """The word without its exclusions."""
        spans, start = [], self.start
        for cut_start, cut_end in self.exclusions:
            if cut_start >= self.end:
                break
            if cut_start > start:
                spans.append((start, cut_start))
            start = max(start, cut_end)
        if start < self.end:
            spans.append((start, self.end))
        return spans or [self.span]

    def recording_time(self, clip_time: float) -> float:
        """Where a moment of the cut-out word lies in the recording."""
        for start, end in self.kept_spans():
            if clip_time <= end - start:
                return start + clip_time
            clip_time -= end - start
        return self.end

    def clip_time(self, time: float) -> float:
        """The inverse of `recording_time`."""
        return sum(min(max(time, start), end) - start for start, end in self.kept_spans())


class Content(StrEnum):
    """What the detector looks for in a recording."""

    UNKNOWN = "unknown"
    """The first detection decides between the next two."""
    ONE_WORD = "one word"
    WORD_LIST = "word list"
    LABELLED = "labelled"
    """The words are given: detection shows its own edges but adds no word."""


@dataclass(frozen=True)
class LabelFile:
    """A label file that a recording was read from or written to, and that other programs may edit."""

    path: Path
    held: Labels
    """What it held when it was last read or written. Both sides' changes are measured from this."""
    choices: tuple[tuple[str, str], ...] = ()
    """How the user chose to read it: (option, value)."""
    replaced: tuple[Tier, ...] = ()
    """What WordWarp's writes have replaced since another program last changed the file.

    A blank interval stands where there was nothing. Praat does not reload a file, so saving a copy that it
    still has open brings all this back.
    """
    generated: tuple[Tier, ...] = ()
    """Tiers, such as segments, as they were made for this file. They are not the recording's."""


class Proposal(NamedTuple):
    """A mark that was carried from other takes. It is the user's once it is moved or its word is checked."""

    tier: str
    time: float
    doubt: float


@dataclass(frozen=True)
class Recording:
    path: Path
    words: tuple[Word, ...] = ()
    """In order of time."""
    content: Content = Content.UNKNOWN
    speaker: str = ""
    take: int | None = None
    channel: int | None = None
    raw: RawFormat | None = None
    duration: float = 0.0
    """Zero until the audio has been read."""
    fingerprint: str = ""
    dismissed: tuple[Span, ...] = ()
    """Where the user deleted a word, so that detection does not bring it back."""
    tier_name: str = "words"
    other_tiers: Labels | None = None
    """All tiers but that of the words, and the time range of them all."""
    tier_position: int = 0
    """Where the words go among `other_tiers`."""
    detected_with: EndpointOptions | None = None
    spare_names: tuple[str, ...] = ()
    """The end of a list of names, for which there are no words yet."""
    id: int = field(default_factory=_next_id, compare=False)
    spare_columns: tuple[Columns, ...] = ()
    """The columns of `spare_names`, in the same order; there may be fewer."""
    between_words: Tier | None = None
    """What the words' tier holds besides them: pause labels, boundaries between blanks, its own range."""
    label_files: tuple[LabelFile, ...] = ()
    hidden_tiers: tuple[str, ...] = ()
    proposals: tuple[Proposal, ...] = ()

    @property
    def tiers(self) -> tuple[Tier, ...]:
        """Those other than the words'."""
        return self.other_tiers.tiers if self.other_tiers else ()

    def with_tiers(self, tiers: Iterable[Tier]) -> "Recording":
        return replace(
            self, other_tiers=replace(self.other_tiers or Labels(end=self.duration), tiers=tuple(tiers))
        )

    def with_tier(self, number: int, tier: Tier) -> "Recording":
        return self.with_tiers((*self.tiers[:number], tier, *self.tiers[number + 1 :]))

    @cached_property
    def _positions(self) -> dict[int, int]:
        return {word.id: position for position, word in enumerate(self.words)}

    def position(self, word_id: int) -> int:
        return self._positions[word_id]

    def word(self, word_id: int | None) -> Word | None:
        position = None if word_id is None else self._positions.get(word_id)
        return None if position is None else self.words[position]

    def words_between(self, start: float, end: float) -> tuple[Word, ...]:
        first = bisect_left(self.words, start, key=lambda word: word.end)
        return self.words[first : bisect_right(self.words, end, key=lambda word: word.start)]

    def word_at(self, time: float) -> Word | None:
        return next(reversed(self.words_between(time, time)), None)

    def label_file(self, path: Path) -> LabelFile | None:
        """What is remembered of that file, by whichever of its names it is asked for."""
        real = os.path.realpath(path)
        return next((known for known in self.label_files if os.path.realpath(known.path) == real), None)

    def with_label_file(self, file: LabelFile) -> "Recording":
        old = self.label_file(file.path)
        return replace(self, label_files=(*(known for known in self.label_files if known is not old), file))

    def with_word(self, word: Word) -> "Recording":
        """A copy in which `word` replaces the one with its id."""
        position = self.position(word.id)
        return replace(self, words=(*self.words[:position], word, *self.words[position + 1 :]))


class Take(NamedTuple):
    """A word together with the recording that holds it."""

    recording: Recording
    word: Word

    @property
    def label(self) -> str:
        return self.word.label

    @property
    def speaker(self) -> str:
        return self.recording.speaker

    @property
    def title(self) -> str:
        """Tells the take from all others, for people."""
        if len(self.recording.words) == 1:
            return self.recording.path.stem
        name = self.label or f"word {self.recording.position(self.word.id) + 1}"
        return f"{name} at {self.word.start:.2f} s in {self.recording.path.stem}"


@dataclass(frozen=True)
class Project:
    recordings: tuple[Recording, ...] = ()
    recipe: Recipe = field(default_factory=lambda: preset("default"))

    @cached_property
    def _by_id(self) -> dict[int, Recording]:
        return {recording.id: recording for recording in self.recordings}

    @cached_property
    def with_label_files(self) -> tuple[Recording, ...]:
        """The recordings that were read from or written to a label file."""
        return tuple(recording for recording in self.recordings if recording.label_files)

    def recording(self, recording_id: int | None) -> Recording | None:
        return None if recording_id is None else self._by_id.get(recording_id)

    def takes(self) -> Iterator[Take]:
        return (Take(recording, word) for recording in self.recordings for word in recording.words)

    def changed_since(self, before: "Project") -> list[Take]:
        """The words that are new or different, other than through a new detection."""
        return [
            Take(new, word)
            for new in self.recordings
            if (old := before.recording(new.id)) and old is not new and old.detected_with == new.detected_with
            for word in new.words
            if word != old.word(word.id)
        ]

    def marked_since(self, before: "Project") -> list[Take]:
        """The words in which another tier has gained or lost an interval or a point."""
        takes = []
        for new in self.recordings:
            if (old := before.recording(new.id)) and old.tiers is not new.tiers:
                then, now = ({item for tier in each.tiers for item in tier.intervals} for each in (old, new))
                words = (
                    new.word_at((item.start + item.end) / 2)
                    for item in sorted(then ^ now, key=lambda i: i.start)
                )
                takes += [Take(new, word) for word in words if word]
        return takes

    def with_recipe(self, recipe: Recipe) -> "Project":
        copy = replace(self, recipe=recipe)
        vars(copy)["_by_id"] = self._by_id  # or a threshold drag would index the recordings on each move
        return copy

    def with_recordings(self, changed: Iterable[Recording]) -> "Project":
        """A copy in which each of these replaces the recording with its id."""
        new = {recording.id: recording for recording in changed}
        return replace(self, recordings=tuple(new.get(old.id, old) for old in self.recordings))
