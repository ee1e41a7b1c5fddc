"""Folders whose names can be read in two ways, such as anna/yes.wav and yes/anna.wav."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from workbench.formats.guesses import Guess, report
from workbench.formats.naming import Name, Parts, compile_pattern, name_files
from workbench.formats.text import quoted

_USUAL = ""
_PATTERNS = (
    "{word}/*",
    "{speaker}/{word}",
    "{speaker}/{word}{take}",
    "{speaker}/{word}/*",
    "{word}/{speaker}",
    "{word}_{speaker}_{take}",
    "{speaker}_{word}_{take}",
    "{word}",
)
_SPEAKER_CODE = re.compile(
    r"([psfm]|pp|vp|id|sp|spk|spkr|speaker|sub|subj|subject|talker|participant)[ _-]?\d+[a-z]?"
    r"|[a-z]{1,3}0\d+",
    re.IGNORECASE,
)
_TWO_FIELDS = re.compile(r"([^\W_]+)([_-])([^\W_]+)(\2\d{1,5})?")
# Small vocabularies nearly always have some of these, and no speaker is called by them.
_COMMON_WORDS = re.compile(
    r"zero|one|two|three|four|five|six|seven|eight|nine|ten|yes|no|stop"
    r"|eins|zwei|drei|vier|ja|nein|un|deux|trois|quatre|oui|non|uno|dos|tres|cuatro|один|два|три|да|нет"
    r"|[一二三四五]|heed|hid|head|had|hod|hood",
    re.IGNORECASE,
)


class _Rival(NamedTuple):
    """Another reading of the names than the usual one."""

    pattern: str
    likelier: bool


def settle_layout(files: Sequence[Parts], usual: list[Name], pattern: str | None) -> list[Name]:
    """The names by the user's pattern; else the `usual` ones, unless another layout is likelier.

    The layout is reported, as a doubt where another would fit.
    """
    if not files:
        return []
    rival = _folders_as_speakers(files, usual) or _fields_swapped(files, usual)
    if pattern:
        names = list(map(compile_pattern(pattern), files))
    elif rival and rival.likelier:
        read = compile_pattern(rival.pattern)
        names = [
            new if old.word and (new := read(f)).word else old for f, old in zip(files, usual, strict=True)
        ]
    else:
        names = usual
    chosen = pattern or (rival.pattern if rival and rival.likelier else _USUAL)
    example = next((n for n, name in enumerate(names) if name.word is not None), 0)
    choices = {} if rival and rival.likelier else {_USUAL: f"As usual: {_described(usual[example])}"}
    for other in (*filter(None, [chosen, rival and rival.pattern]), *_PATTERNS):
        if (name := compile_pattern(other)(files[example])).word or other == chosen:
            choices[other] = f"{other}: {_described(name)}"
    if not pattern:
        remark = f"{quoted('/'.join(files[example]))} was read as {_described(names[example])}"
        report(Guess("pattern", chosen, choices, remark, sure=rival is None))
    else:
        unread = names.count(Name(None))
        remark = f"the pattern does not fit {unread} of its {len(files)} recordings"
        report(Guess("pattern", chosen, choices, remark, sure=not unread))
    return names


def _described(name: Name) -> str:
    word = "no word" if name.word is None else f"the word {quoted(name.word)}"
    return f"{word} by {quoted(name.speaker)}" if name.speaker else word


def _look_like_speakers(names: Collection[str], words: Collection[str]) -> bool:
    if all(map(_SPEAKER_CODE.fullmatch, names)):
        return not any(map(_SPEAKER_CODE.fullmatch, words))
    return sum(bool(_COMMON_WORDS.fullmatch(w)) for w in words) > 1 and not any(
        map(_COMMON_WORDS.fullmatch, names)
    )


def _folders_as_speakers(files: Sequence[Parts], usual: list[Name]) -> _Rival | None:
    inside = [parts for parts, name in zip(files, usual, strict=True) if parts[-2:-1] == (name.word,)]
    if 2 * len(inside) <= len(files):
        return None
    stems = name_files([parts[-1:] for parts in inside])
    pairs = [(p[-2], s.word) for p, s in zip(inside, stems, strict=True) if s.word and p[-2] not in p[-1]]
    folders, words = {folder for folder, _ in pairs}, {word for _, word in pairs}
    if 2 * len(pairs) <= len(inside) or any(stem.speaker for stem in stems):
        return None
    likelier = _look_like_speakers(folders, words) and not all(map(str.isdecimal, words))
    recurring = len(set(pairs)) > len(words) or len(folders) == 1
    wordy = (
        len(words) > 1 and not all(map(str.isdecimal, words)) and not any(map(_SPEAKER_CODE.fullmatch, words))
    )
    if likelier or (recurring and wordy and len(inside[0]) == 2 and not _look_like_speakers(words, folders)):
        numbered = 2 * sum(stem.take is not None for stem in stems) > len(stems)
        return _Rival("{speaker}/{word}{take}" if numbered else "{speaker}/{word}", likelier)
    return None


def _fields_swapped(files: Sequence[Parts], usual: list[Name]) -> _Rival | None:
    """For names such as anna_yes_1, or yes-anna, in which two fields each recur with several of the other."""
    matches = [
        match
        for parts, name in zip(files, usual, strict=True)
        if parts[-2:-1] != (name.word,) and (match := _TWO_FIELDS.fullmatch(parts[-1]))
        if not match[3].isdecimal() or match[4]
    ]
    if 2 * len(matches) <= len(files):
        return None
    pairs = {(match[1], match[3]) for match in matches}
    firsts, seconds = {first for first, _ in pairs}, {second for _, second in pairs}
    joint, take = matches[0][2], f"{matches[0][2]}{{take}}" if matches[0][4] else ""
    if _look_like_speakers(firsts, seconds) and (joint + take == "__{take}" or len(firsts) > 1):
        return _Rival(f"{{speaker}}{joint}{{word}}{take}", likelier=len(pairs) > len(seconds) or bool(take))
    if (
        joint + take != "__{take}"
        and len(pairs) > max(len(firsts), len(seconds))
        and any(n.word for n in usual)
    ):
        return _Rival(f"{{word}}{joint}{{speaker}}{take}", _look_like_speakers(seconds, firsts))
    return None
