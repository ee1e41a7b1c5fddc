"""What WordWarp remembers between runs."""

import json
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QByteArray, QSettings

T = TypeVar("T")

_MOST_RECENT = 10


class Preferences:
    """Settings, the log and recovery files all live in `folder`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._settings = QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat)

    def get(self, key: str, default: T) -> T:
        """The stored value, if there is one of the default's type."""
        try:
            value = json.loads(str(self._settings.value(key, "")))
        except ValueError:
            return default
        return value if isinstance(value, type(default)) else default

    def set(self, key: str, value: object) -> None:
        self._settings.setValue(key, json.dumps(value))

    def get_bytes(self, key: str) -> QByteArray:
        return QByteArray.fromBase64(self.get(key, "").encode())

    def set_bytes(self, key: str, value: QByteArray) -> None:
        self.set(key, bytes(value.toBase64().data()).decode())

    def recent(self) -> list[Path]:
        """Projects, folders and recordings, the newest first."""
        stored: list[object] = self.get("recent", [])
        return [Path(entry) for entry in stored if isinstance(entry, str)]

    def note_recent(self, path: Path) -> None:
        paths = dict.fromkeys([path.absolute(), *self.recent()])
        self.set("recent", [str(entry) for entry in paths][:_MOST_RECENT])
        self.flush()

    def flush(self) -> None:
        self._settings.sync()
