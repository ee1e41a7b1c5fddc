"""The project file: versioned JSON, written atomically, and read only if all of it makes sense."""

import json
import math
import os
from collections.abc import Callable
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, TypeVar

from workbench.errors import FileError, WordWarpError
from workbench.formats.audio import RawFormat
from workbench.formats.files import write_atomically
from workbench.formats.labels import labels_from_json, labels_to_json
from workbench.formats.labels.model import tier_from_json, tier_to_json
from workbench.formats.leftovers import remove_leftovers
from workbench.project.model import Columns, Content, LabelFile, Project, Proposal, Recording, Span, Word
from workbench.recipe import Recipe

SUFFIX = ".wordwarp"
FORMAT = "wordwarp-project"
VERSION = 2
LARGEST_FILE = 256 * 2**20

T = TypeVar("T")
Json = dict[str, Any]


def is_project_path(path: Path) -> bool:
    return path.suffix.lower() in (SUFFIX, ".json") and not path.is_dir()


def save_project(project: Project, path: Path) -> None:
    """Write the project, or raise `FileError` and leave what was there."""
    remove_leftovers(path.absolute().parent)
    write_atomically(path, Encoder(path.absolute().parent).encode(project))


def load_project(path: Path) -> Project:
    return load_with_header(path)[0]


def load_with_header(path: Path) -> tuple[Project, Json]:
    """The project, and the JSON object that it was read from."""
    content = _read_json(path)
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise FileError(path, "not a WordWarp project")
    try:
        version = _field(content, "version", int)
        if version > VERSION:
            raise FileError(
                path, f"saved by a newer WordWarp (format {version}; this one reads {VERSION}): upgrade it"
            )
        if version < 1:
            raise ValueError(f"there is no format {version}")
        recipe = Recipe.from_dict(_field(content, "recipe", dict))
        folder = path.absolute().parent.resolve()
        recordings = []
        for number, entry in enumerate(_field(content, "recordings", list), 1):
            try:
                recording = _recording(entry, folder, recipe)
                recordings.append(_from_format_1(recording) if version == 1 else recording)
            except (ValueError, TypeError, KeyError, OverflowError, WordWarpError) as error:
                raise ValueError(f"recording {number}: {error}") from error
    except FileError:
        raise
    except (ValueError, AttributeError, WordWarpError) as error:
        raise FileError(path, f"damaged project: {error}") from error
    remove_leftovers(folder)
    return Project(tuple(recordings), recipe), content


class Encoder:
    """Writes one word a line, and remembers the text of recordings that have not changed."""

    def __init__(self, folder: Path | None) -> None:
        """Paths are written relative to `folder`, or with None in full."""
        self._folder = folder
        self._texts: dict[int, tuple[Recording, bool, str]] = {}

    def encode(self, project: Project, **header: object) -> bytes:
        head = {"format": FORMAT, "version": VERSION, **header, "recipe": project.recipe.to_dict()}
        recordings = ",\n".join(self._text(r, project.recipe) for r in project.recordings)
        opening = json.dumps(head, indent=1, ensure_ascii=False).removesuffix("\n}")
        text = f'{opening},\n "recordings": [\n{recordings}\n ]\n}}\n'
        # A file name that is not valid Unicode becomes a JSON escape, and reads back the same.
        return text.encode("utf-8", "backslashreplace")

    def _text(self, recording: Recording, recipe: Recipe) -> str:
        detected = recording.detected_with == recipe.endpoints
        known = self._texts.get(recording.id)
        if known is None or known[0] is not recording or known[1] != detected:
            head = _line(_recording_json(recording, self._stored_path, detected))
            words = ",".join(f"\n   {_line(_word_json(word))}" for word in recording.words)
            known = self._texts[recording.id] = (recording, detected, f'  {head[:-1]}, "words": [{words}]}}')
        return known[2]

    def _stored_path(self, path: Path) -> str:
        if self._folder is not None:
            try:
                # Resolved, because ".." out of a linked folder does not lead to the link's parent.
                file = path.parent.resolve() / path.name
                return Path(os.path.relpath(file, self._folder.resolve())).as_posix()
            except ValueError:
                pass  # on another Windows drive
        return path.as_posix()


def _line(value: Json) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)


def _present(**fields: object) -> Json:
    absent = (None, "", ())
    return {key: value for key, value in fields.items() if value is not False and value not in absent}


def _word_json(word: Word) -> Json:
    fields = _present(
        start=word.start,
        end=word.end,
        label=word.label,
        automatic=word.automatic,
        start_by_hand=word.start_by_hand,
        end_by_hand=word.end_by_hand,
        checked=word.checked,
        reference=word.reference,
        exclusions=word.exclusions,
        imported=word.imported,
        columns=word.columns,
    )
    return fields if word.boundaries is None else {**fields, "boundaries": word.boundaries}


def _recording_json(recording: Recording, stored: Callable[[Path], str], detected: bool) -> Json:
    return _present(
        path=stored(recording.path),
        content=recording.content.value,
        speaker=recording.speaker,
        take=recording.take,
        channel=recording.channel,
        raw=recording.raw and asdict(recording.raw),
        duration=recording.duration,
        fingerprint=recording.fingerprint,
        detected=detected,
        dismissed=recording.dismissed,
        spare_names=recording.spare_names,
        spare_columns=recording.spare_columns,
        tier_name=recording.tier_name,
        tier_position=recording.tier_position or None,
        other_tiers=recording.other_tiers and labels_to_json(recording.other_tiers),
        between_words=recording.between_words and tier_to_json(recording.between_words),
        label_files=tuple(_label_file_json(file, stored(file.path)) for file in recording.label_files),
        hidden_tiers=recording.hidden_tiers,
        proposals=recording.proposals,
    )


def _label_file_json(file: LabelFile, path: str) -> Json:
    return _present(
        path=path,
        choices=dict(file.choices) or None,
        held=labels_to_json(file.held),
        replaced=tuple(map(tier_to_json, file.replaced)),
        generated=tuple(map(tier_to_json, file.generated)),
    )


def _read_json(path: Path) -> object:
    try:
        if path.stat().st_size > LARGEST_FILE:
            raise FileError(path, f"larger than the {LARGEST_FILE >> 20} MB that a project may be")
        return json.loads(path.read_bytes())
    except OSError as error:
        raise FileError(path, error) from error
    except json.JSONDecodeError as error:
        raise FileError(path, f"damaged project: invalid JSON at line {error.lineno}") from error
    except (ValueError, RecursionError) as error:
        raise FileError(path, "damaged project: not JSON text") from error


def _optional(entry: object, key: str, kind: type[T]) -> T | None:
    if not isinstance(entry, dict):
        raise ValueError("an entry is not a JSON object")
    value = entry.get(key)
    if value is not None and type(value) is not kind:
        raise ValueError(f'"{key}" has the wrong type')
    return value


def _field(entry: object, key: str, kind: type[T]) -> T:
    value = _optional(entry, key, kind)
    if value is None:
        raise ValueError(f'"{key}" is missing')
    return value


def _time(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise ValueError(f"{value!r} is not a time")
    return float(value)


def _span(pair: object) -> Span:
    if not isinstance(pair, list) or len(pair) != 2 or _time(pair[0]) > _time(pair[1]):
        raise ValueError(f"{pair!r} is not a start and an end")
    return _time(pair[0]), _time(pair[1])


def _name(value: object) -> str:
    if not isinstance(value, str):
        raise ValueError(f"{value!r} is not a name")
    return value


def _columns(pairs: object) -> Columns:
    if not isinstance(pairs, list) or not all(isinstance(pair, list) and len(pair) == 2 for pair in pairs):
        raise ValueError(f"{pairs!r} is not a list of headings and texts")
    return tuple((_name(heading), _name(text)) for heading, text in pairs)


def _path(entry: Json, folder: Path) -> Path:
    return Path(os.path.normpath(folder / _field(entry, "path", str)))


def _word(entry: Json) -> Word:
    imported = _optional(entry, "imported", list)
    automatic, boundaries = _optional(entry, "automatic", list), _optional(entry, "boundaries", list)
    return Word(
        *_span([entry.get("start"), entry.get("end")]),
        label=_optional(entry, "label", str) or "",
        automatic=None if automatic is None else _span(automatic),
        start_by_hand=bool(_optional(entry, "start_by_hand", bool)),
        end_by_hand=bool(_optional(entry, "end_by_hand", bool)),
        checked=bool(_optional(entry, "checked", bool)),
        reference=bool(_optional(entry, "reference", bool)),
        exclusions=tuple(sorted(map(_span, _optional(entry, "exclusions", list) or ()))),
        boundaries=None if boundaries is None else tuple(sorted(map(_time, boundaries))),
        imported=None if imported is None else _span(imported),
        columns=_columns(entry.get("columns", [])),
    )


def _label_file(entry: Json, folder: Path) -> LabelFile:
    return LabelFile(
        path=_path(entry, folder),
        held=labels_from_json(_field(entry, "held", dict)),
        choices=tuple(
            (key, _name(value)) for key, value in (_optional(entry, "choices", dict) or {}).items()
        ),
        replaced=tuple(map(tier_from_json, _optional(entry, "replaced", list) or ())),
        generated=tuple(map(tier_from_json, _optional(entry, "generated", list) or ())),
    )


def _recording(entry: Json, folder: Path, recipe: Recipe) -> Recording:
    raw, tiers = _optional(entry, "raw", dict), _optional(entry, "other_tiers", dict)
    between = _optional(entry, "between_words", dict)
    return Recording(
        path=_path(entry, folder),
        words=tuple(sorted(map(_word, _field(entry, "words", list)), key=lambda word: word.span)),
        content=Content(_optional(entry, "content", str) or Content.UNKNOWN),
        speaker=_optional(entry, "speaker", str) or "",
        take=_optional(entry, "take", int),
        channel=_optional(entry, "channel", int),
        raw=None if raw is None else RawFormat(**raw),
        duration=_time(entry.get("duration", 0.0)),
        fingerprint=_optional(entry, "fingerprint", str) or "",
        dismissed=tuple(map(_span, _optional(entry, "dismissed", list) or ())),
        spare_names=tuple(map(_name, _optional(entry, "spare_names", list) or ())),
        tier_name=_optional(entry, "tier_name", str) or "",
        tier_position=_optional(entry, "tier_position", int) or 0,
        other_tiers=None if tiers is None else labels_from_json(tiers),
        spare_columns=tuple(map(_columns, _optional(entry, "spare_columns", list) or ())),
        between_words=None if between is None else tier_from_json(between),
        label_files=tuple(_label_file(file, folder) for file in _optional(entry, "label_files", list) or ()),
        hidden_tiers=tuple(map(_name, _optional(entry, "hidden_tiers", list) or ())),
        proposals=tuple(
            Proposal(_name(tier), _time(time), _time(doubt))
            for tier, time, doubt in _optional(entry, "proposals", list) or ()
        ),
        detected_with=recipe.endpoints if _optional(entry, "detected", bool) else None,
    )


def _from_format_1(recording: Recording) -> Recording:
    """Format 1 stretched the tiers' time range over the whole recording when it exported them."""
    tiers = recording.other_tiers
    if tiers is None:
        return recording
    return replace(recording, other_tiers=replace(tiers, end=max(tiers.end, recording.duration)))
