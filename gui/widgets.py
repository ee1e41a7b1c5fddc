"""Small widgets and helpers that several panels share."""

import html
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QIcon, QPainter, QPaintEvent, QResizeEvent, QTextLayout, QTextOption, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QDoubleSpinBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QSizePolicy,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from gui.theme import colours
from workbench.wording import plural as plural


def icon(name: str, colour: str | None = None) -> QIcon:
    """A Material Design icon by name, in the present theme's ink."""
    made: QIcon = _icon_font().icon(
        f"mdi6.{name}", color=colour or colours().ink, color_disabled=colours().rule
    )
    return made


@cache
def _icon_font() -> Any:
    """qtawesome's own set would load twelve fonts, and on Windows install them in the user's Fonts folder."""
    import qtawesome

    folder = Path(qtawesome.__file__).parent / "fonts"
    font, characters = (next(folder.glob(f"materialdesignicons6*.{kind}")).name for kind in ("ttf", "json"))
    return qtawesome.IconicFont(("mdi6", font, characters, str(folder)))


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    """A label that never takes its text for markup. Roles: title, heading, muted, warning."""
    made = QLabel(text)
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setProperty("role", role)
    made.setWordWrap(wrap)
    return made


def rule() -> QFrame:
    line = QFrame()
    line.setProperty("role", "rule")
    return line


def tooltip(text: str) -> str:
    """`text` as a tooltip that wraps, and shows any markup in it as it is."""
    return "<qt>" + html.escape(text).replace("\n", "<br>") + "</qt>" if text else ""


def describe(widget: QWidget, name: str, help: str = "") -> None:
    """Name a control for screen readers and give it a tooltip."""
    widget.setAccessibleName(name)
    widget.setAccessibleDescription(help)
    widget.setToolTip(tooltip(help or name))


def row(*items: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    """Side by side; None is a stretch."""
    return _filled(QHBoxLayout(), items, margin, spacing)


def column(*items: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, margin, spacing)


def split(orientation: Qt.Orientation, *shares: tuple[QWidget, float]) -> QSplitter:
    """Widgets with dividers to drag, each starting with its share of the room."""
    splitter = QSplitter(orientation, childrenCollapsible=False, handleWidth=1)
    for widget, _ in shares:
        splitter.addWidget(widget)
    splitter.setSizes([round(100 * share) for _, share in shares])
    return splitter


def _filled(
    layout: QBoxLayout, items: tuple[QWidget | QLayout | None, ...], margin: int, spacing: int
) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


def message_box(parent: QWidget | None, text: str, detail: str = "", *, warning: bool = True) -> QMessageBox:
    """A box without buttons whose text is never taken for markup."""
    box = QMessageBox(parent)
    box.setWindowTitle("WordWarp")
    box.setIcon(QMessageBox.Icon.Warning if warning else QMessageBox.Icon.Question)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{text}\n\n{detail}" if detail else text)
    return box


def ask(parent: QWidget, text: str, detail: str, *answers: str) -> str:
    """The answer chosen. The first is the default, and the last is what Escape means."""
    box = message_box(parent, text, detail, warning=False)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    chosen = next(
        (a for a, button in zip(answers, buttons, strict=True) if button is box.clickedButton()), None
    )
    box.deleteLater()
    return chosen or answers[-1]


class ElidedLabel(QLabel):
    """Text that gives way to its neighbours, and grows to at most `lines`; the tooltip has all of it."""

    def __init__(self, role: str = "", *, lines: int = 1) -> None:
        super().__init__()
        self._most_lines = lines
        self.shown_lines = [""]
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def show_text(self, text: str, *, lines: int | None = None) -> None:
        if (text, lines or self._most_lines) != (self.text(), self._most_lines):
            self._most_lines = lines or self._most_lines
            self.setText(text)
            self.setToolTip(tooltip(text))
            self._wrap()

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        text = QSize(0, metrics.height() + (len(self.shown_lines) - 1) * metrics.lineSpacing())
        return text.grownBy(self.contentsMargins())

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._wrap()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawText(self.contentsRect(), self.alignment(), "\n".join(self.shown_lines))

    def _wrap(self) -> None:
        rest, lines = " ".join(self.text().splitlines()), list[str]()
        while len(lines) + 1 < self._most_lines and (line := self._first_line(rest)) != rest:
            lines.append(line.rstrip())
            rest = rest[len(line) :]
        width = self.contentsRect().width()
        lines.append(self.fontMetrics().elidedText(rest, Qt.TextElideMode.ElideRight, width))
        grown, self.shown_lines = len(lines) != len(self.shown_lines), lines
        if grown:
            self.updateGeometry()
        self.update()

    def _first_line(self, text: str) -> str:
        layout, option = QTextLayout(text, self.font()), QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout.setTextOption(option)
        layout.beginLayout()
        line = layout.createLine()
        line.setLineWidth(self.contentsRect().width())
        units = line.textLength()  # of UTF-16
        layout.endLayout()
        return text.encode("utf-16-le", "surrogatepass")[: 2 * units].decode("utf-16-le", "surrogatepass")


class NumberBox(QDoubleSpinBox):
    """Reports what the user enters, never what the program shows, and lets the wheel scroll past it."""

    def __init__(
        self,
        on_edit: Callable[[float], None],
        *,
        low: float,
        high: float,
        step: float = 1,
        decimals: int = 0,
        unit: str = "",
    ) -> None:
        super().__init__()
        self.setDecimals(decimals)
        self.setRange(low, high)
        self.setSingleStep(step)
        self.set_unit(unit)
        self.setKeyboardTracking(False)
        self.setCorrectionMode(QDoubleSpinBox.CorrectionMode.CorrectToNearestValue)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.valueChanged.connect(on_edit)

    def set_unit(self, unit: str) -> None:
        suffix = f" {unit}" if unit else ""
        if suffix != self.suffix():
            self.setSuffix(suffix)

    def show_value(self, value: float) -> None:
        if round(value, self.decimals()) != self.value():
            with QSignalBlocker(self):
                self.setValue(value)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


class ChoiceBox(QComboBox):
    """Values with labels. Like `NumberBox`, it reports only the user's choices."""

    def __init__(self, choices: dict[str, str], on_choice: Callable[[str], None]) -> None:
        super().__init__()
        self._choices: dict[str, str] = {}
        # A click leaves the keyboard where it is, so that Space and Enter go on playing and accepting.
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.offer(choices)
        self.activated.connect(lambda index: on_choice(self.itemData(index)))

    @property
    def value(self) -> str:
        return str(self.currentData())

    def offer(self, choices: dict[str, str]) -> None:
        """The present choice stays, if it is among them."""
        if choices != self._choices:
            self._choices, chosen = choices, self.currentData()
            self.clear()
            for value, text in choices.items():
                self.addItem(text, value)
            self.setCurrentIndex(max(self.findData(chosen), 0))
            self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)

    def show_value(self, value: str) -> None:
        self.setCurrentIndex(self.findData(value))

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()
