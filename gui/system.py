"""Checks that Qt can start, because when it cannot it aborts without saying what to install."""

import ctypes
import importlib
import os
import re
import sys
from pathlib import Path

from workbench.errors import WordWarpError

# Library: (Debian or Ubuntu package, Fedora package).
_PACKAGES = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl"),
    "libGL.so.1": ("libgl1", "libglvnd-glx"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libX11.so.6": ("libx11-6", "libX11"),
}
_X11_PACKAGES = {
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


def require_qt(*, display: bool) -> None:
    """Raise `WordWarpError` with the remedy if Qt cannot run. Without `display`, it draws off screen."""
    if not display and sys.platform == "linux":
        # Elsewhere there is always a display, and the off-screen platform lacks the system's fonts.
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    on_x11 = sys.platform == "linux" and _platform() == "xcb"
    try:
        importlib.import_module("PySide6.QtWidgets")
    except ImportError as error:
        named = re.search(r"lib\S+\.so[.0-9]*", str(error))
        advice = _advice({**_PACKAGES, **(_X11_PACKAGES if on_x11 else {})}) if named else ""
        raise WordWarpError(advice or f"Qt cannot be loaded: {error}") from error
    if on_x11:
        if advice := _advice(_X11_PACKAGES):
            raise WordWarpError(advice)
        if not _display_answers():
            raise WordWarpError(
                "there is no display to open the window on; `wordwarp --help` lists what works without one"
            )


def _platform() -> str:
    wayland = os.environ.get("WAYLAND_DISPLAY")
    return os.environ.get("QT_QPA_PLATFORM") or ("wayland" if wayland else "xcb")


def _display_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    # A good connection stays open: an X server may reset when its only client leaves.
    return not xcb.xcb_connection_has_error(connection)


def _advice(packages: dict[str, tuple[str, str]]) -> str:
    missing = {library: names for library, names in packages.items() if not _loads(library)}
    if not missing:
        return ""
    fedora = Path("/etc/redhat-release").exists()
    names = " ".join(dict.fromkeys(names[fedora] for names in missing.values()))
    return f"Qt needs {', '.join(missing)}; install with: sudo {'dnf' if fedora else 'apt'} install {names}"


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
