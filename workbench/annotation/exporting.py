"""What leaves a project: clips, and label files with their segments."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from workbench.errors import FileError
from workbench.formats import clips
from workbench.formats.labels import Interval, Tier, write_labels
from workbench.progress import Progress, silent
from workbench.project import Recording, Take
from workbench.project.tiers import labels_of, word_names
from workbench.recipe import Recipe
from workbench.stages.analyser import Analyser


def export_clips(
    recordings: Iterable[Recording], folder: Path, analyser: Analyser, progress: Progress = silent
) -> list[Path]:
    """Write each word to a file of its own, named so that the folder opens again as the same words."""
    wanted = []
    takes: Counter[tuple[str, str]] = Counter()
    for recording in recordings:
        for word, name in zip(recording.words, word_names(recording), strict=True):
            if not word.label:
                name = recording.path.stem if len(recording.words) == 1 else f"{recording.path.stem}-{name}"
            elif recording.speaker:
                counted = takes[name, recording.speaker]
                takes[name, recording.speaker] += 1
                own = recording.take is not None and len(recording.words) == 1
                name = f"{name}_{recording.speaker}_{recording.take if own else counted}"
            wanted.append(clips.Clip(analyser.audio(recording), word.start, word.end, name, word.exclusions))
    return clips.export_clips(wanted, folder, progress)


def segment_tier(
    recording: Recording, recipe: Recipe, analyser: Analyser, progress: Progress = silent
) -> Tier:
    """The segments of all the recording's words, numbered within each word."""
    intervals = []
    for done, word in enumerate(recording.words):
        progress(done, len(recording.words))
        inner = analyser.segments(Take(recording, word), recipe).times
        edges = [word.start, *(round(word.recording_time(float(time)), 6) for time in inner), word.end]
        intervals += [Interval(edges[k], edges[k + 1], str(k + 1)) for k in range(len(edges) - 1)]
    return Tier("segments", tuple(intervals))


def textgrid_paths(recordings: Sequence[Recording], folder: Path) -> dict[int, Path]:
    """By recording id. Subfolders are mirrored, so that in the audio's folder each lies beside its own."""
    try:
        root = Path(os.path.commonpath([recording.path.parent for recording in recordings]))
    except ValueError:  # on several Windows drives
        root = None
    paths: dict[int, Path] = {}
    taken = set()
    for recording in recordings:
        name = recording.path.relative_to(root or recording.path.anchor)
        path = folder / name.with_suffix(".TextGrid")
        paths[recording.id] = folder / f"{name}.TextGrid" if path in taken else path
        taken.add(path)
    return paths


def write_textgrids(
    recordings: Sequence[Recording], paths: Mapping[int, Path], progress: Progress = silent
) -> None:
    for done, recording in enumerate(recordings):
        progress(done, len(recordings))
        path = paths[recording.id]
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise FileError(path.parent, error) from error
        write_labels(path, labels_of(recording))
