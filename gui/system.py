"""Checks that Qt can start, because when it cannot it aborts without saying what to install.

scripts/run.py imports this before anything is installed, so it needs the standard library alone.
"""

import ctypes
import importlib
import os
import re
import sys
from collections.abc import Iterable
from pathlib import Path

from workbench.errors import NoDisplayError, WordWarpError

# Library: (Debian or Ubuntu package, Fedora package).
_DRAWING = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl"),
    "libGL.so.1": ("libgl1", "libglvnd-glx"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libX11.so.6": ("libx11-6", "libX11"),
}
_SOUND = {
    "libpulse.so.0": ("libpulse0", "pulseaudio-libs"),
    "libgssapi_krb5.so.2": ("libgssapi-krb5-2", "krb5-libs"),
}
_X11 = {
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
}
_PACKAGES = _DRAWING | _SOUND | _X11


def require_qt(*, display: bool) -> None:
    """Raise `WordWarpError` with the remedy if Qt cannot run. Without `display`, it draws off screen."""
    if not display and sys.platform == "linux":
        # Elsewhere there is always a display, and the off-screen platform lacks the system's fonts.
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    if _uses_x11():
        if not os.environ.get("DISPLAY"):
            raise NoDisplayError
        if missing := _missing(_DRAWING | _X11):
            raise WordWarpError(_advice(missing))
        if not _display_answers():
            raise NoDisplayError
    try:
        importlib.import_module("PySide6.QtWidgets")
    except ImportError as error:
        missing = _missing(_DRAWING) if re.search(r"lib\S+\.so", str(error)) else []
        raise WordWarpError(_advice(missing) if missing else f"Qt cannot be loaded: {error}") from error


def missing_packages(*, display: bool) -> list[str]:
    """The system's packages that Qt lacks for drawing and sound, and with `display` for a window."""
    if sys.platform != "linux":
        return []
    on_x11 = display and _uses_x11() and os.environ.get("DISPLAY")
    return _packages_of(_missing(_PACKAGES if on_x11 else _DRAWING | _SOUND))


def package_manager() -> str:
    return "dnf" if Path("/etc/redhat-release").exists() else "apt-get"


def _uses_x11() -> bool:
    usual = "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    return sys.platform == "linux" and (os.environ.get("QT_QPA_PLATFORM") or usual) == "xcb"


def _display_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    # A good connection stays open: an X server may reset when its only client leaves.
    return not xcb.xcb_connection_has_error(connection)


def _missing(libraries: Iterable[str]) -> list[str]:
    return [library for library in libraries if not _loads(library)]


def _packages_of(libraries: Iterable[str]) -> list[str]:
    fedora = package_manager() == "dnf"
    return list(dict.fromkeys(_PACKAGES[library][fedora] for library in libraries))


def _advice(libraries: list[str]) -> str:
    command = f"sudo {package_manager()} install {' '.join(_packages_of(libraries))}"
    return f"Qt needs {', '.join(libraries)}; install with: {command}"


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
