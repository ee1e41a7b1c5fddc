"""The controls, the table and its chart, and the errors of the chosen row."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import (
    QFileDialog,
    QFrame,
    QProgressBar,
    QPushButton,
    QSizePolicy,
    QStackedWidget,
    QTabBar,
    QWidget,
)

from gui import figures
from gui.context import Context
from gui.experiments.chart import ChartPlot
from gui.experiments.confusion import ConfusionPlot
from gui.experiments.controls import Controls
from gui.experiments.state import Runner, Shown
from gui.experiments.tables import MistakeList, ResultTable
from gui.state import Change
from gui.widgets import ElidedLabel, column, describe, label, message_box, plural, row, rule, split
from gui.workspace import Workspace
from workbench.errors import FileError
from workbench.experiments import report
from workbench.experiments.catalogue import EXPERIMENTS
from workbench.experiments.design import with_default_detector
from workbench.experiments.results import Case

_MENU = "Recognise/Experiment"


class ExperimentsWorkspace(Workspace):
    shows_current_word = shows_words = False
    shows_recipe = False

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        session = context.session
        self.shown = shown = Shown(self)
        self.runner = Runner(session, shown)
        self.run_button = QPushButton("Run")
        self.run_button.setMinimumWidth(84)
        self.run_button.setProperty("role", "primary")
        describe(self.run_button, "Run or cancel", "Run the experiment in the background, or cancel it.")
        self.progress = QProgressBar(textVisible=False, maximum=1000)
        self.progress.setFixedSize(110, 8)
        self.progress.setAccessibleName("Progress of the experiment")
        self.controls = Controls(session, self.run_button, self.progress)
        self.table, self.mistakes = ResultTable(shown), MistakeList(shown)
        self.chart, self.confusion = ChartPlot(session, shown), ConfusionPlot(session, shown)
        self.tabs = QTabBar(drawBase=False, expanding=False, documentMode=True)
        describe(self.tabs, "Charts", "The other charts of this experiment.")
        self.notes, self.mistakes_heading = label("", "muted", wrap=True), ElidedLabel("heading")
        self.headline, self.message = label("", "heading"), label("", "muted", wrap=True)
        self.endpoint_notice, self.endpoint_loss = QFrame(), ElidedLabel(lines=3)
        self.endpoint_notice.setProperty("role", "notice")
        self.rerun_button = QPushButton("Rerun with the default detector")
        self.rerun_button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._pages = QStackedWidget()
        self._poll = QTimer(self, interval=100)
        self._add_commands()
        self._lay_out()
        self.setFocusProxy(self.run_button)

        self._poll.timeout.connect(lambda: self.progress.setValue(round(1000 * self.runner.fraction)))
        self.run_button.clicked.connect(lambda: self.runner.cancel() if self.runner.running else self._run())
        self.rerun_button.clicked.connect(self._rerun_with_default_detector)
        shown.changed.connect(self._show_status)
        self.controls.entered.connect(self._run)
        self.controls.chosen.connect(self._show_status)
        self.runner.status_changed.connect(self._show_status)
        self.tabs.currentChanged.connect(self._show_chart)
        shown.changed.connect(self._show_result)
        self.mistakes.picked.connect(self._open)
        self.confusion.picked.connect(self._open)
        session.watch(self, Change.WORDS | Change.DOCUMENT, self.runner.catch_up)
        self._show_status()

    def figure(self) -> QWidget:
        return self.confusion if self.confusion.hasFocus() else self.chart

    def _add_commands(self) -> None:
        commands = self.context.commands

        def needs_result() -> str:
            return "" if self.shown.result else "Run an experiment first."

        def needs_matrix() -> str:
            return needs_result() or self.confusion.problem

        commands.add("run experiment", _MENU, "Run the experiment", self._run, "Ctrl+Shift+R")
        commands.add(
            "rerun with default detector",
            _MENU,
            "Rerun with the default detector",
            self._rerun_with_default_detector,
            help="To see how many of the errors come from the paper's own detector.",
            why_not=needs_result,
        )
        add = partial(commands.add, why_not=needs_result)
        add(
            "export results",
            _MENU,
            "Export the table…",
            partial(self._export, False),
            help="As CSV, with each row's recipe.",
            icon="table-arrow-down",
        )
        add(
            "export mistakes",
            _MENU,
            "Export the errors…",
            partial(self._export, True),
            help="Those of every row, as CSV.",
            icon="playlist-remove",
        )
        add(
            "save chart",
            _MENU,
            "Save the chart…",
            partial(self._save, self.chart),
            help="As PNG, SVG or PDF.",
            icon="chart-line",
        )
        add(
            "save confusions",
            _MENU,
            "Save the confusion matrix…",
            partial(self._save, self.confusion),
            help="As PNG, SVG or PDF.",
            icon="grid",
            why_not=needs_matrix,
        )
        exports = {
            "export results": "Table",
            "export mistakes": "Errors",
            "save chart": "Chart",
            "save confusions": "Matrix",
        }
        self.controls.second_line.addLayout(
            row(label("Export ", "muted"), *(commands.button(*each) for each in exports.items()), spacing=0)
        )

    def _lay_out(self) -> None:
        for words in (self.headline, self.message):
            words.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.message.setFixedWidth(520)
        self.notes.setContentsMargins(8, 3, 8, 3)
        heading = QWidget()
        heading.setLayout(row(self.mistakes_heading, margin=4))
        left = split(
            Qt.Orientation.Vertical,
            (_stacked(self.table, self.notes), 42),
            (_stacked(self.tabs, self.chart), 58),
        )
        right = split(
            Qt.Orientation.Vertical,
            (self.confusion, 72),
            (_stacked(heading, self.mistakes), 28),
        )
        empty = QWidget()
        empty.setLayout(column(None, self.headline, row(None, self.message, None), None))
        self._pages.addWidget(empty)
        self._pages.addWidget(split(Qt.Orientation.Horizontal, (left, 69), (right, 31)))
        notice = row(self.endpoint_loss, self.rerun_button)
        notice.setContentsMargins(10, 3, 4, 3)
        notice.setStretchFactor(self.endpoint_loss, 1)
        self.endpoint_notice.setLayout(notice)
        layout = column(self.controls, rule(), self.endpoint_notice, self._pages, spacing=0)
        layout.setStretchFactor(self._pages, 1)
        self.setLayout(layout)
        # It has the whole width to itself, so its controls must not widen the other workspaces.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def _run(self) -> None:
        self.context.commands["show Experiments"].trigger()
        self.runner.run(self.controls.request())

    def _rerun_with_default_detector(self) -> None:
        """The run on show, whatever the controls have been set to since."""
        if (request := self.runner.answered) and request.recipe:
            self.context.commands["show Experiments"].trigger()
            self.controls.default_detector.setChecked(True)
            self.runner.run(replace(request, recipe=with_default_detector(request.recipe)))

    def _show_status(self) -> None:
        runner, design, result = self.runner, self.controls.design, self.shown.result
        self.run_button.setText("Cancel" if runner.running else "Run")
        self.progress.setVisible(runner.running)
        if runner.running:
            self._poll.start()
        else:
            self._poll.stop()
            self.progress.setValue(0)
        if runner.problem:
            self.headline.setText("The experiment could not run")
            # A file's name or an option's keeps its small letter.
            first, space, rest = runner.problem.partition(" ")
            self.message.setText(f"{first.capitalize() if first.isalpha() else first}{space}{rest}.")
        else:
            self.headline.setText(design.title)
            step = "Running…" if runner.running else "Press Run to try it on this project's words."
            self.message.setText(f"{design.help}\n\n{step}")
        notes = report.footnotes(result, self.shown.index) if result else []
        if result and result.unreadable:
            notes.insert(
                0, f"Left out {plural(len(result.unreadable), 'recording')}: {result.unreadable[0]}."
            )
        if runner.outdated:
            notes.insert(0, "The words have changed since this run: press Run to bring it up to date.")
        self.notes.setText(" ".join(notes))
        self.notes.setVisible(bool(notes))
        loss = result.endpoint_loss if result else None
        self.endpoint_loss.show_text(str(loss or ""))
        self.endpoint_notice.setVisible(loss is not None)
        self.rerun_button.setEnabled(not runner.running)

    def _show_result(self) -> None:
        result, chosen = self.shown.result, self.shown.row
        self._pages.setCurrentIndex(int(result is not None))
        self.context.commands.refresh()
        if result is None or chosen is None:
            return
        names = [chart.name.capitalize() for chart in result.charts]
        if names != [self.tabs.tabText(n) for n in range(self.tabs.count())]:
            while self.tabs.count():
                self.tabs.removeTab(0)
            for name in names:
                self.tabs.addTab(name)
        self.tabs.setVisible(len(names) > 1)
        self.confusion.setVisible(bool(chosen.confusions))
        errors = plural(chosen.tally.errors, "error") if chosen.tally.errors else "No errors"
        self.mistakes_heading.show_text(f"{errors} · {chosen.condition.title}")

    def _show_chart(self, number: int) -> None:
        self.chart.number = max(number, 0)
        self.chart.renew()

    def _open(self, case: Case) -> None:
        """The row's recipe becomes the project's, so that every view shows the edges and paths it had."""
        context, session = self.context, self.context.session
        if case.take is None:
            session.said.emit("This experiment made speech of its own, which is in no recording.")
            return
        recording = session.project.recording(case.take.recording.id)
        if recording is None or recording.word(case.take.word.id) is None:
            session.said.emit("That word is no longer in the project.")
            return
        recipe = replace(session.recipe, endpoints=case.recipe.endpoints)
        if case.references:
            recipe = replace(case.recipe, connected=recipe.connected)
        elif self.shown.result and EXPERIMENTS[self.shown.result.experiment].scores == "boundaries":
            recipe = replace(recipe, features=case.recipe.features, segmentation=case.recipe.segmentation)
        changed = recipe != session.recipe
        session.set_recipe("Use the experiment's recipe", recipe)
        session.select(recording.id, case.take.word.id)
        if case.references:
            context.matching.pin(case.references, case.spoken, case.heard)
        context.commands["show Compare" if case.references else "show Inspect"].trigger()
        if changed:
            session.said.emit("The project now has this row's recipe; Undo brings yours back.")

    def _save(self, view: QWidget) -> None:
        figures.ask_and_save(view, view.accessibleName(), self.context.session.folder)

    def _export(self, mistakes: bool) -> None:
        result = self.shown.result
        if result is None:
            return
        dialog = QFileDialog(
            self, "Export", f"{result.experiment}{'-mistakes' * mistakes}.csv", "CSV (*.csv)"
        )
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("csv")
        chosen = dialog.selectedFiles() if dialog.exec() else []
        dialog.deleteLater()
        try:
            for path in map(Path, chosen):
                (report.write_errors if mistakes else report.write_table)(result, path)
                self.context.session.said.emit(f"Saved {path.name}.")
        except FileError as error:
            message_box(self, "The table was not saved.", str(error)).exec()


def _stacked(*widgets: QWidget) -> QWidget:
    stack = QWidget()
    stack.setLayout(column(*widgets, spacing=0))
    return stack
