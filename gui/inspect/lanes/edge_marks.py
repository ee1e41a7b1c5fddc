"""What a lane says of the detector's decisions: the sounds left out, and an edge's other places."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QPainter

from gui.inspect.lanes.lane import Lane
from gui.plots import Grip, badge, polygon
from gui.theme import colours, tint
from workbench.annotation.edges.evidence import Evidence
from workbench.annotation.edges.left_out import LeftOut, left_out, take_in
from workbench.annotation.edges.places import Place, move_to_place, places_of
from workbench.project.model import SIDES, Side

_WIDEST_VIEW = 20.0  # s: in a wider one, the marks would hide the energy
_MARK = 5  # pixels: half the width of a place's triangle
_HAND = Qt.CursorShape.PointingHandCursor


class EdgeMarks:
    def __init__(self, lane: Lane) -> None:
        self._lane, self._session = lane, lane.session
        self._known: object = None
        self._placed: object = None
        self._sounds: list[LeftOut] = []
        self._places: list[tuple[Side, Place]] = []
        self.handles: list[tuple[QRectF, Grip]] = []
        """As last painted."""

    def paint(self, painter: QPainter, taken: Sequence[QRectF]) -> None:
        """The labels keep clear of the boxes that are `taken`."""
        self._update()
        self.handles = []
        for sound in self._sounds:
            hatching = QBrush(tint(colours().muted, 0.5), Qt.BrushStyle.FDiagPattern)
            painter.fillRect(self._lane.band(*sound.span), hatching)
        for side, place in self._places:
            self._paint_place(painter, side, place)
        for sound in sorted(self._sounds, key=lambda sound: (not sound.loud, sound.span[0] - sound.span[1])):
            self._paint_label(painter, sound, taken)

    def grip_at(self, point: QPointF) -> Grip | None:
        return next((grip for box, grip in self.handles if box.contains(point)), None)

    def _update(self) -> None:
        """The lane repaints for every move of the mouse, and mostly nothing has changed."""
        recording, take, timeline = self._session.recording, self._session.take, self._lane.timeline
        options, analyser = self._session.recipe.endpoints, self._session.analyser
        evidence = Evidence.if_ready(recording, options, analyser) if recording else None
        known = (evidence, recording, self._session.word_id, timeline.span)
        if known == self._known:
            return
        self._known, self._sounds = known, []
        if evidence is None or recording is None or timeline.width > _WIDEST_VIEW:
            self._places, self._placed = [], None
            return
        self._sounds = left_out(recording, evidence, timeline.span)
        if known[:-1] == self._placed:
            return
        self._places, self._placed = [], known[:-1]
        if take is not None:
            self._places = [
                (side, place)
                for side in SIDES
                for place in places_of(take, side, evidence)
                if place.time != take.word.edge(side)
            ]

    def _paint_place(self, painter: QPainter, side: Side, place: Place) -> None:
        x, y, theme = self._lane.px(place.time), self._lane.area.bottom(), colours()
        polygon(painter, [(x - _MARK, y), (x + _MARK, y), (x, y - 2 * _MARK)], theme.paper, theme.accent)
        hint = f"Another plausible {side}: {place.name}. Click to move the {side} here."
        grip = Grip(shape=_HAND, click=partial(self._choose, side, place), hint=hint)
        self.handles.append((QRectF(x - _MARK, y - 2 * _MARK, 2 * _MARK, 2 * _MARK), grip))

    def _paint_label(self, painter: QPainter, sound: LeftOut, taken: Sequence[QRectF]) -> None:
        """Beside its word rather than over the edge, and shortened to a plus where there is no room."""
        area, band, metrics = self._lane.area, self._lane.band(*sound.span), painter.fontMetrics()
        height = metrics.height() + 2
        taken = [*taken, *(box for box, _ in self.handles)]
        for words in (f"+ {sound.label}", "+"):
            width = metrics.horizontalAdvance(words) + 12
            left = band.center().x() - width / 2
            if sound.before and not sound.after:
                left = max(left, self._lane.px(sound.before.end) + _MARK + 2)
            elif sound.after and not sound.before:
                left = min(left, self._lane.px(sound.after.start) - _MARK - 2 - width)
            left = min(max(left, area.left()), area.right() - width)
            for top in range(round(area.top()) + 1, round(area.bottom()) - height, height + 1)[:4]:
                box = QRectF(left, top, width, height)
                if not any(map(box.intersects, taken)):
                    badge(painter, left, top, words, colours().muted, filled=True)
                    hint = f"{sound.reason}. Click to {sound.remedy}."
                    self.handles.append(
                        (box, Grip(shape=_HAND, click=partial(self._take_in, sound), hint=hint))
                    )
                    return

    def _choose(self, side: Side, place: Place) -> None:
        self._session.edit_word(f"Choose {side}", lambda r, w: move_to_place(r, w, side, place))

    def _take_in(self, sound: LeftOut) -> None:
        session = self._session
        if session.edit("Take in a sound", lambda recording: take_in(recording, sound)):
            recording = session.recording
            if recording and (word := recording.word_at(sum(sound.span) / 2)):
                session.select(recording.id, word.id, reveal=False)
