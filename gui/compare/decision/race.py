"""Each statistical template's cumulative distance against the thresholds (Ostrander, section 6.2)."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QSizePolicy, QWidget

from gui.compare.decision.result import Result, ResultPlot, Work
from gui.compare.options import OptionChoice
from gui.compare.page import Page, offer
from gui.compare.painting import polyline
from gui.context import Context
from gui.plots import line, pen, text
from gui.plots.marks import DASHED, LEFT
from gui.state.matching import Match
from gui.theme import colours, tint
from gui.widgets import ElidedLabel, column, label, row, rule
from workbench.errors import WordWarpError
from workbench.progress import Progress
from workbench.recognition import Trace

_SWITCH = "Use statistical templates"
_NAMED = 3
_NAMES_WIDTH = 86


class RacePage(Page):
    def __init__(self, context: Context, come_forward: Callable[[], None]) -> None:
        super().__init__(context, come_forward)
        self.result = Result(context, self, "Racing the templates", _plan)
        self.plot = RacePlot(context, self.result)
        self.abandoning = OptionChoice(context.session, "recognition.abandoning")
        self._abandoning_name = label("Abandoning")
        self.switch = offer(
            _SWITCH, _SWITCH, "With the stair-step threshold. Undo takes it back.", self._switch
        )
        for control in (self.switch, self._abandoning_name, self.abandoning):
            control.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.caption = ElidedLabel("muted")
        bar = row(self.switch, self._abandoning_name, self.abandoning, self.caption, margin=3)
        layout = column(self.plot, rule(), bar, spacing=0)
        layout.setStretchFactor(self.plot, 1)
        self.setLayout(layout)
        self.result.changed.connect(self._refresh)

    def figure(self) -> QWidget:
        return self.plot

    def _switch(self) -> None:
        values = {"recognition.templates": "statistical", "recognition.abandoning": "stair-step"}
        self.context.session.set_options(_SWITCH, values)

    def _refresh(self) -> None:
        trace, racing = self.result.value, self.context.session.recipe.recognition.templates == "statistical"
        self.switch.setVisible(not racing)
        self._abandoning_name.setVisible(racing)
        self.abandoning.setVisible(racing)
        dropped = f"{sum(map(bool, trace.abandoned))} of {len(trace.labels)} abandoned (×)" if trace else ""
        self.caption.show_text(f"{dropped}, saving {trace.saved:.0f}% of the work." if trace else "")


def _plan(match: Match) -> Work[Trace]:
    def work(_: Progress) -> Trace:
        if (trace := match.recogniser.trace(match.token)) is None:
            raise WordWarpError(
                "Statistical templates are scored frame by frame, and dropped as soon as they fall behind. "
                "Use them, with the button below, to see that race."
            )
        return trace

    return work


class RacePlot(ResultPlot[Trace]):
    """The first three and the word chosen in the ranking are named; the bound is its, or the last."""

    def __init__(self, context: Context, result: Result[Trace]) -> None:
        super().__init__(context.session, result, "Cumulative distance", left=66, bottom=42)
        self.allow_zoom(result.zoom)
        self._matching = context.matching
        self.plotItem.layout.setContentsMargins(0, 8, _NAMES_WIDTH, 0)
        self.label_axis("left", "Cumulative distance")
        self.label_axis("bottom", "Frames compared")

    def draw(self, value: Trace) -> None:
        ends = [float(value.cumulative[index][-1]) for index in self._named(value)]
        stair = 0.0 if value.stair is None else float(value.stair[-1])
        self.set_ranges((0, value.frames), (0, 1.25 * max(*ends, stair, 1e-9)))

    def paint_value(self, painter: QPainter, value: Trace) -> None:
        theme, named, area = colours(), self._named(value), self.area
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        strokes = dict(
            zip(named, (pen(colour, 2.5) for colour in np.take(theme.series, [0, 2, 3, 4])), strict=False)
        )
        for index in sorted(range(len(value.labels)), key=lambda index: index in strokes):
            curve, stroke = value.cumulative[index], strokes.get(index, pen(tint(theme.muted, 0.55)))
            painter.setPen(stroke)
            painter.drawPolyline(polyline(self, np.arange(len(curve) + 1), [0, *curve]))
            if value.abandoned[index]:
                x, y = self.px(len(curve)), self.py(curve[-1])
                for lean in (-4, 4):
                    line(painter, (x - 4, y - lean), (x + 4, y + lean), pen(stroke.color(), 1.6))
        entries = []
        if value.stair is not None:
            entries.append(("Stair-step threshold", pen(theme.threshold, 2)))
            painter.setPen(entries[-1][1])
            steps = np.arange(value.frames + 1).repeat(2)[1:-1] + 0.5
            painter.drawPolyline(polyline(self, steps, value.stair.repeat(2)))
        chosen = self._chosen(value)
        tried = chosen if np.isfinite(value.bounds[chosen]) else len(value.labels) - 1
        if np.isfinite(bound := value.bounds[tried]):
            name = f"Third best so far, when {value.labels[tried]} was tried"
            entries.append((name, pen(theme.ink, 1.5, DASHED)))
            line(painter, (area.left(), self.py(bound)), (area.right(), self.py(bound)), entries[-1][1])
        self.paint_legend(painter, entries, area.left() + 4)
        painter.setClipping(False)
        painter.setFont(self.font())
        height, below = painter.fontMetrics().height(), area.bottom() + 100
        for index in sorted(named, key=lambda index: value.cumulative[index][-1]):
            curve = value.cumulative[index]
            below = min(self.py(curve[-1]), below - height)
            place = QRectF(self.px(len(curve)) + 7, below - height / 2, _NAMES_WIDTH - 8, height)
            text(painter, place, value.labels[index], strokes[index].color(), LEFT)

    def _chosen(self, trace: Trace) -> int:
        candidate = self._matching.candidate
        return trace.labels.index(candidate.label) if candidate and candidate.label in trace.labels else 0

    def _named(self, trace: Trace) -> list[int]:
        finished = [index for index, stopped in enumerate(trace.abandoned) if not stopped]
        leaders = sorted(finished, key=lambda index: trace.cumulative[index][-1])[:_NAMED]
        return list(dict.fromkeys([*leaders, self._chosen(trace)]))
