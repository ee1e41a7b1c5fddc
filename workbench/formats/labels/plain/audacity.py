"""Audacity's label tracks: start, end and text on a line, between tabs."""

from workbench.formats.labels.model import Labels, Tier, one_line, spanning
from workbench.formats.labels.times import TimeReader, checked_interval, is_time
from workbench.formats.labels.units import Hints, units_per_second
from workbench.formats.text import TextError, content_lines, quoted

_TITLE_ROWS = 5


def read(text: str, hints: Hints) -> Labels:
    # A row that starts with a backslash holds the frequencies of the label above it.
    lines = [(number, line) for number, line in content_lines(text) if not line.startswith("\\")]
    titles = next((index for index, (_, line) in enumerate(lines[:_TITLE_ROWS]) if not _is_title(line)), 0)
    rows = [(number, *_fields(line, number)) for number, line in lines[titles:]]
    spans = [(start, end) for _, start, end, _ in rows]
    seconds, unit = TimeReader(time for span in spans for time in span), units_per_second(spans, hints)
    items = [checked_interval(seconds(a, n, unit), seconds(b, n, unit), label, n) for n, a, b, label in rows]
    return spanning([Tier("labels", tuple(items))])


def _is_title(line: str) -> bool:
    return line[0].isalpha() and not any(map(is_time, line.split("\t")))


def _fields(line: str, number: int) -> tuple[str, str, str]:
    fields = [field.strip() for field in line.split("\t", 2)]
    if not all(map(is_time, fields[:2])):
        fields = line.split(None, 2)
    if len(fields) < 2 or not is_time(fields[0]):
        raise TextError(f"expected a start, an end and a label, found {quoted(line)}", number)
    return fields[0], fields[1], fields[2] if len(fields) > 2 else ""


def write(labels: Labels) -> str:
    """All tiers one after the other, as Audacity exports several tracks."""
    return "".join(
        f"{item.start:.6f}\t{item.end:.6f}\t{one_line(item.label)}\n"
        for tier in labels.tiers
        for item in tier.intervals
    )
