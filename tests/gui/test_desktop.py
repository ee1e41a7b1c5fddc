"""Starting from the desktop's applications, starting with no display, and other systems' sound devices."""

import configparser
import plistlib
import shlex
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from PySide6.QtGui import QImage
from PySide6.QtMultimedia import QAudioFormat

import main
import resources
from gui import desktop_entry
from gui.audio import Devices, RecordDialog, microphone
from gui.audio.devices import stream_format
from gui.frontend import QtFrontend
from gui.theme import colours
from tests.gui.driver import coloured
from workbench.cli import run
from workbench.errors import FileError

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it is about Linux's desktops")


@on_linux
def test_the_menu_item_writes_a_desktop_file_that_starts_wordwarp(app, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    python = tmp_path / "my 100% $words" / "python"
    python.parent.mkdir()
    python.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} "$@"\n')
    python.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(python))
    said = app.answer("OK")
    app.window.commands["add to applications"].trigger()
    path = tmp_path / "applications" / "wordwarp.desktop"
    assert str(path) in said[0]
    parser = configparser.ConfigParser(interpolation=None)
    parser.read(path, "utf-8")
    entry = parser["Desktop Entry"]
    assert (entry["Terminal"], Path(entry["Icon"]).read_bytes()) == ("false", resources.ICON.read_bytes())
    # With the escapes of values and fields undone, the specification's quoting is the shell's.
    line = entry["Exec"].replace("\\\\", "\\").replace("%F", "--help").replace("%%", "%")
    assert "Open the window" in subprocess.check_output(line, shell=True, text=True, cwd=tmp_path)


@pytest.fixture
def mac(qapp, tmp_path, monkeypatch):
    """Stands in for Apple's two tools, and gives their command lines."""
    commands = []

    def run_tool(command, **_):
        commands.append(command)
        if command[0] == "osacompile":
            contents = Path(command[2], "Contents")
            (contents / "Resources").mkdir(parents=True)
            (contents / "Info.plist").write_bytes(plistlib.dumps({"CFBundleIconName": "applet"}))
        return SimpleNamespace(returncode=0)

    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.setattr(desktop_entry, "sys", SimpleNamespace(platform="darwin", executable="/a b/python"))
    monkeypatch.setattr(desktop_entry, "subprocess", SimpleNamespace(run=run_tool))
    return commands


def test_a_macs_bundle_has_the_icon_and_may_ask_for_the_microphone(mac, tmp_path):
    for _ in range(2):
        bundle = desktop_entry.add_to_applications(tmp_path / "state")
    assert list(bundle.parent.iterdir()) == [tmp_path / "Applications" / "WordWarp.app"]
    properties = plistlib.loads((bundle / "Contents" / "Info.plist").read_bytes())
    assert "NSMicrophoneUsageDescription" in properties
    assert "CFBundleIconName" not in properties
    icon = QImage(str(bundle / "Contents" / "Resources" / f"{properties['CFBundleIconFile']}.icns"))
    assert icon.width() == 512
    assert mac[0][-1].startswith("do shell script \"'/a b/python' ")
    assert mac[-1][0] == "codesign"


def test_a_failure_on_a_mac_keeps_the_bundle_that_was_there(mac, tmp_path):
    bundle = desktop_entry.add_to_applications(tmp_path / "state")
    desktop_entry.subprocess.run = lambda *_, **__: SimpleNamespace(returncode=1, stderr="no\nroom")
    with pytest.raises(FileError, match=r"WordWarp\.app: osacompile failed: no room"):
        desktop_entry.add_to_applications(tmp_path / "state")
    assert (bundle / "Contents" / "Info.plist").exists()


def test_without_a_console_a_failed_start_is_shown_in_a_box(monkeypatch):
    shown = []
    user32 = SimpleNamespace(MessageBoxW=lambda _, text, *__: shown.append(text))
    monkeypatch.setattr(main, "ctypes", SimpleNamespace(windll=SimpleNamespace(user32=user32)))
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(sys, "argv", ["wordwarp-window", "no such folder"])
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, None)
    assert main.main() == 2
    assert shown == ["wordwarp: no such folder: no such file or folder\n"]


@on_linux
def test_with_no_display_the_demo_runs_in_the_terminal(qapp, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.delenv("DISPLAY", raising=False)
    assert run([str(tmp_path)], QtFrontend()) == 2
    assert "no display" in capsys.readouterr().err
    assert run([], QtFrontend()) == 0
    _, spoken, table, picture, advice = capsys.readouterr().out.split("\n\n")
    assert [line.split()[3] for line in table.splitlines()[1:]] == spoken.split()[1:]
    (path,) = tmp_path.glob("*.png")
    assert picture.endswith(str(path))
    assert QImage(str(path)).width() > 500
    assert "To open the window" in advice


def test_the_icons_need_no_font_to_be_installed(app):
    import qtawesome

    assert coloured(app.window.commands.button("open"), colours().ink).any()
    assert qtawesome._resource["iconic"] is None, "its own set of fonts installs itself on Windows"


def test_a_device_whose_format_qt_cannot_name_is_opened_with_floats():
    native = QAudioFormat()
    native.setSampleRate(96000)
    native.setChannelCount(2)
    device = SimpleNamespace(preferredFormat=lambda: QAudioFormat(native), minimumChannelCount=lambda: 1)
    chosen = stream_format(device)
    assert (chosen.sampleFormat().name, chosen.sampleRate(), chosen.channelCount()) == ("Float", 96000, 2)
    native.setSampleFormat(QAudioFormat.SampleFormat.Int16)
    assert stream_format(device) == native
    native = QAudioFormat()
    assert stream_format(device).isValid()


@pytest.fixture
def forbidden_microphone(pulse, monkeypatch):
    """The virtual microphone gives zeros while nothing is played, as a Mac's does when it is denied."""
    monkeypatch.setattr(microphone, "sys", SimpleNamespace(platform="darwin"))
    monkeypatch.setattr(microphone, "_SILENT_SECONDS", 0.2)


def test_record_names_the_privacy_setting_until_there_is_sound(forbidden_microphone, pulse, qtbot, tmp_path):
    dialog = RecordDialog(Devices(), tmp_path)
    qtbot.addWidget(dialog)
    dialog.show()
    qtbot.waitUntil(lambda: "Privacy & Security > Microphone" in dialog.message.text(), timeout=20_000)
    dialog.record_button.click()
    assert dialog.recording
    assert "Privacy" in dialog.message.text()
    pulse.speak(np.full(24000, 0.1, np.float32), 48000).wait()
    qtbot.waitUntil(lambda: "Privacy" not in dialog.message.text(), timeout=20_000)
    assert dialog.message.text().startswith("Recording to")
    dialog.reject()


def test_live_names_the_privacy_setting_and_goes_on_listening(forbidden_microphone, app, qtbot):
    app.window.show_workspace("Live")
    live = app.window.workspace("Live")
    app.press("F9")
    qtbot.waitUntil(lambda: "Privacy & Security > Microphone" in live.bar.message.text(), timeout=20_000)
    assert live.bar.message.isVisible()
    assert live.bar.listen.text() == "Stop"
