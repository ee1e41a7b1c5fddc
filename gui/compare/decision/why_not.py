"""Why not this word? Two alignments side by side, with the stretch that decided."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from gui.compare.decision.result import Result, ResultPlot, Work, rivals, sheet
from gui.compare.grid.words import show_picture
from gui.compare.page import Page
from gui.compare.painting import Stroke, box, centres, polyline, value_range
from gui.compare.thumbnail import GridThumbnail
from gui.context import Context
from gui.plots import Plot, badge, line, pen, text
from gui.plots.marks import DASHED, SOLID
from gui.state import Session
from gui.state.matching import Match
from gui.theme import DARK, colours, tint
from gui.widgets import ElidedLabel, column, label, row, rule
from workbench.errors import WordWarpError
from workbench.progress import Progress
from workbench.project import Span, Take
from workbench.recognition import Candidate, WhyNot, why_not
from workbench.stages.alignment import Comparison
from workbench.views.decision import verdict, what_k_did
from workbench.views.pair import Picture

_STYLES = (SOLID, DASHED)
_AXIS = 52


@dataclass(frozen=True, eq=False)
class Case:
    test: Take
    candidates: tuple[Candidate, Candidate]
    contrast: WhyNot
    picture: Picture
    words: str


class WhyNotPage(Page):
    def __init__(self, context: Context, come_forward: Callable[[], None]) -> None:
        super().__init__(context, come_forward)
        session = context.session
        self.result = Result(context, self, "Weighing two words", self._plan)
        self.verdict = label(wrap=True)
        self.verdict.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.grids = _RivalGrid(session, 0), _RivalGrid(session, 1)
        self.costs = _Costs(session, self.result, "Cost along the test", left=_AXIS)
        self.spectrogram = _Spectrogram(session, self.result)
        for plot in (self.costs, self.spectrogram):
            plot.allow_zoom(self.result.zoom)
        self.costs.plotItem.layout.setContentsMargins(0, 6, 0, 0)
        plots = column(row(*self.grids, spacing=4), self.costs, self.spectrogram, spacing=0)
        plots.setContentsMargins(0, 0, 10, 0)
        for index, share in enumerate((8, 3, 3)):
            plots.setStretch(index, share)
        self._sheet = sheet("Why not", plots)
        context.commands.add(
            "play stretch",
            "Play",
            "Play the deciding stretch",
            self.in_front(self._play),
            icon="volume-high",
            help="The part of the test at which the rival loses most.",
            why_not=context.playback.why_silent,
        )
        advice = ElidedLabel("muted")
        advice.show_text("Click a word in the ranking to ask why it was not chosen.")
        bar = row(context.commands.button("play stretch", "Play the stretch"), advice, margin=3)
        layout = column(column(self.verdict, margin=7), rule(), self._sheet, rule(), bar, spacing=0)
        layout.setStretchFactor(self._sheet, 1)
        self.setLayout(layout)
        self.result.changed.connect(self._refresh)

    def figure(self) -> QWidget:
        return self._sheet

    def _plan(self, match: Match) -> Work[Case]:
        pair, analyser = rivals(self.context.matching), self.context.session.analyser

        def work(_: Progress) -> Case:
            contrast = why_not(match.token, *pair, match.recipe)
            for comparison in (contrast.chosen, contrast.rival):
                comparison.legal.any()  # the backward pass, which drawing must not wait for
            notes = [verdict(*pair, contrast), match.recogniser.explanation]
            if match.ranking.decided_by == "validity":
                notes.append(what_k_did(match.ranking, match.recipe))
            picture = Picture.of(analyser.clip(match.test), analyser.audio(match.test.recording).rate)
            return Case(match.test, pair, contrast, picture, " ".join(filter(None, notes)))

        return work

    def _refresh(self) -> None:
        self.verdict.setText(self.result.value.words if self.result.value else "")
        for grid in self.grids:
            grid.show_case(self.result.value)

    def _play(self) -> None:
        case = self.result.value
        if case is None or case.contrast.stretch is None:
            raise WordWarpError("No stretch is marked.")
        start, end = map(case.test.word.recording_time, case.contrast.stretch)
        self.context.playback.play_span((start, end))


class _RivalGrid(GridThumbnail):
    """Both share one colour scale."""

    def __init__(self, session: Session, index: int) -> None:
        super().__init__(session)
        self.when_empty = " "
        self.plotItem.layout.setContentsMargins(0, 26, 0, 0)
        self._index = index
        self._case: Case | None = None

    def show_case(self, case: Case | None) -> None:
        self._case = case
        if case is None:
            self.show_comparison(None)
        else:
            comparison = (case.contrast.chosen, case.contrast.rival)[self._index]
            self.show_comparison(comparison, case.test.title, case.candidates[self._index].take.title)

    def colour_range(self, comparison: Comparison) -> tuple[float, float]:
        both = (self._case.contrast.chosen, self._case.contrast.rival) if self._case else (comparison,)
        lows, highs = zip(*(value_range(each.cost) for each in both), strict=True)
        return min(lows), max(highs)

    def paint_marks(self, painter: QPainter) -> None:
        super().paint_marks(painter)
        if (case := self._case) is None or (comparison := self.comparison) is None:
            return
        if (stretch := case.contrast.stretch) is not None:
            path = comparison.path
            x, y = centres(comparison.test_edges)[path[:, 0]], centres(comparison.reference_edges)[path[:, 1]]
            inside = (x >= stretch[0]) & (x <= stretch[1])
            for time in stretch:
                Stroke(DARK.threshold, 1.5, DASHED).paint(painter, polyline(self, [time, time], self.y_range))
            Stroke(DARK.threshold, 4).paint(painter, polyline(self, x[inside], y[inside]))
        font, name = self.font(), case.candidates[self._index].label
        font.setBold(True)
        painter.setFont(font)
        heading = f"Why not {name}?" if self._index else name
        distance = "no path" if comparison.distance is None else f"{comparison.distance:.3f}"
        place = QRectF(self.area.left(), 2, self.area.width(), 22)
        text(painter, place, f"{heading}   {distance}", colours().series[self._index])


class _Costs(ResultPlot[Case]):
    def draw(self, value: Case) -> None:
        contrast = value.contrast
        curves = [costs for costs in (contrast.chosen_costs, contrast.rival_costs) if costs is not None]
        top = max((float(costs.max()) for costs in curves), default=0) or 1
        self.axis("left").setTickDensity(0.6)
        self.set_ranges((0, contrast.edges[-1]), (0, 1.35 * top))

    def paint_value(self, painter: QPainter, value: Case) -> None:
        contrast, theme, entries = value.contrast, colours(), []
        _paint_stretch(painter, self, contrast.stretch)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for index, costs in enumerate((contrast.chosen_costs, contrast.rival_costs)):
            if costs is not None:
                entries.append((value.candidates[index].label, pen(theme.series[index], 2, _STYLES[index])))
                painter.setPen(entries[-1][1])
                painter.drawPolyline(polyline(self, centres(contrast.edges), costs))
        name = "Cost a frame" + f" ({contrast.chosen.unit})" * bool(contrast.chosen.unit)
        title = badge(painter, self.area.left() + 3, self.area.top() + 2, name, theme.muted)
        self.paint_legend(painter, entries, title.right() + 2)


class _Spectrogram(ResultPlot[Case]):
    explains = False

    def __init__(self, session: Session, result: Result[Case]) -> None:
        super().__init__(session, result, "Test", left=_AXIS, bottom=22)
        self.x_unit, self.title = "s", "The test, timed from its own start"
        self.plotItem.layout.setContentsMargins(0, 8, 0, 0)
        self._image = self.add_image()

    def draw(self, value: Case) -> None:
        top = value.picture.top / 1000
        self.set_ranges((0, value.contrast.edges[-1]), (0, top))
        self.axis("left").setTicks([[(mark, f"{mark} kHz") for mark in np.arange(1, top, 2, dtype=int)]])
        show_picture(self._image, value.picture, value.picture.span, (0, top))

    def paint_value(self, painter: QPainter, value: Case) -> None:
        _paint_stretch(painter, self, value.contrast.stretch)


def _paint_stretch(painter: QPainter, plot: Plot, stretch: Span | None) -> None:
    if stretch is not None:
        place = box(plot, stretch, plot.y_range)
        painter.fillRect(place, tint(colours().threshold, 0.16))
        for x in (place.left(), place.right()):
            line(painter, (x, place.top()), (x, place.bottom()), pen(colours().threshold, 1.5, DASHED))
