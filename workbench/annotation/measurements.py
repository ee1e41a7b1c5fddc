"""One table over a project: duration, intensity, pitch and formants of its words, or of any tier."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from workbench.errors import FileError, WordWarpError
from workbench.formats.files import readable, write_atomically
from workbench.formats.labels import Interval
from workbench.formats.tables import csv_bytes
from workbench.progress import Progress, silent
from workbench.project import Recording, Word
from workbench.stages.analyser import Analyser
from workbench.stages.voice import VoiceReading, voice_span

MOST_POINTS = 100
DELIMITERS = {".csv": ",", ".tsv": "\t", ".txt": "\t"}
"""By the suffix of a table's file."""

Row = dict[str, str | int | float | None]

_NO_READING = VoiceReading(None, None, None, None, None)


@dataclass(frozen=True)
class Measurement:
    recording: Recording
    word: Word | None
    """That which holds the interval's middle."""
    repetition: int | None
    """Of that word by that speaker, from 1."""
    interval: Interval
    point: int
    """From 1."""
    time: float
    reading: VoiceReading


def tier_names(recordings: Sequence[Recording]) -> list[str]:
    """Those of the words first."""
    others = (tier.name for recording in recordings for tier in recording.tiers)
    return list(dict.fromkeys([*(recording.tier_name for recording in recordings), *others]))


def speaker_of(recording: Recording) -> str:
    """A word list whose speaker is not known stands for one, under its file's name."""
    return recording.speaker or (readable(recording.path.stem) if len(recording.words) > 1 else "")


def measure(
    recordings: Sequence[Recording],
    analyser: Analyser,
    tier: str | None = None,
    points: int = 1,
    progress: Progress = silent,
) -> tuple[list[Measurement], list[FileError]]:
    """The words, or the labelled intervals of `tier`, and the errors of the recordings that are left out.

    The `points` divide each interval into equal parts: one is at its middle, three at its quarters.
    """
    if not 1 <= points <= MOST_POINTS:
        raise WordWarpError(f"an interval is measured at 1 to {MOST_POINTS} points, not {points}")
    if tier is not None and tier not in (names := tier_names(recordings)):
        raise WordWarpError(f"no recording has a tier {tier!r}; there are {', '.join(map(repr, names))}")
    repetitions, measurements, errors = _repetitions(recordings), [], []
    for done, recording in enumerate(recordings):
        own = []
        try:
            for word, interval in _intervals(recording, tier):
                progress(done, len(recordings))
                repetition = repetitions.get(word.id) if word else None
                for point, time in enumerate(_times(interval, points), 1):
                    reading = _read(recording, word, interval, time, analyser)
                    own.append(Measurement(recording, word, repetition, interval, point, time, reading))
        except FileError as error:
            errors.append(error)
        else:
            measurements += own
    return measurements, errors


def table(measurements: Sequence[Measurement]) -> list[Row]:
    """Rows with the same keys. A word list's column that is named like one of ours gets "list " first."""
    headings = dict.fromkeys(heading for m in measurements if m.word for heading, _ in m.word.columns)
    rows = []
    for each in measurements:
        word, interval = each.word, each.interval
        who: Row = {
            "file": str(each.recording.path),
            "speaker": speaker_of(each.recording) or None,
            "word": (word.label or None) if word else None,
            "repetition": each.repetition,
        }
        measured: Row = {
            "label": interval.label,
            "start": round(interval.start, 6),
            "end": round(interval.end, 6),
            "duration": round(interval.end - interval.start, 6),
            "point": each.point,
            "time": each.time,
            **each.reading._asdict(),
            "checked": int(word.checked) if word else None,
        }
        cells = dict(word.columns) if word else {}
        listed = {f"list {name}" if name in who | measured else name: cells.get(name) for name in headings}
        rows.append({**who, **listed, **measured})
    return rows


def write_table(path: Path, rows: Sequence[Row], recordings: Sequence[Recording]) -> None:
    check_table_path(path, recordings)
    if not rows:
        raise FileError(path, "there is nothing to measure, so it is not written")
    write_atomically(path, table_bytes(rows, DELIMITERS[path.suffix.lower()]))


def table_bytes(rows: Sequence[Row], delimiter: str) -> bytes:
    """Under their headings; there must be a row."""
    return csv_bytes([list(rows[0]), *(row.values() for row in rows)], delimiter)


def check_table_path(path: Path, recordings: Sequence[Recording]) -> None:
    if path.suffix.lower() not in DELIMITERS:
        raise FileError(path, "a table's name ends in .csv, .tsv or .txt; spreadsheets open these")
    if path.exists() and any(recording.label_file(path) for recording in recordings):
        raise FileError(path, "holds a recording's labels, and is not replaced by a table")


def _intervals(recording: Recording, name: str | None) -> Iterator[tuple[Word | None, Interval]]:
    if name is None or name == recording.tier_name:
        yield from ((word, Interval(*word.span, word.label)) for word in recording.words if word.duration)
    for tier in recording.tiers:
        if tier.name == name:
            for interval in tier.intervals if tier.points else tier.labelled:
                yield recording.word_at((interval.start + interval.end) / 2), interval


def _times(interval: Interval, points: int) -> list[float]:
    step = (interval.end - interval.start) / (points + 1)
    return [round(interval.start + point * step, 6) for point in range(1, points + 1 if step else 2)]


def _read(
    recording: Recording, word: Word | None, interval: Interval, time: float, analyser: Analyser
) -> VoiceReading:
    if not 0 <= time <= analyser.audio(recording).duration:
        return _NO_READING
    # The whole word is analysed, so that the table has the numbers that the spectrogram shows.
    around = word.span if word and word.start <= time <= word.end else (interval.start, interval.end)
    return analyser.voice(recording, voice_span(around, time)).at(time)


def _repetitions(recordings: Sequence[Recording]) -> dict[int, int]:
    """By word id. Lists whose speaker is not known are counted each by itself."""
    counts: Counter[object] = Counter()
    numbers = {}
    for recording in sorted(recordings, key=lambda recording: recording.take or 0):
        speaker = recording.speaker or (recording.id if len(recording.words) > 1 else "")
        for word in (word for word in recording.words if word.label):
            counts[speaker, word.label] += 1
            numbers[word.id] = counts[speaker, word.label]
    return numbers
