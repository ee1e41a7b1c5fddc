"""The word list, which doubles as the review queue."""

from PySide6.QtCore import QModelIndex, QPoint, Qt
from PySide6.QtWidgets import QLineEdit, QMenu, QWidget

from gui.context import Context
from gui.panels.word_rows import Key, Row, flatten, outline, project_rows, queue_rows
from gui.panels.word_table import WordTable
from gui.state import Change
from gui.widgets import ElidedLabel, column, describe, plural, row, rule
from workbench.project import Recording

_MENU = (
    *("play", "rename", "same name", "pass name on", "take next name"),
    *("accept", "reference", "restore", "delete", "remove recording"),
)


class WordList(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self._session = context, context.session
        self._tree: list[Row] = []
        self._leaves: list[Row] = []
        self._opened: dict[Key, bool] = {}
        self._recordings: tuple[Recording, ...] = ()
        self._place: object = None
        self._document = self._session.document
        self.filter = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        describe(
            self.filter,
            "Filter",
            "Show only the words whose name, list columns, speaker or file has this in it.",
        )
        self.table = WordTable(context)
        self.count = ElidedLabel("muted")
        self.naming = ElidedLabel("warning", lines=2)
        self.naming.hide()
        review = context.commands.button("review", "Review")
        self.setLayout(
            column(
                row(self.filter, review, margin=4),
                rule(),
                self.table,
                rule(),
                column(self.count, self.naming, margin=7, spacing=2),
                spacing=0,
            )
        )
        self.setMinimumWidth(170)
        self.filter.textChanged.connect(self._rebuild)
        self.filter.returnPressed.connect(self._enter_list)
        self.table.pressed.connect(self._press)
        self.table.stepped.connect(self.step)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(self._show_menu)
        self._session.changed.connect(self._follow)

    def step(self, count: int) -> None:
        """Go `count` words on in the list's order."""
        leaves, here = self._leaves, self._position_in(self._leaves)
        if leaves:
            target = leaves[0 if here is None else min(max(here + count, 0), len(leaves) - 1)]
            self._session.select(target.recording_id, target.word_id)

    def _follow(self, changes: Change) -> None:
        session, queued = self._session, self._context.reviewing.active
        # The end of a gesture is announced too, and is soon enough.
        if session.document.in_gesture and not changes & Change.DOUBTS:
            return
        if session.document is not self._document:
            self._document = session.document
            self.filter.clear()  # it would hide the words of the project just opened
        edited = self._recordings is not session.project.recordings
        if edited or changes & Change.DOUBTS:
            if self._outline_changed() or queued or changes & Change.DOUBTS:
                self._rebuild()
            else:
                self._count()
        place = (session.recording and session.recording.id, session.word_id)
        if moved := place != self._place:
            self._place = place
            self._reveal()
        if edited or moved or changes & Change.DOUBTS:
            self.table.viewport().update()

    def _outline_changed(self) -> bool:
        before, self._recordings = self._recordings, self._session.project.recordings
        return len(before) != len(self._recordings) or any(
            old is not new and outline(old) != outline(new)
            for old, new in zip(before, self._recordings, strict=True)
        )

    def _rebuild(self) -> None:
        reviewing, wanted = self._context.reviewing, self.filter.text()
        self._tree = (
            queue_rows(self._session.project, reviewing.order(), wanted)
            if reviewing.active
            else project_rows(self._session.project, wanted)
        )
        self._leaves = [leaf for top in self._tree for leaf in top.leaves()]
        self._flatten()
        self._count()

    def _count(self) -> None:
        checks = [word.checked for recording in self._recordings for word in recording.words]
        left = len(checks) - sum(checks)
        if not checks:
            self.count.show_text("No words yet")
        elif not self._tree and self.filter.text():
            self.count.show_text("No word matches the filter")
        elif not left:
            self.count.show_text(f"{plural(len(checks), 'word')}, all checked")
        else:
            self.count.show_text(f"{left:,} of {plural(len(checks), 'word')} to check")
        gaps = filter(None, map(_naming_gap, self._recordings))
        self.naming.show_text(next(gaps, ""))
        self.naming.setVisible(bool(self.naming.text()))

    def _is_open(self, group: Row) -> bool:
        return self._opened.get(group.key, group.open_at_first)

    def _flatten(self) -> None:
        self.table.show_rows(list(flatten(self._tree, self._is_open)))

    def _reveal(self) -> None:
        recording, word_id = self._session.recording, self._session.word_id
        if recording is None:
            return

        def open_path(rows: list[Row]) -> bool:
            for each in rows:
                if each.children and open_path(each.children):
                    self._opened[each.key] = True
                    return True
                if each.word_id == word_id and each.recording_id == recording.id and not each.children:
                    return True
            return False

        opened = dict(self._opened)
        if open_path(self._tree):
            if opened != self._opened:
                self._flatten()
            self.table.show_row(self._position_in(self.table.rows) or 0)

    def _position_in(self, rows: list[Row]) -> int | None:
        word_id, is_current = self._session.word_id, self.table.is_current
        return next((i for i, each in enumerate(rows) if each.word_id == word_id and is_current(each)), None)

    def _press(self, index: QModelIndex) -> None:
        pressed = self.table.rows[index.row()]
        if not pressed.children:
            self._session.select(pressed.recording_id, pressed.word_id)
            return
        self._opened[pressed.key] = opening = not self._is_open(pressed)
        self._flatten()
        if opening and not pressed.children[0].children:
            self._session.select(pressed.children[0].recording_id, pressed.children[0].word_id)

    def _enter_list(self) -> None:
        self.step(0)
        self.table.setFocus()

    def _show_menu(self, point: QPoint) -> None:
        menu = QMenu(self)
        menu.addActions([self._context.commands[name] for name in _MENU])
        menu.exec(self.table.viewport().mapToGlobal(point))
        menu.deleteLater()


def _naming_gap(recording: Recording) -> str:
    """What keeps a list that has been named from having one name for each word."""
    if recording.spare_names:
        return f"⚠ {plural(len(recording.spare_names), 'name')} left over"
    if len(recording.words) < 2:
        return ""
    unnamed = sum(not word.label for word in recording.words)
    return f"⚠ {unnamed:,} without a name" if 0 < unnamed < len(recording.words) else ""
