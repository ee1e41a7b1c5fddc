"""Writing each word of some recordings to a file of its own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from workbench.annotation.clips.names import NamedTake, name_clips
from workbench.errors import WordWarpError
from workbench.formats.clips import Clip, ClipOrigin, export_with_index
from workbench.progress import Progress, silent
from workbench.project import Recording
from workbench.stages.analyser import Analyser


@dataclass(frozen=True)
class ClipOptions:
    template: str | None = None
    padding: float = 0.0
    """Seconds of the recording before and after the word, as far as it has them."""
    checked_only: bool = False
    one_channel: bool = False
    """Of a recording for which a channel is chosen, write that one alone."""
    replace: bool = False
    """Remove the unchanged clips that an earlier export made of these recordings."""

    def __post_init__(self) -> None:
        if not 0 <= self.padding < math.inf:
            raise WordWarpError(f"the padding is 0 or more seconds, not {self.padding}")

    def chosen(self, recordings: Sequence[Recording], only: int | None = None) -> list[NamedTake]:
        """The words that get a clip, of all recordings or of the one with id `only`.

        All words are counted, so that a clip's name does not depend on which are chosen.
        """
        return [
            named
            for named in name_clips(recordings, self.template)
            if only in (None, named.take.recording.id) and (named.take.word.checked or not self.checked_only)
        ]


@dataclass(frozen=True)
class ClipExport:
    """What an export did."""

    paths: list[Path]
    unchecked: int
    """How many of the clips hold a word that is not checked."""
    left_out: int
    """How many words got no clip, because they are not checked."""
    renamed: int
    """How many clips got a number in brackets, because their name was taken."""
    replaced: int
    """How many earlier clips were replaced or removed."""
    spared: tuple[Path, ...]
    """Earlier clips that were not replaced, because they have been edited or labelled since."""

    @property
    def remarks(self) -> list[str]:
        """What there is to say besides the number of clips."""
        counts = (
            (self.unchecked, "unchecked"),
            (self.left_out, "left out as unchecked"),
            (self.renamed, "with a number in brackets, because the name was taken"),
            (self.replaced, "of an earlier export replaced"),
            (len(self.spared), "of an earlier export kept, because of later edits or labels"),
        )
        return [f"{count:,} {remark}" for count, remark in counts if count]


def export_clips(
    recordings: Sequence[Recording],
    folder: Path,
    analyser: Analyser,
    options: ClipOptions,
    progress: Progress = silent,
    *,
    only: int | None = None,
) -> ClipExport:
    """Write the clips, and the index by which the folder opens again as the same words."""
    chosen = options.chosen(recordings, only)
    words = sum(len(recording.words) for recording in recordings if only in (None, recording.id))
    if words and not chosen:
        raise WordWarpError("no word is checked, so there is no clip to write")
    clips = [_clip(named, analyser, options) for named in chosen]
    written = export_with_index(clips, folder, replace=options.replace, progress=progress)
    unchecked = sum(not named.take.word.checked for named in chosen)
    return ClipExport(
        written.paths,
        unchecked,
        words - len(chosen),
        written.renamed,
        written.replaced,
        written.spared,
    )


def _clip(named: NamedTake, analyser: Analyser, options: ClipOptions) -> tuple[Clip, ClipOrigin]:
    (recording, word), audio = named.take, analyser.audio(named.take.recording)
    start, end = (
        audio.frame_at(time) / audio.rate
        for time in (word.start - options.padding, word.end + options.padding)
    )
    # An exclusion that an edge has moved past must not be cut out of the padding.
    inside = [(max(first, word.start), min(last, word.end)) for first, last in word.exclusions]
    excluded = tuple((first, last) for first, last in inside if first < last)
    channel = recording.channel if options.one_channel else None
    origin = ClipOrigin(
        word=word.label,
        speaker=recording.speaker,
        take=named.number,
        columns=word.columns,
        recording=recording.path,
        fingerprint=recording.fingerprint,
        channel=channel,
        span=word.span,
        clip_span=(start, end),
        excluded=excluded,
        checked=word.checked,
    )
    return Clip(audio, start, end, named.parts[-1], excluded, named.parts[:-1], channel), origin
