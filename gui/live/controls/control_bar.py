"""The controls above both pages, and the message that interrupts them."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from gui.audio import LevelMeter
from gui.context import Context
from gui.live.controls.sources import SourceBox
from gui.live.state.recognition import Mode
from gui.widgets import ChoiceBox, column, describe, label, row

_TIMINGS = {Mode.EARLY.name: "as you speak", Mode.STRINGS.name: "after each pause"}


class ControlBar(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        commands = context.commands
        self.listen = QPushButton()
        self.listen.setProperty("role", "primary")
        self.listen.setMinimumWidth(self.fontMetrics().horizontalAdvance("Resume") + 44)
        describe(self.listen, "Listen or stop", "Open or close the source (Space or F9).")
        self.source = SourceBox(context)
        self.source.setMaximumWidth(340)
        self.meter = LevelMeter()
        self.meter.setMaximumWidth(280)
        self.connected = commands.button("connected live", "Connected words")
        self.timing = ChoiceBox(_TIMINGS, lambda _: None)
        describe(
            self.timing,
            "When to decode",
            "As you speak: each word appears once it is certain.\n"
            "After each pause: the recipe's decoder takes the whole string.",
        )
        # A click leaves the keyboard with the workspace, where Space starts and stops.
        for control in (self.listen, self.source, self.timing):
            control.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.message = label(wrap=True)
        self._notice = QFrame()
        self._notice.hide()
        self._notice.setProperty("role", "notice")
        self._notice.setLayout(row(self.message, margin=8))
        more = commands.button("enrol", "Enrol…"), commands.button("live recipe", "Recipe")
        controls = row(
            self.listen, self.source, self.meter, None, self.connected, self.timing, *more, margin=6
        )
        controls.setStretchFactor(self.source, 10)
        controls.setStretchFactor(self.meter, 10)
        self.setLayout(column(controls, self._notice, spacing=0))

    def show_state(self, *, running: bool, prompting: bool) -> None:
        start, stop = ("Resume", "Pause") if prompting else ("Listen", "Stop")
        self.listen.setText(stop if running else start)
        self.connected.setVisible(not prompting)
        self.timing.setVisible(self.connected.isChecked() and not prompting)
        if not running:
            self.meter.reset()

    def show_message(self, message: str) -> None:
        self.message.setText(message)
        self._notice.setVisible(bool(message))
