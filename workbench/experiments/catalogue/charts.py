"""Charts of a table's rows."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from workbench.experiments.columns import PUBLISHED
from workbench.experiments.results import Chart, Point, Row, Series

ERROR = "Word error (%)"


def by_category(
    rows: Sequence[Row], title: str, *headings: str, series: str = "", label: str = ERROR
) -> Chart:
    """The error for each name under `headings`, with a series for each name under `series`."""

    def category(row: Row) -> str:
        return ", ".join(row.condition.names[heading] for heading in headings)

    categories = tuple(dict.fromkeys(map(category, rows)))

    def place(row: Row) -> tuple[float, ...]:
        return (categories.index(category(row)),)

    return Chart("error", title, "", label, series_of(rows, series, place, place), categories)


def series_of(
    rows: Sequence[Row],
    heading: str,
    x: Callable[[Row], tuple[float, ...]],
    published_x: Callable[[Row], tuple[float, ...]] = lambda _: (),
    y: str = "error_percent",
) -> tuple[Series, ...]:
    """One for each name under `heading`. A row for which `x` gives no number is left out."""
    ours: dict[str, list[Point]] = defaultdict(list)
    theirs: dict[str, list[Point]] = defaultdict(list)
    for index, row in enumerate(rows):
        name, is_error = row.condition.names.get(heading, ""), y == "error_percent"
        for at in x(row):
            ours[name].append(Point(at, row.numbers(y)[0], index, row.tally.interval if is_error else None))
        theirs[name] += (Point(at, n, index) for at in published_x(row) for n in row.numbers(PUBLISHED))
    return tuple(Series(name, tuple(points), tuple(theirs[name])) for name, points in ours.items())
