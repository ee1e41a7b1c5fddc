"""An experiment's chart: curves, or points by category, with 95% intervals and the published figures."""

from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPolygonF

from gui.experiments.sheet import Sheet
from gui.experiments.state import Shown
from gui.experiments.symbols import Scale, ring, series_colour, symbol
from gui.plots import Grip, line, pen, text
from gui.plots.marks import DASHED, LEFT, RIGHT, SOLID
from gui.state import Session
from gui.theme import colours, tint
from workbench.errors import WordWarpError
from workbench.experiments.results import Chart, Point

_PUBLISHED = "Published, on another corpus"
_SAMPLE = 26  # pixels before a name in the legend
_REACH = 10


@dataclass(frozen=True)
class _Frame:
    """Where the data goes. With categories, these run downwards and the values across."""

    chart: Chart
    box: QRectF
    horizontal: Scale
    vertical: Scale

    def across(self, value: float) -> float:
        return self.box.left() + self.box.width() * self.horizontal.share(value)

    def up(self, value: float) -> float:
        return self.box.bottom() - self.box.height() * self.vertical.share(value)

    def band(self, category: float) -> QRectF:
        height = self.box.height() / len(self.chart.categories)
        return QRectF(self.box.left(), self.box.top() + category * height, self.box.width(), height)

    def at(self, series: int, x: float, y: float) -> QPointF:
        if not self.chart.categories:
            return QPointF(self.across(x), self.up(y))
        band, count = self.band(x), len(self.chart.series)
        offset = (series - (count - 1) / 2) * min(band.height() / (count + 0.5), 13)
        return QPointF(self.across(y), band.center().y() + offset)


class ChartPlot(Sheet):
    """A click on a point chooses its row."""

    def __init__(self, session: Session, shown: Shown) -> None:
        super().__init__(session, shown, "Chart")
        self.number = 0
        """Which of the result's charts."""
        self.marks_row = True

    @property
    def chart(self) -> Chart:
        if self.shown.result is None:
            raise WordWarpError("Run an experiment to see its chart.")
        return self.shown.result.charts[min(self.number, len(self.shown.result.charts) - 1)]

    def refresh(self) -> None:
        self.setAccessibleName(self.chart.title)

    def places(self) -> list[tuple[Point, QPointF]]:
        frame = self._frame()
        return [
            (p, frame.at(n, p.x, p.y)) for n, series in enumerate(self.chart.series) for p in series.points
        ]

    def paint_marks(self, painter: QPainter) -> None:
        if self.shown.result is None:
            return
        frame = self._frame()
        self.paint_heading(painter, frame.chart.title, self.shown.result.method)
        (self._paint_categories if frame.chart.categories else self._paint_axes)(painter, frame)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_legend(painter)
        for number, series in enumerate(frame.chart.series):
            self._paint_points(painter, frame, number, series.published, published=True)
        for number, series in enumerate(frame.chart.series):
            self._paint_points(painter, frame, number, series.points, published=False)
        chosen = [at for point, at in self.places() if point.row == self.shown.index]
        if self.marks_row and len(chosen) == 1:
            ring(painter, chosen[0])

    def grip_at(self, point: QPointF) -> Grip | None:
        if self.shown.result is None:
            return None
        nearest, at = min(self.places(), key=lambda place: (place[1] - point).manhattanLength())
        if (at - point).manhattanLength() > _REACH:
            return None
        title = self.shown.result.rows[nearest.row].condition.title
        return Grip(
            shape=Qt.CursorShape.PointingHandCursor,
            click=partial(self.shown.choose, nearest.row),
            hint=f"{title}: {nearest.y:.2f}. Click to see its errors.",
        )

    def _width(self, words: str) -> float:
        return QFontMetricsF(self.small_font()).horizontalAdvance(words) + 3

    def _legend(self) -> list[tuple[int | None, str, QRectF]]:
        """Each entry's series (None for the published figures), name and place."""
        chart, room = self.chart, self.below_heading()
        names: list[tuple[int | None, str]] = [(n, s.name) for n, s in enumerate(chart.series) if s.name]
        names += [(None, _PUBLISHED)] * any(series.published for series in chart.series)
        entries, x, y = [], room.left(), room.top()
        for number, name in names:
            width = _SAMPLE + self._width(name)
            if x + width > room.right() and x > room.left():
                x, y = room.left(), y + self.line_height
            entries.append((number, name, QRectF(x, y, width, self.line_height)))
            x += width + 12
        return entries

    def _frame(self) -> _Frame:
        chart, box, height = self.chart, self.below_heading(), self.line_height
        points = [point for series in chart.series for point in (*series.points, *series.published)]
        values = [value for point in points for value in (point.y, *(point.interval or ()))]
        values += [0.0] * (chart.logarithmic != "y")
        top = max((place.bottom() for *_, place in self._legend()), default=box.top()) + 8
        box = QRectF(box.left(), top, box.width() - 10, max(box.bottom() - 2 * height - 6 - top, 10))
        if chart.categories:
            box.setLeft(box.left() + min(max(map(self._width, chart.categories)) + 13, 0.45 * box.width()))
            scale = Scale.around(values, box.width() / 70)
            return _Frame(chart, box, scale, scale)
        up = Scale.around(values, box.height() / 26, logarithmic=chart.logarithmic == "y")
        box.setLeft(box.left() + height + 10 + max(self._width(f"{tick:g}") for tick in up.ticks))
        across = Scale.around((p.x for p in points), box.width() / 55, logarithmic=chart.logarithmic == "x")
        return _Frame(chart, box, across, up)

    def _paint_scale(self, painter: QPainter, frame: _Frame, label: str) -> None:
        theme, box, height = colours(), frame.box, self.line_height
        for mark in frame.horizontal.ticks:
            x = round(frame.across(mark))
            top = box.top() if frame.chart.categories else box.bottom()
            line(painter, (x, top), (x, box.bottom() + 3), pen(theme.rule))
            text(painter, QRectF(x - 40, box.bottom() + 4, 80, height), f"{mark:g}", theme.muted)
        line(painter, (box.left(), box.bottom()), (box.right(), box.bottom()), pen(theme.muted))
        text(painter, QRectF(box.left(), box.bottom() + height + 6, box.width(), height), label, theme.ink)

    def _paint_categories(self, painter: QPainter, frame: _Frame) -> None:
        left = self.below_heading().left()
        for number, name in enumerate(frame.chart.categories):
            band = frame.band(number)
            if number % 2 == 0 and len(frame.chart.series) > 1:
                painter.fillRect(band, colours().window)
            if number % -int(-self.line_height * 0.75 // band.height()) == 0:
                text(
                    painter,
                    QRectF(left, band.top(), band.left() - left - 11, band.height()),
                    name,
                    colours().ink,
                    RIGHT,
                )
        self._paint_scale(painter, frame, _with_intervals(frame.chart))

    def _paint_axes(self, painter: QPainter, frame: _Frame) -> None:
        theme, box, height = colours(), frame.box, self.line_height
        for mark in frame.vertical.ticks:
            y = round(frame.up(mark))
            line(painter, (box.left(), y), (box.right(), y), pen(theme.rule))
            text(
                painter, QRectF(box.left() - 66, y - height / 2, 60, height), f"{mark:g}", theme.muted, RIGHT
            )
        self._paint_scale(painter, frame, frame.chart.x_label)
        label = _with_intervals(frame.chart)
        painter.save()
        painter.translate(self.below_heading().left(), box.center().y())
        painter.rotate(-90)
        fitting = label if self._width(label) < box.height() else frame.chart.y_label
        text(painter, QRectF(-self.height() / 2, 0, self.height(), height), fitting, theme.ink)
        painter.restore()

    def _paint_legend(self, painter: QPainter) -> None:
        for number, name, place in self._legend():
            colour = colours().muted if number is None else series_colour(number)
            x, y = place.left(), place.center().y()
            if not self.chart.categories:
                line(
                    painter,
                    (x, y),
                    (x + _SAMPLE - 4, y),
                    pen(colour, 1.4, DASHED if number is None else SOLID),
                )
            symbol(
                painter, QPointF(x + _SAMPLE / 2 - 2, y), number or 0, hollow=number is None, colour=colour
            )
            text(painter, place.adjusted(_SAMPLE, 0, 4, 0), name, colours().ink, LEFT)

    def _paint_points(
        self, painter: QPainter, frame: _Frame, number: int, points: tuple[Point, ...], *, published: bool
    ) -> None:
        colour, ordered = series_colour(number), sorted(points, key=lambda point: point.x)
        places = [frame.at(number, point.x, point.y) for point in ordered]
        if not frame.chart.categories:
            painter.setPen(pen(colour, 1, DASHED) if published else pen(colour, 1.8))
            painter.drawPolyline(QPolygonF(places))
        for point, at in zip(ordered, places, strict=True):
            if frame.chart.categories and len(frame.chart.series) == 1 and not published:
                half = min(0.3 * frame.band(0).height(), 14)
                bar = QRectF(QPointF(frame.box.left(), at.y() - half), QPointF(at.x(), at.y() + half))
                painter.fillRect(bar, tint(colour, 0.2))
            if point.interval is not None:
                painter.setPen(pen(tint(colour, 0.6), 1.2))
                painter.drawLine(*(frame.at(number, point.x, end) for end in point.interval))
            symbol(painter, at, number, hollow=published)


def _with_intervals(chart: Chart) -> str:
    any_interval = any(point.interval for series in chart.series for point in series.points)
    return chart.y_label + ", with 95% intervals" * any_interval
