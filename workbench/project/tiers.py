"""A recording's words as a tier of a label file, and back."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.audio import open_audio
from workbench.formats.labels import Interval, Labels, Tier, read_labels, word_tier
from workbench.project.model import Content, Recording, Word


def import_labels(
    recording: Recording, path: Path, choose: Callable[[Labels], Tier | None] = word_tier
) -> Recording:
    """The recording with the chosen tier's words in place of its own. Their edges count as set by hand."""
    audio = open_audio(recording.path, channel=recording.channel, raw=recording.raw)
    labels = read_labels(path, rate=audio.rate, recording=recording.path)
    tier = choose(labels)
    position = next((index for index, other in enumerate(labels.tiers) if other is tier), 0)
    intervals = () if tier is None else tier.intervals
    words = [
        Word(i.start, i.end, i.label, start_by_hand=True, end_by_hand=True, imported=(i.start, i.end))
        for i in intervals
        if i.end > i.start
    ]
    if words and words[-1].start >= audio.duration:
        beyond = (
            f"a label starts at {words[-1].start:.2f} s, but {recording.path.name} ends at "
            f"{audio.duration:.2f} s"
        )
        raise FileError(path, beyond)
    others = [other for other in labels.tiers if other is not tier]
    if tier is not None and (points := tuple(i for i in intervals if i.end == i.start)):
        others.append(Tier("points", points, points=True))
    if len(words) == len(recording.words) == 1 and not words[0].label:
        words = [replace(words[0], label=recording.words[0].label)]
    return replace(
        recording,
        words=tuple(words) or recording.words,
        content=Content.LABELLED if words else recording.content,
        duration=audio.duration,
        dismissed=() if words else recording.dismissed,
        spare_names=() if words else recording.spare_names,
        spare_columns=() if words else recording.spare_columns,
        tier_name=recording.tier_name if tier is None else tier.name,
        tier_position=position,
        other_tiers=replace(labels, tiers=tuple(others)) if others else None,
        detected_with=None,
    )


def word_names(recording: Recording) -> list[str]:
    """The words' labels, with a number for each that has none: a blank would be a gap to Praat."""
    width = len(str(len(recording.words)))
    return [word.label or f"{number:0{width}}" for number, word in enumerate(recording.words, 1)]


def labels_of(recording: Recording, extra: Sequence[Tier] = ()) -> Labels:
    """The words among the tiers that came with them, then `extra`."""
    names = word_names(recording)
    intervals = tuple(Interval(w.start, w.end, name) for w, name in zip(recording.words, names, strict=True))
    kept = recording.other_tiers or Labels()
    tiers = list(kept.tiers)
    tiers.insert(recording.tier_position, Tier(recording.tier_name, intervals))
    return Labels((*tiers, *extra), kept.start, max(kept.end, recording.duration))
