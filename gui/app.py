"""Starting the window."""

import signal
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QTimer

from gui.application import application
from gui.desktop_entry import identify_to_desktop
from gui.shell.faults import FaultReporter
from gui.state import Preferences
from gui.state.jobs import GuiThreadCollector
from gui.window import MainWindow
from workbench.formats.guesses import ImportChoices
from workbench.home import state_folder
from workbench.recipe.choice import RecipeChoice

__all__ = ["application", "run_window"]


def run_window(paths: Sequence[Path], choice: RecipeChoice, importing: ImportChoices) -> int:
    app = application()
    identify_to_desktop()
    GuiThreadCollector(app)
    window = MainWindow(Preferences(state_folder()))
    FaultReporter(window, state_folder() / "faults.log", window.files.autosave.write_now).install()
    app.styleHints().colorSchemeChanged.connect(
        lambda: window.set_theme(window.context.preferences.get("theme", "system"))
    )
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    window.context.kernels.stand_in()
    window.show()

    def start() -> None:
        window.files.start(paths, choice.over, importing)
        window.finish_starting()

    QTimer.singleShot(0, start)
    return app.exec()
