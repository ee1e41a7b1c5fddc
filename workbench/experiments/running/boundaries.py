"""Rows of segment boundaries against the phones that are marked."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from dsp.segmentation import BoundaryScore
from workbench.annotation.phones import marked_phones, phone_boundaries
from workbench.errors import WordWarpError
from workbench.experiments.protocols import Tally
from workbench.experiments.results import Case, Cell, Condition, Row
from workbench.progress import Progress
from workbench.project import Recording, Take
from workbench.recipe import Recipe
from workbench.stages.analyser import Analyser
from workbench.stages.segments import boundary_scores, threshold_reach

_STEPS = 40
_SAMPLE = 50  # words that decide how far the thresholds reach
_NONE_MARKED = "no word has marked phones; put TextGrids with a tier named phones beside the audio"


def recordings_with_phones(recordings: Iterable[Recording]) -> list[Recording]:
    if not (marked := [recording for recording in recordings if marked_phones(recording)]):
        raise WordWarpError(_NONE_MARKED)
    return marked


def boundary_row(
    condition: Condition, recipe: Recipe, takes: Sequence[Take], analyser: Analyser, progress: Progress
) -> Row:
    """Unless the row sets its threshold, each half of the words is cut at the best one for the other half."""
    words = [(take, marks) for take in takes if (marks := phone_boundaries(take)) is not None]
    if not any(marks for _, marks in words):
        raise WordWarpError(_NONE_MARKED)
    if len(words) < 2:
        raise WordWarpError("it takes two words with marked phones: one to fit the threshold, one to test")
    options, fixed = recipe.segmentation, "segmentation.threshold" in condition.values
    sample = [analyser.features(take, recipe.features) for take, _ in words[:: len(words) // _SAMPLE + 1]]
    steps = np.linspace(0, threshold_reach(sample, options), _STEPS + 1)[1:].round(3)
    thresholds = np.union1d(steps, [options.threshold] if fixed else [])
    scores = []
    for done, (take, marks) in enumerate(words):
        progress(done, len(words))
        scores.append(boundary_scores(analyser.features(take, recipe.features), options, marks, thresholds))

    def best(half: slice) -> int:
        if fixed:
            return int(thresholds.searchsorted(options.threshold))
        return int(np.argmax([_total(at).r_value for at in zip(*scores[half], strict=True)]))

    middle = len(words) // 2
    chosen = [best(slice(middle, None))] * middle + [best(slice(middle))] * (len(words) - middle)
    tested = [(take, own[step]) for (take, _), own, step in zip(words, scores, chosen, strict=True)]
    cases = [
        _case(take, score, _cutting_at(recipe, float(thresholds[step])))
        for (take, score), step in zip(tested, chosen, strict=True)
        if score.misses + score.extras
    ]
    speakers: dict[str, BoundaryScore] = defaultdict(BoundaryScore)
    for take, score in tested:
        speakers[take.speaker] += score
    total, curve = _total(speakers.values()), [_total(at) for at in zip(*scores, strict=True)]
    threshold = round(float(thresholds[chosen].mean()), 3)
    figures: dict[str, Cell] = {
        "threshold": threshold,
        "precision": total.precision,
        "recall": total.recall,
        "r_value": total.r_value,
        "curve_density": tuple(score.found / score.marked for score in curve),
        "curve_r_value": tuple(score.r_value for score in curve),
    }
    tallies = {name: _tally(score) for name, score in speakers.items() if score.marked}
    return Row(
        condition, _cutting_at(recipe, threshold), _tally(total), tuple(cases), tallies, figures=figures
    )


def _total(scores: Iterable[BoundaryScore]) -> BoundaryScore:
    return sum(scores, BoundaryScore())


def _tally(score: BoundaryScore) -> Tally:
    return Tally(int(score.marked), int(score.misses + score.extras))


def _case(take: Take, score: BoundaryScore, recipe: Recipe) -> Case:
    return Case(
        take.title, take.label, "", True, f"{score.misses} missed, {score.extras} extra", recipe, take
    )


def _cutting_at(recipe: Recipe, threshold: float) -> Recipe:
    return replace(recipe, segmentation=replace(recipe.segmentation, threshold=threshold))
