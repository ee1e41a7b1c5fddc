"""The recording that lies beside a label file."""

import functools
import time
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.audio import AUDIO_SUFFIXES, open_audio
from workbench.formats.files import name_key

_CLOCK_STEP = 2  # s; the coarsest file systems cannot show a second change within it


def settled_stamp(path: Path) -> tuple[Path, int, int, int] | None:
    """A key for caching what a file or folder holds; None while a change might not show in it."""
    try:
        status = path.stat()
    except OSError:
        return None
    if time.time() - max(status.st_mtime, status.st_ctime) <= _CLOCK_STEP:
        return None
    return path.absolute(), status.st_mtime_ns, status.st_ctime_ns, status.st_size


def recording_beside(labels: Path) -> Path | None:
    """The recording with the label file's name, in any letter case, composed or not."""
    stamp = settled_stamp(labels.parent)
    try:
        recordings = (_recordings.__wrapped__ if stamp is None else _recordings)(labels.parent, stamp)
    except OSError:
        return None
    stem = name_key(labels.stem)
    names = recordings.get(stem) or recordings.get(stem.rpartition(".")[0])
    if not names:
        return None
    return labels.parent / min(
        names, key=lambda n: (not n.startswith(labels.stem), n[-4:].lower() != ".wav", n)
    )


@functools.lru_cache(maxsize=4)
def _recordings(folder: Path, _stamp: object) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for path in folder.iterdir():
        if path.suffix.lower() in AUDIO_SUFFIXES:
            found.setdefault(name_key(path.stem), []).append(path.name)
    return found


def audio_facts(recording: Path | None) -> tuple[int | None, float | None]:
    """The rate and duration, if the recording can be read."""
    try:
        audio = None if recording is None else open_audio(recording)
    except FileError:
        audio = None
    return (None, None) if audio is None else (audio.rate, audio.duration)
