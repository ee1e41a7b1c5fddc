"""Whether the time and memory for label files grow in step with their size."""

import tracemalloc
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.timing import cpu_timed
from workbench.formats.labels import Interval, Labels, Tier, read_labels, write_labels

SMALL, LARGE = 10_000, 40_000


def round_trip(path: Path, count: int, overlapping: bool) -> None:
    items = (Interval(0.1, 0.6, "w") if overlapping else Interval(n, n + 0.5, f"w{n}") for n in range(count))
    write_labels(path, Labels((Tier("words", tuple(items)),), 0, count))
    read_labels(path)


def cost(suffix: str, count: int, overlapping: bool) -> tuple[float, float]:
    """Seconds, and bytes at the peak, of writing and reading one file."""
    with TemporaryDirectory() as folder:
        _, seconds = cpu_timed(lambda: round_trip(Path(folder, f"timed{suffix}"), count, overlapping))
        tracemalloc.start()
        round_trip(Path(folder, f"traced{suffix}"), count, overlapping)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    return seconds, peak


def main() -> None:
    print(f"Growth from {SMALL:,} to {LARGE:,} labels; linear is {LARGE / SMALL:g}.")
    for suffix, overlapping in ((".csv", False), (".TextGrid", False), (".eaf", False), (".TextGrid", True)):
        small, large = (cost(suffix, count, overlapping) for count in (SMALL, LARGE))
        name = suffix + (", all overlapping" if overlapping else "")
        print(f"{name}: time {large[0] / small[0]:.1f}, memory {large[1] / small[1]:.1f}")


if __name__ == "__main__":
    main()
