"""What Brown's duration methods cost at each compression, and how long an endpoint drag takes to answer."""

import sys
import time
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray

from benchmarks.bank_words import analyse, digit_files, seconds_each
from workbench.recipe import Recipe
from workbench.recipe.presets import PRESETS, preset
from workbench.stages.alignment import Matcher, compare
from workbench.stages.features import extract
from workbench.stages.segments import segment, threshold_for
from workbench.stages.token import Token

TEMPLATES, TESTS = 300, 20
DURATIONS = ("ignore", "weight", "expand", "block")
COMPRESSIONS = (0, 50, 75, 90)
TIME_TARGET, BYTES_TARGET = 0.65, 0.6


def duration_methods(files: list[Path]) -> bool:
    """Whether method 3 at 50% is within its targets. All take turns, so that load slows them alike."""
    brown = preset("brown")
    features = analyse(files, brown)
    recipes = {name: brown.with_values({"alignment.duration": name}) for name in DURATIONS}
    tokens = {}
    for percent in COMPRESSIONS:
        threshold = threshold_for(features, brown.segmentation, percent) if percent else 0.0
        tokens[percent] = [
            segment(word, replace(brown.segmentation, threshold=threshold)).token for word in features
        ]
    matchers = {(p, name): Matcher(tokens[p][TESTS:], recipes[name]) for p in tokens for name in DURATIONS}
    seconds = dict.fromkeys(matchers, 0.0)
    for test, (key, matcher) in product(range(TESTS), matchers.items()):
        seconds[key] += seconds_each(matcher.distances, [tokens[key[0]][test]]) / TESTS

    def method_3(percent: int) -> NDArray[np.float64]:
        matcher = matchers[percent, "expand"]
        distances = sum(map(matcher.local_distances, tokens[percent][:TESTS]))
        return np.array([seconds[percent, "expand"], distances, matcher.nbytes])

    print(f"The brown preset: ms to rank {TEMPLATES} digits; method 3 against no compression; and the")
    print("share of method 3's cells that the block recursion computes")
    print("compression", *(f"{name:>9}" for name in (*DURATIONS, "time", "distances", "bytes", "cells")))
    for percent, words in tokens.items():
        block, expand = (
            cells_computed(words[:TESTS], words[TESTS:], recipes[n]) for n in ("block", "expand")
        )
        shares = *(method_3(percent) / method_3(0)), block / expand
        times = (f"{1e3 * seconds[percent, name]:9.2f}" for name in DURATIONS)
        print(f"{percent:>10}%", *times, *(f"{share:9.2f}" for share in shares))
    time_share, _, byte_share = method_3(50) / method_3(0)
    print(f"Targets at 50%: {TIME_TARGET} of the time and {BYTES_TARGET} of the bytes")
    return bool(time_share <= TIME_TARGET and byte_share <= BYTES_TARGET)


def cells_computed(tests: list[Token], references: list[Token], recipe: Recipe) -> int:
    pairs = ((test, reference) for test in tests for reference in references[:TESTS])
    return sum(compare(test, reference, recipe).alignment.cells_computed for test, reference in pairs)


def drag(files: list[Path], name: str, recipe: Recipe) -> None:
    """Move a reference's end: analyse it, rebuild the matcher, rank, and make every layer of the grid."""
    tokenise = partial(segment, options=recipe.segmentation)
    test, *references = (tokenise(word).token for word in analyse(files[: TEMPLATES + 1], recipe))
    samples, rate = soundfile.read(files[0], dtype="float32")
    times = []
    for end in np.linspace(len(samples), 0.7 * len(samples), 101).astype(int):
        start = time.perf_counter()
        references[0] = tokenise(extract(samples[:end], rate, recipe.features)).token
        Matcher(references, recipe).distances(test)
        grid = compare(test, references[0], recipe)
        _ = grid.frame_path, grid.legal, grid.alignment.corridor, grid.remedy
        times.append(time.perf_counter() - start)
    median, slow = np.quantile(times[1:], [0.5, 0.95]) * 1e3
    print(f"{name:<16}{median:7.1f}{slow:7.1f}")


def main() -> int:
    files = digit_files()[: TESTS + TEMPLATES]
    within_targets = duration_methods(files)
    print(f"\nAn endpoint drag with {TEMPLATES} templates, without drawing: ms (median, 95%)")
    for name in PRESETS:
        drag(files, name, preset(name))
    drag(files, "brown, block", preset("brown").with_values({"alignment.duration": "block"}))
    return 0 if within_targets else 1


if __name__ == "__main__":
    sys.exit(main())
