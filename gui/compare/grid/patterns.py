"""Step patterns as diagrams: the one in force, and a sheet to pick another from."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QIcon, QPainter, QPixmap, QPolygonF
from PySide6.QtWidgets import QFrame, QListView, QListWidget, QListWidgetItem, QTabWidget, QWidget

import dtw
from gui.compare.grid.state import GridState, PairPlot
from gui.plots import Grip, pen, text
from gui.plots.marks import CENTRE, DASHED, SOLID
from gui.state import Session
from gui.theme import colours
from gui.widgets import column, describe, label, tooltip
from workbench.recipe import all_options
from workbench.views.pair import Pair

_ICON, _TILE = QSize(104, 84), QSize(132, 128)
_WIDEST_STEP = 44  # pixels
_MOST_WEIGHTS = 9  # more would hide the moves; the tooltip has them all


def paint_pattern(painter: QPainter, place: QRectF, pattern: dtw.Pattern) -> None:
    """Every move into the top right cell, with the weight of each step; a move with a condition is dashed."""
    theme, (across, up) = colours(), pattern.reach
    step = min((place.width() - 22) / max(across, 1), (place.height() - 20) / max(up, 1), _WIDEST_STEP)
    target = place.center() + QPointF(across * step / 2, -up * step / 2)

    def point(i: float, j: float) -> QPointF:
        return target + QPointF(i * step, -j * step)

    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(theme.rule))
    for i in range(across + 1):
        for j in range(up + 1):
            painter.drawEllipse(point(-i, -j), 2, 2)
    weights: dict[tuple[float, float], dict[str, None]] = {}
    for move in pattern.moves:
        painter.setPen(pen(theme.accent, 1.6, SOLID if move.time_ratio == float("inf") else DASHED))
        painter.drawPolyline(QPolygonF([point(*cell) for cell in move.points]))
        painter.setBrush(QColor(theme.accent))
        painter.drawEllipse(point(*move.points[0]), 2.5, 2.5)
        for (i, j), (di, dj, weight) in zip(move.points, move.steps, strict=False):
            weights.setdefault((i + di / 2, j + dj / 2), {})[_weight(weight)] = None
    painter.setBrush(QColor(theme.paper))
    painter.setPen(pen(theme.accent, 1.6))
    painter.drawEllipse(target, 4, 4)
    font = QFont(painter.font())
    font.setPixelSize(11 if step > 30 else 9)
    painter.setFont(font)
    for middle, texts in weights.items() if step >= 16 and len(weights) <= _MOST_WEIGHTS else ():
        words = ",".join(texts)
        spot = QRectF(0, 0, painter.fontMetrics().horizontalAdvance(words) + 3, font.pixelSize())
        spot.moveCenter(point(*middle))
        painter.fillRect(spot, QColor(theme.paper))
        text(painter, spot, words, theme.ink)
    painter.restore()


class PatternDiagram(PairPlot):
    clicked = Signal()

    def __init__(self, session: Session, state: GridState) -> None:
        super().__init__(session, state, "Step pattern")

    def shows(self, pair: Pair) -> object:
        return pair.comparison.options

    def follow_focus(self) -> None:
        """It shows no cell."""

    def draw(self, pair: Pair) -> None:
        self.setToolTip(tooltip(pair.comparison.options.step_pattern().recurrence()))

    def paint_pair(self, painter: QPainter, pair: Pair) -> None:
        options = pair.comparison.options
        pattern = options.step_pattern()
        name = "Linear" if options.method == "linear" else pattern.label
        place, flags = (
            self.area.adjusted(2, 0, -2, -2),
            Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignHCenter,
        )
        font = QFont(painter.font())
        font.setPointSizeF(0.92 * font.pointSizeF())
        painter.setFont(font)
        painter.setPen(colours().muted)
        taken = painter.boundingRect(place, flags | Qt.TextFlag.TextWordWrap, name)
        painter.drawText(place, flags | Qt.TextFlag.TextWordWrap, name)
        paint_pattern(painter, place.adjusted(0, 0, 0, -taken.height()), pattern)

    def grip_at(self, point: QPointF) -> Grip | None:
        hint = "Click to pick another step pattern from its diagram."
        return Grip(shape=Qt.CursorShape.PointingHandCursor, click=self.clicked.emit, hint=hint)


class PatternSheet(QFrame):
    """A pop-up of all the diagrams, by family."""

    picked = Signal(str)

    def __init__(self, parent: QWidget, current: str, advice: str) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.tabs = QTabWidget()
        describe(self.tabs, "Families of step patterns")
        offered = all_options()["alignment.pattern"].choices or {}
        for family, patterns in dtw.FAMILIES.items():
            sheet = self._sheet(family)
            self.tabs.addTab(sheet, family)
            for pattern in (pattern for pattern in patterns if pattern.name in offered):
                item = QListWidgetItem(self._icon(pattern), pattern.label, sheet)
                item.setData(Qt.ItemDataRole.UserRole, pattern.name)
                item.setToolTip(tooltip(pattern.recurrence()))
                item.setSizeHint(_TILE - QSize(4, 4))
                item.setTextAlignment(CENTRE)
                if pattern.name == current:
                    sheet.setCurrentItem(item)
                    self.tabs.setCurrentWidget(sheet)
        self.setLayout(column(label(advice, "muted"), self.tabs, margin=8))
        self.resize(4 * _TILE.width() + 48, 3 * _TILE.height() + 84)

    def open_over(self, widget: QWidget) -> None:
        self.move(widget.mapToGlobal(widget.rect().center()) - self.rect().center())
        self.show()
        sheet = self.tabs.currentWidget()
        assert isinstance(sheet, QListWidget)
        sheet.doItemsLayout()
        sheet.scrollTo(sheet.currentIndex(), QListView.ScrollHint.PositionAtCenter)
        sheet.setFocus()

    def _sheet(self, family: str) -> QListWidget:
        sheet = QListWidget()
        sheet.setViewMode(QListView.ViewMode.IconMode)
        sheet.setMovement(QListView.Movement.Static)
        sheet.setResizeMode(QListView.ResizeMode.Adjust)
        sheet.setFrameShape(QFrame.Shape.NoFrame)
        sheet.setIconSize(_ICON)
        sheet.setGridSize(_TILE)
        sheet.setWordWrap(True)
        sheet.setAccessibleName(family)
        sheet.itemClicked.connect(self._pick)
        sheet.itemActivated.connect(self._pick)
        return sheet

    def _pick(self, item: QListWidgetItem) -> None:
        if self.isVisible():
            self.close()
            self.picked.emit(item.data(Qt.ItemDataRole.UserRole))

    def _icon(self, pattern: dtw.Pattern) -> QIcon:
        picture = QPixmap(_ICON * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(QColor(colours().paper))
        with QPainter(picture) as painter:
            paint_pattern(painter, QRectF(0, 0, _ICON.width(), _ICON.height()), pattern)
        icon = QIcon(picture)
        icon.addPixmap(picture, QIcon.Mode.Selected)
        return icon


def _weight(weight: float) -> str:
    return {"0.5": "½", "0.33": "⅓", "0.67": "⅔"}.get(f"{weight:.2g}", f"{weight:.2g}")
