"""Cutting words into segments of like frames."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Unpack

from workbench.api.job import Job, Options, Sound, expand_folders
from workbench.errors import WordWarpError
from workbench.progress import Progress
from workbench.project import Content, Take
from workbench.recipe.segmentation import SegmentationOptions
from workbench.stages import segments
from workbench.stages.features import Features


@dataclass(frozen=True)
class SegmentedFile:
    file: str
    frames: int
    segments: int
    boundaries: list[float]
    """The times at which one segment of a word gives way to the next."""


@dataclass(frozen=True)
class Segmentation:
    threshold: float
    unit: str
    compression: float
    """The percentage of all frames that the segments drop."""
    files: list[SegmentedFile]


def segment(
    *sounds: Sound,
    threshold: float | None = None,
    compression: float | None = None,
    **options: Unpack[Options],
) -> Segmentation:
    """Cut at `threshold`, or at the one that drops `compression` percent of all the sounds' frames."""
    if threshold is not None and compression is not None:
        raise WordWarpError("give --threshold or --compression, not both")
    if compression is not None and not 0 <= compression <= 100:
        raise WordWarpError("--compression is a number from 0 to 100")
    job = Job(options, {"segmentation.threshold": threshold})
    recipe = job.recipe

    def analyse(sound: Sound, progress: Progress) -> tuple[str, list[tuple[float, Features]]]:
        recording = job.words(sound, Content.UNKNOWN, recipe, progress)
        words = [
            (w.start, job.analyser.features(Take(recording, w), recipe.features)) for w in recording.words
        ]
        return str(recording.path), words

    analysed = job.reporter.each(expand_folders(sounds, job.reporter), "Analysing", analyse)
    pool = [features for _, words in analysed for _, features in words]
    chosen = recipe.segmentation
    if compression is not None and pool:
        found = segments.threshold_for(pool, chosen, compression)
        chosen = recipe.with_values({"segmentation.threshold": found}).segmentation
    files = [_segmented(file, words, chosen) for file, words in analysed]
    frames, kept = sum(file.frames for file in files), sum(file.segments for file in files)
    unit = segments.segment(pool[0], chosen).unit if pool else ""
    return Segmentation(chosen.threshold, unit, 100 * (1 - kept / frames) if frames else 0.0, files)


def _segmented(
    file: str, words: Sequence[tuple[float, Features]], options: SegmentationOptions
) -> SegmentedFile:
    cut = [(start, segments.segment(features, options)) for start, features in words]
    return SegmentedFile(
        file,
        sum(len(features.values) for _, features in words),
        sum(len(word.starts) for _, word in cut),
        [round(start + float(time), 6) for start, word in cut for time in word.times],
    )
