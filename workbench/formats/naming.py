"""Reading word, speaker and take from the names of a folder's recordings."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from workbench.errors import WordWarpError
from workbench.formats.files import readable

Parts = tuple[str, ...]
"""The folders from the scanned one down to a file, then the file's name without its suffix."""


class Name(NamedTuple):
    word: str | None
    speaker: str = ""
    take: int | None = None


_NO_WORD = Name(None)
_COPY = re.compile(r"(.+?) ?\((\d{1,4})\)")
_WORD_SPEAKER_TAKE = re.compile(r"(.+)_([^_]+)_(?:take|rep|t|r)?(\d{1,5})", re.IGNORECASE)
_WORD_TAKE = re.compile(r"(.*[^\d _.-])[ _.-]*(\d{1,4})|(\d{1,2}|\D+\d)[ _-](\d{1,3})")
_LAST_NUMBER = re.compile(r"(?<!\d)(\d{1,5})\D*$")
_PLAIN_WORD = re.compile(r"\d{1,3}|\D+|\D+\d\D*")
_DATE = re.compile(r"(?<!\d)(19|20)\d\d([-_.]?)[01]\d\2[0-3]\d|^\d{6}")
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
_HASH = re.compile(r"(?=[a-f]*\d)[0-9a-f]{8,}(_|$)|.*_nohash_")
_COLLECTION = re.compile(
    r"train(ing)?|test(ing|s)?|dev|eval|data|wavs?|audio|recordings|clips", re.IGNORECASE
)
_FIELDS = {"word": "[^/]+?", "speaker": "[^/]+?", "take": r"\d{1,9}"}


def name_files(files: Sequence[Parts]) -> list[Name]:
    """Choose the layout that fits most files at each depth, and read each name by it."""
    names: dict[Parts, Name] = {}
    flat = 0
    for depth in sorted(set(map(len, files))):
        level = [parts for parts in files if len(parts) == depth]
        by_stem = _name_stems([parts[-1] for parts in level])
        if depth == 1:
            found = by_stem
            flat = sum(name.word is not None for name in found)
        elif flat > 2 * len(level) or _stems_hold_words(level, by_stem):
            found = [
                name._replace(speaker=name.speaker or speaker_of(parts[:-1]))
                for parts, name in zip(level, by_stem, strict=True)
            ]
        else:
            found = list(map(_name_by_folder, level))
        names.update(zip(level, found, strict=True))
    return _without_generic([names[parts] for parts in files])


def _without_generic(names: list[Name]) -> list[Name]:
    """A name such as "memo" or "speaker" is a word only as a minor part of a vocabulary."""
    words = {name.word for name in names if name.word is not None}
    generic = {word for word in words if _GENERIC.fullmatch(word)}
    if 3 * len(generic) < len(words):
        generic = {word for word in generic if _DEFAULT_NAME.fullmatch(word)}
    return [_NO_WORD if name.word in generic else name for name in names]


def _name_stems(stems: list[str]) -> list[Name]:
    full, short = list(map(_word_speaker_take, stems)), list(map(_word_take, stems))
    if _have_speakers(full, short):
        return full
    if any(re.fullmatch(r"0\d+", stem) for stem in stems):  # "09" shows that "10" is a counter too
        short = [_NO_WORD if stem.isdecimal() else name for stem, name in zip(stems, short, strict=True)]
    mostly_words = 2 * sum(name.word is not None for name in short) >= len(stems)
    return short if mostly_words else [_NO_WORD] * len(stems)


def _have_speakers(full: list[Name], short: list[Name]) -> bool:
    named = [name for name in full if name.word is not None]
    others = [s for f, s in zip(full, short, strict=True) if f.word is None and s.word is not None]
    numbered = sum(name.take is not None for name in others)
    if len(named) <= max(2 * numbered, len(others) - 1):
        return False
    # In "turn_on_1, turn_off_1, stop_1" the middle parts are not speakers: none has a second word.
    pairs = {(name.word, name.speaker) for name in named}
    return not numbered or len({speaker for _, speaker in pairs}) < len(pairs)


def _word_speaker_take(stem: str) -> Name:
    if _HASH.match(stem):
        return _NO_WORD
    copy = _COPY.fullmatch(stem)
    match = _WORD_SPEAKER_TAKE.fullmatch(copy[1] if copy else stem)
    if not match or match[1].count("_") > 3 or _DATE.search(stem) or _COUNTER.match(match[1]):
        return _NO_WORD
    return Name(match[1], match[2], int(match[3]))


def _word_take(stem: str) -> Name:
    if _COUNTER.match(stem) or _HASH.match(stem):
        return _NO_WORD
    word, take = stem, None
    if match := _COPY.fullmatch(stem) or _WORD_TAKE.fullmatch(stem):
        word, number = (group for group in match.groups() if group is not None)
        word, take = re.sub(r"[ _-]take$", "", word, flags=re.IGNORECASE), int(number)
    return Name(word, "", take) if _is_word(word) else _NO_WORD


def _is_word(text: str) -> bool:
    """Not a counter, a date or a transcript such as "three-four-add"."""
    if not _PLAIN_WORD.fullmatch(text):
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
    spoken = {name.word for _, name in pairs if name.speaker and not _GENERIC.fullmatch(name.speaker)}
    if len({parts[-2] for parts in files}) == 1 and len(spoken) > 1:
        return True
    return all(re.fullmatch(r"(speaker|spk|subject|talker|session)[ _-]?\w+", f, re.I) for f, _ in pairs)


def _name_by_folder(parts: Parts) -> Name:
    *outer, word, stem = parts
    full = _word_speaker_take(stem)
    if full.word == word and speaker_of(outer) in ("", full.speaker):
        return full
    number = _LAST_NUMBER.search(stem)
    named = not _DATE.search(word) and not word.startswith("_")
    return Name(word, speaker_of(outer), int(number[1]) if number else None) if named else _NO_WORD


def speaker_of(folders: Sequence[str]) -> str:
    """The innermost folder that is not just a part of a corpus, such as "train" or "wav"."""
    return next((name for name in reversed(folders) if not _COLLECTION.fullmatch(name)), "")


def compile_pattern(pattern: str) -> Callable[[Parts], Name]:
    """A reader for names like "{speaker}-{word}-{take}" or "{speaker}/*_{word}", without the suffix."""
    pieces, seen = [], set()
    for index, piece in enumerate(re.split(r"(\{[^{}]*\}|\*+)", readable(pattern).replace("\\", "/"))):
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
            if field == "take" and index > 1 and not pieces[-1]:
                pieces.append("[ _.-]*")  # "{word}{take}" fits yes_1 as it does yes1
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
