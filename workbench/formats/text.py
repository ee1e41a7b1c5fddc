"""Text files in whatever encoding an editor or spreadsheet saved them."""

import codecs
import contextlib
import dataclasses
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.code_pages import CODE_PAGES, foreign_words, likely_code_pages
from workbench.formats.files import name_key
from workbench.formats.guesses import NONE, Guess, collect_guesses, report

LARGEST_TEXT = 64 << 20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_FOREIGN_FILES = {
    b"PK\x03\x04": "is a workbook, document or archive; save it as CSV or plain text",
    b"\xd0\xcf\x11\xe0": "is an Excel or Word file; save it as CSV or plain text",
    b"{\\rtf": "is rich text; save it as plain text",
    b"%PDF-": "is a PDF file, not plain text",
}
_XML_ENCODING = re.compile(rb"""<\?xml[^>]{1,40}encoding=["']([\w-]{1,20})""")
_COMMENT = re.compile(r"#(?!N/A|N/D|NV\b|[A-Z]+(/0)?[!?]|#{3,}[,;\t]+\d)")
# Text in a code page is valid UTF-8 by chance only if it has hardly any letters beyond ASCII.
_SEVERAL_LETTERS = re.compile(rb"(?:[\0-\x7f]*+[\x80-\xff]){6}")


class TextError(ValueError):
    """A fault in a file's content. `reading_text` adds the file's name."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause if line is None else f"line {line}: {cause}")


@contextlib.contextmanager
def reading_text(path: Path) -> Iterator[None]:
    """Give the errors and guesses of the block the name of the file that it reads."""
    try:
        with collect_guesses() as guesses:
            yield
    except TextError as error:
        raise FileError(path, str(error)) from error
    except MemoryError as error:
        raise FileError(path, "is too large for this computer's free memory") from error
    finally:
        report(*(dataclasses.replace(guess, path=guess.path or path) for guess in guesses))


def quoted(text: str) -> str:
    """A piece of the user's file, fit for a one-line message."""
    return repr(text if len(text) <= 40 else text[:39] + "…")


def decode(data: bytes, encoding: str | None = None) -> str:
    """Text with "\\n" line ends. The code page of what is not Unicode is guessed, and the guess reported.

    A byte-order mark outranks `encoding`, as does text that is plainly UTF-8: one choice then serves a
    folder in which only some files are old.
    """
    for signature, cause in _FOREIGN_FILES.items():
        if data.startswith(signature):
            raise TextError(cause)
    if marked := next((name for mark, name in _MARKS if data.startswith(mark)), None):
        text = _decoded(data, marked)
    elif encoding and not (b"\0" not in data and _SEVERAL_LETTERS.match(data) and _is_utf8(data)):
        if not data.isascii():
            report(_encoding_guess(data, encoding, list(CODE_PAGES), sure=True))
        text = _decoded(data, encoding)
    elif (declared := _XML_ENCODING.match(data)) and not _is_utf8(data):
        text = _decoded(data, declared[1].decode())
    elif wide := _wide_encoding(data):
        text = _decoded(data, wide)
    else:
        text = data.decode() if _is_utf8(data) else _legacy(data)
    text = text.rstrip("\x1a\0")
    if "\0" in text:
        raise TextError("is not a text file")
    return normalise_lines(text)


def _decoded(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError as error:
        raise TextError(f"there is no encoding named {encoding!r}") from error
    except UnicodeError as error:
        line = data[: getattr(error, "start", 0)].count(b"\n") + 1
        raise TextError(f"is not valid {encoding.upper()}", line) from error


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def normalise_lines(text: str) -> str:
    return text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 without a mark shows by the zero halves of its digits, spaces and line ends."""
    head = data[:4096].rstrip(b"\0")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if len(data) % 2 or b"\0\0\0" in head or max(even, odd) <= max(4 * min(even, odd), len(head) / 50):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _legacy(data: bytes) -> str:
    if b"\0" in data.rstrip(b"\x1a\0"):
        raise TextError("is not a text file")
    words = foreign_words(data)
    # A lone character of two bytes is no evidence: a sixth of all Chinese ones are valid UTF-8.
    if 3 * sum(len(word) > 2 and _is_utf8(word) for word in words) > len(words):
        bad = next((n for n, line in enumerate(data.splitlines(), 1) if not _is_utf8(line)), None)
        raise TextError("mixes UTF-8 with another encoding; mend this line, or give --encoding", bad)
    names = likely_code_pages(data)
    report(_encoding_guess(data, names[0], names, sure=False))
    return data.decode(names[0])


def _encoding_guess(data: bytes, chosen: str, others: list[str], *, sure: bool) -> Guess:
    words = b" ".join(list(dict.fromkeys(foreign_words(data)))[:4])
    samples = {}
    for name in (chosen, *others):
        with contextlib.suppress(UnicodeError, LookupError):
            samples[name] = words.decode(name, "replace" if name == chosen else "strict")[:30]
    titles = {name: f"{CODE_PAGES[name][0]} ({name})" if name in CODE_PAGES else name for name in samples}
    choices = {name: f"{titles[name]}: {sample}" for name, sample in samples.items()}
    remark = f"is not UTF-8, and was read as {titles.get(chosen)}: {quoted(samples.get(chosen, ''))}"
    return Guess("encoding", chosen, choices, remark, sure)


def find_named(wanted: str, names: Sequence[str], kind: str) -> int:
    """The index of the sheet, tier or column that the user gave by name or by its number from 1."""
    if wanted in names:
        return names.index(wanted)
    if (key := name_key(wanted.strip())) in (keys := [name_key(name.strip()) for name in names]):
        return keys.index(key)
    if re.fullmatch("[0-9]{1,9}", wanted) and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    known = ", ".join(quoted(name) if name else str(n) for n, name in enumerate(names[:12], 1))
    raise TextError(f"has no {kind} {quoted(wanted)}" + (f"; it has {known}" if names else ""))


def choice_values(names: Sequence[str]) -> list[str]:
    """For each of `names`, what `find_named` takes back: the name, or its number if that is not unique."""
    counts = Counter(names)
    return [
        name if name not in ("", NONE) and counts[name] == 1 else str(n) for n, name in enumerate(names, 1)
    ]


def is_comment(text: str) -> bool:
    """Starts with "#", and is not a spreadsheet's error value such as #N/A."""
    return bool(_COMMENT.match(text))


def lines(text: str) -> Iterator[str]:
    """The lines with their ends, one at a time: a list of them all takes many times the text's memory."""
    return (match[0] for match in re.finditer(r".*\n|.+", text))


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    """The stripped lines with their numbers, without blank lines and "#" comments."""
    for number, line in enumerate(lines(text), 1):
        if (stripped := line.strip()) and not is_comment(stripped):
            yield number, stripped
