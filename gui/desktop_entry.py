"""Adding WordWarp to the applications of the user's desktop, so that it starts without a terminal."""

import ctypes
import plistlib
import shlex
import shutil
import subprocess
import sys
import tempfile
import uuid
from pathlib import Path

from PySide6.QtCore import QSize, QStandardPaths
from PySide6.QtGui import QGuiApplication, QImageReader

import resources
from workbench.errors import FileError

_NAME = "WordWarp"
_IDENTIFIER = "WordWarp.WordWarp"
_PURPOSE = "Mark and recognise spoken words"


def add_to_applications(state_folder: Path) -> Path:
    """Make or renew the entry, for this user and this installation, and return where it is."""
    entry = _entry()
    python = Path(sys.executable)
    try:
        entry.parent.mkdir(parents=True, exist_ok=True)
        state_folder.mkdir(parents=True, exist_ok=True)
        if sys.platform == "win32":
            icon = _draw_icon(state_folder / "wordwarp.ico", 256)
            _write_shortcut(entry, _command(python.with_name("pythonw.exe")), icon)
        elif sys.platform == "darwin":
            _write_bundle(entry, _command(python))
        else:
            icon = shutil.copyfile(resources.ICON, state_folder / resources.ICON.name)
            _write_desktop_file(entry, _command(python), icon)
    except OSError as error:
        raise FileError(entry, error) from error
    return entry


def identify_to_desktop() -> None:
    """Have the task bar show the window as WordWarp's, with its icon, and not as Python's."""
    if sys.platform == "win32":
        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID(_IDENTIFIER)
    elif sys.platform == "linux" and _entry().exists():
        QGuiApplication.setDesktopFileName(_entry().stem)


def _entry() -> Path:
    if sys.platform == "darwin":
        return Path.home() / "Applications" / f"{_NAME}.app"
    folder = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.ApplicationsLocation))
    return folder / (f"{_NAME}.lnk" if sys.platform == "win32" else "wordwarp.desktop")


def _command(python: Path) -> list[str]:
    return [str(python), str(resources.FOLDER.parent / "main.py"), "window"]


def _draw_icon(path: Path, side: int) -> Path:
    reader = QImageReader(str(resources.ICON))
    reader.setScaledSize(QSize(side, side))
    if not reader.read().save(str(path)):
        raise FileError(path, "the icon cannot be written")
    return path


def _write_desktop_file(path: Path, command: list[str], icon: Path) -> None:
    """By freedesktop.org's Desktop Entry Specification, which escapes arguments and then whole values."""
    in_argument = str.maketrans({sign: f"\\{sign}" for sign in '\\"`$'} | {"%": "%%"})
    in_value = str.maketrans({"\\": "\\\\", "\n": "\\n"})
    fields = {
        "Type": "Application",
        "Name": _NAME,
        "Comment": _PURPOSE,
        "Exec": " ".join(f'"{argument.translate(in_argument)}"' for argument in command) + " %F",
        "Icon": str(icon.absolute()),
        "Terminal": "false",
        "Categories": "AudioVideo;Audio;",
        "StartupWMClass": _NAME,
    }
    lines = "".join(f"{key}={value.translate(in_value)}\n" for key, value in fields.items())
    path.write_text(f"[Desktop Entry]\n{lines}", "utf-8", "surrogateescape")


def _write_bundle(path: Path, command: list[str]) -> None:
    """An AppleScript applet: macOS never offers the microphone to a bundle that holds a shell script."""
    line = shlex.join(command).replace("\\", "\\\\").replace('"', '\\"')
    with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
        bundle = Path(scratch) / path.name
        _run(path, "osacompile", "-o", str(bundle), "-e", f'do shell script "{line}"')
        contents = bundle / "Contents"
        properties = plistlib.loads((contents / "Info.plist").read_bytes())
        properties.pop("CFBundleIconName", None)  # it would win over the icon's file
        properties.update(
            CFBundleName=_NAME,
            CFBundleIdentifier=_IDENTIFIER,
            CFBundleIconFile="wordwarp",
            LSUIElement=True,  # the window has an icon of its own in the Dock
            NSMicrophoneUsageDescription="WordWarp records and recognises the words that you say.",
        )
        (contents / "Info.plist").write_bytes(plistlib.dumps(properties))
        _draw_icon(contents / "Resources" / "wordwarp.icns", 512)
        _run(path, "codesign", "--force", "--sign", "-", str(bundle))
        if path.exists():
            path.rename(Path(scratch) / "replaced")
        bundle.rename(path)


def _run(entry: Path, *command: str) -> None:
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise FileError(entry, f"{command[0]} failed: {' '.join(done.stderr.split())}")


def _write_shortcut(path: Path, command: list[str], icon: Path) -> None:
    """Through the shell's COM interfaces, since Qt's own links hold neither arguments nor an icon."""
    if sys.platform != "win32":
        raise NotImplementedError

    def guid(text: str) -> bytes:
        return uuid.UUID(f"{text}-0000-0000-c000-000000000046").bytes_le

    def call(interface: ctypes.c_void_p, method: int, *arguments: object) -> None:
        table = ctypes.cast(interface, ctypes.POINTER(ctypes.POINTER(ctypes.c_void_p))).contents
        # Every argument here is a pointer or fits in one.
        prototype = ctypes.WINFUNCTYPE(ctypes.HRESULT, *[ctypes.c_void_p] * (1 + len(arguments)))
        prototype(table[method])(interface, *arguments)

    shell_link, i_shell_link, i_persist_file = guid("00021401"), guid("000214f9"), guid("0000010b")
    query_interface, release, save = 0, 2, 6
    set_description, set_working_directory, set_arguments, set_icon_location, set_path = 7, 9, 11, 17, 20
    link, file = ctypes.c_void_p(), ctypes.c_void_p()
    ctypes.windll.ole32.CoInitialize(None)
    ctypes.oledll.ole32.CoCreateInstance(shell_link, None, 1, i_shell_link, ctypes.byref(link))
    try:
        call(link, set_path, command[0])
        call(link, set_arguments, subprocess.list2cmdline(command[1:]))
        call(link, set_working_directory, str(Path.home()))
        call(link, set_description, _PURPOSE)
        call(link, set_icon_location, str(icon.absolute()), 0)
        call(link, query_interface, i_persist_file, ctypes.byref(file))
        call(file, save, str(path), True)
    finally:
        for interface in filter(None, (file, link)):
            call(interface, release)
