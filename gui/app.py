"""Starting Qt and the window."""

import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

import resources
from gui.desktop_entry import identify_to_desktop
from gui.shell.faults import FaultReporter
from gui.state import Preferences
from gui.state.jobs import GuiThreadCollector
from gui.window import MainWindow
from workbench.formats.guesses import ImportChoices
from workbench.home import state_folder
from workbench.recipe.choice import RecipeChoice


def application() -> QApplication:
    os.environ.setdefault(
        "QT_LOGGING_RULES", "qt.multimedia.*.info=false;qt.multimedia.symbolsresolver=false"
    )
    app = QApplication.instance() or QApplication(sys.argv[:1])
    assert isinstance(app, QApplication)
    app.setApplicationName("WordWarp")
    app.setWindowIcon(QIcon(str(resources.ICON)))
    # Painting calls back into Python often, and each call would wait 5 ms for a busy job's turn to end.
    sys.setswitchinterval(0.0003)
    return app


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
    window.show()

    def start() -> None:
        window.files.start(paths, choice.over, importing)
        window.finish_starting()

    QTimer.singleShot(0, start)
    return app.exec()
