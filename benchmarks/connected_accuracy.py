"""Word error of the connected-word decoders: `python -m benchmarks.connected_accuracy [SECTION...]`.

It needs the corpora under $WORDWARP_TEST_DATA, and espeak-ng for the synthetic strings. Except in an4, each
speaker's first three takes are references; the others are spliced into strings of 3 to 10 words.
"""

import argparse
import io
import shutil
import subprocess
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import product
from pathlib import Path

import numpy as np
import soundfile
from threadpoolctl import threadpool_limits

from benchmarks.corpora import corpus_files
from workbench.experiments.strings import (
    FLUENT,
    SplicedString,
    Splicing,
    WordErrors,
    random_strings,
    score_strings,
    splice,
    word_errors,
)
from workbench.recipe.connected import DECODERS
from workbench.recipe.presets import PRESETS, preset
from workbench.recipe.recipe import Recipe
from workbench.recognition.connected import ConnectedRecogniser, DecodedWord, Example
from workbench.recognition.connected.learning import TranscribedString, learn_words
from workbench.stages.endpoints import detect, measure

Task = list[tuple[list[Example], list[SplicedString]]]
"""Each speaker's references and strings."""

REFERENCES = 3
FOLDS = 4
AN4_TARGETS = {"digits, two takes": 10, "learnt from strings": 5}
"""The most word error over all strings, in percent, for either decoder under preset default."""
DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
VOICES = ("en-us", "en-gb+f3", "en-us+m3", "en-gb-scotland")


@dataclass(frozen=True)
class Take:
    number: int
    whole: Example
    cut: Example


def read(source: Path | io.BytesIO, label: str) -> Example:
    samples, rate = soundfile.read(source, dtype="float32", always_2d=True)
    return Example(label, samples.mean(axis=1), rate)


def cut_out(recording: Example, labels: Sequence[str]) -> list[Example]:
    """The recording's words at the default detector's endpoints; all of it if that finds none."""
    samples, rate, options = recording.samples, recording.rate, Recipe().endpoints
    spans = detect(measure([samples], rate, options), options, single=len(labels) == 1).words
    return [
        Example(label, samples[round(start * rate) : round(end * rate)], rate)
        for label, (start, end) in zip(labels, spans or [(0, len(samples) / rate)], strict=True)
    ]


@cache
def load_corpus(name: str, takes: int = 20) -> dict[str, list[Take]]:
    speakers: dict[str, list[Take]] = {}
    for path in corpus_files(name):
        word, speaker, number = path.stem.split("_")
        if int(number) < takes:
            whole = read(path, word)
            speakers.setdefault(speaker, []).append(Take(int(number), whole, cut_out(whole, [word])[0]))
    return speakers


def spliced(corpus: str, splicing: Splicing | None = None, *, whole: bool = False) -> Task:
    return [
        (
            [take.cut for take in takes if take.number < REFERENCES],
            random_strings([t.whole if whole else t.cut for t in takes if t.number >= REFERENCES], splicing),
        )
        for takes in load_corpus(corpus).values()
    ]


def yesno() -> Task:
    files = [(read(path, ""), tuple(path.stem.split("-"))) for path in corpus_files("yesno")]
    references = [word for recording, labels in files[:2] for word in cut_out(recording, labels)]
    return [(references, [SplicedString(r.samples, r.rate, labels, ()) for r, labels in files[2:]])]


def synthetic(words_a_minute: int) -> Task:
    def say(text: str, voice: str, speed: int) -> Example:
        command = ["espeak-ng", "-v", voice, "-s", str(speed), "--stdout", text]
        return read(io.BytesIO(subprocess.run(command, capture_output=True, check=True).stdout), text)

    rng, task = np.random.default_rng(1), []
    for voice in VOICES:
        references = [cut_out(say(word, voice, s), [word])[0] for word in DIGITS for s in (130, 150, 170)]
        texts = [tuple(DIGITS[k] for k in rng.integers(10, size=rng.integers(3, 11))) for _ in range(15)]
        said = [(say(" ".join(text), voice, words_a_minute), text) for text in texts]
        task.append((references, [SplicedString(s.samples, s.rate, text, ()) for s, text in said]))
    return task


def cell(errors: WordErrors) -> str:
    return f"{errors.percent:.1f}% ({errors.substitutions}/{errors.insertions}/{errors.deletions})"


def row(name: str, task: Task, recipes: Sequence[Recipe]) -> str:
    results = [
        sum((score_strings(ConnectedRecogniser(r, recipe), strings)[0] for r, strings in task), WordErrors())
        for recipe in recipes
    ]
    return f"| {name} | {results[0].words} | {' | '.join(map(cell, results))} |"


def with_decoder(decoder: str, base: str = "default", **more: object) -> Recipe:
    return preset(base).with_values({f"connected.{k}": v for k, v in {"decoder": decoder, **more}.items()})


def decoders(base: str) -> Iterator[str]:
    recipes = {decoder: with_decoder(decoder, base) for decoder in DECODERS}
    recipes["two-level, third pass of 5"] = with_decoder("two-level", base, third_pass=5)
    recipes["viterbi, codebook"] = with_decoder("viterbi", base, outputs="codebook")
    yield f"| strings | words | {' | '.join(recipes)} |"
    yield row("digits, no gaps", spliced("digits", whole=True), list(recipes.values()))
    yield row("yesno", yesno(), list(recipes.values()))


def an4_strings() -> dict[str, list[SplicedString]]:
    """By speaker, in the order of their names."""
    speakers: dict[str, list[SplicedString]] = {}
    for path in corpus_files("an4"):
        (transcript, speaker), sound = path.stem.split("."), read(path, "")
        string = SplicedString(sound.samples, sound.rate, tuple(transcript.split("-")), ())
        speakers.setdefault(speaker, []).append(string)
    return dict(sorted(speakers.items()))


def an4() -> Iterator[str]:
    """Natural strings by 40 speakers. Settings were chosen on every other one; the rest are held out."""
    speakers = list(an4_strings().values())
    digits = [take.cut for takes in load_corpus("digits", 2).values() for take in takes]
    # A fold is tested with what is learnt from the others. Each has speakers of both halves.
    folds = [[k for k in range(len(speakers)) if k // 2 % FOLDS == fold] for fold in range(FOLDS)]

    missed: list[str] = []

    def learnt(fold: Sequence[int]) -> list[Example]:
        others = [string for k, strings in enumerate(speakers) if k not in fold for string in strings]
        strings = [TranscribedString(string.samples, string.rate, string.labels) for string in others]
        found = learn_words(strings, preset("default")).words
        return [take for string, words in zip(strings, found, strict=True) for take in string.cut(words)]

    def rows(
        name: str, trials: Sequence[tuple[list[Example], Sequence[int]]], *presets: str
    ) -> Iterator[str]:
        for base, decoder in product(presets, ("one-pass", "viterbi")):
            halves = [WordErrors(), WordErrors()]
            for references, tested in trials:
                recogniser = ConnectedRecogniser(references, with_decoder(decoder, base))
                for k in tested:
                    halves[k % 2] += score_strings(recogniser, speakers[k])[0]
            cells = map(cell, [*halves, halves[0] + halves[1]])
            yield f"| {name} | {base} | {decoder} | {' | '.join(cells)} |"
            if base == "default" and (halves[0] + halves[1]).percent > AN4_TARGETS[name]:
                missed.append(f"missed: an4, {name}, {decoder}: at most {AN4_TARGETS[name]}%")

    yield "| references | preset | decoder | tuning half | held-out half | all |"
    yield from rows("digits, two takes", [(digits, range(len(speakers)))], "default", "classic")
    yield from rows("learnt from strings", [(learnt(fold), fold) for fold in folds], "default", "classic")
    yield from missed


def conditions(base: str) -> Iterator[str]:
    tasks = {
        "digits, 1.5 times as fast": spliced("digits", Splicing(speed=1.5, crossfade=0.02)),
        "digits, fluent": spliced("digits", FLUENT),
        "digits, pauses up to 3 s, noise at 30 dB": spliced("digits", Splicing(pause=3, snr=30)),
        "digits, pauses up to 1 s, noise at 20 dB": spliced("digits", Splicing(pause=1, snr=20)),
        "digits, pauses up to 1 s, noise at 10 dB": spliced("digits", Splicing(pause=1, snr=10)),
        "mandarin, no gaps": spliced("mandarin"),
        "mandarin, fluent": spliced("mandarin", FLUENT),
        "mandarin, untrimmed takes": spliced("mandarin", whole=True),
    }
    if shutil.which("espeak-ng"):
        tasks |= {f"synthetic, {speed} words a minute": synthetic(speed) for speed in (175, 260)}
    yield "| strings | words | one-pass | viterbi |"
    for name, task in tasks.items():
        yield row(name, task, [with_decoder("one-pass", base), with_decoder("viterbi", base)])


def presets() -> Iterator[str]:
    others = [name for name in PRESETS if name != "default"]
    yield f"| strings | words | {' | '.join(others)} |"
    tasks = {"digits, no gaps": spliced("digits", whole=True), "mandarin, no gaps": spliced("mandarin")}
    for name, task in (tasks | {"yesno": yesno()}).items():
        yield row(name, task, [preset(other) for other in others])


def live(base: str) -> Iterator[str]:
    yield "| strings | words | early decision | median delay | 95th percentile |"
    for name, task in {"digits, no gaps": spliced("digits", whole=True), "yesno": yesno()}.items():
        errors, delays = WordErrors(), []
        for references, strings in task:
            recogniser = ConnectedRecogniser(references, preset(base))
            for string in strings:
                stream, block = recogniser.stream(string.rate), string.rate // 10
                words: list[DecodedWord] = []
                for start in range(0, len(string.samples), block):
                    for word in stream.feed(string.samples[start : start + block]):
                        words.append(word)
                        delays.append((start + block) / string.rate - word.end)
                errors += word_errors(string.labels, [word.label for word in words + stream.flush()])
        median, late = np.percentile(delays, [50, 95])
        yield f"| {name} | {errors.words} | {cell(errors)} | {median:.2f} s | {late:.2f} s |"


def spotting(base: str) -> Iterator[str]:
    yield "| corpus | references | occurrences | found | false alarms |"
    for corpus in ("digits", "mandarin"):
        tallies = {name: np.zeros(3, dtype=np.int64) for name in ("one take", "three takes", "all words")}
        for speaker, (references, _) in zip(load_corpus(corpus).values(), spliced(corpus), strict=True):
            takes = [take.cut for take in speaker if REFERENCES <= take.number < 2 * REFERENCES]
            order = np.random.default_rng(0).permutation(len(takes))
            text = splice([takes[k] for k in order], Splicing(pause=0.1))
            for label in dict.fromkeys(text.labels):
                own = [example for example in references if example.label == label]
                spans = [span for span, said in zip(text.spans, text.labels, strict=True) if said == label]
                for tally, examples in zip(tallies.values(), (own[:1], own, references), strict=True):
                    found = ConnectedRecogniser(examples, preset(base)).spot(text.samples, text.rate, label)
                    hits = sum(any(a < (w.start + w.end) / 2 < b for w in found) for a, b in spans)
                    tally += len(spans), hits, len(found) - hits
        for name, tally in tallies.items():
            yield f"| {corpus} | {name} | {' | '.join(map(str, tally))} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help="by default all")
    parser.add_argument("--preset", choices=PRESETS, default="default", help="for all but an4 and presets")
    arguments = parser.parse_args()
    sections: dict[str, Callable[[], Iterator[str]]] = {"an4": an4, "presets": presets}
    sections |= {s.__name__: partial(s, arguments.preset) for s in (decoders, conditions, live, spotting)}
    names = arguments.sections or list(sections)
    if unknown := set(names) - set(sections):
        parser.error(f"there is no section {', '.join(unknown)}; choose from {', '.join(sections)}")
    for name in names:
        print(
            f"\n{name}: word error (substitutions/insertions/deletions)"
            if name != "spotting"
            else f"\n{name}"
        )
        for line in sections[name]():
            print(line, flush=True)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
