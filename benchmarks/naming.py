"""Naming by sound: how many words of carelessly read lists get the right name.

    python -m benchmarks.naming [--speakers all] [--lists N]

Each list is spliced from one speaker's single words, with 5% of them skipped, 5% said twice and three
synthetic coughs. It needs the corpora under $WORDWARP_TEST_DATA. The exit status is 1 if a target is missed.
"""

import argparse
import sys
import tempfile
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.spliced_lists import Spoken, Takes, speakers_of, splice
from workbench.annotation.naming import Order, name_by_sound, name_in_order, repeated
from workbench.formats.word_lists import Item
from workbench.project import Content, Recording, Take, Word
from workbench.recipe import preset
from workbench.stages.analyser import Analyser

TARGET = 0.98
TUNING_SPEAKERS = 3
"""The settings were chosen on the first speakers of each corpus, in the order of their names."""

CONDITIONS: dict[str, tuple[int, Order]] = {
    "three in a row": (3, "row"),
    "the list three times": (3, "list"),
    "once, like another speaker": (1, "row"),
}


def words_in(recording: Recording, spoken: Spoken) -> list[Word]:
    return [word for word in recording.words if spoken.start <= (word.start + word.end) / 2 < spoken.end]


def count_right(recording: Recording, truth: Sequence[Spoken]) -> int:
    """A word that the detector misses is wrong, and so is a cough that gets a name."""
    return sum({w.label for w in words_in(recording, each)} - {""} == {each.word} - {""} for each in truth)


def found(path: Path, analyser: Analyser) -> Recording:
    return analyser.detected(Recording(path, content=Content.WORD_LIST), preset("default").endpoints)


def named_list(takes: Takes, path: Path, rng: np.random.Generator, analyser: Analyser) -> list[Take]:
    """A careful reading, in which the longest sound of each file has that file's name."""
    truth = splice(takes, sorted(takes), path, rng, careless=False)
    recording = found(path, analyser)
    return [
        Take(recording, replace(max(words, key=lambda word: word.duration), label=each.word))
        for each in truth
        if (words := words_in(recording, each))
    ]


def trial(takes: Takes, other: Takes, condition: str, rng: np.random.Generator) -> Counter[str]:
    (repeats, order), analyser = CONDITIONS[condition], Analyser()
    items = [Item(str(word)) for word in rng.permutation(sorted(takes))]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "list.wav")
        truth = splice(takes, [item.name for item in repeated(items, repeats, order)], path, rng)
        like = named_list(other, Path(folder, "other.wav"), rng, analyser) if repeats == 1 else []
        recording = found(path, analyser)
        naming = name_by_sound(recording, items, analyser, repeats=repeats, like=like)
    right = count_right(naming.recording, truth)
    off = right < 0.9 * len(truth)
    by_order = count_right(name_in_order(recording, items, repeats=repeats, order=order).recording, truth)
    counts = {"sounds": len(truth), "by sound": right, "by order": by_order, "lists": 1}
    return Counter(counts | {"off": int(off), "warned": int(off and bool(naming.doubt))})


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--speakers", choices=["held-out", "all"], default="held-out")
    parser.add_argument("--lists", type=int, default=2, help="for each speaker and condition")
    arguments = parser.parse_args()
    met = True
    for corpus in ("arabic", "mandarin"):
        speakers = speakers_of(corpus)
        takes = [speakers[name] for name in sorted(speakers)]
        takes = takes if arguments.speakers == "all" else takes[TUNING_SPEAKERS:]
        for number, condition in enumerate(CONDITIONS):
            total: Counter[str] = Counter()
            with threadpool_limits(1):
                for k, seed in np.ndindex(len(takes), arguments.lists):
                    other = takes[(k + 1 + seed % (len(takes) - 1)) % len(takes)]
                    total += trial(takes[k], other, condition, np.random.default_rng([seed, k, number, 1]))
            share = total["by sound"] / total["sounds"]
            print(
                f"{corpus:9}{condition:27}{share:6.1%} of {total['sounds']} right "
                f"({total['by order'] / total['sounds']:.0%} by order alone); {total['off']} of "
                f"{total['lists']} lists under 90%, {total['warned']} of them with a warning",
                flush=True,
            )
            met = met and share >= TARGET
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
