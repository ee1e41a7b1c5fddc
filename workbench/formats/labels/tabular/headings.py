"""What the heading of a column says about it."""

import re
import unicodedata
from typing import NamedTuple


class Heading(NamedTuple):
    role: str
    rank: int
    """Of several columns for one role, the lowest is the likeliest."""
    unit: str | None
    exact: bool
    """False where other words stand beside the known one, as in "vowel start"."""


# The likeliest heading first. Accents, case, units and words like "time" are dropped before the look-up.
_HEADINGS = {
    "start": "start begin beginning onset tmin xmin t1 from beg beginn anfang startzeit von debut inicio"
    " comienzo inizio poczatek zacatek начало 开始 起始 起点 開始 시작",
    "end": "end stop offset tmax xmax t2 to finish ende endzeit bis fin final fim fine einde eind slut koniec"
    " konec конец окончание 结束 终点 結束 終了 종료 끝",
    "duration": "duration dur length dauer lange duree duracion duracao durata duur длительность 时长 持续"
    " 時長 長さ 길이",
    "label": "label word text annotation transcription transcript token phone phoneme wort mot palabra"
    " palavra parola woord slowo slovo etiquette etiqueta labels words name слово метка текст 标签 词 单词"
    " 词语 文本 単語 ラベル 단어",
    "tier": "tier tiername layer track",
    "file": "file filename audiofile soundfile wavfile recording path filepath audiopath audio wav beginfile"
    " beginpath fileid recordingid recordingname wavpath wavname basename datei fichier archivo файл 文件",
    "speaker": "speaker participant talker sprecher locuteur hablante",
    # The rest are particular to Raven and to Adobe Audition.
    "selection": "selection",
    "view": "view",
    "file offset": "fileoffset",
    "time format": "format",
}
_UNITS = {
    "ms": {"ms", "msec", "millis", "millisecond", "milliseconds", "мс", "毫秒"},
    "samples": {"sample", "samples", "samp"},
    "s": {"s", "sec", "secs", "second", "seconds", "с", "сек", "秒"},
}
_OTHER_UNITS = {"min", "mins", "minute", "minutes", "h", "hours", "frame", "frames", "us", "μs", "ns", "hz"}
_FILLERS = {"time", "in", "t", "de", "temps", "tiempo", "время"}.union(_OTHER_UNITS, *_UNITS.values())
_TIME_SUFFIX = re.compile("(time|zeit|tijd|时间|時間|時刻|시간)$")
# ELAN and others spell out the layout of a time, as in "Begin Time - ss.msec".
_CLOCK_LAYOUT = re.compile(r"(hh?:)?(mm:)?ss\.\w+|hh?:mm:ss")
_UNAMBIGUOUS = {"start", "begin", "onset", "end", "offset", "duration", "dur"}


def _plain(text: str) -> str:
    letters = (c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    return unicodedata.normalize("NFC", "".join(letters))  # Korean syllables are put together again


_ROLES = {
    word: (role, rank) for role, words in _HEADINGS.items() for rank, word in enumerate(_plain(words).split())
}


def read_heading(cell: str) -> Heading | None:
    """Understands such headings as "Begin Time (ms)", "startSample" and "vowel_onset"."""
    text, clocks = _CLOCK_LAYOUT.subn(" ", _plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell[:80])))
    words = re.findall(r"[^\W_]+", text)
    core = [word for word in words if word not in _FILLERS]
    name, exact = _TIME_SUFFIX.sub("", "".join(core)), True
    if name not in _ROLES and len(core) == 2 and core[0] in ("word", "label", "segment"):
        name = core[1]
    if name not in _ROLES and len(known := _UNAMBIGUOUS.intersection(core)) == 1 and len(core) <= 3:
        name, exact = known.pop(), False
    if name not in _ROLES:
        return None
    role, rank = _ROLES[name]
    if other := _OTHER_UNITS.intersection(words):
        return Heading(role, 2 * len(_ROLES), min(other), exact)
    unit = next(
        (unit for unit, names in _UNITS.items() if names.intersection(words)), "s" if clocks else None
    )
    return Heading(role, rank if exact else len(_ROLES), unit, exact)
