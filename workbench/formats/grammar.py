"""The grammar file of the connected-word decoders: which words may follow which.

    # Any word on the left may be followed by any on the right.
    <start>      -> call "hang up"
    call         -> home : 0.8
    call         -> office : 0.2
    home office "hang up" -> <end>

`<any>` stands for every word of the vocabulary. A pair that no line names is forbidden, and a later line
overrides an earlier one.
"""

import codecs
import difflib
import math
import re
import unicodedata
from collections.abc import Iterable
from itertools import product
from pathlib import Path

from dtw.connected import Grammar
from workbench.errors import FileError

Pairs = dict[tuple[str | None, str | None], float]

_TOKEN = re.compile(r'\s*(#.*|"[^"]*"|->|:|(?:(?!->)[^\s":#])+|")')
_LARGEST = 16_000_000


def read_grammar(path: Path | str, vocabulary: Iterable[str]) -> Pairs:
    """The probability of each allowed (word, next word), as `Grammar.bigram` takes them."""
    words = {unicodedata.normalize("NFC", word): word for word in vocabulary}
    pairs: Pairs = {}
    for number, line in enumerate(re.split(r"\r\n?|\n", _text(path)), start=1):
        try:
            pairs |= _rule([token for token in _TOKEN.findall(line) if token[0] != "#"], words)
        except ValueError as error:
            raise FileError(path, f"line {number}: {error}") from None
    if not pairs:
        raise FileError(path, "it has no rules; a rule looks like `one two -> three four`")
    if not _has_a_string(Grammar.bigram(pairs)):
        raise FileError(path, "its rules lead through no words from <start> to <end>")
    return pairs


def _text(path: Path | str) -> str:
    try:
        with Path(path).expanduser().open("rb") as file:
            data = file.read(_LARGEST + 1)
    except OSError as error:
        raise FileError(path, error) from error
    except (ValueError, RuntimeError):
        raise FileError(path, "this is not a usable file name") from None
    if len(data) > _LARGEST:
        raise FileError(path, "it is too large to be a grammar")
    encoding = "utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    try:
        return unicodedata.normalize("NFC", data.decode(encoding))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise FileError(path, f"line {line}: this is not UTF-8 text") from None


def _rule(tokens: list[str], words: dict[str, str]) -> Pairs:
    if not tokens:
        return {}
    if '"' in tokens:
        raise ValueError("a quotation mark is not closed")
    probability = 1.0
    if ":" in tokens:
        colon = tokens.index(":")
        tokens, probability = tokens[:colon], _probability(" ".join(tokens[colon + 1 :]))
    if tokens.count("->") != 1 or "->" in (tokens[0], tokens[-1]):
        raise ValueError("a rule has words on both sides of one arrow, as in `one two -> three`")
    arrow = tokens.index("->")
    before, after = _side(tokens[:arrow], "<start>", words), _side(tokens[arrow + 1 :], "<end>", words)
    return dict.fromkeys(product(before, after), probability)


def _probability(text: str) -> float:
    try:
        probability = float(text)
    except ValueError:
        probability = math.nan
    if not 0 <= probability <= 1:
        raise ValueError(f"after the colon comes a probability from 0 to 1, not {text[:40]!r}")
    return probability


def _side(tokens: list[str], edge: str, words: dict[str, str]) -> list[str | None]:
    side: list[str | None] = []
    for token in tokens:
        if token == edge:
            side.append(None)
        elif token in ("<start>", "<end>"):
            raise ValueError("<start> goes on the left of the arrow, and <end> on the right")
        elif token == "<any>":
            side += words.values()
        elif (word := token.strip('"')) in words:
            side.append(words[word])
        else:
            near = difflib.get_close_matches(word, words, n=1)
            raise ValueError(
                f"there is no reference for {word[:40]!r}" + (f"; did you mean {near[0]!r}?" if near else "")
            )
    return side


def _has_a_string(grammar: Grammar) -> bool:
    reached: set[int] = set()
    frontier = {grammar.start}
    while frontier:
        frontier = {arc.target for arc in grammar.arcs if arc.source in frontier} - reached
        reached |= frontier
    return any(math.isfinite(grammar.final[state]) for state in reached)
