"""The Start menu's shortcut. It needs no window, and so runs wherever Windows' Python does."""

import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="only Windows has a Start menu")


def test_the_shortcut_starts_python_without_a_console_and_has_the_icon(tmp_path, monkeypatch):
    from PySide6.QtCore import QFileInfo

    from gui import desktop_entry
    from gui.application import application

    application()
    monkeypatch.setattr(desktop_entry, "_entry", lambda: tmp_path / "WordWarp.lnk")
    shortcut = desktop_entry.add_to_applications(tmp_path / "状态")
    assert Path(QFileInfo(str(shortcut)).symLinkTarget()) == Path(sys.executable).with_name("pythonw.exe")
    icon = tmp_path / "状态" / "wordwarp.ico"
    assert icon.read_bytes().startswith(b"\0\0\1\0")
    for text in (str(icon), "main.py"):
        assert text.encode("utf-16-le") in shortcut.read_bytes()
