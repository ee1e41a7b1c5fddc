"""The current recording's tiers, the words among them, in their order."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from gui.inspect.tiers.row import TierRow
from gui.inspect.tiers.tier_lane import TierLane
from gui.inspect.tiers.word_tier import WordTier
from gui.state import Change, Session
from gui.widgets import column
from workbench.project.tier_edits import shown_tiers


class TierStack(QWidget):
    finished = Signal()
    """Typing in one of the tiers is over."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.words = WordTier(session)
        self.lanes: dict[int, TierLane] = {}
        """By the tier's number. Each is made when first needed."""
        self._rows: list[TierRow] = [self.words]
        self._roomy = False
        self._column = column(self.words, spacing=0)
        self.setLayout(self._column)
        self._fit()
        session.watch(self, Change.AUDIO | Change.WORDS, self._arrange)

    def set_roomy(self, roomy: bool) -> None:
        self._roomy = roomy
        self._fit()

    def commit(self) -> None:
        for lane in self.lanes.values():
            lane.commit()

    def _arrange(self) -> None:
        recording = self._session.recording
        rows = [self._row(number) for number in (shown_tiers(recording) if recording else [None])]
        if rows == self._rows:
            return
        for row in self._rows:
            self._column.removeWidget(row)
            row.setVisible(row in rows)
        for row in rows:
            self._column.addWidget(row)
            row.show()
        self._rows = rows
        self._fit()

    def _row(self, number: int | None) -> TierRow:
        if number is None:
            return self.words
        if number not in self.lanes:
            self.lanes[number] = TierLane(self._session, number)
            self.lanes[number].finished.connect(self.finished)
        return self.lanes[number]

    def _fit(self) -> None:
        """Many tiers share the room of eight."""
        line = self.fontMetrics().height()
        height = max((line + (22 if self._roomy else 12)) * 8 // max(len(self._rows), 8), line)
        for row in self._rows:
            row.setFixedHeight(height)
        self.setFixedHeight(height * len(self._rows))
