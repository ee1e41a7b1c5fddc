"""Files that ship with WordWarp: the icon, and the synthetic demo."""

from pathlib import Path

FOLDER = Path(__file__).resolve().parent
ICON = FOLDER / "wordwarp.svg"
DEMO = FOLDER / "demo"
DEMO_STRINGS = FOLDER / "demo_strings"
