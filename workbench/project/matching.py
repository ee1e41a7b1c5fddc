"""Putting a label file's tiers into a recording, so that each word keeps what the file cannot hold."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from workbench.formats.labels import Interval, Labels, Tier
from workbench.project.model import Recording, Word
from workbench.project.spans import most_overlapping, overlapping, shared

ROUNDING = 0.00051
"""Seconds. ELAN's milliseconds, the coarsest unit of any label file, move a time by no more."""


def with_tiers(
    recording: Recording, labels: Labels, tier: Tier | None, words: Sequence[Interval], names: Sequence[str]
) -> Recording:
    """The recording with these tiers for its own. `words` are those of `tier`'s intervals that are words.

    `names` are what the recording's words are called in the file. A word with the same name and edges stays
    as it is, checked or not; one that has changed is no longer checked.
    """
    old = {word.id: word for word in recording.words if word.duration}
    called = {word.id: name for word, name in zip(recording.words, names, strict=True)}
    pairs = _paired(list(old.values()), words, called)
    new = [
        _as_in_file(item, word, called[word.id] if word else "")
        for item, word in zip(words, pairs, strict=True)
    ]
    headings = {heading for word in old.values() for heading, _ in word.columns}
    others = []
    for other in (other for other in labels.tiers if other is not tier):
        if other.name in headings and not other.points:
            headings.remove(other.name)
            other, new = _into_column(other, new, old)
        others.append(other)
    rest = Labels(tuple(others), labels.start, labels.end)
    spans = {word.id: word.span for word in new}
    left = (word.automatic for word in old.values() if word.automatic and spans.get(word.id) != word.span)
    return replace(
        recording,
        words=tuple(sorted(new, key=lambda word: word.span)),
        # Or detection would put a word back where the file has taken it away.
        dismissed=tuple(dict.fromkeys((*recording.dismissed, *left))),
        tier_name=recording.tier_name if tier is None else tier.name,
        tier_position=next((index for index, other in enumerate(labels.tiers) if other is tier), 0),
        other_tiers=None if rest == Labels(end=recording.duration) else rest,
        between_words=None if tier is None else _between_words(tier, words),
    )


def _paired(old: Sequence[Word], items: Sequence[Interval], names: dict[int, str]) -> list[Word | None]:
    """The word that each interval was, if any: one that it overlaps, by preference of the same name."""
    candidates = sorted(
        (item.label != names[word.id], -shared(item, word) / _together(item, word), index, word.id)
        for index, item in enumerate(items)
        for word in overlapping(old, item)
    )
    free = {word.id: word for word in old}
    pairs: list[Word | None] = [None] * len(items)
    for _, _, index, word_id in candidates:
        if pairs[index] is None:
            pairs[index] = free.pop(word_id, None)
    return pairs


def _together(item: Interval, word: Word) -> float:
    return max(item.end, word.end) - min(item.start, word.start)


def _as_in_file(item: Interval, word: Word | None, name: str) -> Word:
    span = item.start, item.end
    if word is None:
        return Word(*span, item.label, start_by_hand=True, end_by_hand=True, imported=span)
    if (word.span, name) == (span, item.label):
        return word
    same = name == item.label and max(abs(word.start - item.start), abs(word.end - item.end)) <= ROUNDING
    return replace(
        word,
        start=item.start,
        end=item.end,
        label=word.label if name == item.label else item.label,
        start_by_hand=True,
        end_by_hand=True,
        imported=span,
        checked=word.checked and same,
    )


def _between_words(tier: Tier, words: Sequence[Interval]) -> Tier | None:
    pauses = tuple((Counter(tier.intervals) - Counter(words)).elements())
    between = replace(tier, name="", intervals=pauses)
    return None if between == Tier("") else between


def _into_column(tier: Tier, words: Sequence[Word], old: dict[int, Word]) -> tuple[Tier, list[Word]]:
    """The words with this tier's texts as their column, and the tier less the intervals that they now carry.

    An interval that lies where its word is, or was, goes with the word. Any other stays in the tier.
    """
    carried, updated = set(), []
    by_span = {(item.start, item.end): item for item in tier.intervals}
    for word in words:
        item = by_span.get(word.span) or by_span.get(old.get(word.id, word).span)
        if item is not None and item not in carried:
            carried.add(item)
        elif (item := most_overlapping(tier.intervals, word)) and shared(item, word) <= word.duration / 2:
            item = None
        columns = dict(word.columns)
        if item is not None or tier.name in columns:
            columns[tier.name] = "" if item is None else item.label
        updated.append(replace(word, columns=tuple(columns.items())))
    return replace(tier, intervals=tuple(item for item in tier.intervals if item not in carried)), updated
