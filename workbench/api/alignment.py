"""Warping one word on to another."""

from dataclasses import dataclass, replace
from typing import Unpack

from workbench.api.job import Job, Options, Sound
from workbench.project import Content, Project
from workbench.stages.alignment import compare


@dataclass(frozen=True)
class Alignment:
    distance: float | None
    """None if no path exists; `reason` then says why, and the settings in `remedy` would give one."""
    path: list[list[int]]
    """[test frame, reference frame] for each step."""
    frames: tuple[int, int]
    """Of the test and of the reference."""
    rate: int
    """In Hz, at which both were analysed."""
    reason: str
    remedy: dict[str, object]


def align(test: Sound, reference: Sound, **options: Unpack[Options]) -> Alignment:
    """Warp the main word of one sound on to that of another."""
    job = Job(options)
    pair = word_pair(job, test, reference)
    job.check_embedding(pair.recipe)
    for recording, word in pair.takes():
        if word.automatic is None:
            job.reporter.warn(f"{recording.path}: no word was found, so all of it is used")
    first, second = (job.analyser.token(take, pair.recipe) for take in pair.takes())
    found = compare(first, second, pair.recipe)
    return Alignment(
        found.distance,
        found.frame_path.tolist(),
        (first.frames, second.frames),
        pair.recipe.features.rate,
        found.reason,
        dict(found.remedy),
    )


def word_pair(job: Job, test: Sound, reference: Sound) -> Project:
    """The two main words, each named as its file is, under a recipe at a rate that both have."""
    found = [job.words(sound, Content.ONE_WORD, job.recipe) for sound in (test, reference)]
    pair = Project(tuple(r.with_word(replace(r.words[0], label=r.path.stem)) for r in found))
    return pair.with_recipe(job.analyser.common_recipe(pair.takes(), job.recipe))
