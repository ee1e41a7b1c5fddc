"""Isolated-word accuracy on real speech, and the time to an answer.

    python -m benchmarks.accuracy [SECTION...] [--preset NAME] [--set SECTION.KEY=VALUE]...

It needs the corpora under $WORDWARP_TEST_DATA. The exit status is 1 if a target is missed.
"""

import argparse
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from threadpoolctl import threadpool_limits

from benchmarks.corpora import corpus_folder
from benchmarks.timing import cpu_timed
from workbench.errors import WordWarpError
from workbench.experiments.protocols import Split, splits
from workbench.project import Project, Take, open_paths
from workbench.recipe import Recipe, preset
from workbench.recognition import Ranking, Recogniser
from workbench.recognition.isolated.references import takes_by_speaker
from workbench.stages.analyser import Analyser
from workbench.stages.endpoints import detect, measure

CORPORA = ("digits", "mandarin")
COLUMNS = [(corpus, count) for corpus in CORPORA for count in (1, 3)]
ERROR_TARGETS = (2.0, 0.4, 5.0, 2.5)
PAIRS = {
    "digits": [("two", "three"), ("six", "eight"), ("five", "nine")],
    "mandarin": [("北京", "背景"), ("上海", "商行"), ("语音", "语言"), ("复旦", "饭店"), ("中国", "总工")],
}
_MOST_CHOICES = 20


class Bench:
    """The corpora under one recipe."""

    def __init__(self, recipe: Recipe) -> None:
        self.recipe, self.analyser = recipe, Analyser()
        self.missed: list[str] = []
        self.takes = {corpus: self._words(corpus_folder(corpus)) for corpus in CORPORA}

    def _words(self, folder: Path) -> list[Take]:
        project: Project = replace(open_paths([folder])[0], recipe=self.recipe)
        return list(self.analyser.detect_all(project)[0].takes())

    def recogniser(self, references: Sequence[Take], **options: object) -> Recogniser:
        recipe = self.recipe.with_values({f"recognition.{key}": value for key, value in options.items()})
        return Recogniser(references, recipe, self.analyser)

    def error(self, folds: Iterable[Split], **options: object) -> float:
        """Closed-set word error, in percent."""
        wrong = []
        for fold in folds:
            recogniser = self.recogniser(fold.references, strictness=0, **options)
            wrong += [not is_right(test, recogniser.rank_take(test)) for test in fold.tests]
        return 100 * float(np.mean(wrong))

    def choices(self, corpus: str, count: int) -> list[Split]:
        """Every choice of `count` takes; where those are too many, every run of consecutive ones."""
        folds = []
        for words in takes_by_speaker(self.takes[corpus]).values():
            takes = [take for group in words.values() for take in group]
            chosen = list(combinations(range(max(map(len, words.values()))), count))
            if len(chosen) > _MOST_CHOICES:
                folds += splits(takes, "rotating", count)
                continue
            for numbers in chosen:
                references = tuple(t for t in takes if t.recording.take in numbers)
                folds.append(Split(references, tuple(t for t in takes if t.recording.take not in numbers)))
        return folds


def is_right(test: Take, ranking: Ranking) -> bool:
    return ranking.best is not None and ranking.best.label == test.label


def row(*cells: object) -> str:
    return f"| {' | '.join(f'{cell:.2f}%' if isinstance(cell, float) else str(cell) for cell in cells)} |"


def headline(bench: Bench) -> Iterator[str]:
    yield row("word error", *(f"{corpus}, N={count}" for corpus, count in COLUMNS))
    first = [bench.error(splits(bench.takes[corpus], "first", count)) for corpus, count in COLUMNS]
    yield row("first takes", *first)
    for (corpus, count), error, target in zip(COLUMNS, first, ERROR_TARGETS, strict=True):
        if error > target:
            bench.missed.append(f"{corpus}, N={count}: {error:.2f}% against {target:g}%")


def choices(bench: Bench) -> Iterator[str]:
    yield row("mean over choices of reference", *(bench.error(bench.choices(*column)) for column in COLUMNS))


def speakers(bench: Bench) -> Iterator[str]:
    folds = (splits(bench.takes[corpus], "speakers", count) for corpus, count in COLUMNS)
    yield row("leave one speaker out", *map(bench.error, folds))


def noisy_word(bench: Bench, take: Take, snr: float, rng: np.random.Generator) -> NDArray[np.float32]:
    """The word as the detector finds it once white noise, `snr` dB under it, fills the whole recording."""
    audio, options = bench.analyser.audio(take.recording), bench.recipe.endpoints
    level = bench.analyser.clip(take).std() * 10 ** (-snr / 20)
    clean = audio.read(0, audio.duration)
    samples: NDArray[np.float32] = (clean + rng.normal(0, level, len(clean))).astype(np.float32)
    for start, end in detect(measure([samples], audio.rate, options), options, single=True).words:
        return samples[round(start * audio.rate) : round(end * audio.rate)]
    return samples


def noise(bench: Bench) -> Iterator[str]:
    yield row("mandarin, noisy tests", "N=1", "N=3")
    for snr in (20, 10):
        rng, errors = np.random.default_rng(snr), []
        words = {take.word.id: noisy_word(bench, take, snr, rng) for take in bench.takes["mandarin"]}
        for count in (1, 3):
            wrong = []
            for fold in splits(bench.takes["mandarin"], "first", count):
                recogniser = bench.recogniser(fold.references)
                for test in fold.tests:
                    rate = bench.analyser.audio(test.recording).rate
                    wrong.append(not is_right(test, recogniser.rank_samples(words[test.word.id], rate)[1]))
            errors.append(100 * float(np.mean(wrong)))
        yield row(f"{snr} dB", *errors)


def rejection(bench: Bench) -> Iterator[str]:
    yield row("strictness: false acceptance / rejection", *(f"{c}, N={count}" for c, count in COLUMNS))
    for strictness in (30, 50, 70):
        cells = []
        for corpus, count in COLUMNS:
            rng, tally = np.random.default_rng(0), Counter[tuple[bool, bool]]()
            for fold in splits(bench.takes[corpus], "first", count):
                labels = sorted({take.label for take in fold.references})
                for known in (set(half) for _ in range(2) for half in np.split(rng.permutation(labels), 2)):
                    references = [take for take in fold.references if take.label in known]
                    recogniser = bench.recogniser(references, strictness=strictness)
                    tally.update((t.label in known, recogniser.rank_take(t).sure) for t in fold.tests)
            accepted = tally[False, True] / (tally[False, True] + tally[False, False])
            rejected = tally[True, False] / (tally[True, True] + tally[True, False])
            cells.append(f"{accepted:.1%} / {rejected:.1%}")
        yield row(strictness, *cells)


def templates(bench: Bench) -> Iterator[str]:
    yield row("N=3", *(f"{corpus}, {how}" for how in ("mean", "other speakers") for corpus in CORPORA))
    tasks = [bench.choices(corpus, 3) for corpus in CORPORA]
    tasks += [splits(bench.takes[corpus], "speakers", 3) for corpus in CORPORA]
    kinds = [("both", 1), ("both", 2), ("takes", 1), ("takes", 2)]
    for kind, k in kinds:
        errors = (bench.error(folds, templates=kind, neighbours=k) for folds in tasks)
        yield row(f"{kind}, {k} nearest", *errors)


def validity(bench: Bench) -> Iterator[str]:
    rules = {"distance": ("off", 0), "Λ1 alone": ("lambda1", 1000), "Λ2 alone": ("lambda2", 1000)}
    rules |= {"Λ1, K=5%": ("lambda1", 5), "Λ2, K=5%": ("lambda2", 5)}
    yield row("pair", "references", "tests", *rules)
    for corpus, count in {"digits": 10, "mandarin": 3}.items():
        for pair in PAIRS[corpus]:
            takes = [take for take in bench.takes[corpus] if take.label in pair]
            # One half of the takes are the references, and then the other half.
            folds = splits(takes, "rotating", count)[::count]
            errors = (bench.error(folds, validity=v, closeness=k) for v, k in rules.values())
            yield row(", ".join(pair), count, sum(len(fold.tests) for fold in folds), *errors)


def milliseconds(work: Callable[[], object]) -> float:
    return 1000 * cpu_timed(work)[1]


def latency(bench: Bench) -> Iterator[str]:
    yield row("references", "first build", "build again", "answer, median", "answer, slowest", "target")
    takes = bench.takes["mandarin"] + bench.takes["digits"]
    rng, analyser = np.random.default_rng(0), bench.analyser
    tests = [(analyser.clip(t), analyser.audio(t.recording).rate) for t in bench.takes["mandarin"][::12]]
    for size, target in {300: 33, 1000: 50}.items():
        references = [takes[k] for k in rng.permutation(len(takes))[:size]]
        builds = [milliseconds(partial(bench.recogniser, references)) for _ in range(2)]
        recogniser = bench.recogniser(references)
        times = [milliseconds(partial(recogniser.rank_samples, *test)) for test in tests]
        yield row(size, *(f"{ms:.1f} ms" for ms in (*builds, np.median(times), max(times), target)))
        if max(times) > target:
            bench.missed.append(f"an answer from {size} references: {max(times):.0f} ms against {target} ms")


SECTIONS: dict[str, Callable[[Bench], Iterator[str]]] = {
    section.__name__: section
    for section in (headline, choices, speakers, noise, rejection, templates, validity, latency)
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(SECTIONS)}; by default all")
    parser.add_argument("--preset", default="default")
    parser.add_argument("--set", action="append", default=[], metavar="SECTION.KEY=VALUE")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"there is no section {', '.join(unknown)}")
    try:
        recipe = preset(arguments.preset).with_values(dict(s.partition("=")[::2] for s in arguments.set))
    except WordWarpError as error:
        parser.error(str(error))
    with threadpool_limits(1):
        bench = Bench(recipe)
        for name in arguments.sections or SECTIONS:
            print(f"\n{name}")
            for line in SECTIONS[name](bench):
                print(line, flush=True)
    for miss in bench.missed:
        print(f"missed: {miss}")
    return 1 if bench.missed else 0


if __name__ == "__main__":
    sys.exit(main())
