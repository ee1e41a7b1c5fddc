"""What the user can do to the words of a recording. Each edit returns a new recording."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from workbench.errors import WordWarpError
from workbench.project.marks import LEAST_GAP, SAME_PLACE, marks_of, nearest, neighbours, with_marks_moved
from workbench.project.model import SHORTEST_WORD, SIDES, Columns, Content, Recording, Side, Span, Word
from workbench.project.names import name_words as name_words
from workbench.project.names import pass_name_on as pass_name_on
from workbench.project.names import take_next_name as take_next_name


def move_edge(recording: Recording, word: Word, side: Side, time: float) -> Recording:
    """Set an edge by hand. It stops at a neighbour, unless the two touch: then it pushes it.

    Marks of other tiers that coincide with it go along.
    """
    neighbour = _neighbour(recording, word, side)
    facing: Side = "end" if side == "start" else "start"
    pushes = neighbour is not None and neighbour.edge(facing) == word.edge(side)
    if side == "start":
        limit = 0.0 if neighbour is None else neighbour.start + SHORTEST_WORD if pushes else neighbour.end
        time = max(min(time, word.end - SHORTEST_WORD), min(limit, word.start))
    else:
        limit = recording.duration
        if neighbour is not None:
            limit = neighbour.end - SHORTEST_WORD if pushes else neighbour.start
        time = min(max(time, word.start + SHORTEST_WORD), max(limit, word.end))
    recording, time = move_marks(recording, word.edge(side), time)
    if neighbour is not None and pushes and neighbour.start < time < neighbour.end:
        recording = recording.with_word(_with_edge(neighbour, facing, time, by_hand=True))
    recording = _with_pause_moved(recording, facing, word.edge(side), time)
    return recording.with_word(_with_edge(word, side, time, by_hand=True))


def move_marks(recording: Recording, old: float, new: float) -> tuple[Recording, float]:
    """Move every tier's mark at `old` towards `new`, as far as all have room. Also gives that place."""
    low, high = 0.0, max(recording.duration, old)
    moving = {}
    for number, tier in enumerate(recording.tiers):
        own = marks_of(tier)
        if (mark := nearest(own, old, SAME_PLACE)) is not None:
            before, after = neighbours(own, mark, (-math.inf, math.inf))
            low, high = max(low, before + LEAST_GAP), min(high, after - LEAST_GAP)
            moving[number] = mark
    new = round(min(max(new, min(low, old)), max(high, old)) if moving else new, 6)
    for number, mark in moving.items():
        recording = recording.with_tier(number, with_marks_moved(recording.tiers[number], {mark: new}))
    return recording, new


def restore_edges(recording: Recording, word: Word, sides: Sequence[Side] = SIDES) -> Recording:
    """Give edges back to the detector."""
    if word.automatic is None:
        raise WordWarpError("The detector finds no word here, so there is no automatic edge to restore.")
    before, after = (_neighbour(recording, word, side) for side in SIDES)
    automatic = {
        "start": max(word.automatic[0], before.end if before else 0.0),
        "end": min(word.automatic[1], after.start if after else recording.duration),
    }
    for side in sides:
        moved, reached = move_marks(recording, word.edge(side), automatic[side])
        if reached != round(automatic[side], 6):
            raise WordWarpError(f"A mark on another tier is in the way of the automatic {side}.")
        recording = moved
        word = _with_edge(word, side, automatic[side], by_hand=False)
    if word.duration < SHORTEST_WORD:
        raise WordWarpError("The automatic edge lies beyond the word's other edge.")
    return recording.with_word(replace(word, checked=False))


def accept_marks(recording: Recording, word: Word, tier_name: str | None = None) -> Recording:
    """The word's proposals, on one tier or on all, become the user's own marks."""
    kept = (
        p
        for p in recording.proposals
        if not (word.start <= p.time <= word.end and tier_name in (None, p.tier))
    )
    return replace(recording, proposals=tuple(kept)) if recording.proposals else recording


def accept_word(recording: Recording, word: Word) -> Recording:
    return accept_marks(recording, word).with_word(replace(word, checked=True))


def add_word(recording: Recording, word: Word) -> Recording:
    """Insert a word drawn by hand, shortened where it reaches into its neighbours."""
    start, end = max(word.start, 0.0), min(word.end, recording.duration)
    for other in recording.words_between(start, end):
        if other.start <= start:
            start = max(start, other.end)
        elif other.end >= end:
            end = min(end, other.start)
        else:
            raise WordWarpError("The selection holds a word already: move its edges, or delete it first.")
    if end - start < SHORTEST_WORD:
        raise WordWarpError("Select a stretch outside the other words first.")
    word = replace(word, start=round(start, 6), end=round(end, 6), start_by_hand=True, end_by_hand=True)
    return _with_words(recording, [*recording.words, word])


def delete_word(recording: Recording, word: Word) -> Recording:
    dismissed = (*recording.dismissed, word.automatic or word.span)
    kept = _with_words(recording, (other for other in recording.words if other.id != word.id))
    return replace(kept, dismissed=dismissed)


def split_word(recording: Recording, word: Word, time: float) -> Recording:
    """The first part keeps the name."""
    if not word.start + SHORTEST_WORD <= time <= word.end - SHORTEST_WORD:
        raise WordWarpError("Put the cursor inside the word, where it is to be split.")
    time = round(time, 6)
    first = replace(_with_edge(word, "end", time, by_hand=True), checked=False)
    second = Word(
        time,
        word.end,
        automatic=word.automatic,
        start_by_hand=True,
        end_by_hand=word.is_fixed("end"),
        exclusions=word.exclusions,
        boundaries=word.boundaries,
        imported=word.imported,
    )
    first = replace(first, start_by_hand=word.is_fixed("start"))
    return _with_words(recording, [*recording.with_word(first).words, second])


def joined_name(first: str, second: str) -> str:
    return " ".join(dict.fromkeys(filter(None, (first, second))))


def merge_with_next(recording: Recording, word: Word) -> Recording:
    following = _neighbour(recording, word, "end")
    if following is None:
        raise WordWarpError("There is no word after this one to merge it with.")
    found = [part.automatic for part in (word, following) if part.automatic]
    merged = replace(
        word,
        end=max(word.end, following.end),
        label=joined_name(word.label, following.label),
        columns=_joined_columns(word.columns, following.columns),
        reference=word.reference or following.reference,
        imported=word.imported and following.imported and (word.imported[0], following.imported[1]),
        automatic=(found[0][0], found[-1][1]) if found else None,
        start_by_hand=True,
        end_by_hand=True,
        checked=False,
        exclusions=_united([*word.exclusions, *following.exclusions]),
        boundaries=None,
    )
    return _with_words(recording, (w for w in recording.with_word(merged).words if w.id != following.id))


def exclude(recording: Recording, word: Word, span: Span) -> Recording:
    """Leave a stretch inside the word out of its analysis and its clip."""
    if not word.start < span[0] < span[1] < word.end:
        raise WordWarpError("Select the click first: a stretch that lies inside the word.")
    return recording.with_word(replace(word, exclusions=_united([*word.exclusions, span])))


def set_boundaries(recording: Recording, word: Word, times: Iterable[float] | None) -> Recording:
    """Fix the word's segment boundaries by hand, or with None give them back to the recipe."""
    inside = None if times is None else tuple(sorted({t for t in times if word.start < t < word.end}))
    return recording.with_word(replace(word, boundaries=inside))


def _neighbour(recording: Recording, word: Word, side: Side) -> Word | None:
    position = recording.position(word.id) + (-1 if side == "start" else 1)
    return recording.words[position] if 0 <= position < len(recording.words) else None


def _with_edge(word: Word, side: Side, time: float, *, by_hand: bool) -> Word:
    if side == "start":
        return replace(word, start=time, start_by_hand=by_hand)
    return replace(word, end=time, end_by_hand=by_hand)


def _with_pause_moved(recording: Recording, side: Side, old: float, new: float) -> Recording:
    """A labelled pause, such as "sil", shares the edge of a word that it touches."""
    between = recording.between_words
    if between is None:
        return recording
    pauses = []
    for pause in between.intervals:
        moved = replace(pause, start=new) if side == "start" else replace(pause, end=new)
        touches = getattr(pause, side) == old and pause.start < pause.end and moved.start < moved.end
        pauses.append(moved if touches else pause)
    return replace(recording, between_words=replace(between, intervals=tuple(pauses)))


def _with_words(recording: Recording, words: Iterable[Word]) -> Recording:
    """Once the user has changed the count, a recording no longer holds "the one word"."""
    content = Content.LABELLED if recording.content is Content.ONE_WORD else recording.content
    return replace(recording, words=tuple(sorted(words, key=lambda word: word.span)), content=content)


def _joined_columns(first: Columns, second: Columns) -> Columns:
    one, other = dict(first), dict(second)
    return tuple((key, joined_name(one.get(key, ""), other.get(key, ""))) for key in one | other)


def _united(spans: Iterable[Span]) -> tuple[Span, ...]:
    united: list[Span] = []
    for start, end in sorted(spans):
        if united and start <= united[-1][1]:
            united[-1] = (united[-1][0], max(end, united[-1][1]))
        else:
            united.append((start, end))
    return tuple(united)
