"""The window as a whole: its size, names, keys, memory of settings, and its start on a bare system."""

import sys

import pytest
from PySide6.QtWidgets import QAbstractButton, QAbstractSpinBox, QComboBox, QLineEdit, QWidget

from gui import system
from gui.shell.tour import Tour
from gui.theme import DARK, colours
from gui.window import WORKSPACES
from scripts.make_key_list import PAGE, key_page
from workbench.errors import WordWarpError


def test_every_workspace_fits_a_small_screen_and_names_its_controls(app, words):
    app.open(words)
    for section in app.window.side_panel.form.sections.values():
        section.more.setChecked(True)
    for name in WORKSPACES:
        app.window.show_workspace(name)
        app.settle()
        assert app.window.minimumSizeHint().width() <= 1366
        assert app.window.minimumSizeHint().height() <= 700
        for control in app.window.findChildren(QWidget):
            inner = isinstance(control.parent(), QAbstractSpinBox | QComboBox | QLineEdit)
            if (
                control.isVisible()
                and not inner
                and isinstance(control, QAbstractButton | QAbstractSpinBox | QComboBox | QLineEdit)
            ):
                assert control.accessibleName() or (
                    isinstance(control, QAbstractButton) and control.text()
                ), (name, control)


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS writes keys with symbols")
def test_the_page_of_keys_is_up_to_date(app):
    assert PAGE.read_text("utf-8") == key_page(app.window), "run scripts/make_key_list.py"


def test_layout_theme_and_devices_are_remembered_and_the_tour_comes_once(make_app):
    first = make_app()
    first.answer("Show everything")
    first.window.finish_starting()
    first.qtbot.waitUntil(lambda: first.window.findChild(Tour) is not None)
    tour = first.window.findChild(Tour)
    while tour.next.text() != "Done":
        assert first.window.rect().contains(tour.geometry())
        first.click(tour.next)
    for name in ("theme dark", "lane pitch", "detail Waterfall"):
        first.window.commands[name].trigger()
    first.context.devices.input_id = "a microphone"
    first.close()
    later = make_app()
    later.window.finish_starting()
    later.qtbot.waitUntil(lambda: "enrol" in later.window.commands, timeout=30_000)
    assert colours() is DARK
    assert later.window.inspect.pitch.isVisible()
    assert later.window.inspect.details.shown == "Waterfall"
    assert later.context.devices.input_id == "a microphone"
    assert later.window.findChild(Tour) is None


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere Qt brings all it needs")
def test_a_missing_system_library_is_named_with_its_package(monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setenv("DISPLAY", ":0")
    monkeypatch.setattr(system, "_loads", lambda library: library != "libxcb-cursor.so.0")
    with pytest.raises(
        WordWarpError, match=r"libxcb-cursor\.so\.0.* install (libxcb-cursor0|xcb-util-cursor)$"
    ):
        system.require_qt(display=True)
