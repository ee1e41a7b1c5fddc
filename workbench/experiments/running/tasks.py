"""The pieces of work. Each depends on its fields and the audio alone, so any process may do it."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from dtw.connected import Counts
from workbench.cache import Cache
from workbench.errors import FileError
from workbench.experiments.strings import Splicing, random_strings
from workbench.progress import Progress
from workbench.project import Recording, Take
from workbench.project.redetection import Findings
from workbench.recipe import Recipe
from workbench.recipe.endpoints import EndpointOptions
from workbench.recognition import Recogniser
from workbench.recognition.connected import ConnectedRecogniser, Example
from workbench.stages.alignment import warm_up
from workbench.stages.analyser import Analyser
from workbench.stages.segments import threshold_for
from workbench.workers import WorkerPool


def source_key(recording: Recording) -> Hashable:
    return recording.path, recording.channel, recording.raw


def take_key(take: Take) -> Hashable:
    """All of a take that recognition depends on."""
    word = take.word
    return source_key(take.recording), word.label, word.span, word.exclusions, word.boundaries


class Variant(NamedTuple):
    recipe: Recipe
    compression: float | None


class Bench:
    """What one process keeps from task to task."""

    def __init__(self) -> None:
        self.analyser = Analyser()
        self._thresholds: Cache[float] = Cache(1000)
        self._recognisers: Cache[Recogniser] = Cache(5000, lambda made: len(made.references) + 50)

    def recogniser(self, references: Sequence[Take], variant: Variant, progress: Progress) -> Recogniser:
        """It is made of the references alone, down to the threshold for the variant's compression."""
        recipe, percent = variant
        key = tuple(map(take_key, references))

        def fit(percent: float) -> float:
            words = [self.analyser.features(take, recipe.features) for take in references]
            return threshold_for(words, recipe.segmentation, percent) if percent else 0.0

        if percent is not None:
            inputs = key, recipe.features, recipe.segmentation, percent
            threshold = self._thresholds.get(inputs, lambda: fit(percent))
            recipe = replace(recipe, segmentation=replace(recipe.segmentation, threshold=threshold))
        return self._recognisers.get(
            (key, recipe), lambda: Recogniser(references, recipe, self.analyser, progress)
        )


Pool = WorkerPool[Bench]


def warm_bench() -> Bench:
    """A helper's, which should take no task until its kernels are loaded."""
    warm_up()
    return Bench()


class Reading(NamedTuple):
    rate: int
    findings: Findings | None
    """None if the recording's own are up to date."""


@dataclass(frozen=True)
class Find:
    """Gives each recording's reading, or else why it cannot be read."""

    recordings: tuple[Recording, ...]
    options: EndpointOptions

    def __call__(self, bench: Bench, progress: Progress) -> list[Reading | str]:
        readings: list[Reading | str] = []
        analyser, within = bench.analyser, _held(progress, readings, len(self.recordings))
        for recording in self.recordings:
            within(0, 1)
            try:
                fresh = recording.detected_with == self.options
                findings = None if fresh else analyser.findings(recording, self.options, within)
                readings.append(Reading(analyser.audio(recording).rate, findings))
            except FileError as error:
                readings.append(error.cause)
        return readings


class Verdict(NamedTuple):
    heard: str
    """Empty if there is no path to any reference."""
    distance: float | None
    own_distance: float | None
    """To the word that was spoken; None if there is no path, or its template was abandoned."""
    own_rank: int
    no_path: bool
    sure: bool
    frames: int
    segments: int


@dataclass(frozen=True)
class Recognise:
    """Gives, for each variant, the recipe as fitted and a verdict on each test."""

    references: tuple[Take, ...]
    tests: tuple[Take, ...]
    variants: tuple[Variant, ...]

    def __call__(self, bench: Bench, progress: Progress) -> list[tuple[Recipe, list[Verdict]]]:
        results: list[tuple[Recipe, list[Verdict]]] = []
        within = _held(progress, results, len(self.variants))
        for variant in self.variants:
            recogniser, verdicts = bench.recogniser(self.references, variant, within), []
            for test in self.tests:
                within(0, 1)
                token = bench.analyser.token(test, recogniser.recipe)
                ranking = recogniser.rank(token)
                rank = [candidate.label for candidate in ranking.candidates].index(test.label)
                heard = (ranking.best.label, ranking.best.distance) if ranking.best else ("", None)
                own = ranking.candidates[rank]
                sizes = token.frames, len(token.values)
                no_path = own.distance is None and not own.abandoned
                verdicts.append(Verdict(*heard, own.distance, rank + 1, no_path, ranking.sure, *sizes))
            results.append((recogniser.recipe, verdicts))
        return results


class Transcript(NamedTuple):
    spoken: tuple[str, ...]
    heard: tuple[str, ...]
    found: bool
    counts: Counts


@dataclass(frozen=True)
class Decode:
    """Splices the tests into strings, the same ones every time, and decodes them."""

    references: tuple[Take, ...]
    tests: tuple[Take, ...]
    recipe: Recipe
    splicing: Splicing

    def __call__(self, bench: Bench, progress: Progress) -> list[Transcript]:
        def example(take: Take) -> Example:
            progress(0, 1)
            return Example(take.label, bench.analyser.clip(take), bench.analyser.audio(take.recording).rate)

        recogniser = ConnectedRecogniser([example(take) for take in self.references], self.recipe)
        strings = random_strings([example(take) for take in self.tests], self.splicing)
        transcripts: list[Transcript] = []
        within = _held(progress, transcripts, len(strings))
        for string in strings:
            decoding = recogniser.decode(string.samples, string.rate, progress=within)
            heard = tuple(word.label for word in decoding.words)
            transcripts.append(Transcript(string.labels, heard, not decoding.reason, decoding.counts))
        return transcripts


def _held(progress: Progress, results: Sequence[object], total: int) -> Progress:
    """Lets inner work be cancelled, while the bar shows how many results there are."""
    return lambda *_: progress(len(results), total)
