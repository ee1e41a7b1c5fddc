"""Running an experiment on a project."""

from collections.abc import Hashable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import cache

from dtw.uncompiled import kernels_only
from workbench.errors import RecipeError, WordWarpError
from workbench.experiments.catalogue import find_experiment
from workbench.experiments.columns import columns_of
from workbench.experiments.design import REFERENCES, Experiment, Request, with_default_detector
from workbench.experiments.protocols import splits
from workbench.experiments.results import Cell, Condition, EndpointLoss, Result, Row, best_of, compared_with
from workbench.experiments.running.boundaries import boundary_row, recordings_with_phones
from workbench.experiments.running.connected import StringScorer
from workbench.experiments.running.corpus import Corpus
from workbench.experiments.running.description import describe_recipe, describe_run, varied_options
from workbench.experiments.running.edges import checked_recordings, edge_row
from workbench.experiments.running.pairs import closest_pair
from workbench.experiments.running.plan import Fold, Plan
from workbench.experiments.running.slowed import FACTOR, SlowedTakes
from workbench.experiments.running.tasks import Bench, Pool, warm_bench
from workbench.experiments.running.timing import matching_costs
from workbench.experiments.running.words import WordScorer
from workbench.progress import Progress, silent
from workbench.project import Project, Recording, Take
from workbench.recipe import Recipe, preset
from workbench.recipe.endpoints import EndpointOptions
from workbench.recognition.isolated.references import takes_by_speaker

_ALTERED = (
    "Altered speech: the slowed word is made of copies of the other's takes, "
    f"with the vowel {FACTOR:g} times as long."
)

_Words = dict[EndpointOptions, list[Take]]


class ExperimentRunner:
    """Runs one experiment at a time. Running it again after an edit redoes only what that edit touches.

    The audio must not change meanwhile; if it does, make a new runner.
    """

    def __init__(self, *, cores: int | None = None) -> None:
        self._cores = cores
        self._bench, self._corpus = Bench(), Corpus()
        self._words, self._strings = WordScorer(), StringScorer()
        self._words_by_default, self._slowed = WordScorer(), SlowedTakes(self._bench.analyser)
        self._costs: dict[Hashable, list[dict[str, Cell]]] = {}

    def run(self, project: Project, request: Request, progress: Progress = silent) -> Result:
        """Raises a `WordWarpError` that says why, if the corpus does not suit the experiment."""
        experiment = find_experiment(request.experiment)
        base = request.recipe or (preset(experiment.preset) if experiment.preset else project.recipe)
        base = base.with_values({**experiment.settings, **request.settings})
        conditions = experiment.conditions(base, request)
        _refuse_overridden(request, varied_options(conditions))
        detectors = [base.with_values(condition.values).endpoints for condition in conditions]
        edges = experiment.scores == "edges"
        recordings = checked_recordings(project.recordings) if edges else project.recordings
        if experiment.scores == "boundaries":
            recordings = recordings_with_phones(recordings)
        notes, loss = experiment.notes, None
        with kernels_only(), closing(Pool(self._bench, warm_bench, self._cores)) as pool:
            finding = _part(progress, 0, 100 if edges else 15)
            words, unreadable = self._corpus.words(recordings, detectors, pool, finding)
            if unreadable and len(unreadable) == len(recordings):
                raise WordWarpError(f"no recording can be read, such as {unreadable[0]}")
            if edges:
                rows = [
                    edge_row(condition, base.with_values(condition.values), words[detector])
                    for condition, detector in zip(conditions, detectors, strict=True)
                ]
                method = f"{describe_recipe(base, conditions)} · {rows[0].tally.tests} checked edges"
            elif experiment.scores == "boundaries":
                rows = self._boundary_rows(base, conditions, words[base.endpoints], _part(progress, 15, 100))
                method = f"{describe_recipe(base, conditions)} · {rows[0].tally.tests} marked boundaries"
            else:
                if experiment.scores == "pair":
                    pair = self._pair(request, words[base.endpoints], base, pool, _part(progress, 15, 15))
                    words = {base.endpoints: pair}
                plans = self._plans(experiment, request, base, conditions, words)
                scorer = self._strings if conditions[0].splicing else self._words
                rows = scorer.rows(plans, pool, _part(progress, 15, 80))
                if request.slowed:
                    rows, notes = [*map(self._slowed.without_files, rows)], (*notes, _ALTERED)
                elif scorer is self._words:
                    best, checking = best_of(rows), _part(progress, 80, 90)
                    loss = self._endpoint_loss(
                        request.protocol, plans[best], rows[best], recordings, pool, checking
                    )
                method = describe_run(request, base, plans)
        if experiment.timed:  # once the helpers have gone, so that they do not disturb the clock
            rows = self._timed(plans, rows, _part(progress, 90, 100))
        rows = compared_with(rows, best_of(rows))
        columns = columns_of(experiment, rows)
        source = experiment.source if any(column.published for column in columns) else ""
        return Result(
            request.experiment,
            experiment.title,
            method,
            request.protocol if experiment.recognises else "",
            columns,
            tuple(rows),
            tuple(experiment.charts(rows)),
            source,
            notes,
            tuple(unreadable),
            loss,
        )

    def _boundary_rows(
        self, base: Recipe, conditions: Sequence[Condition], takes: list[Take], progress: Progress
    ) -> list[Row]:
        count, analyser = len(conditions), self._bench.analyser
        parts = (_part(progress, 100 * done // count, 100 * (done + 1) // count) for done in range(count))
        return [
            boundary_row(condition, base.with_values(condition.values), takes, analyser, part)
            for condition, part in zip(conditions, parts, strict=True)
        ]

    def _pair(
        self, request: Request, takes: list[Take], recipe: Recipe, pool: Pool, progress: Progress
    ) -> list[Take]:
        """The takes of the two words."""
        labels = (request.slowed,) if request.slowed else request.pair
        if labels is None:
            splits(takes, request.protocol)  # for its complaint, if there is nothing to test
            recipe = recipe.limited_to(self._corpus.lowest_rate(takes))
            labels = closest_pair(takes, recipe, self._bench.analyser, progress)
        if len(set(labels)) < len(labels):
            raise WordWarpError(f"a pair is two different words, not {labels[0]!r} twice")
        for label in labels:
            if all(take.label != label for take in takes):
                raise WordWarpError(f"no word is named {label!r}")
        chosen, copies = [take for take in takes if take.label in labels], []
        for take in chosen if request.slowed else ():
            progress(0, 1)
            copies.append(replace(self._slowed.copy_of(take), detected_with=recipe.endpoints))
        words, unreadable = self._corpus.words(copies, [recipe.endpoints], pool, progress)
        if unreadable:
            raise unreadable[0]
        return chosen + words[recipe.endpoints]

    def _plans(
        self,
        experiment: Experiment,
        request: Request,
        base: Recipe,
        conditions: list[Condition],
        words: _Words,
    ) -> list[Plan]:
        @cache
        def folds(detector: EndpointOptions, count: int) -> tuple[Fold, ...]:
            return self._folds(words[detector], request.protocol, count)

        count = _reference_count(experiment, request, base, next(iter(words.values())))
        if experiment.scores == "pair" and count < 2 and request.protocol != "speakers":
            raise WordWarpError(
                "path validity learns from two or more reference takes, and needs one more to test"
            )
        recipes = [base.with_values({REFERENCES: count, **condition.values}) for condition in conditions]
        return [
            Plan(condition, recipe, folds(recipe.endpoints, recipe.recognition.references))
            for condition, recipe in zip(conditions, recipes, strict=True)
        ]

    def _folds(self, takes: list[Take], protocol: str, count: int) -> tuple[Fold, ...]:
        found = splits(takes, protocol, count)
        if all(len({take.label for take in split.references}) < 2 for split in found):
            raise WordWarpError("there is nothing to confuse: the references are all of one word")
        return tuple(Fold(s, self._corpus.lowest_rate(s.references + s.tests)) for s in found)

    def _endpoint_loss(
        self, protocol: str, plan: Plan, row: Row, recordings: Sequence[Recording],
        pool: Pool, progress: Progress,
    ) -> EndpointLoss | None:  # fmt: skip
        """Runs a row again with the default detector, unless the rows compare detectors themselves."""
        recipe = with_default_detector(plan.recipe)
        if not row.tally.errors or recipe == plan.recipe or "endpoints.method" in plan.condition.values:
            return None
        used = {take.word.id for fold in plan.folds for take in fold.split.references + fold.split.tests}
        recordings = [
            recording for recording in recordings if any(word.id in used for word in recording.words)
        ]
        words, _ = self._corpus.words(recordings, [recipe.endpoints], pool, _part(progress, 0, 50))
        takes = [take for take in words[recipe.endpoints] if take.word.id in used]
        folds = self._folds(takes, protocol, recipe.recognition.references)
        (again,) = self._words_by_default.rows(
            [Plan(plan.condition, recipe, folds)], pool, _part(progress, 50, 100)
        )
        if 2 * again.tally.percent >= row.tally.percent:
            return None
        return EndpointLoss(row.condition.title, row.tally.errors, again.tally.errors)

    def _timed(self, plans: Sequence[Plan], rows: Sequence[Row], progress: Progress) -> list[Row]:
        key = tuple((plan.recipe, plan.condition.compression) for plan in plans)
        if key not in self._costs:
            self._costs[key] = matching_costs(plans, self._bench, progress)
        pairs = zip(rows, self._costs[key], strict=True)
        return [replace(row, figures={**row.figures, **costs}) for row, costs in pairs]


def _refuse_overridden(request: Request, varied: set[str]) -> None:
    given = [*request.settings, *([REFERENCES] if request.references else [])]
    if clashing := [key for key in given if key in varied]:
        raise RecipeError(f"{request.experiment} sets {clashing[0]} itself, row by row")


def _reference_count(experiment: Experiment, request: Request, recipe: Recipe, takes: list[Take]) -> int:
    if request.references:
        return request.references
    if REFERENCES in request.settings:
        return recipe.recognition.references
    most = max((len(own) for words in takes_by_speaker(takes).values() for own in words.values()), default=1)
    available = most - 1 if request.protocol in ("first", "rotating") else most
    return max(min(experiment.references or recipe.recognition.references, available), 1)


def _part(progress: Progress, start: int, end: int) -> Progress:
    """A stage's progress as the stretch from `start` to `end` percent of the whole."""
    return lambda done, total: progress(10 * start + 10 * (end - start) * done // max(total, 1), 1000)
