"""A recording as the tiers of a label file, and importing one."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.audio import AUDIO_SUFFIXES, open_audio
from workbench.formats.guesses import NO_CHOICES, ImportChoices
from workbench.formats.labels import Interval, Labels, Tier, choose_word_tier, read_labels, word_intervals
from workbench.formats.text import reading_text
from workbench.project.matching import with_tiers
from workbench.project.model import Content, LabelFile, Recording, Word
from workbench.project.spans import most_overlapping, overlapping, parts_outside


def import_labels(recording: Recording, path: Path, choices: ImportChoices = NO_CHOICES) -> Recording:
    """The recording with the file's tiers in place of its own, and the file remembered.

    The words' edges count as set by hand. A word that the file has just as it was stays checked.
    """
    audio = open_audio(recording.path, channel=recording.channel, raw=recording.raw)
    held = read_labels(path, rate=audio.rate, recording=recording.path, choices=choices)
    with reading_text(path):
        tier = choose_word_tier(held, choices)
        words = () if tier is None else word_intervals(tier, choices)
    recording = replace(recording, duration=audio.duration)
    if words and words[-1].start >= audio.duration:
        raise FileError(path, past_the_end(words[-1].start, recording))
    # Only a TextGrid states its time range.
    labels = held if path.suffix.lower() == ".textgrid" else replace(held, end=max(held.end, audio.duration))
    known = recording.label_file(path)
    names = word_names(recording, known.held) if known else [word.label for word in recording.words]
    imported = with_tiers(recording, labels, tier, words, names)
    if words:
        fixed = tuple(map(_fixed, imported.words))
        if len(fixed) == len(recording.words) == 1 and not fixed[0].label:
            fixed = (replace(fixed[0], label=recording.words[0].label),)
        imported = replace(
            imported, words=fixed, content=Content.LABELLED, dismissed=(), spare_names=(), spare_columns=()
        )
    else:
        imported = replace(imported, words=recording.words, dismissed=recording.dismissed)
    if path.suffix.lower() not in AUDIO_SUFFIXES:
        imported = imported.with_label_file(LabelFile(path.absolute(), held, tuple(choices.given().items())))
    return replace(imported, detected_with=None)


def past_the_end(start: float, recording: Recording) -> str:
    return f"a label starts at {start:.2f} s, but {recording.path.name} ends at {recording.duration:.2f} s"


def _fixed(word: Word) -> Word:
    if word.start_by_hand and word.end_by_hand:
        return word
    return replace(word, start_by_hand=True, end_by_hand=True, imported=word.span)


def word_names(recording: Recording, earlier: Labels | None = None) -> list[str]:
    """The words' labels, with a number for each that has none: a blank would be a gap to Praat.

    A word keeps the number that it has in `earlier`, or deleting one word would rename all after it.
    """
    width = len(str(len(recording.words)))
    tiers = () if earlier is None else earlier.tiers
    tier = next((t for t in tiers if t.name == recording.tier_name or len(tiers) == 1), Tier(""))
    numbered = [i for i in tier.intervals if not i.label or (i.label.isdecimal() and len(i.label) < 10)]
    free = set(numbered)
    highest = max((int(item.label or 0) for item in numbered), default=0)
    names = []
    for position, word in enumerate(recording.words, 1):
        if word.label:
            names.append(word.label)
        elif (old := most_overlapping(numbered, word)) is not None and old in free:
            free.remove(old)
            names.append(old.label)
        else:
            highest = max(highest + 1, position)
            names.append(f"{highest:0{width}}")
    return names


def labels_of(
    recording: Recording, extra: Sequence[Tier] = (), *, earlier: Labels | None = None, columns: bool = True
) -> Labels:
    """The words among the recording's other tiers, a tier for each of their `columns`, and then `extra`.

    `earlier` is as for `word_names`.
    """
    named = zip(recording.words, word_names(recording, earlier), strict=True)
    words = [Interval(word.start, word.end, name) for word, name in named if word.duration]
    between = recording.between_words or Tier("")
    pauses = [part for pause in between.intervals for part in parts_outside(pause, words)]
    kept = recording.other_tiers or Labels(end=recording.duration)
    tiers = _with_columns(kept.tiers, recording.words) if columns else list(kept.tiers)
    intervals = tuple(sorted((*words, *pauses), key=lambda item: item.start))
    tiers.insert(word_position(recording), replace(between, name=recording.tier_name, intervals=intervals))
    return Labels((*tiers, *extra), kept.start, kept.end)


def word_position(recording: Recording) -> int:
    """Where the words are among the tiers of `labels_of`."""
    return min(recording.tier_position, len((recording.other_tiers or Labels()).tiers))


def _with_columns(others: Sequence[Tier], words: Sequence[Word]) -> list[Tier]:
    """A column goes into the tier of its name, around any intervals that another program has put there."""
    cells: dict[str, list[Interval]] = {}
    for word in words:
        for heading, text in word.columns:
            column = cells.setdefault(heading, [])
            if text and word.duration:
                column.append(Interval(word.start, word.end, text))
    tiers = []
    for tier in others:
        own = tier.intervals
        column = [] if tier.points else cells.pop(tier.name, [])
        missing = [
            cell for cell in column if all(item.label != cell.label for item in overlapping(own, cell))
        ]
        if added := [part for cell in missing for part in parts_outside(cell, own)]:
            tier = replace(tier, intervals=tuple(sorted((*own, *added), key=lambda item: item.start)))
        tiers.append(tier)
    return [*tiers, *(Tier(heading, tuple(column)) for heading, column in cells.items())]
