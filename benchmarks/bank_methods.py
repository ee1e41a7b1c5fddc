"""What Brown's duration methods cost at each compression, and how long an endpoint drag takes to answer."""

import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import soundfile

from benchmarks.bank_words import analyse, digit_files, seconds_each
from workbench.recipe import Recipe
from workbench.recipe.presets import PRESETS, preset
from workbench.stages.alignment import Matcher, compare
from workbench.stages.features import extract
from workbench.stages.segments import segment, threshold_for
from workbench.stages.token import Token

TEMPLATES, TESTS = 300, 20
DURATIONS = ("ignore", "weight", "expand", "block")


def duration_methods(files: list[Path]) -> None:
    brown = preset("brown")
    features = analyse(files, brown)
    recipes = {name: brown.with_values({"alignment.duration": name}) for name in DURATIONS}
    print(
        f"The brown preset: ms to rank {TEMPLATES} digits, and the block recursion against method 3 (expand)"
    )
    print(
        "compression",
        *(f"{name:>7}" for name in DURATIONS),
        "  cells  deviation (mean, 95%)  same best",
        end="",
    )
    print("  no path (block, expand)")
    for percent in (0, 50, 75, 90):
        threshold = threshold_for(features, brown.segmentation, percent) if percent else 0.0
        tokens = [segment(word, replace(brown.segmentation, threshold=threshold)).token for word in features]
        tests, references = tokens[:TESTS], tokens[TESTS:]
        matchers = {name: Matcher(references, recipe) for name, recipe in recipes.items()}
        times = [seconds_each(matcher.distances, tests) for matcher in matchers.values()]
        block, expand = (
            np.array([matchers[name].distances(t) for t in tests]) for name in ("block", "expand")
        )
        both = np.isfinite(block) & np.isfinite(expand)
        deviation = block[both] / expand[both] - 1
        cells = cells_computed(tests, references, recipes["block"]) / cells_computed(
            tests, references, recipes["expand"]
        )
        print(
            f"{percent:>10}%",
            *(f"{seconds * 1e3:7.2f}" for seconds in times),
            f"{cells:6.2f}×  {deviation.mean():+14.1%} {np.quantile(abs(deviation), 0.95):6.1%}",
            f"{(block.argmin(axis=1) == expand.argmin(axis=1)).mean():10.0%}",
            f"{np.isinf(block).mean():16.1%} {np.isinf(expand).mean():7.1%}",
        )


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


def main() -> None:
    files = digit_files()[: TESTS + TEMPLATES]
    duration_methods(files)
    print(f"\nAn endpoint drag with {TEMPLATES} templates, without drawing: ms (median, 95%)")
    for name in PRESETS:
        drag(files, name, preset(name))
    drag(files, "brown, block", preset("brown").with_values({"alignment.duration": "block"}))


if __name__ == "__main__":
    main()
