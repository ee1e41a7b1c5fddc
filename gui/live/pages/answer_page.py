"""The answer, why it was chosen, and what to do about a miss."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QWidget

from gui.compare.thumbnail import GridThumbnail
from gui.context import Context
from gui.live.controls.filing_bar import FilingBar
from gui.live.controls.strictness import StrictnessSlider
from gui.live.state.recognition import Heard, Mode, RecognitionState
from gui.live.views.banner import Banner, Notice
from gui.live.views.history import History
from gui.live.views.lettering import distance_text, sized
from gui.live.views.top_three import TopThree
from gui.state import Change
from gui.widgets import ElidedLabel, column, plural, row, rule
from workbench.project.demo import digits_first
from workbench.recognition import vocabulary
from workbench.recognition.live.enrolment import has_demo_voice

_ENROL = "Press Enrol to teach it your own voice."


class AnswerPage(QWidget):
    def __init__(self, context: Context, recognition: RecognitionState) -> None:
        super().__init__()
        session, commands, self._recognition = context.session, context.commands, recognition
        self._session = session
        self._painted: Heard | None = None
        self.banner = Banner(session, "Answer")
        self.known = ElidedLabel(lines=3)
        self.known.setAccessibleName("Vocabulary")
        self.known.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.known.setBackgroundRole(QPalette.ColorRole.Base)
        self.known.setAutoFillBackground(True)
        self.known.setContentsMargins(24, 0, 24, 6)
        self.known.setFont(sized(self.font(), 1.25 * self.fontInfo().pixelSize()))
        self.history = History(session, recognition)
        self.top_three = TopThree(session, recognition)
        self.grid = GridThumbnail(session)
        self.strictness = StrictnessSlider(session)
        self.filing = FilingBar(recognition, commands["file heard"])

        left, right = (
            column(self.banner, self.known, self.history, spacing=0),
            column(self.top_three, self.grid, spacing=1),
        )
        right.setStretchFactor(self.top_three, 4)
        right.setStretchFactor(self.grid, 5)
        views = row(left, right, spacing=1)
        views.setStretchFactor(left, 2)
        views.setStretchFactor(right, 1)
        foot = row(
            self.filing, commands.button("compare heard", "Open in Compare"), self.strictness, spacing=14
        )
        foot.setContentsMargins(10, 4, 4, 4)
        foot.setStretchFactor(self.filing, 1)
        layout = column(views, rule(), foot, spacing=0)
        layout.setStretchFactor(views, 1)
        self.setLayout(layout)
        session.watch(self, Change.COMPILING, self._refresh)
        recognition.changed.connect(self._refresh)
        recognition.audio_input.toggled.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        heard = self._recognition.shown
        self.banner.show_notice(self._verdict(heard) if heard else self._invitation())
        if heard is not self._painted:
            # At once, ahead of the views that explain it.
            self._painted = heard
            self.banner.viewport().repaint()
        self.history.renew()
        self.top_three.renew()
        self.filing.refresh()
        self.strictness.setEnabled(self._recognition.mode is Mode.WORDS)
        words = self._recognition.recogniser.words if self._recognition.recogniser else ()
        self.known.show_text(", ".join(digits_first(words)))
        candidate = heard.answer.candidate if heard else None
        comparison = heard.answer.comparison if heard else None
        self.grid.show_comparison(comparison, "heard", candidate.label if candidate else "")

    def _invitation(self) -> Notice:
        recognition = self._recognition
        title = "Listening" if recognition.audio_input.running else "Press Listen"
        if recognition.preparing:
            caption = self._session.explain_wait("Preparing the references…")
        elif (recogniser := recognition.recogniser) is None:
            caption = self._problem()
        else:
            caption = f"It knows {plural(len(recogniser.words), 'word')}. Say one of them, and pause."
            caption += self._about_the_demo()
        return Notice(title, caption, "muted", height=0.45)

    def _verdict(self, heard: Heard) -> Notice:
        answer, ranking = heard.answer, heard.answer.ranking
        if heard.filed_as and not answer.decoded:
            return Notice(heard.filed_as, "✓ Filed as a new reference.", "good")
        if answer.decoded:
            string = self._recognition.string()
            words = " ".join(each.text for each in string)
            return Notice(words, f"{plural(len(string), 'word')}, decoded as a string")
        if ranking is None:
            return Notice("?", self._problem(), "muted")
        if ranking.best is None:
            return Notice("not sure", "No reference can be aligned with it.", "threshold", height=0.75)
        if not answer.label:
            caption = f"The nearest word, “{ranking.best.label}”, is past the threshold."
            caption += self._about_the_demo()
            return Notice("not sure", caption, "threshold", height=0.75)
        if ranking.margin is None:
            return Notice(answer.label, "No other word has a distance to compare.")
        return Notice(
            answer.label, f"margin {distance_text(ranking.margin)} over “{ranking.candidates[1].label}”"
        )

    def _problem(self) -> str:
        problem = self._recognition.problem
        return problem if vocabulary(self._session.project) else f"{problem} {_ENROL}"

    def _about_the_demo(self) -> str:
        note = "\nThe demo's voices are synthetic. Teach it yours with “File as” or Enrol."
        return note if has_demo_voice(self._session.project) else ""
