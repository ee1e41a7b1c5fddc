"""The prompt, the progress and the takes of an enrolment."""

from PySide6.QtWidgets import QProgressBar, QWidget

from gui.context import Context
from gui.live.state.enrolment import EnrolmentState
from gui.live.views.banner import Banner, Notice
from gui.live.views.take_board import TakeBoard
from gui.widgets import ElidedLabel, column, describe, label, plural, row, rule
from workbench.formats.files import readable
from workbench.recognition.live.enrolment import Enrolment
from workbench.recognition.live.quality import ADVICE


class EnrolPage(QWidget):
    def __init__(self, context: Context, enrolment_state: EnrolmentState) -> None:
        super().__init__()
        self._enrolment_state = enrolment_state
        self.banner = Banner(context.session, "Prompt")
        self.board = TakeBoard(context.session, enrolment_state)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedSize(180, 8)
        describe(self.progress, "Takes recorded")
        self._count, self._folder = label(), ElidedLabel("muted")
        commands = context.commands
        buttons = (
            commands.button("redo take", "Redo the last take"),
            commands.button("end enrolment", "Finish"),
        )
        views = row(self.banner, self.board, spacing=1)
        views.setStretchFactor(self.banner, 1)
        views.setStretchFactor(self.board, 1)
        foot = row(self.progress, self._count, self._folder, *buttons, margin=4, spacing=10)
        foot.setContentsMargins(10, 4, 4, 4)
        foot.setStretchFactor(self._folder, 1)
        layout = column(views, rule(), foot, spacing=0)
        layout.setStretchFactor(views, 1)
        self.setLayout(layout)
        enrolment_state.changed.connect(self._refresh)
        enrolment_state.audio_input.toggled.connect(self._refresh)

    def _refresh(self) -> None:
        if (enrolment := self._enrolment_state.enrolment) is None:
            return
        done, total = len(enrolment.takes), len(enrolment.slots)
        self.progress.setRange(0, total)
        self.progress.setValue(done)
        self._count.setText(f"{done} of {plural(total, 'take')}")
        self._folder.show_text(f"in {readable(str(enrolment.folder.path))}")
        self.banner.show_notice(self._notice(enrolment))
        self.board.renew()

    def _notice(self, enrolment: Enrolment) -> Notice:
        prompt, latest = enrolment.prompt, enrolment.latest
        if prompt is None:
            doubtful = sum(bool(self._enrolment_state.warning(slot)) for slot in enrolment.takes)
            check = f"{plural(doubtful, 'take')} may be worth saying again.\n" if doubtful else ""
            return Notice("All said", f"{check}Press Listen, and try the words.", "good", height=0.6)
        if not self._enrolment_state.audio_input.running:
            return Notice(prompt.word, "Paused. Press Resume, or Space, to go on.", "muted")
        if enrolment.passed_over:
            return Notice(
                prompt.word, "That was too brief for a word. Say it now.", caption_colour="threshold"
            )
        if prompt in enrolment.takes:
            return Notice(prompt.word, f"Say it again, in place of take {prompt.round + 1}.")
        if latest is not None and (warning := self._enrolment_state.warning(latest)):
            caption = f"⚠ “{latest.word}” {ADVICE[warning]}.\nBackspace redoes it."
            return Notice(prompt.word, caption, caption_colour="threshold")
        return Notice(prompt.word, f"Say this, then pause. Round {prompt.round + 1} of {enrolment.rounds}.")
