"""The word list, which doubles as the review queue."""

from PySide6.QtCore import QModelIndex, QPoint, Qt
from PySide6.QtWidgets import QLineEdit, QMenu, QWidget

from gui.context import Context
from gui.panels.word_rows import Key, Row, flatten, outline, project_rows, queue_rows
from gui.panels.word_table import WordTable
from gui.state import Change
from gui.state.session import Place
from gui.widgets import ElidedLabel, column, describe, plural, row, rule
from workbench.project import Recording, Take

_VIEW = Change.SPAN | Change.CURSOR | Change.RANKING
_LOOK_AHEAD = 30  # words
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
        self._places: dict[Place, tuple[int, tuple[Row, ...]]] = {}
        """Of each leaf: its number among them, and the groups that hold it."""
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
        self.table.verticalScrollBar().valueChanged.connect(lambda: self._session.jobs.give_way())
        self.table.pressed.connect(self._press)
        self.table.stepped.connect(self.step)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(self._show_menu)
        self._session.changed.connect(self._follow)

    def step(self, count: int) -> None:
        """Go `count` words on in the list's order."""
        leaves, here = self._leaves, self._places.get(self._here())
        if leaves:
            target = leaves[0 if here is None else min(max(here[0] + count, 0), len(leaves) - 1)]
            self._session.select(target.recording_id, target.word_id)

    def neighbours(self) -> list[Take]:
        """The next word, the next one to check, and the previous one."""
        if (here := self._places.get(self._here())) is None:
            return []
        later = self._takes(self._leaves[here[0] + 1 : here[0] + _LOOK_AHEAD])
        unchecked = [take for take in later[1:] if not take.word.checked and later[0].word.checked]
        return later[:1] + unchecked[:1] + self._takes(self._leaves[max(here[0] - 1, 0) : here[0]])

    def _takes(self, leaves: list[Row]) -> list[Take]:
        found = ((self._session.project.recording(leaf.recording_id), leaf.word_id) for leaf in leaves)
        return [Take(r, word) for r, word_id in found if r and (word := r.word(word_id)) and word.duration]

    def _follow(self, changes: Change) -> None:
        session, queued = self._session, self._context.reviewing.active
        # The end of a gesture is announced too, and is soon enough.
        if (session.document.in_gesture and not changes & Change.DOUBTS) or not changes & ~_VIEW:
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
        if self._here() != self._place:
            self._place = self._here()
            self._reveal()
        if edited or changes & Change.DOUBTS or self._place not in self._places:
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
        leaves = [each for top in self._tree for each in top.leaves()]
        self._leaves = [leaf for leaf, _ in leaves]
        self._places = {(r.recording_id, r.word_id): (k, groups) for k, (r, groups) in enumerate(leaves)}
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
        lists = [any(word.label for word in r.words) for r in self._recordings if len(r.words) > 1]
        unnamed = f"⚠ {plural(lists.count(False), 'recording')} without names" if len(set(lists)) > 1 else ""
        self.naming.show_text(next(gaps, unnamed))
        self.naming.setVisible(bool(self.naming.text()))

    def _is_open(self, group: Row) -> bool:
        return self._opened.get(group.key, group.open_at_first)

    def _flatten(self) -> None:
        self.table.show_rows(list(flatten(self._tree, self._is_open)))

    def _reveal(self) -> None:
        if (here := self._places.get(self._here())) is None:
            return
        if closed := [group for group in here[1] if not self._is_open(group)]:
            self._opened |= {group.key: True for group in closed}
            self._flatten()
        self.table.show_row(self._leaves[here[0]])

    def _here(self) -> Place:
        recording = self._session.recording
        return recording.id if recording else 0, self._session.word_id

    def _press(self, index: QModelIndex) -> None:
        pressed = self.table.rows[index.row()]
        if not pressed.children:
            self._session.select(pressed.recording_id, pressed.word_id)
            return
        # A click on another recording is meant to go there, even if its words are listed already.
        elsewhere = pressed.recording_id not in (0, self._here()[0])
        self._opened[pressed.key] = opening = elsewhere or not self._is_open(pressed)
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
