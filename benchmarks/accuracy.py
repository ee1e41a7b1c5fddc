"""Word accuracy on real speech, and the time to an answer.

    python -m benchmarks.accuracy [SECTION...] [--preset NAME] [--set SECTION.KEY=VALUE]...

It needs the corpora under $WORDWARP_TEST_DATA. The exit status is 1 if a target is missed.
Figures in brackets count only the speakers whose words were no tests when the default was chosen.
"""

import argparse
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import combinations
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks import connected_accuracy
from benchmarks.corpora import corpus_folder
from benchmarks.timing import cpu_timed
from workbench.errors import WordWarpError
from workbench.experiments.protocols import Split, splits
from workbench.project import Project, Take, open_paths
from workbench.project.demo import demo_project
from workbench.recipe import Recipe, preset
from workbench.recognition import Ranking, Recogniser, vocabulary
from workbench.recognition.isolated.references import takes_by_speaker
from workbench.recognition.live.buffer import Utterance
from workbench.stages.analyser import Analyser
from workbench.stages.endpoints import detect, measure

CORPORA = ("digits", "mandarin", "arabic")
PAIRS = {
    "digits": [("two", "three"), ("six", "eight"), ("five", "nine")],
    "mandarin": [("北京", "背景"), ("上海", "商行"), ("语音", "语言"), ("复旦", "饭店"), ("中国", "总工")],
}
_MOST_CHOICES = 20
_MISSED = "missed: "

Results = list[tuple[Take, bool]]
"""Tests, and whether each one counts towards a percentage."""


class Share(NamedTuple):
    """Percent of all speakers' tests, and of the held-out speakers'."""

    everyone: float
    held_out: float

    def __str__(self) -> str:
        return f"{self.everyone:.1f}% ({self.held_out:.1f}%)"


class Corpus:
    """One corpus under one recipe."""

    def __init__(self, name: str, recipe: Recipe) -> None:
        self.name, self.recipe, self.analyser = name, recipe, Analyser()

    @cached_property
    def takes(self) -> list[Take]:
        return self.words_of(open_paths([corpus_folder(self.name)])[0])

    def words_of(self, project: Project) -> list[Take]:
        return vocabulary(self.analyser.detect_all(replace(project, recipe=self.recipe))[0])

    def recogniser(self, references: Sequence[Take], **options: object) -> Recogniser:
        recipe = self.recipe.with_values({f"recognition.{key}": value for key, value in options.items()})
        return Recogniser(references, recipe, self.analyser)

    def rankings(self, folds: Iterable[Split], **options: object) -> Iterator[tuple[Take, Ranking]]:
        for fold in folds:
            recogniser = self.recogniser(fold.references, **options)
            yield from ((test, recogniser.rank_take(test)) for test in fold.tests)

    def share(self, results: Results) -> Share:
        held_out = sorted({take.speaker for take in self.takes})[1::2]
        unseen = [counts for test, counts in results if test.speaker in held_out]
        return Share(100 * float(np.mean([counts for _, counts in results])), 100 * float(np.mean(unseen)))

    def error(self, folds: Iterable[Split], **options: object) -> Share:
        """Closed-set word error."""
        rankings = self.rankings(folds, strictness=0, **options)
        return self.share([(test, not is_right(test, ranking)) for test, ranking in rankings])

    def choices(self, count: int) -> list[Split]:
        """Every choice of `count` takes; where those are too many, every run of consecutive ones."""
        folds = []
        for words in takes_by_speaker(self.takes).values():
            takes = [take for group in words.values() for take in group]
            chosen = list(combinations(range(max(map(len, words.values()))), count))
            if len(chosen) > _MOST_CHOICES:
                folds += splits(takes, "rotating", count)
                continue
            for numbers in chosen:
                references = tuple(t for t in takes if t.recording.take in numbers)
                folds.append(Split(references, tuple(t for t in takes if t.recording.take not in numbers)))
        return folds

    def mistaken_verdicts(self, folds: Iterable[Split], **options: object) -> tuple[Share, Share]:
        """False acceptance and false rejection, with each half of the tested words left out in turn."""
        rng, accepted, rejected = np.random.default_rng(0), Results(), Results()
        for fold in folds:
            labels = sorted({take.label for take in fold.tests})
            for unknown in (set(half) for _ in range(2) for half in np.split(rng.permutation(labels), 2)):
                half = Split(tuple(t for t in fold.references if t.label not in unknown), fold.tests)
                for test, ranking in self.rankings([half], **options):
                    if test.label in unknown:
                        accepted.append((test, ranking.sure))
                    else:
                        rejected.append((test, not ranking.sure))
        return self.share(accepted), self.share(rejected)


class Bench:
    def __init__(self, recipe: Recipe) -> None:
        self.recipe = recipe
        self.corpora = {name: Corpus(name, recipe) for name in CORPORA}
        self.missed: list[str] = []

    def at_most(self, what: str, shares: Sequence[Share], targets: Sequence[float]) -> None:
        for name, share, target in zip(CORPORA, shares, targets, strict=True):
            if share.everyone > target:
                self.missed.append(f"{what}, {name}: {share.everyone:.2f}% against {target:g}%")


def is_right(test: Take, ranking: Ranking) -> bool:
    return ranking.best is not None and ranking.best.label == test.label


def row(*cells: object) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def speakers(bench: Bench) -> Iterator[str]:
    yield row("word error, other speakers' references", *CORPORA)
    errors = [corpus.error(splits(corpus.takes, "speakers", 1)) for corpus in bench.corpora.values()]
    bench.at_most("other speakers' references", errors, (5, 7, 9))
    yield row("one take each", *errors)


def choices(bench: Bench) -> Iterator[str]:
    yield row("word error, own references", *CORPORA)
    errors = [corpus.error(corpus.choices(1)) for corpus in bench.corpora.values()]
    bench.at_most("one reference of one's own", errors, (2, 4, 2.5))
    yield row("one, mean over takes", *errors)


def headline(bench: Bench) -> Iterator[str]:
    yield row("word error, own first takes", *CORPORA)
    for count in (1, 3):
        yield row(count, *(c.error(splits(c.takes, "first", count)) for c in bench.corpora.values()))


def demo(bench: Bench) -> Iterator[str]:
    """The demo project as Live has it, and with one take of each digit filed by the speaker."""
    project = demo_project()
    digits = Corpus("digits", replace(bench.recipe, segmentation=project.recipe.segmentation))
    voices = tuple(digits.words_of(project))
    plain = [Split(voices, tuple(digits.takes))]
    filed = [Split(voices + fold.references, fold.tests) for fold in splits(digits.takes, "first", 1)]
    yield row("real digits against the demo", "right", "right and sure")
    for name, folds in {"as it comes": plain, "one take filed": filed}.items():
        outcomes = [(test, is_right(test, r), r.sure) for test, r in digits.rankings(folds)]
        right = digits.share([(test, right) for test, right, _ in outcomes])
        sure = digits.share([(test, right and sure) for test, right, sure in outcomes])
        yield row(name, right, sure)
        if folds is plain and (right.everyone < 88 or sure.everyone < 75):
            bench.missed.append(f"the demo: {right} right and {sure} also sure, against 88% and 75%")


def rejection(bench: Bench) -> Iterator[str]:
    yield row("false acceptance / rejection, own references", *CORPORA)
    rates = [c.mistaken_verdicts(splits(c.takes, "first", 3)) for c in bench.corpora.values()]
    for what, shares in zip(("acceptance", "rejection"), zip(*rates, strict=True), strict=True):
        bench.at_most(f"false {what}", shares, (10, 10, 10))
    yield row("three takes", *(f"{accepted} / {rejected}" for accepted, rejected in rates))


def strangers(bench: Bench) -> Iterator[str]:
    yield row("false acceptance / rejection, other speakers' references", *CORPORA)
    rates = (c.mistaken_verdicts(splits(c.takes, "speakers", 1)) for c in bench.corpora.values())
    yield row("one take each", *(f"{accepted} / {rejected}" for accepted, rejected in rates))


def an4(bench: Bench) -> Iterator[str]:
    for line in connected_accuracy.an4():
        if line.startswith(_MISSED):
            bench.missed.append(line.removeprefix(_MISSED))
        else:
            yield line


def spoken(corpus: Corpus, take: Take) -> Utterance:
    audio = corpus.analyser.audio(take.recording)
    return Utterance(audio.read(0, audio.duration), audio.rate, 0.0, take.word.span)


def rank(recogniser: Recogniser, word: Utterance) -> Ranking:
    around = word.surroundings(recogniser.recipe.features.margin)
    return recogniser.rank_samples(word.speech, word.rate, around)[1]


def in_noise(word: Utterance, snr: float, recipe: Recipe, rng: np.random.Generator) -> Utterance:
    """The word as the detector finds it once white noise, `snr` dB under it, fills the whole recording."""
    noise = rng.normal(0, word.speech.std() * 10 ** (-snr / 20), len(word.samples))
    samples, options = (word.samples + noise).astype(np.float32), recipe.endpoints
    found = detect(measure([samples], word.rate, options), options, single=True).words
    start, end = found[0] if len(found) else (0.0, len(samples) / word.rate)
    return replace(word, samples=samples, span=(max(start, 0.0), end))


def noise(bench: Bench) -> Iterator[str]:
    yield row("word error, mandarin in white noise", "own first take")
    corpus = bench.corpora["mandarin"]
    for snr in (20, 10):
        rng, wrong = np.random.default_rng(snr), Results()
        for fold in splits(corpus.takes, "first", 1):
            recogniser = corpus.recogniser(fold.references)
            for test in fold.tests:
                word = in_noise(spoken(corpus, test), snr, bench.recipe, rng)
                wrong.append((test, not is_right(test, rank(recogniser, word))))
        yield row(f"{snr} dB", corpus.share(wrong))


def templates(bench: Bench) -> Iterator[str]:
    yield row("word error, other speakers' references", *CORPORA)
    kinds = [("both", "pooled", 1), ("takes", "pooled", 1), ("iterative", "nearest", 1)]
    for kind, voices, k in [*kinds, ("takes", "nearest", 1), ("takes", "nearest", 3)]:
        options = {"templates": kind, "voices": voices, "neighbours": k}
        errors = (c.error(splits(c.takes, "speakers", 1), **options) for c in bench.corpora.values())
        yield row(", ".join(f"{key} {value}" for key, value in options.items()), *errors)


def validity(bench: Bench) -> Iterator[str]:
    rules = {"distance": ("off", 0), "Λ1 alone": ("lambda1", 1000), "Λ2 alone": ("lambda2", 1000)}
    rules |= {"Λ1, K=5%": ("lambda1", 5), "Λ2, K=5%": ("lambda2", 5)}
    yield row("pair", "references", "tests", *rules)
    for name, count in {"digits": 10, "mandarin": 3}.items():
        corpus = bench.corpora[name]
        for pair in PAIRS[name]:
            takes = [take for take in corpus.takes if take.label in pair]
            # One half of the takes are the references, and then the other half.
            folds = splits(takes, "rotating", count)[::count]
            errors = (corpus.error(folds, validity=v, closeness=k) for v, k in rules.values())
            yield row(", ".join(pair), count, sum(len(fold.tests) for fold in folds), *errors)


def milliseconds(work: Callable[[], object]) -> float:
    return 1000 * cpu_timed(work)[1]


def latency(bench: Bench) -> Iterator[str]:
    """CPU time without the window, which `benchmarks.live` and `benchmarks.compare_drag` include."""
    yield row("references", "first build", "build again", "answer, median", "answer, slowest", "target")
    corpus, rng = bench.corpora["mandarin"], np.random.default_rng(0)
    takes = corpus.takes + bench.corpora["digits"].takes
    words = [spoken(corpus, take) for take in corpus.takes[::12]]
    for size, target in {300: 33, 1000: 80}.items():
        references = [takes[k] for k in rng.permutation(len(takes))[:size]]
        builds = [milliseconds(partial(corpus.recogniser, references)) for _ in range(2)]
        recogniser = corpus.recogniser(references)
        times = [milliseconds(partial(rank, recogniser, word)) for word in words]
        yield row(size, *(f"{ms:.1f} ms" for ms in (*builds, np.median(times), max(times), target)))
        if max(times) > target:
            bench.missed.append(f"an answer from {size} references: {max(times):.0f} ms against {target} ms")


_WITH_TARGETS = (speakers, choices, demo, rejection, an4, latency)
SECTIONS: dict[str, Callable[[Bench], Iterator[str]]] = {
    section.__name__: section for section in (*_WITH_TARGETS, strangers, headline, noise, templates, validity)
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    usual = [section.__name__ for section in _WITH_TARGETS]
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(SECTIONS)}; by default up to {usual[-1]}")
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
        for name in arguments.sections or usual:
            print(f"\n{name}")
            for line in SECTIONS[name](bench):
                print(line, flush=True)
    for miss in bench.missed:
        print(_MISSED + miss)
    return 1 if bench.missed else 0


if __name__ == "__main__":
    sys.exit(main())
