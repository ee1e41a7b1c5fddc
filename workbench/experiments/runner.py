"""Running an experiment on a project."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from functools import cache

from workbench.errors import RecipeError, WordWarpError
from workbench.experiments.catalogue import find_experiment
from workbench.experiments.columns import columns_of
from workbench.experiments.design import Experiment, Request
from workbench.experiments.protocols import PROTOCOLS, splits
from workbench.experiments.results import Condition, Result, Row
from workbench.experiments.running.boundaries import boundary_row, recordings_with_phones
from workbench.experiments.running.connected import StringScorer
from workbench.experiments.running.corpus import Corpus
from workbench.experiments.running.edges import checked_recordings, edge_row
from workbench.experiments.running.pairs import closest_pair
from workbench.experiments.running.plan import Fold, Plan
from workbench.experiments.running.tasks import Bench
from workbench.experiments.running.timing import microseconds_per_warp
from workbench.experiments.running.words import WordScorer
from workbench.experiments.running.workers import WorkerPool
from workbench.progress import Progress, silent
from workbench.project import Project, Take
from workbench.recipe import Recipe, all_options, preset
from workbench.recipe.endpoints import EndpointOptions
from workbench.recipe.presets import nearest_preset
from workbench.recognition.isolated.references import takes_by_speaker

_REFERENCES = "recognition.references"

_Words = dict[EndpointOptions, list[Take]]


class ExperimentRunner:
    """Runs one experiment at a time. Running it again after an edit redoes only what that edit touches.

    The audio must not change meanwhile; if it does, make a new runner.
    """

    def __init__(self, *, cores: int | None = None) -> None:
        self._cores = cores
        self._bench, self._corpus = Bench(), Corpus()
        self._words, self._strings = WordScorer(), StringScorer()
        self._times: dict[tuple[Recipe, float | None], float] = {}

    def run(self, project: Project, request: Request, progress: Progress = silent) -> Result:
        """Raises a `WordWarpError` that says why, if the corpus does not suit the experiment."""
        experiment = find_experiment(request.experiment)
        base = request.recipe or (preset(experiment.preset) if experiment.preset else project.recipe)
        base = base.with_values({**experiment.settings, **request.settings})
        conditions = experiment.conditions(base, request)
        _refuse_overridden(request, _varied(conditions))
        detectors = [base.with_values(condition.values).endpoints for condition in conditions]
        edges = experiment.scores == "edges"
        recordings = checked_recordings(project.recordings) if edges else project.recordings
        if experiment.scores == "boundaries":
            recordings = recordings_with_phones(recordings)
        with closing(WorkerPool(self._bench, self._cores)) as pool:
            finding = _part(progress, 0, 100 if edges else 15)
            words, unreadable = self._corpus.words(recordings, detectors, pool, finding)
            if unreadable and len(unreadable) == len(recordings):
                raise WordWarpError(f"no recording can be read, such as {unreadable[0]}")
            if edges:
                rows = [
                    edge_row(condition, base.with_values(condition.values), words[detector])
                    for condition, detector in zip(conditions, detectors, strict=True)
                ]
                method = f"{_describe(base, conditions)} · {rows[0].tally.tests} checked edges"
            elif experiment.scores == "boundaries":
                rows = self._boundary_rows(base, conditions, words[base.endpoints], _part(progress, 15, 100))
                method = f"{_describe(base, conditions)} · {rows[0].tally.tests} marked boundaries"
            else:
                if experiment.scores == "pair":
                    pair = self._pair(request, words[base.endpoints], base, _part(progress, 15, 15))
                    words = {base.endpoints: [t for t in words[base.endpoints] if t.label in pair]}
                plans = self._plans(experiment, request, base, conditions, words)
                scorer = self._strings if conditions[0].splicing else self._words
                rows = scorer.rows(plans, pool, _part(progress, 15, 90 if experiment.timed else 100))
                method = _method(request, base, plans)
        if experiment.timed:  # once the helpers have gone, so that they do not disturb the clock
            rows = self._timed(plans, rows, _part(progress, 90, 100))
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
            experiment.notes,
            tuple(unreadable),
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
        self, request: Request, takes: list[Take], recipe: Recipe, progress: Progress
    ) -> tuple[str, str]:
        if request.pair is None:
            splits(takes, request.protocol)  # for its complaint, if there is nothing to test
            recipe = recipe.limited_to(self._corpus.lowest_rate(takes))
            return closest_pair(takes, recipe, self._bench.analyser, progress)
        if request.pair[0] == request.pair[1]:
            raise WordWarpError(f"a pair is two different words, not {request.pair[0]!r} twice")
        for label in request.pair:
            if all(take.label != label for take in takes):
                raise WordWarpError(f"no word is named {label!r}")
        return request.pair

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
            found = splits(words[detector], request.protocol, count)
            if all(len({take.label for take in split.references}) < 2 for split in found):
                raise WordWarpError("there is nothing to confuse: the references are all of one word")
            return tuple(Fold(s, self._corpus.lowest_rate(s.references + s.tests)) for s in found)

        count = _reference_count(experiment, request, base, next(iter(words.values())))
        if experiment.scores == "pair" and count < 2 and request.protocol != "speakers":
            raise WordWarpError(
                "path validity learns from two or more reference takes, and needs one more to test"
            )
        recipes = [base.with_values({_REFERENCES: count, **condition.values}) for condition in conditions]
        return [
            Plan(condition, recipe, folds(recipe.endpoints, recipe.recognition.references))
            for condition, recipe in zip(conditions, recipes, strict=True)
        ]

    def _timed(self, plans: Sequence[Plan], rows: Sequence[Row], progress: Progress) -> list[Row]:
        timed = []
        for done, (plan, row) in enumerate(zip(plans, rows, strict=True)):
            key = plan.recipe, plan.condition.compression
            if key not in self._times:
                within = _part(progress, 100 * done // len(plans), 100 * done // len(plans))
                self._times[key] = microseconds_per_warp(plan, self._bench, within)
            timed.append(replace(row, figures={**row.figures, "microseconds_per_warp": self._times[key]}))
        return timed


def _varied(conditions: Sequence[Condition]) -> set[str]:
    varied = {key for condition in conditions for key in condition.values}
    if any(condition.compression is not None for condition in conditions):
        varied.add("segmentation.threshold")
    return varied


def _refuse_overridden(request: Request, varied: set[str]) -> None:
    given = [*request.settings, *([_REFERENCES] if request.references else [])]
    if clashing := [key for key in given if key in varied]:
        raise RecipeError(f"{request.experiment} sets {clashing[0]} itself, row by row")


def _reference_count(experiment: Experiment, request: Request, recipe: Recipe, takes: list[Take]) -> int:
    if request.references:
        return request.references
    if _REFERENCES in request.settings:
        return recipe.recognition.references
    most = max((len(own) for words in takes_by_speaker(takes).values() for own in words.values()), default=1)
    available = most - 1 if request.protocol in ("first", "rotating") else most
    return max(min(experiment.references or recipe.recognition.references, available), 1)


def _describe(recipe: Recipe, conditions: Sequence[Condition]) -> str:
    name = nearest_preset(recipe)
    usual, apart = preset(name), {_REFERENCES, *_varied(conditions)}
    keys = [key for key in all_options() if key not in apart and recipe.get(key) != usual.get(key)]
    changes = [f"{key}={recipe.get(key)}" for key in keys] if len(keys) < 3 else [f"{len(keys)} changes"]
    return ", ".join([f"{name} preset", *changes])


def _method(request: Request, base: Recipe, plans: Sequence[Plan]) -> str:
    folds = plans[0].folds
    labels = dict.fromkeys(take.label for fold in folds for take in fold.split.references)
    counts = {plan.recipe.recognition.references for plan in plans}
    rate = min(fold.rate for fold in folds)
    parts = (
        " / ".join(labels) if len(labels) == 2 else f"{len(labels)} words",
        _plural(len({fold.speaker for fold in folds}), "speaker"),
        PROTOCOLS[request.protocol].label.lower(),
        f"{_plural(min(counts), 'take')} a word" if len(counts) == 1 else "",
        _describe(base, [plan.condition for plan in plans])
        + (f" at {rate} Hz" if rate < base.features.rate else ""),
    )
    return " · ".join(filter(None, parts))


def _plural(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _part(progress: Progress, start: int, end: int) -> Progress:
    """A stage's progress as the stretch from `start` to `end` percent of the whole."""
    return lambda done, total: progress(10 * start + 10 * (end - start) * done // max(total, 1), 1000)
