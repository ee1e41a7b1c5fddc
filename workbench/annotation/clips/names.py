"""The file name of each word's clip, from a template such as "{speaker}/{word}_{repetition}"."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from workbench.errors import WordWarpError
from workbench.formats.clips import MOST_SUBFOLDERS
from workbench.project import Recording, Take
from workbench.project.short_names import short_names
from workbench.project.tiers import word_names

_FIELDS = {
    "word": "the word's name",
    "speaker": "the recording's speaker",
    "recording": "the recording's name, with its folder if another has that name",
    "repetition": "1 for the word's first take in the recording, 2 for its second",
    "take": "counts the speaker's takes of the word, from 0",
    "number": "the word's place in the recording",
    "start": "where the word starts, in milliseconds",
}

_FIELD = re.compile(r"\{([^{}]*)\}")
_SEPARATORS = " _-."


class NamedTake(NamedTuple):
    take: Take
    number: int | None
    """Among the speaker's takes of the word."""
    parts: tuple[str, ...]
    """The subfolders, then the name without a suffix; not yet made safe or unique."""


def name_clips(recordings: Sequence[Recording], template: str | None = None) -> list[NamedTake]:
    """Every word with its name. Without a template: "word", or "word_speaker_take" if there is a speaker."""
    pieces = None if template is None else _parse(template, list(fields_of(recordings)))
    return [
        NamedTake(
            take,
            int(fields["take"]) if take.label else None,
            (_plain_name(take, fields),) if pieces is None else _filled(pieces, fields),
        )
        for take, fields in _fields(recordings)
    ]


def fields_of(recordings: Sequence[Recording]) -> dict[str, str]:
    """What a template may use, with the meaning of each."""
    headings = (heading for r in recordings for word in r.words for heading, _ in word.columns)
    return _FIELDS | dict.fromkeys(map(_column_field, headings), "a column of the word list")


def _column_field(heading: str) -> str:
    return f"list {heading}" if heading.casefold() in _FIELDS else heading


def suggested_template(recordings: Sequence[Recording]) -> str:
    """The simplest template that gives every clip a name of its own."""
    by_speaker = ["{word}_{speaker}_{take}"] if all(recording.speaker for recording in recordings) else []
    if len(recordings) == 1:
        candidates = [*by_speaker, "{word}", "{word}_{repetition}"]
    elif all(len(recording.words) <= 1 for recording in recordings):
        candidates = [*by_speaker, "{word}_{take}"]
    else:
        candidates = [*by_speaker, "{word}_{recording}", "{word}_{recording}_{repetition}"]
    for template in candidates:
        names = [named.parts[0].casefold() for named in name_clips(recordings, template)]
        if len(set(names)) == len(names):
            return template
    return "{word}_{recording}_{number}"


def _fields(recordings: Sequence[Recording]) -> Iterator[tuple[Take, dict[str, str]]]:
    short = short_names(recordings, suffix=False)
    takes: Counter[tuple[str, str]] = Counter()
    for recording in recordings:
        repetitions: Counter[str] = Counter()
        width, alone = len(str(len(recording.words))), len(recording.words) == 1
        for number, (word, name) in enumerate(zip(recording.words, word_names(recording), strict=True), 1):
            counted = takes[name, recording.speaker]
            takes[name, recording.speaker] += 1
            repetitions[name] += 1
            own = {
                "word": name,
                "speaker": recording.speaker,
                "recording": short[recording.id].replace("/", "-"),
                "repetition": str(repetitions[name]),
                "take": str(recording.take if alone and recording.take is not None else counted),
                "number": f"{number:0{width}}",
                "start": str(round(1000 * word.start)),
            }
            columns = {_column_field(heading).casefold(): text for heading, text in word.columns}
            yield Take(recording, word), own | columns


def _plain_name(take: Take, fields: Mapping[str, str]) -> str:
    stem = take.recording.path.stem
    if not take.label:
        return stem if len(take.recording.words) == 1 else f"{stem}-{fields['word']}"
    return f"{take.label}_{take.speaker}_{fields['take']}" if take.speaker else take.label


def _parse(template: str, headings: Sequence[str]) -> list[list[str]]:
    """For each folder and for the name: text and fields by turns."""
    known = {heading.casefold() for heading in headings}
    template = re.sub(r"\.(wav|flac|aiff?)$", "", template.strip(), flags=re.IGNORECASE)
    parts = [_FIELD.split(part) for part in re.split(r"[/\\](?![^{}]*\})", template) if part]
    fields = [field for part in parts for field in part[1::2]]
    offered = ", ".join(f"{{{heading}}}" for heading in headings)
    if any(re.search("[{}]", text) for part in parts for text in part[::2]):
        raise WordWarpError(f"the name template {template!r} has an unmatched brace")
    if unknown := [field for field in fields if field.casefold() not in known]:
        raise WordWarpError(f"the name template has {{{unknown[0]}}}; it may use {offered}")
    if not fields:
        raise WordWarpError(f"the name template needs at least one of {offered}")
    if len(parts) > MOST_SUBFOLDERS + 1:
        raise WordWarpError(f"the name template may have {MOST_SUBFOLDERS} subfolders at most")
    return parts


def _filled(parts: list[list[str]], fields: Mapping[str, str]) -> tuple[str, ...]:
    """An empty field takes the separator beside it along, and an empty subfolder is left out."""
    filled = []
    for pieces in parts:
        text = pieces[0]
        for field, following in zip(pieces[1::2], pieces[2::2], strict=True):
            if value := fields.get(field.casefold()):
                text += value + following
            elif text:
                text = text.rstrip(_SEPARATORS) + following
            else:
                text = following.lstrip(_SEPARATORS)
        filled.append(text)
    return (*filter(None, filled[:-1]), filled[-1])
