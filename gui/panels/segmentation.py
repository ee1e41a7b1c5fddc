"""The segmentation panel: the threshold as a picture, in its unit, and as percent compression."""

from PySide6.QtWidgets import QBoxLayout, QWidget

from gui.context import Context
from gui.inspect.lanes.contour import set_threshold
from gui.panels.boundary_scores import BoundaryScores
from gui.panels.histogram import Histogram
from gui.state import Change
from gui.widgets import ChoiceBox, ElidedLabel, NumberBox, column, describe, label, plural, row
from workbench.annotation.phones import marked_phones
from workbench.errors import WordWarpError
from workbench.recipe import find_option
from workbench.stages.segments import threshold_for


class SegmentationPanel(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._session = session = context.session
        self.histogram = Histogram(session)
        self.scores = BoundaryScores(self.histogram)
        self.scores.hide()
        self.scope = ChoiceBox({"word": "This word", "project": "All words"}, self._set_scope)
        describe(
            self.scope, "Histogram of", "Whether the histogram and the percentage are of this word or of all."
        )
        option = find_option("segmentation.threshold")
        self.threshold = NumberBox(
            lambda value: set_threshold(session, value, "Set segmentation threshold"),
            low=option.low,
            high=option.high,
            step=0.25,
            decimals=2,
            unit=option.unit,
        )
        describe(self.threshold, "Segmentation threshold", option.help)
        self.percent = NumberBox(self._set_percent, low=0, high=100, step=5, unit="% saved")
        describe(
            self.percent,
            "Compression",
            "The share of frames that segments save. Type one to get its threshold.",
        )
        self.summary = ElidedLabel("muted")
        self.setLayout(
            column(
                row(label("Segmentation", "heading"), None, self.scope),
                self.scores,
                self.histogram,
                row(self.threshold, self.percent),
                self._summary_row(context),
                margin=8,
                spacing=4,
            )
        )
        session.watch(self, Change.TAKE | Change.RECIPE | Change.WORDS, self._refresh)

    def _summary_row(self, context: Context) -> QBoxLayout:
        layout = row(self.summary, context.commands.button("hear compression", "Hear"))
        layout.setStretchFactor(self.summary, 1)
        return layout

    def _refresh(self) -> None:
        threshold = self._session.recipe.segmentation.threshold
        self.threshold.show_value(threshold)
        recording = self._session.recording
        self.scores.setVisible(bool(recording and marked_phones(recording)))
        try:
            take, _, segments = self._session.analysis()
        except WordWarpError:
            self.percent.setEnabled(False)
            self.summary.show_text("")
            return
        whole, statistics = self.histogram.whole_project, self.histogram.statistics
        self.threshold.set_unit(segments.unit)
        self.percent.setEnabled(not whole or statistics is not None)
        self.percent.show_value(
            statistics.compression_at(threshold) if whole and statistics else segments.compression
        )
        counts = f"{plural(segments.frames, 'frame')} → {plural(len(segments.starts), 'segment')}"
        self.summary.show_text(counts + (", by hand" if take.word.boundaries is not None else ""))

    def _set_scope(self, scope: str) -> None:
        self.histogram.show_whole_project(scope == "project")
        self.scores.renew()
        self._refresh()

    def _set_percent(self, percent: float) -> None:
        session, statistics = self._session, self.histogram.statistics
        if self.histogram.whole_project and statistics is not None:
            threshold = statistics.threshold_at(percent)
        else:
            threshold = threshold_for([session.analysis()[1]], session.recipe.segmentation, percent)
        set_threshold(session, threshold, "Set compression")
        self._refresh()
