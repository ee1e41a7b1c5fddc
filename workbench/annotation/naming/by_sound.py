"""Naming words by which of them sound alike, so that a skip or a cough does not shift the names after it."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from workbench.annotation.naming.alignment import align_list
from workbench.annotation.naming.lists import ORDERS, Finding, Naming, Order, repeated
from workbench.annotation.naming.measuring import gather_evidence
from workbench.annotation.naming.trellis import Kind, Step
from workbench.errors import FileError
from workbench.formats.word_lists import Item
from workbench.progress import Progress, silent
from workbench.project import Recording, Take, edits
from workbench.project.names import NO_NAME, named, with_spare_items
from workbench.stages.analyser import Analyser

MOST_WORDS = 2000
"""Every word is compared with every other, so the work grows with the square of their number."""

_MOST_EXAMPLES = 6  # of each word


def can_name_by_sound(items: Sequence[Item], repeats: int, like: Sequence[Take]) -> bool:
    """Whether at least half of the list has something to be compared with: a repeat or a named example."""
    counts, known = Counter(item.name for item in items), {take.label for take in like}
    return bool(items) and 2 * sum(counts[i.name] * repeats > 1 or i.name in known for i in items) >= len(
        items
    )


def name_by_sound(
    recording: Recording,
    items: Sequence[Item],
    analyser: Analyser,
    progress: Progress = silent,
    *,
    repeats: int = 1,
    order: Order | None = None,
    like: Sequence[Take] = (),
    first: int = 0,
) -> Naming:
    """Align the list with the words from position `first`. Without an `order`, the likelier one is taken.

    `like` are named words of other recordings, by any speaker. A checked word keeps a name that is listed.
    """
    orders = list(ORDERS) if order is None and repeats > 1 else [order or "row"]
    readings = {each: repeated(items, repeats, each) for each in orders}
    words = recording.words[first:]
    if (count := max(len(words), repeats * len(items))) > MOST_WORDS:
        raise FileError(
            recording.path, f"{count:,} words are past the limit of {MOST_WORDS:,} for naming by sound"
        )
    if not words:
        raise FileError(recording.path, "no word was found in it")
    counts = Counter(item.name for item in readings[orders[0]])
    numbers = {name: number for number, name in enumerate(counts)}
    examples = _examples(like, counts)
    evidence = gather_evidence(recording, words, counts, examples, analyser, progress)
    alignments = {
        each: align_list(np.array([numbers[item.name] for item in reading]), evidence, progress)
        for each, reading in readings.items()
    }
    best = max(orders, key=lambda each: alignments[each].likelihood)
    recording, findings = _applied(recording, first, readings[best], alignments[best].steps)
    known = {take.label for take in examples} | {word.label for word in words if word.checked}
    return Naming(recording, best, findings, _doubt(readings[best], alignments[best].steps, known))


def _doubt(reading: Sequence[Item], steps: Sequence[Step], known: set[str]) -> str:
    """Repeats show which sounds belong together. What they are called rests on counting them off."""
    if 3 * sum(step.kind is not Kind.WORD for step in steps) > max(len(reading), 6):
        return "much departs from the list, so it may be the wrong one"
    said = Counter(reading[step.place].name for step in steps if step.kind not in (Kind.SKIPPED, Kind.NOISE))
    for name, count in Counter(item.name for item in reading).items():
        if name not in known and said[name] <= (count > 2):
            return "a word of the list was said once or never, so the names may have slipped by a word"
    skipped = {step.place for step in steps if step.kind is Kind.SKIPPED}
    circular = len(reading) > 1 and reading[0] != reading[1] and reading[0] in reading[1:]
    if circular and not known and skipped & {0, len(reading) - 1}:
        return "either the very first word or the very last was skipped, so every name may be one word off"
    return ""


def _examples(like: Sequence[Take], names: Counter[str]) -> list[Take]:
    """A few takes of each listed word, the checked ones first and from as many recordings as can be."""
    seen: Counter[tuple[str, int]] = Counter()
    ranked = defaultdict(list)
    for take in like:
        if take.label in names and take.word.duration:
            seen[take.label, take.recording.id] += 1
            ranked[take.label].append(((not take.word.checked, seen[take.label, take.recording.id]), take))
    return [
        take for takes in ranked.values() for _, take in sorted(takes, key=lambda t: t[0])[:_MOST_EXAMPLES]
    ]


def _applied(
    recording: Recording, first: int, reading: Sequence[Item], steps: Sequence[Step]
) -> tuple[Recording, tuple[Finding, ...]]:
    old, words, findings = recording.words[first:], list(recording.words[:first]), []
    for kind, sound, place in steps:
        item = NO_NAME if kind is Kind.NOISE else reading[place]
        if kind is Kind.SKIPPED:
            findings.append(
                Finding(kind, old[sound].start if sound < len(old) else old[-1].end, item.name, None)
            )
            continue
        word = old[sound]
        if kind is Kind.SPLIT:
            (word,) = edits.merge_with_next(replace(recording, words=old[sound : sound + 2]), word).words
        # The user has heard what a checked word is, even if it is not on the list.
        words.append(word if kind is Kind.NOISE and word.checked else named(word, item))
        if kind is not Kind.WORD:
            findings.append(Finding(kind, word.start, item.name, word.id))
    return with_spare_items(replace(recording, words=tuple(words)), ()), tuple(findings)
