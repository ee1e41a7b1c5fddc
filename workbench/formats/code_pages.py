"""Guessing the code page of text that is not Unicode."""

import codecs
import contextlib
import locale
import re

# Each with a weight for how often it is met, which decides where a few short words cannot.
CODE_PAGES = {
    "cp1252": ("Western European", 1.2),
    "cp1250": ("Central European", 1.0),
    "cp1251": ("Cyrillic", 1.0),
    "cp1253": ("Greek", 1.0),
    "cp1254": ("Turkish", 1.0),
    "cp1255": ("Hebrew", 1.0),
    "cp1256": ("Arabic", 1.0),
    "cp1257": ("Baltic", 1.0),
    "cp1258": ("Vietnamese", 0.7),
    "cp874": ("Thai", 0.8),
    "gb18030": ("Simplified Chinese", 1.3),
    "big5hkscs": ("Traditional Chinese", 1.0),
    "cp932": ("Japanese", 1.0),
    "cp949": ("Korean", 1.0),
    "euc_jis_2004": ("Japanese, Unix", 0.7),
    "iso8859-2": ("Central European, Unix", 0.95),
    "koi8-r": ("Cyrillic, Unix", 0.7),
    "cp866": ("Cyrillic, DOS", 0.7),
    "cp850": ("Western European, DOS", 0.7),
    "mac-roman": ("Western European, Mac", 0.8),
}

_SYSTEM_WEIGHT = 2.0
_PRAAT_WEIGHT = 4.0  # Praat saves in Latin-1 whatever fits it
_SUPERSETS = {"gbk": "gb18030", "gb2312": "gb18030", "cp950": "big5hkscs", "big5": "big5hkscs"}
_MOST_WORDS = 2000
# The second byte of an East Asian character may be any of "@" to "~".
_WORD = re.compile(rb"[@-~\x80-\xff]+")


def foreign_words(data: bytes) -> list[bytes]:
    """The first words that are not plain ASCII. Headings and keywords would pass any text for English."""
    words: list[bytes] = []
    for match in _WORD.finditer(data):
        if not match[0].isascii():
            words.append(match[0][:200])
            if len(words) == _MOST_WORDS:
                break
    return words


def likely_code_pages(data: bytes) -> list[str]:
    """Those in which all of `data` is valid, the likeliest first."""
    import chardet

    words = foreign_words(data)
    found = chardet.detect_all(
        b"\n".join(words) + b"\n",  # spaces would favour the scripts that use them
        ignore_threshold=True,
        include_encodings=CODE_PAGES,
        compat_names=False,
    )
    scores = {guess["encoding"]: guess["confidence"] for guess in found}
    system = codecs.lookup(locale.getencoding()).name
    system = _SUPERSETS.get(system, system)
    weights = {name: weight for name, (_, weight) in CODE_PAGES.items()} | {system: _SYSTEM_WEIGHT}
    if b"ooTextFile" in data[:100]:
        weights["cp1252"] = _PRAAT_WEIGHT
    if all(len(word) == 1 for word in words):  # lone letters, such as æ and ø, fit any alphabet
        scores = dict.fromkeys(CODE_PAGES, 1.0)
    valid = []
    for name in CODE_PAGES:
        with contextlib.suppress(UnicodeDecodeError):
            data.decode(name)
            valid.append(name)
    return sorted(valid, key=lambda name: -scores.get(name, 0.0) * weights[name])
