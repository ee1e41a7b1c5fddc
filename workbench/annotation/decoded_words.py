"""Putting decoded words on a recording's word tier."""

from collections.abc import Sequence
from dataclasses import replace

from workbench.project import Content, Recording, Span, Word
from workbench.project.model import SHORTEST_WORD
from workbench.recognition.connected import DecodedWord

_GIVEN = {Content.ONE_WORD: Content.LABELLED, Content.UNKNOWN: Content.WORD_LIST}


def words_at_risk(recording: Recording, decoded: Sequence[DecodedWord], span: Span | None) -> list[Word]:
    """Those that `place_words` would replace although the user has named, moved or checked them."""
    return [word for word in _in_the_way(recording, decoded, span) if word.holds_work]


def place_words(
    recording: Recording, decoded: Sequence[DecodedWord], span: Span | None, *, overwrite: bool = False
) -> Recording:
    """Replace the words in `span`, or with None only those under a decoded word.

    The new edges count as set by hand, so detection leaves them. Unless `overwrite`, the words at risk stay:
    a decoded word that they mostly cover is dropped, and one that they touch is shortened.
    """
    gone = [word for word in _in_the_way(recording, decoded, span) if overwrite or not word.holds_work]
    ids = {word.id for word in gone}
    rest = replace(recording, words=tuple(w for w in recording.words if w.id not in ids and w.duration))
    added = []
    for new in decoded:
        start, end = new.start, min(new.end, recording.duration or new.end)
        blocked = [edge for word in rest.words_between(start, end) for edge in word.span]
        free = zip([start, *blocked[1::2]], [*blocked[::2], end], strict=True)
        start, end = max(free, key=lambda gap: gap[1] - gap[0])
        if end - start >= max(SHORTEST_WORD, (new.end - new.start) / 2):
            added.append(Word(start, end, new.label, start_by_hand=True, end_by_hand=True))
    if not added and not gone:
        return recording
    return replace(
        recording,
        words=tuple(sorted([*rest.words, *added], key=lambda word: word.span)),
        content=_GIVEN.get(recording.content, recording.content),
        dismissed=(*recording.dismissed, *(word.automatic for word in gone if word.automatic)),
        detected_with=None,  # so that the new words get automatic edges to go back to
    )


def _in_the_way(recording: Recording, decoded: Sequence[DecodedWord], span: Span | None) -> list[Word]:
    same = {(new.label, new.start, new.end) for new in decoded}
    found = {
        word.id: word
        for start, end in ([span] if span else [(new.start, new.end) for new in decoded])
        for word in recording.words_between(start, end)
        if word.start < end and word.end > start and (word.label, *word.span) not in same
    }
    return list(found.values())
