"""Where WordWarp keeps its own files."""

import os
import sys
from pathlib import Path


def state_folder() -> Path:
    """`$WORDWARP_HOME`, or else the system's usual place for a program's data."""
    if chosen := os.environ.get("WORDWARP_HOME"):
        return Path(chosen)
    home = Path("~").expanduser()
    usual = {
        "win32": os.environ.get("LOCALAPPDATA") or home / "AppData" / "Local",
        "darwin": home / "Library" / "Application Support",
    }.get(sys.platform, os.environ.get("XDG_DATA_HOME") or home / ".local" / "share")
    return Path(usual, "WordWarp")
