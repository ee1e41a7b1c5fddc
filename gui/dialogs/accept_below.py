"""Asks below which doubt all words are accepted, and says what that would do."""

from PySide6.QtWidgets import QDialog, QWidget

from gui.dialogs.buttons import accept_or_cancel
from gui.widgets import NumberBox, column, describe, label, plural, row
from workbench.annotation.edges.doubt import doubt_level
from workbench.annotation.review import Doubts, words_below
from workbench.project import Project, Take

_FIRST_LEVEL = 0.2


class AcceptBelow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        """It opens at once, so that no key meant for it goes to a word, and waits for `show_doubts`."""
        super().__init__(parent)
        self.setWindowTitle("Accept all below a doubt")
        self.setMinimumWidth(400)
        self._judged: tuple[Project, Doubts] | None = None
        self.chosen: list[Take] = []
        self.level = NumberBox(self._choose, low=0, high=1, step=0.05, decimals=2)
        self.level.setKeyboardTracking(True)
        describe(self.level, "Doubt", "A word's doubt is the chance that it needs correcting.")
        self.outcome = label("", "muted", wrap=True)
        buttons, self._accept = accept_or_cancel(self, "&Accept")
        self.setLayout(
            column(
                row(label("Accept every word whose doubt is below"), self.level, None),
                self.outcome,
                buttons,
                margin=12,
                spacing=8,
            )
        )
        self.level.show_value(_FIRST_LEVEL)
        self.level.selectAll()
        self._choose(_FIRST_LEVEL)

    def show_doubts(self, judged: tuple[Project, Doubts]) -> None:
        self._judged = judged
        self._choose(self.level.value())

    def _choose(self, level: float) -> None:
        if self._judged is None:
            self.outcome.setText("Looking for doubtful words…\n")
            self._accept.setEnabled(False)
            return
        project, doubts = self._judged
        self.chosen = words_below(project, doubts, level)
        unchecked = sum(not take.word.checked for take in project.takes())
        wrong = sum(doubt_level(doubts[take.word.id]) for take in self.chosen)
        expected = f"about {wrong:.0f}" if wrong >= 1 else "at most one"
        self.outcome.setText(
            f"That accepts {len(self.chosen):,} of {plural(unchecked, 'unchecked word')}.\n"
            f"Expect {expected} of them to have an edge over 50 ms off."
        )
        self._accept.setEnabled(bool(self.chosen))
