"""The test among the takes and templates, on a plane (Davis and Mermelstein, Fig. 5)."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QSizePolicy, QWidget

from gui.compare.decision.result import Result, ResultPlot, Work
from gui.compare.page import Page
from gui.context import Context
from gui.plots import GRIP, Grip, Zoom, badge, pen, polygon, text
from gui.plots.marks import LEFT
from gui.state.matching import Match
from gui.theme import colours, tint
from gui.widgets import ChoiceBox, ElidedLabel, column, describe, row, rule
from workbench.recognition import Plane, PlanePoint
from workbench.views.decision import map_of_takes

_NEAREST = 6
_SCOPES = {"nearest": f"The nearest {_NEAREST} words", "all": "All words"}
_KINDS = {"test": "the test", "reference": "reference", "take": "other take", "template": "average"}
_BORDER = 44  # pixels around the outermost points


class MapPage(Page):
    def __init__(self, context: Context, come_forward: Callable[[], None]) -> None:
        super().__init__(context, come_forward)
        self.result = Result(context, self, "Mapping the takes", self._plan)
        self.plot = PlanePlot(context, self.result)
        self.scope = ChoiceBox(_SCOPES, lambda _: self.result.renew())
        describe(
            self.scope, "Words on the map", "A plane holds the distances of a few words better than of many."
        )
        self.scope.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.caption = ElidedLabel("muted")
        layout = column(self.plot, rule(), row(self.scope, self.caption, margin=3), spacing=0)
        layout.setStretchFactor(self.plot, 1)
        self.setLayout(layout)
        self.result.changed.connect(self._refresh)

    def figure(self) -> QWidget:
        return self.plot

    def _plan(self, match: Match) -> Work[Plane]:
        session, labels = self.context.session, [candidate.label for candidate in match.ranking.candidates]
        if self.scope.value == "nearest":
            wanted = {match.test.label, *(rival.label for rival in self.context.matching.rivals or ())}
            labels = sorted(labels, key=lambda label: label not in wanted)[:_NEAREST]
        test = match.test, match.token
        return partial(
            map_of_takes, session.project, test, match.recogniser, match.ranking, labels, session.analyser
        )

    def _refresh(self) -> None:
        plane = self.result.value
        words = f"The map is off by about {plane.stress:.0%}. Click a take to go to it." if plane else ""
        self.caption.show_text(
            words + (f" {plane.left_out} are left out." if plane and plane.left_out else "")
        )


class PlanePlot(ResultPlot[Plane]):
    """Both axes have one scale, which the bar in the corner gives; their directions mean nothing."""

    def __init__(self, context: Context, result: Result[Plane]) -> None:
        super().__init__(context.session, result, "Map of takes", left=0)
        self._matching = context.matching
        self._hovered: PlanePoint | None = None
        self.allow_zoom(Zoom(self), Zoom(self))

    def places(self, plane: Plane) -> list[QPointF]:
        scale, middle = self._fit(plane)
        return [self.area.center() + QPointF(p.x - middle[0], middle[1] - p.y) * scale for p in plane.points]

    def paint_value(self, painter: QPainter, value: Plane) -> None:
        theme, match, places = colours(), self._matching.match, self.places(value)
        references = {take.word.id for take in match.recogniser.references} if match else set()
        labels = sorted({point.label for point in value.points if point.label})
        colour = {label: theme.series[n % len(theme.series)] for n, label in enumerate(labels)}
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        middles = {}
        for label in labels:
            own = [place for point, place in zip(value.points, places, strict=True) if point.label == label]
            middles[label] = sum(own, QPointF()) / len(own)
            painter.setPen(pen(tint(colour[label], 0.45)))
            for place in own:
                painter.drawLine(middles[label], place)
        kinds = []
        for point, place in zip(value.points, places, strict=True):
            reference = point.kind == "take" and point.take is not None and point.take.word.id in references
            kinds.append("reference" if reference else point.kind)
            _paint_mark(painter, place, kinds[-1], colour.get(point.label, theme.ink))
        self._paint_key(painter, [kind for kind in _KINDS if kind in kinds], self._fit(value)[0])
        painter.setFont(self.font())
        taken = [QRectF(place.x() - 6, place.y() - 6, 12, 12) for place in places]
        for label in labels:
            taken.append(self._clear_place(painter, label, middles[label], taken))
            text(painter, taken[-1], label, colour[label])
        for point, place in zip(value.points, places, strict=True):
            if point is self._hovered and point.take is not None:
                words = _name(point)
                badge(
                    painter,
                    place.x(),
                    place.y() - 10,
                    words,
                    theme.ink,
                    filled=True,
                    anchor=(0.5, 1),
                    inside=self.area,
                )

    def grip_at(self, point: QPointF) -> Grip | None:
        near = self._point_near(point)
        if near is None or near.take is None:
            return None
        go: Callable[[], None] = partial(self.session.select, near.take.recording.id, near.take.word.id)
        if near.kind == "template":
            go = partial(self._matching.choose, near.label)
        return Grip(shape=Qt.CursorShape.PointingHandCursor, click=go, hint=f"Click to go to {_name(near)}.")

    def hover(self, point: QPointF | None) -> None:
        if (near := None if point is None else self._point_near(point)) is not self._hovered:
            self._hovered = near
            self.repaint_marks()

    def _point_near(self, point: QPointF) -> PlanePoint | None:
        if (plane := self.result.value) is None or not plane.points:
            return None
        away = [(place - point).manhattanLength() for place in self.places(plane)]
        return plane.points[int(np.argmin(away))] if min(away) <= 2 * GRIP else None

    def _fit(self, plane: Plane) -> tuple[float, list[float]]:
        """Pixels for a unit of distance, and the point in the middle."""
        points = np.array([(point.x, point.y) for point in plane.points])
        room = np.maximum(np.array([self.area.width(), self.area.height()]) - 2 * _BORDER, 1)
        scale = (room / np.maximum(np.ptp(points, axis=0), 1e-3)).min()
        return float(scale), ((points.min(axis=0) + points.max(axis=0)) / 2).tolist()

    def _clear_place(self, painter: QPainter, label: str, near: QPointF, taken: list[QRectF]) -> QRectF:
        """For a name: the place around `near` that covers the fewest marks and other names."""
        width, height = (
            min(painter.fontMetrics().horizontalAdvance(label) + 4, 160),
            painter.fontMetrics().height(),
        )
        tried = []
        for gap in (8, 18, 30):
            for across, down in ((0, -1), (1, 0), (-1, 0), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)):
                place = QRectF(0, 0, width, height)
                place.moveCenter(near + QPointF(across * (gap + width / 2), down * (gap + height / 2)))
                tried.append(place)
        area = self.area
        return min(tried, key=lambda place: (not area.contains(place), sum(map(place.intersects, taken))))

    def _paint_key(self, painter: QPainter, kinds: list[str], scale: float) -> None:
        theme, area, x = colours(), self.area, 16.0
        for kind in kinds:
            _paint_mark(painter, QPointF(x, 16), kind, theme.ink if kind == "test" else theme.muted)
            width = painter.fontMetrics().horizontalAdvance(_KINDS[kind]) + 4
            text(painter, QRectF(x + 13, 6, width, 20), _KINDS[kind], theme.muted, LEFT)
            x += width + 32
        length, y = float(f"{90 / scale:.1g}"), area.bottom() - 14
        painter.setPen(pen(theme.muted, 2))
        painter.drawLine(QPointF(10, y), QPointF(10 + length * scale, y))
        text(
            painter,
            QRectF(16 + length * scale, y - 10, 200, 20),
            f"a distance of {length:g}",
            theme.muted,
            LEFT,
        )


def _name(point: PlanePoint) -> str:
    return point.take.title if point.kind == "take" and point.take else f"the average of {point.label}"


def _paint_mark(painter: QPainter, place: QPointF, kind: str, colour: str) -> None:
    if kind == "test":
        turns, radii = np.arange(10) * np.pi / 5, np.tile([12, 5], 5)
        tips = zip(place.x() + radii * np.sin(turns), place.y() - radii * np.cos(turns), strict=True)
        polygon(painter, list(tips), colour, colours().paper)
        return
    painter.setPen(pen(colour, 1.6))
    painter.setBrush(QColor(colours().paper if kind == "take" else colour))
    if kind == "template":
        painter.drawRect(QRectF(place.x() - 6, place.y() - 6, 12, 12))
    else:
        painter.drawEllipse(place, 4.5, 4.5)
