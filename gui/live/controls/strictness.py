"""The slider that moves the threshold for "not sure"."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QSlider, QWidget

from gui.state import Change, Session
from gui.widgets import describe, label, row
from workbench.recipe import find_option

_KEY, _UNDO_NAME = "recognition.strictness", "Change strictness"


class StrictnessSlider(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._option = session, find_option(_KEY)
        self._step = self._option.step or 1
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(self._position(self._option.high))
        self.slider.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.slider.setFixedWidth(130)
        self.slider.setPageStep(max(self.slider.maximum() // 10, 1))
        describe(self.slider, self._option.label, self._option.help)
        self._reading = label()
        self._reading.setMinimumWidth(self.fontMetrics().horizontalAdvance("000"))
        self.setLayout(row(label(self._option.label, "muted"), self.slider, self._reading))
        self.slider.sliderPressed.connect(lambda: session.begin_gesture(_UNDO_NAME))
        self.slider.sliderReleased.connect(lambda: session.end_gesture())
        self.slider.valueChanged.connect(self._set)
        session.watch(self, Change.RECIPE, self._refresh)

    def _position(self, value: float) -> int:
        return round((value - self._option.low) / self._step)

    def _set(self, position: int) -> None:
        self._session.set_options(_UNDO_NAME, {_KEY: round(self._option.low + position * self._step, 6)})

    def _refresh(self) -> None:
        value = float(self._session.recipe.get(_KEY))
        with QSignalBlocker(self.slider):
            self.slider.setValue(self._position(value))
        self._reading.setText(f"{value:g}")
