"""TIMIT's .wrd and .phn: first sample, last sample and label."""

from workbench.formats.guesses import Guess, report
from workbench.formats.labels.model import Labels, Tier, one_line, spanning
from workbench.formats.labels.times import checked_interval
from workbench.formats.text import TextError, content_lines, quoted

RATE = 16000


def read(text: str, name: str, rate: int | None) -> Labels:
    if rate is None:
        rate = RATE
        report(
            Guess("", "", {}, f"has no recording beside it, so {RATE} Hz was assumed; --rate changes that")
        )
    items = []
    for number, line in content_lines(text):
        fields = line.split(None, 2)
        if len(fields) < 2 or not (fields[0].isdecimal() and fields[1].isdecimal()):
            raise TextError(f"expected two sample numbers and a label, found {quoted(line)}", number)
        start, end = float(fields[0]) / rate, float(fields[1]) / rate
        items.append(checked_interval(start, end, "".join(fields[2:]), number))
    return spanning([Tier(name, tuple(items))])


def write(tier: Tier, rate: int) -> str:
    return "".join(
        f"{max(0, round(i.start * rate))} {max(0, round(i.end * rate))} {one_line(i.label)}".rstrip() + "\n"
        for i in tier.intervals
    )
