"""Qt's application object, which the window and the figures drawn without one both need."""

import os
import sys

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

import resources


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
