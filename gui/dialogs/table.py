"""A read-only table of text, for dialogs."""

from collections.abc import Sequence

from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem


def text_table(
    name: str, headings: Sequence[str], rows: Sequence[Sequence[str]], stretched: int = 0
) -> QTableWidget:
    table = QTableWidget(0, len(headings))
    table.setAccessibleName(name)
    table.setHorizontalHeaderLabels(list(headings))
    table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
    table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
    table.setTabKeyNavigation(False)
    table.setShowGrid(False)
    table.setVerticalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
    table.setAlternatingRowColors(True)
    table.verticalHeader().hide()
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 8)
    fill_table(table, rows)
    table.horizontalHeader().setSectionResizeMode(stretched, QHeaderView.ResizeMode.Stretch)
    return table


def fill_table(table: QTableWidget, rows: Sequence[Sequence[str]]) -> None:
    table.setRowCount(len(rows))
    for y, cells in enumerate(rows):
        for x, cell in enumerate(cells):
            table.setItem(y, x, QTableWidgetItem(cell))
    for x in range(table.columnCount()):
        if table.horizontalHeader().sectionResizeMode(x) != QHeaderView.ResizeMode.Stretch:
            table.resizeColumnToContents(x)
