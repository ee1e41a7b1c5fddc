"""Rows of isolated-word errors."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean

from workbench.experiments.protocols import Tally
from workbench.experiments.results import Case, Cell, Row
from workbench.experiments.running.plan import Fold, Plan
from workbench.experiments.running.tasks import Pool, Recognise, Variant, Verdict
from workbench.progress import Progress
from workbench.recipe import Recipe

_TESTS_A_TASK = 50


@dataclass(eq=False)
class _Sheet:
    """What one recogniser has made of the tests that it has seen."""

    variant: Variant
    fitted: Recipe
    verdicts: dict[Hashable, Verdict] = field(default_factory=dict)


class WordScorer:
    """Keeps the last run's verdicts: a corrected test is ranked again, and no other."""

    def __init__(self) -> None:
        self._sheets: dict[Hashable, _Sheet] = {}

    def rows(self, plans: Sequence[Plan], pool: Pool, progress: Progress) -> list[Row]:
        used: dict[Hashable, _Sheet] = {}
        # Conditions that share their features go into one task, so that a word is analysed once.
        groups: dict[tuple[Fold, Hashable], list[_Sheet]] = defaultdict(list)

        def sheet_for(plan: Plan, fold: Fold) -> _Sheet:
            variant = Variant(plan.recipe.limited_to(fold.rate), plan.condition.compression)
            key = fold.reference_keys, variant
            sheet = used[key] = self._sheets.setdefault(key, _Sheet(variant, variant.recipe))
            groups[fold, variant.recipe.features].append(sheet)
            return sheet

        sheets = [[sheet_for(plan, fold) for fold in plan.folds] for plan in plans]
        tasks, places = [], []
        for (fold, _), group in groups.items():
            new = [n for n, key in enumerate(fold.test_keys) if any(key not in s.verdicts for s in group)]
            for first in range(0, len(new), _TESTS_A_TASK):
                chosen = new[first : first + _TESTS_A_TASK]
                tests = tuple(fold.split.tests[n] for n in chosen)
                tasks.append(Recognise(fold.split.references, tests, tuple(s.variant for s in group)))
                places.append((group, [fold.test_keys[n] for n in chosen]))
        for index, results in pool.run(tasks, progress):
            group, keys = places[index]
            for sheet, (fitted, verdicts) in zip(group, results, strict=True):
                sheet.fitted = fitted
                sheet.verdicts.update(zip(keys, verdicts, strict=True))
        self._sheets = used
        rows = []
        for plan, own in zip(plans, sheets, strict=True):
            progress(1, 1)
            rows.append(_row(plan, own))
        return rows


def _row(plan: Plan, sheets: Sequence[_Sheet]) -> Row:
    confusions: Counter[tuple[str, str]] = Counter()
    outcomes: Counter[Hashable] = Counter()
    tallies, cases, frames, segments, unsure = [], [], 0, 0, 0
    for fold, sheet in zip(plan.folds, sheets, strict=True):
        errors = no_path = 0
        for test, key in zip(fold.split.tests, fold.test_keys, strict=True):
            verdict, label = sheet.verdicts[key], test.label
            wrong = verdict.heard != label
            confusions[label, verdict.heard] += 1
            outcomes[test.word.id] += wrong
            errors, no_path = errors + wrong, no_path + verdict.no_path
            frames, segments = frames + verdict.frames, segments + verdict.segments
            unsure += not verdict.sure
            if wrong or confusions[label, label] == 1:
                detail, references = _detail(verdict), fold.split.references
                cases.append(
                    Case(test.title, label, verdict.heard, wrong, detail, sheet.fitted, test, references)
                )
        tallies.append(Tally(len(fold.test_keys), errors, no_path))
    threshold = round(fmean(sheet.fitted.segmentation.threshold for sheet in sheets), 6)
    recipe = replace(plan.recipe, segmentation=replace(plan.recipe.segmentation, threshold=threshold))
    figures: dict[str, Cell] = {
        "threshold": threshold,
        "compression": 100 * (1 - segments / frames),
        "not_sure": unsure,
    }
    total, speakers = plan.pooled(tallies)
    return Row(plan.condition, recipe, total, tuple(cases), speakers, confusions, figures, outcomes)


def _detail(verdict: Verdict) -> str:
    if verdict.own_distance is None or verdict.distance is None:
        return "no path" if verdict.no_path else "abandoned"
    own, best = (f"{d:.3g}" if d < 999 else f"{d:.0f}" for d in (verdict.own_distance, verdict.distance))
    return f"rank {verdict.own_rank}: {own} against {best}"
