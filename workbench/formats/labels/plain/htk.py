"""HTK's .lab and master label files, and the .lab files in seconds that other tools write."""

import dataclasses
import re
import unicodedata

from workbench.formats.guesses import collect_guesses, report
from workbench.formats.labels.model import Interval, Labels, Tier, one_line, spanning
from workbench.formats.labels.times import TimeReader, checked_interval, is_time
from workbench.formats.labels.units import Hints, units_per_second
from workbench.formats.text import TextError, content_lines, quoted

MLF_MARK = "#!MLF!#"

_TICKS = 10_000_000  # a second, in HTK's unit
_FIELD = re.compile(r""""((?:\\.|[^"\\])*)"(?!\S)|'((?:\\.|[^'\\])*)'(?!\S)|((?:\\ |\S)+)""")
_ESCAPE = re.compile(rb"\\([0-3][0-7]{2}|[\\\"' ])")
_SCORE = re.compile(r"[+-]?\d+\.\d+(e[+-]?\d+)?")
_XWAVES_HEADER_END = re.compile(r"^# *\n(?=\s*[\d.]+\s+\d{1,3}\s)", re.MULTILINE)

Lines = list[tuple[int, str]]


def read_lab(text: str, hints: Hints) -> Labels:
    if header := _XWAVES_HEADER_END.search(text):
        skipped = text.count("\n", 0, header.end())
        return _xwaves([(number, line) for number, line in content_lines(text) if number > skipped])
    return _transcription(list(content_lines(text)), hints)


def read_mlf(text: str, hints: Hints) -> dict[str, Labels]:
    """The labels under each file pattern."""
    blocks: dict[str, Lines] = {}
    block: Lines | None = None
    for number, line in content_lines(text):
        if line == ".":
            block = None
        elif block is not None and not line.startswith('"*/'):
            block.append((number, line))
        elif (pattern := _FIELD.fullmatch(line)) is None:
            raise TextError(f"expected a file name in quotes, found {quoted(line)}", number)
        else:
            block = blocks.setdefault(_unescape(pattern), [])
    with collect_guesses() as guesses:
        files = {name: _transcription(lines, hints) for name, lines in blocks.items()}
    report(*{(guess.chosen, guess.sure): guess for guess in guesses}.values())
    return files


def _transcription(lines: Lines, hints: Hints) -> Labels:
    alternatives: list[Lines] = [[]]
    for number, line in lines:
        if line == "///":
            alternatives.append([])
        else:
            alternatives[-1].append((number, line))
    tiers = [
        dataclasses.replace(tier, name=tier.name if index == 1 else f"{tier.name} ({index})")
        for index, alternative in enumerate(alternatives, 1)
        for tier in _levels(alternative, hints)
    ]
    return spanning(tiers)


def _levels(lines: Lines, hints: Hints) -> list[Tier]:
    """One tier, or phones and words where a forced alignment names each word after its first phone."""
    rows = [(number, line.split(None, 2)) for number, line in lines]
    for (number, fields), (_, line) in zip(rows, lines, strict=True):
        if len(fields) < 2 or not (is_time(fields[0]) and is_time(fields[1])):
            raise TextError(f"expected a start, an end and a label, found {quoted(line)}", number)
    spans = [(fields[0], fields[1]) for _, fields in rows]
    times = [time for span in spans for time in span]
    whole = all(map(str.isdecimal, times))
    # In any other unit, labels as long as these would last for many seconds each.
    longest = max((float(end) - float(start) for start, end in spans), default=0) if whole else 0
    ticks = whole and (longest >= _TICKS / 100 or (longest == 0 and any(len(time) > 4 for time in times)))
    seconds, unit = TimeReader(times), units_per_second(spans, hints, stated="100ns" if ticks else None)
    items: list[Interval] = []
    words: list[Interval] = []
    for number, (start, end, *rest) in rows:
        label, word = _names("".join(rest))
        item = checked_interval(seconds(start, number, unit), seconds(end, number, unit), label, number)
        items.append(item)
        if word is not None:
            words.append(dataclasses.replace(item, label=word))
        elif words:
            words[-1] = dataclasses.replace(words[-1], end=max(words[-1].end, item.end))
    if words:
        return [Tier("phones", tuple(items)), Tier("words", tuple(words))]
    return [Tier("labels", tuple(items))]


def _names(rest: str) -> tuple[str, str | None]:
    """From "name [score [word]]". Without a score, all of it is the name, as other tools write it."""
    fields = list(_FIELD.finditer(rest))
    if len(fields) > 1 and _SCORE.fullmatch(fields[1][0]):
        return _unescape(fields[0]), _unescape(fields[2]) if len(fields) > 2 else None
    return " ".join(map(_unescape, fields)), None


def _unescape(field: re.Match[str]) -> str:
    text = next(group for group in field.groups() if group is not None)
    data = _ESCAPE.sub(lambda code: bytes([int(code[1], 8)]) if code[1].isdigit() else code[1], text.encode())
    try:
        return unicodedata.normalize("NFC", data.decode())
    except UnicodeDecodeError:
        return data.decode("latin-1")


def _xwaves(lines: Lines) -> Labels:
    """Rows of end time, colour and label."""
    rows = [(number, line.split(None, 2)) for number, line in lines]
    seconds = TimeReader(fields[0] for _, fields in rows)
    items: list[Interval] = []
    for number, fields in rows:
        start = items[-1].end if items else 0.0
        items.append(checked_interval(start, seconds(fields[0], number), "".join(fields[2:]), number))
    return spanning([Tier("labels", tuple(items))])


def write_lab(tier: Tier) -> str:
    return "".join(
        f"{max(0, round(i.start * _TICKS))} {max(0, round(i.end * _TICKS))} {_name(i.label)}\n"
        for i in tier.intervals
    )


def write_mlf(tier: Tier, stem: str) -> str:
    return f"{MLF_MARK}\n{_quote(f'*/{stem}.lab')}\n{write_lab(tier)}.\n"


def _name(label: str) -> str:
    label = one_line(label)
    return label if re.fullmatch(r"""[^\s"'\\\d][^\s\\]*""", label) else _quote(label)


def _quote(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
