"""Ranking 1,000 real templates, beside dtaidistance, dtw-python and librosa. Exits 1 if a target is missed.

The peers are installed in .venv-peers on the first run; `--no-peers` leaves them out.
"""

import pickle
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

import dsp
import dtw
from benchmarks.bank_words import analyse, digit_files, seconds_each
from benchmarks.peers import peers_python, run_on_one_thread
from dtw.checks import Floats
from workbench.recipe.presets import preset

TARGETS = {"dtaidistance": 15, "dtw-python": 40, "librosa": 40}
TEMPLATES, TESTS = 1000, 8
PLAIN_MFCC = {"features.coefficients": 12, "features.deltas": 0, "features.energy": 0}


def run_peers(tests: list[Floats], templates: list[Floats]) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        words = Path(folder) / "words.pickle"
        words.write_bytes(pickle.dumps((tests, templates)))
        return run_on_one_thread(peers_python(), "-I", Path(__file__).with_name("bank_peers.py"), words)


def report(name: str, seconds: float, tests: list[Floats], templates: list[Floats], note: str = "") -> None:
    cells = np.mean([len(test) for test in tests]) * sum(map(len, templates))
    print(f"{name:<40}{seconds * 1e3:>10.3f}{seconds * 1e9 / cells:>10.3f}  {note}".rstrip())


def time_bank(
    name: str, tests: list[Floats], templates: list[Floats], *, top: int = 0, threads: int = 1, **options: Any
) -> float:
    bank = dtw.TemplateBank(templates, threads=threads, **options)
    rank: Callable[[Floats], object] = (lambda test: bank.nearest(test, top)) if top else bank.distances
    seconds = seconds_each(rank, tests, rounds=15)
    report(name, seconds, tests, templates)
    return seconds


def beside_the_peers(tests: list[Floats], templates: list[Floats]) -> bool:
    peers = run_peers(tests, templates)
    ours = time_bank("TemplateBank, one thread", tests, templates)
    met = True
    for name, target in TARGETS.items():
        ratio = peers[name]["seconds"] / ours
        met &= ratio >= target
        note = f"{ratio:.0f} times ours; target {target}: {'met' if ratio >= target else 'MISSED'}"
        report(f"{name} {peers[name]['version']}", peers[name]["seconds"], tests, templates, note)
    error = abs(dtw.TemplateBank(templates).distances(tests[0]) / peers["dtw-python"]["distances"] - 1).max()
    print(f"Largest relative difference from dtw-python's distances: {error:.1e}\n")
    return bool(met and error < 1e-5)


def variations(tests: list[Floats], templates: list[Floats]) -> None:
    time_bank("two threads", tests, templates, threads=2)
    time_bank("best 1, abandoning", tests, templates, top=1)
    time_bank("best 5, abandoning", tests, templates, top=5)
    for pattern in ("typeIds", "symmetricP05", "itakura", "fivePath"):
        time_bank(pattern, tests, templates, pattern=pattern)
    time_bank("slanted band of 5", tests, templates, region=dtw.SlantedBand(5))
    time_bank("10 templates", tests, templates[:10])
    time_bank("30 templates", tests, templates[:30])
    many = templates * 10
    time_bank("10,000 templates (the 1,000 ten times)", tests, many)
    time_bank("10,000, two threads", tests, many, threads=2)
    time_bank("10,000, best 5, abandoning", tests, many, top=5)


def lpc_distances(files: list[Path]) -> None:
    words = [word.values for word in analyse(files, preset("brown"))]
    for distance in map(dsp.get_distance, ("itakura", "cosh")):
        tests = [distance.as_test(word) for word in words[:TESTS]]
        templates = [distance.as_reference(word) for word in words[TESTS:]]
        time_bank(f"order-10 LPC, {distance.name}", tests, templates, metric=distance.metric)
        exact = [dtw.distance(tests[0], template, metric=distance.metric) for template in templates]
        error = abs(dtw.TemplateBank(templates, metric=distance.metric).distances(tests[0]) / exact - 1).max()
        print(f"  largest relative difference from double precision: {error:.1e}")


def main() -> None:
    files = digit_files()[: TESTS + TEMPLATES]
    words = [np.array(word.values) for word in analyse(files, preset("default").with_values(PLAIN_MFCC))]
    tests, templates = words[:TESTS], words[TESTS:]
    frames, coefficients = np.mean([len(word) for word in templates]), words[0].shape[1]
    print(
        f"{len(templates):,} spoken digits, {frames:.0f} frames of {coefficients} coefficients on average\n"
    )
    print(f"{'':<40}{'ms a test':>10}{'ns a cell':>10}")
    met = "--no-peers" in sys.argv or beside_the_peers(tests, templates)
    variations(tests, templates)
    lpc_distances(files)
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
