"""Rows of word errors in spliced strings."""

from collections import Counter
from collections.abc import Hashable, Sequence

from dtw.connected import Counts
from workbench.experiments.protocols import Tally
from workbench.experiments.results import Case, Cell, Row
from workbench.experiments.running.plan import Fold, Plan
from workbench.experiments.running.tasks import Decode, Pool, Transcript
from workbench.experiments.strings import Splicing, WordErrors, word_errors
from workbench.progress import Progress


class StringScorer:
    """Keeps the last run's transcripts: after a correction, only that speaker is decoded again."""

    def __init__(self) -> None:
        self._transcripts: dict[Hashable, list[Transcript]] = {}

    def rows(self, plans: Sequence[Plan], pool: Pool, progress: Progress) -> list[Row]:
        wanted = {_key(plan, fold): _task(plan, fold) for plan in plans for fold in plan.folds}
        new = [key for key in wanted if key not in self._transcripts]
        for index, transcripts in pool.run([wanted[key] for key in new], progress):
            self._transcripts[new[index]] = transcripts
        self._transcripts = {key: self._transcripts[key] for key in wanted}
        return [_row(plan, [self._transcripts[_key(plan, fold)] for fold in plan.folds]) for plan in plans]


def _key(plan: Plan, fold: Fold) -> Hashable:
    return fold.reference_keys, fold.test_keys, plan.recipe, plan.condition.splicing


def _task(plan: Plan, fold: Fold) -> Decode:
    recipe, splicing = plan.recipe.limited_to(fold.rate), plan.condition.splicing or Splicing()
    return Decode(fold.split.references, fold.split.tests, recipe, splicing)


def _row(plan: Plan, results: Sequence[Sequence[Transcript]]) -> Row:
    tallies, cases, pooled, counts = [], [], WordErrors(), Counts()
    outcomes: Counter[Hashable] = Counter()
    for fold, transcripts in zip(plan.folds, results, strict=True):
        own = WordErrors()
        for number, (spoken, heard, found, work) in enumerate(transcripts, 1):
            errors = word_errors(spoken, heard)
            own, counts = own + errors, counts + work
            outcomes[fold.speaker, number, spoken] += errors.errors
            if errors.errors:
                title = f"{fold.speaker} string {number}".strip()
                detail = _detail(errors) if found else "no path"
                cases.append(Case(title, " ".join(spoken), " ".join(heard), True, detail, plan.recipe))
        tallies.append(Tally(own.words, own.errors, sum(len(t.spoken) for t in transcripts if not t.found)))
        pooled += own
    figures: dict[str, Cell] = {
        "insertions": pooled.insertions,
        "deletions": pooled.deletions,
        "distances_per_word": counts.distances / pooled.words,
        "steps_per_distance": counts.steps / max(counts.distances, 1),
    }
    total, speakers = plan.pooled(tallies)
    return Row(plan.condition, plan.recipe, total, tuple(cases), speakers, figures=figures, outcomes=outcomes)


def _detail(errors: WordErrors) -> str:
    kinds = {"substituted": errors.substitutions, "inserted": errors.insertions, "deleted": errors.deletions}
    return ", ".join(f"{count} {kind}" for kind, count in kinds.items() if count)
