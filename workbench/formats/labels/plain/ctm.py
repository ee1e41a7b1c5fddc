"""NIST's and Kaldi's CTM: recording, channel, start, duration and word, then perhaps a confidence."""

import re
from collections import defaultdict

from workbench.formats.labels.model import Interval, Labels, Tier, spanning
from workbench.formats.labels.times import TimeReader, checked_interval
from workbench.formats.text import TextError, content_lines, quoted

MARK = re.compile(r"(;;.*\n)*+(\S*[^\s\d.]\S* +[12AB] +\d+\.\d+ +\d+\.\d+ +\S+( +[\d.]+)? *(\n|\Z))++\s*\Z")
"""For a CTM file under another suffix."""


def read(text: str) -> dict[str, Labels]:
    """The labels of each recording, with a tier for each channel."""
    rows = [(number, line) for number, line in content_lines(text) if not line.startswith(";;")]
    seconds = TimeReader(time for _, line in rows for time in line.split()[2:4])
    files: defaultdict[str, defaultdict[str, list[Interval]]] = defaultdict(lambda: defaultdict(list))
    for number, line in rows:
        fields = line.split()
        if len(fields) < 5:
            expected = "a recording, a channel, a start, a duration and a word"
            raise TextError(f"expected {expected}, found {quoted(line)}", number)
        file, channel, start, duration, word = fields[:5]
        if start != "*":  # the marks round alternatives have no time
            first = seconds(start, number)
            last = round(first + seconds(duration, number), 9)
            files[file][channel].append(checked_interval(first, last, word, number))
    return {
        file: spanning(
            Tier("words" if len(channels) == 1 else f"{channel} - words", tuple(items))
            for channel, items in channels.items()
        )
        for file, channels in files.items()
    }


def write(tier: Tier, stem: str) -> str:
    return "".join(
        f"{_field(stem)} 1 {item.start:.6f} {item.end - item.start:.6f} {_field(item.label)}\n"
        for item in tier.intervals
    )


def _field(text: str) -> str:
    return "_".join(text.split()) or "<unk>"
