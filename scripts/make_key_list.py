"""Write docs/reference/keys.md from the window's own commands: `python scripts/make_key_list.py`."""

import os
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

from gui.app import application
from gui.state import Preferences
from gui.window import WORKSPACES, MainWindow

PAGE = Path(__file__).resolve().parent.parent / "docs" / "reference" / "keys.md"

_OPENING = """# Keys

F1 shows this list in the window. On macOS, Ctrl is Command.
Up and Down move through the word list while it has the keyboard.
"""


def key_page(window: MainWindow) -> str:
    for name in WORKSPACES:
        window.workspace(name)
    sections = [_OPENING]
    for menu, rows in groupby(window.commands.key_list(), key=lambda row: row[0]):
        table = "".join(f"| {command} | {keys} |\n" for _, command, keys in rows)
        sections.append(f"## {menu}\n\n| Command | Key |\n|---|---|\n{table}")
    return "\n".join(sections)


if __name__ == "__main__":
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application()
    with TemporaryDirectory() as home:
        PAGE.write_text(key_page(MainWindow(Preferences(Path(home)))), "utf-8")
