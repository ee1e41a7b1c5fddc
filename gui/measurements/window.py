"""The Measurements window, which stays open beside the main one and follows its edits."""

from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QDialog, QFileDialog, QLineEdit, QPushButton, QWidget

from gui import figures
from gui.context import Context
from gui.measurements.vowel_chart import VowelChart
from gui.state import Change
from gui.widgets import ChoiceBox, ElidedLabel, NumberBox, column, describe, label, message_box, plural, row
from workbench.annotation import measurements
from workbench.annotation.measurements import Measurement
from workbench.errors import FileError
from workbench.progress import Progress

_CHANNEL = "measurements"
_FILTERS = {"Comma-separated table (*.csv)": ".csv", "Tab-separated table (*.tsv)": ".tsv"}


class MeasurementsWindow(QDialog):
    def __init__(self, context: Context, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Measurements")
        self.resize(720, 560)
        self._context, self._session = context, context.session
        self.measured: list[Measurement] = []
        self._why_none = ""
        self.tier = ChoiceBox({}, lambda _: self._measure())
        describe(self.tier, "Tier", "The words, or the labelled intervals of another tier.")
        self.points = NumberBox(lambda _: self._measure(), low=1, high=measurements.MOST_POINTS)
        describe(
            self.points,
            "Points",
            "They divide each interval equally: one is at its middle, three at its quarters.",
        )
        self.speaker = ChoiceBox({}, lambda _: self._draw())
        describe(self.speaker, "Speaker", "Whose measurements the chart shows. The table has everyone's.")
        for box in (self.tier, self.speaker):
            box.setSizeAdjustPolicy(ChoiceBox.SizeAdjustPolicy.AdjustToContents)
        self.labels = QLineEdit(placeholderText="All labels, or type some: i a u")
        describe(self.labels, "Labels", "Which labels the chart shows. The table has all.")
        self.labels.textChanged.connect(self._draw)
        self.chart = VowelChart(self._session)
        self.chart.picked.connect(self._go_to)
        self.summary = ElidedLabel("muted")
        self.export = QPushButton("&Export the table…", autoDefault=False)
        self.export.clicked.connect(self._export)
        figure = QPushButton("Save the &chart…", autoDefault=False)
        figure.clicked.connect(lambda: figures.ask_and_save(self.chart, "Vowel chart", self._session.folder))
        choices = row(
            label("Tier"), self.tier, label("Points"), self.points, label("Show"), self.speaker, self.labels
        )
        bottom = row(self.summary, figure, self.export)
        bottom.setStretchFactor(self.summary, 1)
        self.setLayout(column(choices, self.chart, bottom, margin=10, spacing=8))
        self._pause = QTimer(self, singleShot=True, interval=300)
        self._pause.timeout.connect(self._measure)
        self._session.watch(self, Change.WORDS, self._follow_words)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        recording, number = self._session.recording, self._session.tier_number
        if recording is not None and number is not None:  # the one that is being worked on
            self.tier.offer(
                {name: name for name in measurements.tier_names(self._session.project.recordings)}
            )
            self.tier.show_value(recording.tiers[number].name)
        self._measure()

    def hideEvent(self, event: QHideEvent) -> None:
        self._pause.stop()
        self._session.jobs.cancel(_CHANNEL)

    def _follow_words(self) -> None:
        self.export.setEnabled(False)
        self._pause.start()

    def _measure(self) -> None:
        self._pause.stop()
        project, analyser = self._session.project, self._session.analyser
        speakers = sorted(set(map(measurements.speaker_of, project.recordings)) - {""})
        self.tier.offer({name: name for name in measurements.tier_names(project.recordings)})
        self.speaker.offer({"": "All speakers"} | {name: name for name in speakers})
        tier, points = self.tier.value if self.tier.currentIndex() > 0 else None, int(self.points.value())

        def work(progress: Progress) -> tuple[list[Measurement], list[FileError]]:
            found, unread = analyser.detect_all(project, progress)
            measured, errors = measurements.measure(found.recordings, analyser, tier, points, progress)
            return measured, unread + errors

        self.export.setEnabled(False)
        self.summary.show_text("Measuring…")
        self._session.jobs.submit(
            _CHANNEL,
            work,
            lambda result: self._arrive(*result),
            title="Measuring",
            failed=lambda error: self._arrive([], [], str(error)),
            on_cancel=lambda: self._arrive([], [], "Cancelled."),
            yields=True,
        )

    def _arrive(self, measured: list[Measurement], errors: list[FileError], why_none: str = "") -> None:
        self.measured, self._why_none = measured, why_none
        self.export.setEnabled(bool(measured))
        unchecked = len({each.word.id for each in measured if each.word and not each.word.checked})
        parts = [plural(len(measured), "row"), f"{plural(unchecked, 'word')} unchecked" if unchecked else ""]
        parts.append(
            f"{plural(len(errors), 'recording')} left out: {errors[0]}"
            if errors
            else "click a dot to go there"
        )
        self.summary.show_text(" · ".join(filter(None, parts)))
        self._draw()

    def _draw(self) -> None:
        speaker, labels = self.speaker.value, self.labels.text().split()
        chosen = [
            each
            for each in self.measured
            if (not speaker or measurements.speaker_of(each.recording) == speaker)
            and (not labels or each.interval.label in labels)
        ]
        self.chart.show_measurements(
            chosen, self._why_none or "Nothing voiced is chosen. Try another tier, speaker or label."
        )

    def _go_to(self, measurement: Measurement) -> None:
        session, recording, word = self._session, measurement.recording, measurement.word
        if session.project.recording(recording.id) is None:
            return
        self._context.commands["show Inspect"].trigger()
        session.select(recording.id, word.id if word else None)
        if word is None:
            session.timeline.reveal((measurement.interval.start, measurement.interval.end))
        session.timeline.set_cursor(measurement.time)

    def _export(self) -> None:
        suggested = self.measured[0].recording.path.with_name("measurements.csv")
        chosen, kind = QFileDialog.getSaveFileName(
            self, "Export the table", str(suggested), ";;".join(_FILTERS)
        )
        if not chosen:
            return
        path = Path(chosen)
        try:
            if not path.suffix and (path := path.with_suffix(_FILTERS.get(kind, ".csv"))).exists():
                raise FileError(path, "exists already; type its whole name to replace it")
            measurements.write_table(
                path, measurements.table(self.measured), self._session.project.recordings
            )
        except FileError as error:
            message_box(self, "The table was not written.", str(error)).exec()
        else:
            self.summary.show_text(f"Wrote {plural(len(self.measured), 'row')} to {path.name}.")
