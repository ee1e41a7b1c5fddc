"""Reading Praat's TextGrid: long, short, chronological and binary."""

import itertools
import math
import re
import struct
from typing import Protocol

from workbench.formats.labels.model import Interval, Labels, Tier
from workbench.formats.labels.times import checked_interval
from workbench.formats.text import TextError, quoted

BINARY_MARK = b"ooBinaryFile"
TEXT_MARK = re.compile(r'\s*(File\s*type\s*=\s*"ooTextFile|"ooTextFile|"Praat chronological TextGrid)')

# The long form is the short one with names and [indices] between the values; "!" starts a comment.
_TOKEN = re.compile(r'(?P<value>"(?:[^"]++|"")*+"|"|<\w+>|[-+.\d][^\s"!]*)|!.*|\[[^\]\n]*\]|[^\s="!\[]+')


class _Values(Protocol):
    def number(self) -> float: ...
    def count(self) -> int: ...
    def flag(self) -> bool: ...
    def text(self) -> str: ...
    def class_name(self) -> str: ...
    def error(self, cause: str) -> TextError: ...


class _TextValues:
    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens = (match for match in _TOKEN.finditer(text) if match.lastgroup)
        self._position = 0
        self._ahead = next(self._tokens, None)

    @property
    def exhausted(self) -> bool:
        return self._ahead is None

    def take(self) -> str:
        token, self._ahead = self._ahead, next(self._tokens, None)
        if token is None:
            raise self.error("the TextGrid ends too early")
        self._position = token.start()
        return token[0]

    def number(self) -> float:
        token = self.take()
        try:
            value = float(token.replace(",", "."))
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise self.error(f"expected a number, found {quoted(token)}")
        return value + 0.0

    def count(self) -> int:
        value = self.number()
        if value < 0 or not value.is_integer():
            raise self.error(f"expected a count, found {value:g}")
        return int(value)

    def flag(self) -> bool:
        token = self.take()
        if token not in ("<exists>", "<absent>"):
            raise self.error(f"expected <exists>, found {quoted(token)}")
        return token == "<exists>"

    def text(self) -> str:
        token = self.take()
        if token == '"':
            raise self.error("a quotation mark is never closed")
        if not token.startswith('"'):
            raise self.error(f"expected text in quotes, found {quoted(token)}")
        return token[1:-1].replace('""', '"')

    def class_name(self) -> str:
        return self.text()

    def error(self, cause: str) -> TextError:
        return TextError(cause, self._text.count("\n", 0, self._position) + 1)


class _BinaryValues:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self._position = len(BINARY_MARK)

    def _take(self, size: int) -> bytes:
        if self._position + size > len(self._data):
            raise self.error("the TextGrid ends too early")
        self._position += size
        return self._data[self._position - size : self._position]

    def number(self) -> float:
        value: float = struct.unpack(">d", self._take(8))[0]
        if not math.isfinite(value):
            raise self.error("a time is not a finite number")
        return value + 0.0

    def count(self) -> int:
        return int.from_bytes(self._take(4))

    def flag(self) -> bool:
        return self._take(1) != b"\0"

    def text(self) -> str:
        length = int.from_bytes(self._take(2))
        if length != 0xFFFF:
            return self._take(length).decode("latin-1")
        # The length counts characters, of which those beyond the first plane take two units.
        units = (self._take(2) for _ in range(int.from_bytes(self._take(2))))
        data = b"".join(unit + self._take(2) if 0xD8 <= unit[0] < 0xDC else unit for unit in units)
        return data.decode("utf-16-be", "replace")

    def class_name(self) -> str:
        return self._take(self._take(1)[0]).decode("latin-1")

    def error(self, cause: str) -> TextError:
        return TextError(f"byte {self._position}: {cause}")


def read_binary(data: bytes) -> Labels:
    return _grid(_BinaryValues(data))


def read_text(text: str) -> Labels:
    values = _TextValues(text)
    if "chronological" in values.text():
        return _chronological(values)
    labels = _grid(values)
    if not values.exhausted:
        values.take()
        raise values.error("there are more tiers or intervals than the TextGrid declares")
    return labels


def _grid(values: _Values) -> Labels:
    if (kind := values.class_name()) != "TextGrid":
        raise TextError(f"is a Praat {quoted(kind)} object, not a TextGrid")
    domain = values.number(), values.number()
    tiers = []
    for _ in range(values.count() if values.flag() else 0):
        head = _tier_head(values)
        tiers.append(_filled(head, [_item(values, head) for _ in range(values.count())], domain))
    return Labels(tuple(tiers), *domain)


def _chronological(values: _TextValues) -> Labels:
    domain = values.number(), values.number()
    heads = [_tier_head(values) for _ in range(values.count())]
    items: list[list[Interval]] = [[] for _ in heads]
    while not values.exhausted:
        if not 1 <= (number := values.count()) <= len(heads):
            raise values.error(f"there is no tier {number}")
        items[number - 1].append(_item(values, heads[number - 1]))
    return Labels(tuple(_filled(*tier, domain) for tier in zip(heads, items, strict=True)), *domain)


def _tier_head(values: _Values) -> Tier:
    if (kind := values.class_name()) not in ("IntervalTier", "TextTier"):
        raise values.error(f"expected a tier, found {quoted(kind)}")
    return Tier(values.text(), points=kind == "TextTier", start=values.number(), end=values.number())


def _item(values: _Values, tier: Tier) -> Interval:
    start = values.number()
    end = start if tier.points else values.number()
    label = values.text()
    try:
        return checked_interval(start, end, label, None)
    except TextError as error:
        raise values.error(str(error)) from error


def _filled(head: Tier, items: list[Interval], domain: tuple[float, float]) -> Tier:
    items.sort(key=lambda item: item.start)
    bare = () if head.points else (b.start for a, b in itertools.pairwise(items) if not (a.label or b.label))
    return Tier(
        head.name,
        tuple(item for item in items if head.points or item.label),
        head.points,
        start=None if head.start == domain[0] else head.start,
        end=None if head.end == domain[1] else head.end,
        boundaries=tuple(bare),
    )
