"""Reading word, speaker and take from the names of a folder's recordings."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from workbench.errors import WordWarpError

Parts = tuple[str, ...]
"""The folders from the scanned one down to a file, then the file's name without its suffix."""


class Name(NamedTuple):
    word: str | None
    speaker: str = ""
    take: int | None = None


_NO_WORD = Name(None)
_COPY = re.compile(r"(.+?) ?\((\d{1,4})\)")
_WORD_SPEAKER_TAKE = re.compile(r"(.+)_([^_]+)_(?:take|rep|t|r)?(\d{1,5})", re.IGNORECASE)
_WORD_TAKE = re.compile(r"(.*[^\d _.-])[ _.-]*(\d{1,4})|(\d{1,2})[ _-](\d{1,3})")
_LAST_NUMBER = re.compile(r"(?<!\d)(\d{1,5})\D*$")
_PLAIN_WORD = re.compile(r"\d{1,3}|\D+|\D+\d\D+")
_DATE = re.compile(r"\d{6}|\d{4}[-_.]\d\d[-_.]\d\d")
# What recorders and people call a recording when they do not name it for its content.
_DEFAULT_NAME = re.compile(
    r"(new|my|neue|voice|audio|sound) (recording|memo|aufnahme|track|clip)"
    r"|rec|recordings?|untitled|unnamed|utt|wavs?|word[ _-]?list|spk|新录音",
    re.IGNORECASE,
)
_GENERIC = re.compile(
    _DEFAULT_NAME.pattern + "|audio|track|memo|take|session|sample|clip|interview|utterance|speaker|output"
    "|aufnahme|enregistrement|grabación|录音",
    re.IGNORECASE,
)
_COUNTER = re.compile(
    r"(rec|zoom|voice|audio|track|file|sound|mono|ste|tascam|img|vid|dr|ds|dm|ws|ls|mic|vn)[ _-]?\d{3,}",
    re.IGNORECASE,
)
_COLLECTION = re.compile(
    r"train(ing)?|test(ing|s)?|dev|eval|data|wavs?|audio|recordings|clips", re.IGNORECASE
)
_FIELDS = {"word": "[^/]+?", "speaker": "[^/]+?", "take": r"\d{1,9}"}


def name_files(files: Sequence[Parts]) -> list[Name]:
    """Choose the layout that fits most files at each depth, and read each name by it."""
    names: dict[Parts, Name] = {}
    for depth in set(map(len, files)):
        level = [parts for parts in files if len(parts) == depth]
        names.update(zip(level, _name_level(level), strict=True))
    return _without_generic([names[parts] for parts in files])


def _without_generic(names: list[Name]) -> list[Name]:
    """A name such as "memo" or "speaker" is a word only as a minor part of a vocabulary."""
    words = {name.word for name in names if name.word is not None}
    generic = {word for word in words if _GENERIC.fullmatch(word)}
    if 3 * len(generic) < len(words):
        generic = {word for word in generic if _DEFAULT_NAME.fullmatch(word)}
    return [_NO_WORD if name.word in generic else name for name in names]


def _name_level(files: list[Parts]) -> list[Name]:
    by_stem = _name_stems([parts[-1] for parts in files])
    if len(files[0]) == 1:
        return by_stem
    if _stems_hold_words(files, by_stem):
        return [
            name._replace(speaker=name.speaker or _speaker(parts[:-1]))
            for parts, name in zip(files, by_stem, strict=True)
        ]
    return [_name_by_folder(parts) for parts in files]


def _name_stems(stems: list[str]) -> list[Name]:
    full = [_word_speaker_take(stem) for stem in stems]
    named = [name for name in full if name.word is not None]
    # In "turn_on_1, turn_off_1, stop_1" the middle parts are not speakers.
    shared = len({n.word for n in named}) < len({(n.word, n.speaker) for n in named})
    broad = max(Counter(s for _, s in {(n.word, n.speaker) for n in named}).values(), default=0) > 1
    short = [_word_take(stem) for stem in stems]
    others = sum(f.word is None and s.word is not None for f, s in zip(full, short, strict=True))
    if named and (not others or (len(named) > 2 * others and (shared or broad))):
        return [f if f.word is not None else _NO_WORD for f in full]
    return (
        short if 2 * sum(name.word is not None for name in short) >= len(stems) else [_NO_WORD] * len(stems)
    )


def _word_speaker_take(stem: str) -> Name:
    copy = _COPY.fullmatch(stem)
    match = _WORD_SPEAKER_TAKE.fullmatch(copy[1] if copy else stem)
    if not match or _DATE.search(stem) or _COUNTER.match(stem):
        return _NO_WORD
    return Name(match[1], match[2], int(match[3]))


def _word_take(stem: str) -> Name:
    if _COUNTER.match(stem):
        return _NO_WORD
    word, take = stem, None
    if match := _COPY.fullmatch(stem) or _WORD_TAKE.fullmatch(stem):
        word, number = (group for group in match.groups() if group is not None)
        word, take = re.sub(r"[ _-]take$", "", word, flags=re.IGNORECASE), int(number)
    return Name(word, "", take) if _is_word(word) else _NO_WORD


def _is_word(text: str) -> bool:
    """Not a counter, a date or a transcript such as "three-four-add"."""
    if not _PLAIN_WORD.fullmatch(text) or re.fullmatch(r"0\d\d", text):
        return False
    return text.count("-") < 2 and len(re.split(r"[ _-]+", text)) <= 4


def _stems_hold_words(files: list[Parts], names: list[Name]) -> bool:
    """Whether the innermost folders are speakers ("anna/yes1") and not words ("yes/anna1")."""
    if all(_COLLECTION.fullmatch(parts[-2]) for parts in files):
        return True
    pairs = [(parts[-2], name) for parts, name in zip(files, names, strict=True) if name.word is not None]
    if 2 * len(pairs) <= len(files) or 2 * sum(folder == name.word for folder, name in pairs) > len(pairs):
        return False
    if 2 * sum(folder == name.speaker for folder, name in pairs) > len(pairs):
        return True
    if len({folder for folder, _ in pairs}) == 1 and len({n.word for _, n in pairs if n.speaker}) > 1:
        return True
    return all(re.fullmatch(r"(speaker|spk|subject|talker|session)[ _-]?\w+", f, re.I) for f, _ in pairs)


def _name_by_folder(parts: Parts) -> Name:
    *outer, word, stem = parts
    full = _word_speaker_take(stem)
    if full.word == word and _speaker(outer) in ("", full.speaker):
        return full
    number = _LAST_NUMBER.search(stem)
    named = not _DATE.search(word) and not word.startswith("_")
    return Name(word, _speaker(outer), int(number[1]) if number else None) if named else _NO_WORD


def _speaker(folders: Sequence[str]) -> str:
    return next((name for name in reversed(folders) if not _COLLECTION.fullmatch(name)), "")


def compile_pattern(pattern: str) -> Callable[[Parts], Name]:
    """A reader for names like "{speaker}-{word}-{take}" or "{speaker}/*_{word}", without the suffix."""
    pieces, seen = [], set()
    for index, piece in enumerate(re.split(r"(\{[^{}]*\}|\*+)", pattern.replace("\\", "/"))):
        field = piece[1:-1]
        if index % 2 == 0:
            if "{" in piece or "}" in piece:
                raise WordWarpError(f"the pattern {pattern!r} has an unmatched brace")
            pieces.append(re.escape(piece))
        elif piece.startswith("*"):
            pieces.append("[^/]*?")
        elif field not in _FIELDS:
            raise WordWarpError(f"the pattern has {piece}; it may use {{word}}, {{speaker}}, {{take}} and *")
        else:
            pieces.append(f"(?P={field})" if field in seen else f"(?P<{field}>{_FIELDS[field]})")
            seen.add(field)
    if not seen:
        raise WordWarpError(f"the pattern {pattern!r} needs {{word}}, {{speaker}} or {{take}}")
    expression = re.compile("(?:.*/)?" + "".join(pieces), re.IGNORECASE)

    def read(parts: Parts) -> Name:
        match = expression.fullmatch("/".join(parts))
        found = match.groupdict() if match else {}
        return Name(
            found.get("word"), found.get("speaker", ""), int(found["take"]) if "take" in found else None
        )

    return read


def natural_key(text: str) -> tuple[str | int, ...]:
    """Sorts "take 2" before "take 10"."""
    pieces = re.split(r"(\d+)", text.casefold())
    return tuple(int(piece) if index % 2 else piece for index, piece in enumerate(pieces))
