"""Works the window as a user does: with mouse and key events, and by looking at its pixels."""

from pathlib import Path

import numpy as np
from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtGui import QColor, QImage, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractScrollArea, QApplication

LEFT = Qt.MouseButton.LeftButton


def _surface(widget):
    return widget.viewport() if isinstance(widget, QAbstractScrollArea) else widget


def _point(point):
    return (QPointF(*point) if isinstance(point, tuple) else QPointF(point)).toPoint()


def pixels(widget):
    """(height, width, 3) of what the widget draws."""
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    rows = np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1, 4)
    return rows[:, : image.width(), 2::-1].astype(int)


def coloured(widget, colour, tolerance=24):
    """(height, width): where the widget shows this colour."""
    return (np.abs(pixels(widget) - QColor(colour).getRgb()[:3]) <= tolerance).all(axis=2)


class Driver:
    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.context, self.session = window.context, window.session

    def open(self, *paths):
        self.window.files.open([Path(path) for path in paths])
        self.settle()
        return self

    def settle(self):
        """Wait until no job is running."""
        for _ in range(2):
            self.qtbot.waitUntil(lambda: not self.session.jobs.running, timeout=200_000)
            QApplication.processEvents()

    def go_to(self, label, take=0):
        found = [t for t in self.session.project.takes() if t.label == label][take]
        self.session.select(found.recording.id, found.word.id)
        self.settle()

    def click(self, widget, point=None):
        QTest.mouseClick(_surface(widget), LEFT, pos=_point(point or _surface(widget).rect().center()))

    def double_click(self, widget, point):
        QTest.mouseDClick(_surface(widget), LEFT, pos=_point(point))

    def hover(self, widget, point):
        handle = self.window.windowHandle()
        QTest.mouseMove(handle, _surface(widget).mapTo(self.window, _point(point)))

    def drag(self, widget, start, end, during=None, steps=4):
        """`during` is called after the last move, with the button still down."""
        surface, start, end = _surface(widget), _point(start), _point(end)
        QTest.mousePress(surface, LEFT, pos=start)
        for step in range(1, steps + 1):
            QTest.mouseMove(surface, start + (end - start) * (step / steps))
        if during is not None:
            during()
        QTest.mouseRelease(surface, LEFT, pos=end)

    def press(self, *keys):
        """Keys such as "Ctrl+Z", sent to whatever has the focus."""
        for key in keys:
            target = QApplication.focusWidget() or QApplication.activeWindow()
            combination = QKeySequence(key)[0]
            QTest.keyClick(target, combination.key(), combination.keyboardModifiers())

    def type(self, text):
        QTest.keyClicks(QApplication.focusWidget(), text)

    def in_next_dialog(self, act):
        """Call `act(dialog)` once the next modal dialog has the keyboard."""
        timer = QTimer(self.window, interval=10)

        def poll():
            dialog = QApplication.activeModalWidget()
            if dialog is None or dialog is before:
                return
            timer.stop()
            try:
                dialog.activateWindow()
                self.qtbot.waitUntil(dialog.isActiveWindow)
                act(dialog)
            except BaseException:
                dialog.reject()
                raise

        before = QApplication.activeModalWidget()
        timer.timeout.connect(poll)
        timer.start()
        return timer

    def answer(self, button_text):
        """Click that button of the next dialog. Returns a list that will hold the dialog's text."""
        texts = []

        def act(dialog):
            texts.append(dialog.text() if hasattr(dialog, "text") else dialog.windowTitle())
            (button,) = [
                b for b in dialog.findChildren(QAbstractButton) if b.text().replace("&", "") == button_text
            ]
            self.click(button)

        self.in_next_dialog(act)
        return texts

    def choose_path(self, path):
        """Type a path into the next file dialog."""

        def act(dialog):
            self.press("Ctrl+A")
            self.type(str(path))
            if (popup := QApplication.activePopupWidget()) is not None:
                popup.hide()
            self.press("Return")

        self.in_next_dialog(act)

    def refocus(self):
        """Without a window manager, nothing gives the keyboard back after a dialog."""
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def close(self):
        """Close the window, discarding unsaved work."""
        if self.window.isVisible():
            if self.session.document.modified:
                self.answer("Discard")
            assert self.window.close()
