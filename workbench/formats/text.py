"""Text files in whatever encoding an editor or spreadsheet saved them."""

import codecs
import contextlib
import locale
import re
from collections.abc import Iterator
from pathlib import Path

from workbench.errors import FileError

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
# Signs that another code page is being read as the Western one.
_NOT_WESTERN = re.compile(
    r"(?<![A-Za-zÀ-ÿ])[¡-ÿ]{3,}(?![A-Za-zÀ-ÿ])|[^\0-\x7f]{5,}"  # a word without a plain letter
    r"|[a-z][À-ÖØ-ÞŠŽŸŒ‡ˆ‰]|[a-z][¡-¬®-³µ¶¸-¿‚„†‹›][a-z]"  # a capital or symbol inside a word
    r"|[ƒ\x81\x8d\x8f\x90\x9d]"  # bytes that Western text does not use
)
_COMMENT = re.compile(r"#(?!N/A|N/D|NV\b|[A-Z]+(/0)?[!?]|#{3,}[,;\t]+\d)")
_WINDOWS_WESTERN = {code: bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(0x80, 0xA0)}


class TextError(ValueError):
    """A fault in a file's content. `blaming` adds the file's name."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause if line is None else f"line {line}: {cause}")


@contextlib.contextmanager
def blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except TextError as error:
        raise FileError(path, str(error)) from error


def quoted(text: str) -> str:
    """A piece of the user's file, fit for a one-line message."""
    return repr(text if len(text) <= 40 else text[:39] + "…")


def decode(data: bytes, encoding: str | None = None, *, assume_western: bool = False) -> str:
    """Text with "\\n" line ends. A byte-order mark outranks `encoding`.

    What is neither UTF-16 nor UTF-8 is read in the system's code page or else as Windows-1252 (which
    includes Latin-1), but refused if that gives nonsense, unless `assume_western`.
    """
    for signature, cause in _FOREIGN_FILES.items():
        if data.startswith(signature):
            raise TextError(cause)
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding) or _wide_encoding(
        data
    )
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError as error:
        raise TextError(f"there is no encoding named {encoding!r}") from error
    except UnicodeDecodeError as error:
        if encoding:
            line = data[: error.start].decode(encoding, "ignore").count("\n") + 1
            raise TextError(f"is not valid {encoding.upper()}", line) from error
        text = _legacy(data, assume_western)
    text = text.rstrip("\x1a\0")
    if "\0" in text:
        raise TextError("is not a text file")
    return normalise_lines(text)


def normalise_lines(text: str) -> str:
    return text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 without a mark shows by the zero halves of its digits, spaces and line ends."""
    head = data[:4096].rstrip(b"\0")
    even, odd = head[::2].count(0), head[1::2].count(0)
    if len(data) % 2 or b"\0\0\0" in head or max(even, odd) <= max(4 * min(even, odd), len(head) / 50):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _legacy(data: bytes, assume_western: bool) -> str:
    western = data.decode("latin-1").translate(_WINDOWS_WESTERN)
    if assume_western or "\0" in western:
        return western
    system = codecs.lookup(locale.getencoding()).name
    if system not in ("utf-8", "ascii", "cp1252"):
        with contextlib.suppress(UnicodeDecodeError):
            return data.decode(system)
    mixed = re.search("[ÂÃ][\xa0-\xbf]|â€", western)
    if odd := mixed or _NOT_WESTERN.search(western):
        line = normalise_lines(western[: odd.start()]).count("\n") + 1
        raise TextError("is neither UTF-8 nor Western European text; save the file as UTF-8", line)
    return western


def is_comment(text: str) -> bool:
    """Starts with "#", and is not a spreadsheet's error value such as #N/A."""
    return bool(_COMMENT.match(text))


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    """The stripped lines with their numbers, without blank lines and "#" comments."""
    for number, line in enumerate(text.split("\n"), 1):
        if (stripped := line.strip()) and not is_comment(stripped):
            yield number, stripped
