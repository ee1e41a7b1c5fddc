"""Where two words stretch and where they do not (Russell, Moore and Tomlinson)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QPainter
from PySide6.QtWidgets import QGridLayout, QWidget

from gui.compare.decision.result import Result, ResultPlot, Work, rivals, sheet
from gui.compare.grid.words import show_picture
from gui.compare.options import OptionChoice, OptionNumber
from gui.compare.page import Page, offer
from gui.compare.painting import box, polyline
from gui.context import Context
from gui.plots import badge, line, pen, text
from gui.plots.marks import LEFT
from gui.state import Session
from gui.state.matching import Match
from gui.theme import colours, tint
from gui.widgets import ElidedLabel, column, label, plural, row, rule
from workbench.progress import Progress
from workbench.views.decision import Timescale, timescale, what_k_did
from workbench.views.pair import Picture

_STEPS = ("test lingers", "keeps pace", "hurries")
_ENOUGH_TAKES = 3
_FEW_TAKES = 5
_AXIS = 46


@dataclass(frozen=True, eq=False)
class Timings:
    words: tuple[Timescale, ...]
    pictures: tuple[Picture, ...]
    outcome: str


class TimingPage(Page):
    def __init__(self, context: Context, come_forward: Callable[[], None]) -> None:
        super().__init__(context, come_forward)
        session = context.session
        self.result = result = Result(context, self, "Measuring step profiles", self._plan)
        self.outcome = label(wrap=True)
        plots = QGridLayout()
        plots.setSpacing(0)
        plots.setContentsMargins(0, 0, 10, 0)
        for index in range(2):
            profiles = [_Profile(session, result, index, in_class=kind) for kind in (True, False)]
            stacked = (*profiles, _Evidence(session, result, index), _Reference(session, result, index))
            for place, (plot, share) in enumerate(zip(stacked, (7, 5, 4, 4), strict=True)):
                plot.explains = place == index == 0
                plots.addWidget(plot, place, index)
                plots.setRowStretch(place, share)
            plots.setColumnStretch(index, 1)
        key = _Key(session, result, "Steps", left=0)
        key.setFixedHeight(24)
        plots.addWidget(key, 4, 0, 1, 2)
        self._sheet = sheet("Step profiles", plots)
        self.validity = OptionChoice(session, "recognition.validity")
        self.closeness = OptionNumber(session, "recognition.closeness")
        self.more_takes = offer(
            f"Use {_ENOUGH_TAKES} takes",
            "More reference takes",
            "A word's own profile is learnt from its other takes.",
            lambda: session.set_options("Set reference takes", {"recognition.references": _ENOUGH_TAKES}),
        )
        self.caution = ElidedLabel("muted")
        rule_controls = label("Validity"), self.validity, label("K"), self.closeness
        bar = row(*rule_controls, self.caution, self.more_takes, margin=3)
        bar.setStretchFactor(self.caution, 1)
        layout = column(column(self.outcome, margin=7), rule(), self._sheet, rule(), bar, spacing=0)
        layout.setStretchFactor(self._sheet, 1)
        self.setLayout(layout)
        result.changed.connect(self._refresh)

    def figure(self) -> QWidget:
        return self._sheet

    def _plan(self, match: Match) -> Work[Timings]:
        pair, analyser = rivals(self.context.matching), self.context.session.analyser

        def work(_: Progress) -> Timings:
            return Timings(
                tuple(timescale(match.recogniser, match.token, candidate) for candidate in pair),
                tuple(Picture.of(analyser.clip(c.take), analyser.audio(c.take.recording).rate) for c in pair),
                what_k_did(match.ranking, match.recipe),
            )

        return work

    def _refresh(self) -> None:
        value = self.result.value
        self.outcome.setText(value.outcome if value else " ")
        fewest = min(word.profiles.in_class_takes for word in value.words) if value else 0
        caution = f"Learnt from {plural(fewest, 'take')}, Λ is rough."
        self.caution.show_text(caution if 0 < fewest < _FEW_TAKES else "")
        self.more_takes.setVisible(self.context.session.recipe.recognition.references < 2)


class _WordPlot(ResultPlot[Timings]):
    def __init__(
        self, session: Session, result: Result[Timings], index: int, name: str, bottom: int = 0
    ) -> None:
        super().__init__(session, result, name, left=_AXIS, bottom=bottom)
        self.index = index
        self.allow_zoom(result.zoom)
        self.plotItem.layout.setContentsMargins(0, 3, 0, 0)
        self.axis("left").setTickDensity(0.5)

    def draw(self, value: Timings) -> None:
        self.set_ranges(x=(0, value.words[self.index].profiles.edges[-1]))

    def paint_name(self, painter: QPainter, words: str) -> None:
        badge(painter, self.area.left() + 3, self.area.top() + 2, words, colours().ink, inside=self.area)


class _Profile(_WordPlot):
    """The three steps' frequencies at each reference frame, piled up to 1."""

    def __init__(self, session: Session, result: Result[Timings], index: int, *, in_class: bool) -> None:
        super().__init__(session, result, index, "In class" if in_class else "Out of class")
        self._in_class = in_class
        self.axis("left").setTicks([[(0.25, "25%"), (0.75, "75%")]])
        if in_class:
            self.plotItem.layout.setContentsMargins(0, 44, 0, 0)

    def paint_value(self, painter: QPainter, value: Timings) -> None:
        word = value.words[self.index]
        profiles, xs = word.profiles, word.profiles.edges.repeat(2)[1:-1]
        shares = profiles.in_class if self._in_class else profiles.out_of_class
        takes = profiles.in_class_takes if self._in_class else profiles.out_of_class_takes
        piled = np.column_stack([np.zeros(len(shares)), shares.cumsum(axis=1)]).repeat(2, axis=0)
        painter.setPen(Qt.PenStyle.NoPen)
        for step in range(len(_STEPS)) if takes else ():
            outline = polyline(self, [*xs, *xs[::-1]], [*piled[:, step], *piled[::-1, step + 1]])
            for brush in _brushes(step):
                painter.setBrush(brush)
                painter.drawPolygon(outline)
        self.paint_name(painter, f"{self.accessibleName()}: {plural(takes, 'take')}")
        if not takes:
            text(painter, self.area, "It needs more reference takes.", colours().muted)
        if self._in_class:
            self._paint_heading(painter, word)

    def _paint_heading(self, painter: QPainter, word: Timescale) -> None:
        painter.setClipping(False)
        place, font = QRectF(self.area.left(), 3, self.area.width(), 20), self.font()
        if word.profiles.in_class_takes:
            numbers = f"Λ1 = {word.validity.mean_frequency:.3f}     ln Λ2 = {word.validity.log_ratio:+.2f}"
            painter.setFont(font)
            text(painter, place.translated(0, 19), numbers, colours().ink)
        font.setBold(True)
        painter.setFont(font)
        distance = "" if word.candidate.distance is None else f"   {word.candidate.distance:.3f}"
        text(painter, place, word.candidate.label + distance, colours().ink)


class _Evidence(_WordPlot):
    def __init__(self, session: Session, result: Result[Timings], index: int) -> None:
        super().__init__(session, result, index, "The test's share of ln Λ2")

    def draw(self, value: Timings) -> None:
        super().draw(value)
        reach = max(float(np.abs(word.evidence).max()) for word in value.words) or 1
        self.set_ranges(y=(-1.1 * reach, 1.7 * reach))

    def paint_value(self, painter: QPainter, value: Timings) -> None:
        theme, word = colours(), value.words[self.index]
        edges = word.profiles.edges.tolist()
        for start, end, share in zip(edges, edges[1:], word.evidence.tolist(), strict=False):
            if word.profiles.in_class_takes:
                bar = box(self, (start, end), (min(share, 0), max(share, 0)))
                painter.fillRect(bar, theme.good if share > 0 else theme.bad)
        line(painter, (self.area.left(), self.py(0)), (self.area.right(), self.py(0)), pen(theme.rule))
        self.paint_name(painter, self.accessibleName())


class _Reference(_WordPlot):
    def __init__(self, session: Session, result: Result[Timings], index: int) -> None:
        super().__init__(session, result, index, "Reference", bottom=22)
        self.x_unit = "s"
        self.axis("bottom").setTickDensity(0.6)
        self.axis("left").setTicks([[(1, "1 kHz"), (3, "3 kHz")]])
        self._image = self.add_image()

    def draw(self, value: Timings) -> None:
        super().draw(value)
        picture = value.pictures[self.index]
        self.set_ranges(y=(0, picture.top / 1000))
        show_picture(self._image, picture, self.x_range, self.y_range)


class _Key(ResultPlot[Timings]):
    explains = False

    def paint_value(self, painter: QPainter, value: Timings) -> None:
        x = float(_AXIS)
        for step, name in enumerate(_STEPS):
            for brush in _brushes(step):
                painter.fillRect(QRectF(x, 5, 22, 14), brush)
            width = painter.fontMetrics().horizontalAdvance(name) + 4
            text(painter, QRectF(x + 27, 2, width, 20), name, colours().ink, LEFT)
            x += width + 44


def _brushes(step: int) -> list[QBrush]:
    """Hatching tells the outer two apart without their colours."""
    theme = colours()
    fill = QBrush(tint((theme.series[0], theme.muted, theme.series[1])[step], 0.2 if step == 1 else 0.85))
    return [fill, QBrush(tint(theme.paper, 0.6), Qt.BrushStyle.BDiagPattern)] if step == 2 else [fill]
