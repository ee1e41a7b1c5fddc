"""Finding a change of options that gives a path where there is none."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping

from workbench.recipe.alignment import WIDEST_BAND, AlignmentOptions
from workbench.recipe.option import Value

Change = Mapping[str, Value]


def find_remedy(
    options: AlignmentOptions, cause: str, side: int, gives_path: Callable[[Change], bool]
) -> Change:
    """Try ever larger changes. The last, a free pattern on the whole grid, always has a path."""
    for pattern in [{}] if cause == "region" else _looser_patterns(options):
        for region in _wider_regions(options):
            change = {**pattern, **region}
            if gives_path(change):
                return _narrowest_band(change, side, gives_path) if "band" in change else change
    return {}


def _looser_patterns(options: AlignmentOptions) -> Iterator[Change]:
    yield from ({"pattern": name} for name in ("symmetricP05", "symmetric2") if name != options.pattern)


def _wider_regions(options: AlignmentOptions) -> Iterator[Change]:
    yield {}
    if options.band != "none":
        yield {"band": "none"}
    if options.parallelogram:
        yield {"parallelogram": False}
        if options.band != "none":
            yield {"band": "none", "parallelogram": False}


def _narrowest_band(change: Change, side: int, gives_path: Callable[[Change], bool]) -> Change:
    """Widen the band, if that will do, rather than remove it."""
    rest = {name: value for name, value in change.items() if name != "band"}
    widths = range(min(side, WIDEST_BAND) + 1)
    width = bisect_left(widths, True, key=lambda width: gives_path({**rest, "band_width": width}))
    return {**rest, "band_width": width} if width in widths else change
