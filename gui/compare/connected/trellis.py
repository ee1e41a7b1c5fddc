"""The Trellis page: Silverman and Morgan's worked examples, step by step, with numbers to change."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHeaderView, QLineEdit, QSlider, QTableWidget, QTableWidgetItem, QWidget

from gui.compare.connected.trellis_plot import TrellisPlot
from gui.compare.page import Page, offer
from gui.context import Context
from gui.dialogs.table import text_table
from gui.widgets import ChoiceBox, column, describe, label, row, rule
from workbench.errors import WordWarpError
from workbench.recognition.connected.worked_examples import (
    SOUNDS,
    WORKED_EXAMPLES,
    Probabilities,
    ViterbiExample,
    WorkedExample,
)


class TrellisPage(Page):
    sections = ("connected",)
    ranks = False

    def __init__(self, context: Context, come_forward: Callable[[], None]) -> None:
        super().__init__(context, come_forward)
        self._examples = dict(WORKED_EXAMPLES)
        self.plot = TrellisPlot(context.session)
        self.choice = ChoiceBox(
            {name: example.title for name, example in WORKED_EXAMPLES.items()}, self._show
        )
        describe(self.choice, "Worked example", "From Silverman and Morgan (1990), sections 2 and 7.")
        self.outputs, self._outputs_name = QLineEdit(), label("Outputs")
        describe(self.outputs, "Outputs", ", ".join(f"{key} is a {name}" for key, name in SOUNDS.items()))
        self.outputs.textEdited.connect(lambda text: self._change(outputs=text))
        self.step = QSlider(Qt.Orientation.Horizontal)
        self.step.setPageStep(1)
        self.step.setMinimumWidth(110)
        describe(self.step, "Step", "The scores are filled in from the left; then the path is traced back.")
        self.step.valueChanged.connect(self.plot.show_step)
        self.reset = offer("Reset", "Reset", "Go back to the first numbers.", self._reset)
        self.tables: list[QTableWidget] = []
        self._shelf = QWidget()
        bar = row(
            self.choice,
            self._outputs_name,
            self.outputs,
            None,
            self.reset,
            label("Step"),
            self.step,
            margin=4,
        )
        layout = column(bar, rule(), self.plot, rule(), self._shelf, spacing=0)
        layout.setStretchFactor(self.plot, 1)
        self.setLayout(layout)
        self._show(self.choice.value)

    @property
    def example(self) -> WorkedExample:
        return self._examples[self.choice.value]

    def figure(self) -> QWidget:
        return self.plot

    def _show(self, name: str) -> None:
        example = self._examples[name]
        for widget in (self._outputs_name, self.outputs):
            widget.setVisible(isinstance(example, ViterbiExample))
        if isinstance(example, ViterbiExample):
            self.outputs.setText(example.outputs)
        self.tables = [self._table(number, table) for number, table in enumerate(example.tables)]
        titled = zip(example.tables, self.tables, strict=True)
        shelf = QWidget()
        shelf.setLayout(row(*(column(label(t.title, "muted"), w, spacing=2) for t, w in titled), margin=6))
        if layout := self.layout():
            layout.replaceWidget(self._shelf, shelf)
        self._shelf.hide()
        self._shelf.deleteLater()
        self._shelf = shelf
        self._solve()

    def _table(self, number: int, source: Probabilities) -> QTableWidget:
        table = text_table(source.title, source.columns, [[f"{p:g}" for p in line] for line in source.values])
        for item in table.findItems("", Qt.MatchFlag.MatchContains):
            item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
        table.setVerticalHeaderLabels(list(source.rows))
        table.verticalHeader().show()
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        table.setSelectionBehavior(table.SelectionBehavior.SelectItems)
        table.setEditTriggers(table.EditTrigger.DoubleClicked | table.EditTrigger.AnyKeyPressed)
        table.setToolTip("Double-click a probability to change it.")
        heights = table.horizontalHeader().sizeHint().height() + table.verticalHeader().length()
        table.setFixedHeight(heights + 2 * table.frameWidth())
        table.itemChanged.connect(partial(self._edit, number))
        return table

    def _edit(self, number: int, item: QTableWidgetItem) -> None:
        tables = list(self.example.tables)
        try:
            value = float(item.text().replace(",", "."))
            tables[number] = tables[number].with_value(item.row(), item.column(), value)
        except (ValueError, WordWarpError):
            self.context.session.said.emit("A probability is a number from 0 to 1.")
        with QSignalBlocker(self.tables[number]):
            item.setText(f"{tables[number].values[item.row()][item.column()]:g}")
        self._change(tables=tuple(tables))

    def _change(self, **fields: Any) -> None:
        self._examples[self.choice.value] = replace(self.example, **fields)
        self._solve()

    def _reset(self) -> None:
        self._examples[self.choice.value] = WORKED_EXAMPLES[self.choice.value]
        self._show(self.choice.value)

    def _solve(self) -> None:
        self.reset.setVisible(self.example != WORKED_EXAMPLES[self.choice.value])
        self.plot.show_example(self.example)
        with QSignalBlocker(self.step):
            self.step.setRange(0, self.plot.step)
            self.step.setValue(self.plot.step)
