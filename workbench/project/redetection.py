"""Bringing a new detection into a recording without undoing anything that the user did."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace

from workbench.project.marks import SAME_PLACE, marks_of, nearest
from workbench.project.model import SHORTEST_WORD, Content, Recording, Span, Word
from workbench.recipe.endpoints import EndpointOptions


@dataclass(frozen=True)
class Findings:
    """What a detector made of a recording's audio; it holds whatever is edited meanwhile."""

    spans: tuple[Span, ...]
    content: Content
    duration: float
    fingerprint: str
    options: EndpointOptions


def with_findings(recording: Recording, findings: Findings) -> Recording:
    """Move every edge that is neither set by hand nor checked; keep every word that holds work."""
    recording = _with_marked_edges_fixed(recording)
    if findings.content is Content.ONE_WORD:
        words = [_the_one_word(recording, findings)]
    else:
        if recording.content is Content.UNKNOWN:
            # The name of the file turned out not to be the name of a word.
            recording = replace(recording, words=tuple(word for word in recording.words if word.duration))
        words = _word_list(recording, findings.spans, adds=findings.content is Content.WORD_LIST)
    return replace(
        recording,
        words=tuple(words),
        content=findings.content,
        duration=findings.duration,
        fingerprint=recording.fingerprint or findings.fingerprint,
        detected_with=findings.options,
    )


def _with_marked_edges_fixed(recording: Recording) -> Recording:
    """An edge at which another tier has a mark counts as set by hand, or it would leave that mark behind."""
    marks = sorted(mark for tier in recording.tiers for mark in marks_of(tier))

    def fixed(word: Word) -> Word:
        start, end = (nearest(marks, edge, SAME_PLACE) is not None for edge in word.span)
        return replace(word, start_by_hand=word.start_by_hand or start, end_by_hand=word.end_by_hand or end)

    return (
        replace(recording, words=tuple(fixed(w) if w.duration else w for w in recording.words))
        if marks
        else recording
    )


def _the_one_word(recording: Recording, findings: Findings) -> Word:
    word = recording.words[0] if recording.words else Word(0.0, 0.0)
    found = findings.spans[0] if findings.spans else None
    # A named take is never dropped: with nothing found, it is the whole file.
    return _moved(word, found, found or (0.0, findings.duration))


def _word_list(recording: Recording, spans: Sequence[Span], *, adds: bool) -> list[Word]:
    starts, ends = [span[0] for span in spans], [span[1] for span in spans]

    def overlapping(span: Span | None) -> range:
        return range(bisect_right(ends, span[0]), bisect_left(starts, span[1])) if span else range(0)

    kept = [word for word in recording.words if word.holds_work or not adds]
    claims = [overlapping(word.span) or overlapping(word.automatic) for word in kept]
    words: list[Word] = []
    for position, (word, claim) in enumerate(zip(kept, claims, strict=True)):
        if not claim:
            words.append(replace(word, automatic=None))
            continue
        start, end = found = starts[claim[0]], ends[claim[-1]]
        # Where one span covers two of the user's words, the edges between them stay.
        if position > 0 and start < kept[position - 1].end:
            start = word.start
        if position + 1 < len(kept) and end > kept[position + 1].start:
            end = word.end
        if words:
            start = max(start, words[-1].end)
        if position + 1 < len(kept) and claim[-1] in claims[position + 1]:
            end = word.end
        words.append(_moved(word, found, (start, end)))
    if not adds:
        return words

    taken = {index for claim in claims for index in claim}
    taken.update(index for word in words for index in overlapping(word.span))
    for span in recording.dismissed:
        taken.update(i for i in overlapping(span) if _shared(span, spans[i]) > (ends[i] - starts[i]) / 2)
    heirs = {claim[0]: w for w in recording.words if not w.holds_work and (claim := overlapping(w.span))}
    for index, span in enumerate(spans):
        if index not in taken:
            old = heirs.get(index)
            if old is None:
                old = Word(*span, automatic=span)
            words.append(old if old.automatic == span == old.span else Word(*span, automatic=span, id=old.id))
    return sorted(words, key=lambda word: word.start)


def _moved(word: Word, automatic: Span | None, target: Span) -> Word:
    start = word.start if word.is_fixed("start") else target[0]
    end = word.end if word.is_fixed("end") else target[1]
    if end - start < SHORTEST_WORD and word.duration:
        start, end = word.span
    if (start, end, automatic) == (word.start, word.end, word.automatic):
        return word
    return replace(word, start=start, end=end, automatic=automatic)


def _shared(one: Span, other: Span) -> float:
    return min(one[1], other[1]) - max(one[0], other[0])
