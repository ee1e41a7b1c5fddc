"""A plot that follows the session, explains itself when empty, and turns drags into undo steps."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QNativeGestureEvent, QWheelEvent
from PySide6.QtWidgets import QMenu

from gui import figures
from gui.plots.canvas import Canvas
from gui.state import Change, Session
from workbench.errors import WordWarpError
from workbench.project import Span, Take

GRIP = 6
"""How near, in pixels, the mouse must be to take hold of a line."""
NOTCH = 60
"""The pixels of scrolling that one notch of a wheel stands for."""
_ZOOM_A_NOTCH = 0.8


def zoom_factor(down: float) -> float:
    """How many times as much to show, for so many pixels of scrolling that stand for a zoom."""
    return float(_ZOOM_A_NOTCH ** (-down / NOTCH))


@dataclass(frozen=True)
class Grip:
    """What pressing the mouse at a point would take hold of."""

    drag: Callable[[QPointF], object] | None = None
    undo_name: str = ""
    """All that `drag` edits becomes one undo step of this name."""
    shape: Qt.CursorShape = Qt.CursorShape.ArrowCursor
    click: Callable[[], object] | None = None
    """Called if the button is let go without a drag."""
    hint: str = ""
    """For the status bar, while the mouse is there."""


class Plot(Canvas):
    """Subclasses put data into items in `refresh`, draw in pixels in `paint_marks`, and offer `grip_at`.

    `refresh` runs on the `changes` given and on a change of theme, but only while the plot is visible.
    If it raises a `WordWarpError`, the plot shows that message in place of its data.
    """

    def __init__(
        self, session: Session, name: str, changes: Change, *, left: int = 46, bottom: int = 0
    ) -> None:
        super().__init__(name, left=left, bottom=bottom)
        self.session = session
        self.dragging = False
        self._held: tuple[Grip, QPointF] | None = None
        session.watch(self, changes | Change.THEME | Change.COMPILING, self.renew)

    def refresh(self) -> None:
        """Bring the items up to date."""

    def prepare(self, take: Take, span: Span) -> Callable[[], object] | None:
        """Work for a job, which makes `refresh` quick if the user goes to this word and sees this span."""
        return None

    def grip_at(self, point: QPointF) -> Grip | None:
        return None

    def hover(self, point: QPointF | None) -> None:
        """The mouse is at `point`, or has left."""

    def double_click(self, point: QPointF) -> None:
        """The first click has been handled already."""

    @property
    def subject(self) -> object:
        """What is shown. A zoom lasts as long as this stays the same."""
        return self.session.word_id

    def scroll_by(self, step: QPointF, point: QPointF) -> bool:
        """The wheel or two fingers ask for the view to move by `step` pixels, which may be less than one.

        With False, it is left to whatever the plot lies in.
        """
        if self.x_zoom is not None:
            self.x_zoom.pan((step.x() if self.y_zoom else step.x() + step.y()) / max(self.area.width(), 1))
        if self.y_zoom is not None:
            self.y_zoom.pan(-step.y() / max(self.area.height(), 1))
        return self.zoomed

    def zoom_by(self, factor: float, point: QPointF) -> bool:
        """A pinch asks for `factor` times as much to be shown around `point`. False declines."""
        if self.problem:
            return False
        area = self.area
        if self.x_zoom is not None:
            self.x_zoom.scale(factor, (point.x() - area.left()) / max(area.width(), 1))
        if self.y_zoom is not None:
            self.y_zoom.scale(factor, (area.bottom() - point.y()) / max(area.height(), 1))
        return bool(self.zooms)

    def show_all(self) -> None:
        for zoom in self.zooms:
            zoom.reset()

    def renew(self) -> None:
        self.follow_theme()
        for zoom in self.zooms:
            zoom.follow(self.subject)
        try:
            with self.ranges_together():
                self.refresh()
        except WordWarpError as error:
            self.show_problem(self.session.explain_wait(str(error)))
            self.session.notice_loss(error)
        else:
            self.show_problem("")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and not self.problem:
            grip = self.grip_at(self._point(event))
            self._held = None if grip is None else (grip, self._point(event))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = self._point(event)
        if self._held is None:
            grip = None if self.problem else self.grip_at(point)
            self.viewport().setCursor(grip.shape if grip else Qt.CursorShape.ArrowCursor)
            self.session.hinted.emit(grip.hint if grip else "")
            if not self.problem:
                self.hover(point)
            return
        grip, pressed = self._held
        if self.dragging and not self.session.document.in_gesture:
            # Undo or another project has ended the gesture; more moves would be undo steps without a name.
            self._let_go(keep=True)
            return
        if grip.drag is None or not (self.dragging or (point - pressed).manhattanLength() >= 2):
            return
        if not self.dragging:
            self.dragging = True
            self.hover(None)
            self.session.begin_gesture(grip.undo_name)
        grip.drag(point)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self._held is not None:
            grip, clicked = self._held[0], not self.dragging
            self._let_go(keep=True)
            if clicked and grip.click is not None:
                grip.click()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and not self.problem:
            self.double_click(self._point(event))

    def event(self, event: QEvent) -> bool:
        escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if escape and event.type() == QEvent.Type.ShortcutOverride and self.dragging:
            event.accept()
            return True
        if isinstance(event, QNativeGestureEvent) and self._pinch(event):
            event.accept()
            return True
        if event.type() in (QEvent.Type.Hide, QEvent.Type.WindowBlocked):
            self._let_go(keep=True)
        return bool(super().event(event))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.dragging:
            self._let_go(keep=False)
        else:
            event.ignore()

    def leaveEvent(self, event: QEvent) -> None:
        self.session.hinted.emit("")
        self.hover(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        # The angle is reliable everywhere, and as fine as the pixels on a trackpad.
        angle = QPointF(event.angleDelta())
        step = -(QPointF(event.pixelDelta()) if angle.isNull() else angle * (NOTCH / 120))
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:  # which is how Windows reports a pinch
            event.setAccepted(self.zoom_by(zoom_factor(step.y()), event.position()))
            return
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier and not step.x():
            step = QPointF(step.y(), 0)
        event.setAccepted(self.scroll_by(step, event.position()))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        if self.zoomed:
            menu.addAction("Show all of it", self.show_all)
        menu.addAction("Copy this view", lambda: figures.copy_figure(self))
        menu.addAction(
            "Save this view as a figure…",
            lambda: figures.ask_and_save(self, self.accessibleName(), self.session.folder),
        )
        menu.exec(event.globalPos())
        menu.deleteLater()

    def _pinch(self, event: QNativeGestureEvent) -> bool:
        if event.gestureType() != Qt.NativeGestureType.ZoomNativeGesture:
            return False
        return self.zoom_by(1 / max(1 + event.value(), 0.1), event.position())

    def _point(self, event: QMouseEvent) -> QPointF:
        return self.enlargement().inverted()[0].map(event.position())

    def _let_go(self, *, keep: bool) -> None:
        self._held = None
        if self.dragging:
            self.dragging = False
            self.session.end_gesture(keep=keep)
            self.renew()
