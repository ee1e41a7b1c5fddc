import gc
import shutil
import threading

import pytest
from PySide6.QtCore import QCoreApplication, QEvent
from PySide6.QtWidgets import QApplication, QMenu

import resources
from gui.state import Preferences
from gui.window import MainWindow
from tests.gui.driver import Driver
from tests.gui.pulse import pulse, pulse_server  # noqa: F401


@pytest.fixture
def make_app(qtbot, tmp_path):
    """Opens windows that share one folder of preferences, and fails the test if one leaks a thread."""
    drivers = []
    gc.disable()  # as in the application: widgets must not be collected in a job's thread

    def make():
        window = MainWindow(Preferences(tmp_path / "home"))
        window.showNormal()
        window.resize(1366, 740)
        window.activateWindow()
        qtbot.waitActive(window)
        drivers.append(Driver(window, qtbot))
        return drivers[-1]

    yield make
    for driver in drivers:
        driver.close()
        driver.window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    # Each plot leaves pyqtgraph's hidden menus behind, and every later window would restyle them all.
    for menu in QApplication.topLevelWidgets():
        if isinstance(menu, QMenu) and menu.parent() is None:
            menu.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.enable()
    assert not [thread.name for thread in threading.enumerate() if thread.name.startswith("wordwarp")]


@pytest.fixture
def app(make_app):
    """An empty window."""
    return make_app()


@pytest.fixture
def words(tmp_path):
    """A folder of three synthetic takes each of four words."""
    folder = tmp_path / "words"
    folder.mkdir()
    for word in ("recall", "seven", "six", "store"):
        for take in resources.DEMO.glob(f"{word}_*.flac"):
            shutil.copy(take, folder)
    return folder


@pytest.fixture
def word_list(tmp_path):
    """A synthetic recording of eight words with pauses."""
    (source,) = resources.DEMO_STRINGS.glob("recall-*.flac")
    return shutil.copyfile(source, tmp_path / "session-01.flac")
