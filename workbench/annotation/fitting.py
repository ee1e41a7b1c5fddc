"""Fitting the detector to a project's checked words, and what that would change."""

from dataclasses import dataclass, replace

from dsp.endpoints import EdgeScore
from workbench.annotation.detector_tuning import CheckedRecording, fit, score
from workbench.errors import WordWarpError
from workbench.progress import Progress, silent
from workbench.project import Content, Project, Span, Take, Word
from workbench.stages.analyser import Analyser

_NOTICEABLE = 0.005  # seconds


@dataclass(frozen=True)
class Change:
    take: Take
    """The word as it would be, or as it is if it would go."""
    before: Span | None
    after: Span | None


@dataclass(frozen=True)
class Fit:
    project: Project
    """With the fitted options, and the words that they find."""
    before: EdgeScore
    after: EdgeScore
    changes: tuple[Change, ...]


def is_confirmed(word: Word) -> bool:
    """Whether the user has accepted the word or corrected one of its edges."""
    return word.is_fixed("start") or word.is_fixed("end")


def examples_of(project: Project, analyser: Analyser, progress: Progress = silent) -> list[CheckedRecording]:
    examples: list[CheckedRecording] = []
    for done, recording in enumerate(project.recordings):
        progress(done, len(project.recordings))
        if spans := [word.span for word in recording.words if is_confirmed(word)]:
            contours = analyser.contours(recording, project.recipe.endpoints)
            examples.append((contours, recording.content is Content.ONE_WORD, spans))
    return examples


def fit_to_corrections(project: Project, analyser: Analyser, progress: Progress = silent) -> Fit:
    examples = examples_of(project, analyser, progress)
    if not examples:
        raise WordWarpError("Correct or accept a few words first: the detector is fitted to their edges.")
    options = fit(examples, project.recipe.endpoints, progress)
    present, _ = analyser.detect_all(project, progress)
    fitted, _ = analyser.detect_all(
        replace(present, recipe=replace(project.recipe, endpoints=options)), progress
    )
    old, new = ({take.word.id: take for take in state.takes()} for state in (present, fitted))
    changes = [Change(take, take.word.span, None) for word_id, take in old.items() if word_id not in new]
    for word_id, take in new.items():
        before = old[word_id].word.span if word_id in old else None
        if (
            before is None
            or max(abs(a - b) for a, b in zip(before, take.word.span, strict=True)) > _NOTICEABLE
        ):
            changes.append(Change(take, before, take.word.span))
    return Fit(
        replace(project.with_recordings(fitted.recordings), recipe=fitted.recipe),
        score(examples, project.recipe.endpoints),
        score(examples, options),
        tuple(changes),
    )
