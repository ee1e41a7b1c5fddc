"""The Live workspace: its two pages, the sound that feeds them, and its commands."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QDialog, QInputDialog, QStackedWidget, QWidget

from gui.context import Context
from gui.live.controls.control_bar import ControlBar
from gui.live.pages.answer_page import AnswerPage
from gui.live.pages.enrol_dialog import EnrolDialog
from gui.live.pages.enrol_page import EnrolPage
from gui.live.state import take_filing
from gui.live.state.audio_input import AudioInput
from gui.live.state.enrolment import EnrolmentState
from gui.live.state.recognition import Heard, Mode, RecognitionState
from gui.live.views.scope import Scope
from gui.widgets import column, rule
from gui.workspace import Workspace
from workbench.errors import WordWarpError
from workbench.formats.files import readable
from workbench.project import Document, Project
from workbench.recipe import preset
from workbench.recognition.live.endpointer import StreamSnapshot
from workbench.recognition.live.enrolment import Slot

_MENU = "Recognise"
_PASSED_ON = (Qt.Key.Key_Backspace, *range(Qt.Key.Key_F1, Qt.Key.Key_F35 + 1))
_UNMODIFIED = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.KeypadModifier


class LiveWorkspace(Workspace):
    sections = ("recognition", "connected", "endpoints")
    shows_current_word = shows_words = shows_recipe = shows_segmentation = shows_matches = False

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.recognition = RecognitionState(context.session, self)
        self.enrolment_state = EnrolmentState(context, self)
        self._add_commands()
        self.bar = ControlBar(context)
        self.answers = AnswerPage(context, self.recognition)
        self.prompts = EnrolPage(context, self.enrolment_state)
        self.scope = Scope(context.session)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.answers)
        self._pages.addWidget(self.prompts)
        layout = column(self.bar, rule(), self._pages, rule(), self.scope, spacing=0)
        layout.setStretchFactor(self._pages, 7)
        layout.setStretchFactor(self.scope, 3)
        self.setLayout(layout)
        # Stated, or the room that this needs without the side panels would be asked for with them.
        self.setMinimumSize(640, 420)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Live")

        for audio_input in (self.recognition.audio_input, self.enrolment_state.audio_input):
            audio_input.sound.connect(self.bar.meter.feed)
            audio_input.advanced.connect(self._scroll)
            audio_input.toggled.connect(self._refresh)
        self.recognition.audio_input.failed.connect(self.bar.show_message)
        self.enrolment_state.audio_input.failed.connect(self._interrupt_enrolment)
        for part in (self.recognition, self.enrolment_state):
            part.failed.connect(self.bar.show_message)
            part.changed.connect(self._refresh)
        self.bar.listen.clicked.connect(self._toggle)
        self.bar.source.chosen.connect(self._change_source)
        self.bar.timing.activated.connect(self._change_mode)
        self.answers.filing.picked.connect(lambda name: self._file_as(self.recognition.shown, name))
        self.prompts.board.picked.connect(self._redo)
        self._refresh()

    @property
    def audio_input(self) -> AudioInput:
        """That of the page on show."""
        return self.enrolment_state.audio_input if self._is_enrolling else self.recognition.audio_input

    @property
    def _is_enrolling(self) -> bool:
        return self._pages.currentWidget() is self.prompts

    @property
    def _has_prompt(self) -> bool:
        enrolment = self.enrolment_state.enrolment
        return self._is_enrolling and enrolment is not None and enrolment.prompt is not None

    def showEvent(self, event: QShowEvent) -> None:
        self.recognition.set_active(not self._is_enrolling)
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self.audio_input.stop()
        self.recognition.set_active(False)
        self._refresh()

    def event(self, event: QEvent) -> bool:
        """Plain keys would play or edit a word that is out of sight here, so they are kept back."""
        plain = (
            isinstance(event, QKeyEvent)
            and event.key() not in _PASSED_ON
            and not event.modifiers() & ~_UNMODIFIED
        )
        if plain and event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._toggle()
        elif event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right) and not self._is_enrolling:
            self.recognition.step(-1 if event.key() == Qt.Key.Key_Left else 1)
        else:
            super().keyPressEvent(event)

    def _add_commands(self) -> None:
        def needs_word() -> str:
            return "" if self.isVisible() and self.recognition.shown else "Say a word in Live first."

        def needs_take() -> str:
            enrolment = self.enrolment_state.enrolment if self.isVisible() and self._is_enrolling else None
            return "" if enrolment and enrolment.latest else "It is for a take that was just enrolled."

        add = self.context.commands.add
        self.context.commands.menu(_MENU).addSeparator()
        add("listen", _MENU, "&Listen or stop", self._toggle, "F9", help="In Live, Space does the same.")
        add("listen to file", _MENU, "Listen to a file…", self._browse, "Shift+F9")
        add(
            "connected live",
            _MENU,
            "Listen for connected words",
            self._change_mode,
            "Ctrl+F9",
            icon="link-variant",
            help="Decode strings of words spoken without pauses.",
            checked=False,
        )
        add(
            "file heard",
            _MENU,
            "File the heard word as…",
            self._ask_name,
            "Ctrl+M",
            help="Keep it as a reference, under any name.",
            why_not=needs_word,
        )
        add(
            "compare heard",
            _MENU,
            "Open the heard word in Compare",
            self._compare,
            "Ctrl+Shift+M",
            icon="grid",
            help="It is added to the project.",
            why_not=needs_word,
        )
        add("live recipe", _MENU, "Show the recipe in Live", self._toggle_recipe, icon="tune", checked=False)
        self.context.commands.menu(_MENU).addSeparator()
        add(
            "enrol",
            _MENU,
            "&Enrol words…",
            self._enrol,
            "Ctrl+N",
            icon="account-voice",
            help="Teach it a vocabulary in your voice.",
        )
        add(
            "redo take",
            _MENU,
            "Redo the last take",
            lambda: self._redo(
                self.enrolment_state.enrolment.latest if self.enrolment_state.enrolment else None
            ),
            "Backspace",
            icon="restore",
            why_not=needs_take,
        )
        add(
            "end enrolment",
            _MENU,
            "Finish enrolling",
            lambda: self._show_page(self.answers),
            "Ctrl+Shift+N",
            icon="check",
            help="The takes so far are kept.",
            why_not=lambda: "" if self._is_enrolling else "No enrolment is under way.",
        )

    def _come_forward(self) -> None:
        self.context.commands["show Live"].trigger()

    def _show_page(self, page: QWidget) -> None:
        if page is not self._pages.currentWidget():
            self.audio_input.stop()
            self._pages.setCurrentWidget(page)
            self.bar.show_message("")
            self.scope.show_snapshot(None)
        self.recognition.set_active(self.isVisible() and page is self.answers)
        self._refresh()

    def _toggle(self) -> None:
        self._come_forward()
        if self.audio_input.running:
            self.audio_input.stop()
            return
        if not self._has_prompt:
            self._show_page(self.answers)
        self._start()

    def _start(self) -> None:
        self.bar.show_message("")
        self.context.playback.stop()
        self.audio_input.stop()
        try:
            source = self.bar.source.open()
            source.warned.connect(self.bar.show_message)
            self.audio_input.start(source)
        except WordWarpError as error:
            self.bar.show_message(str(error))

    def _browse(self) -> None:
        self._come_forward()
        self.bar.source.browse()

    def _change_source(self) -> None:
        connected, fluent = self.context.commands["connected live"], self.bar.source.is_fluent
        if fluent and not connected.isChecked():
            self.audio_input.stop()
            connected.trigger()
        if self.audio_input.running or not (self.bar.source.is_microphone or self._is_enrolling):
            self._start()
        self.setFocus()

    def _change_mode(self) -> None:
        connected = self.context.commands["connected live"].isChecked()
        self.recognition.set_mode(Mode[self.bar.timing.value] if connected else Mode.WORDS)
        if self.recognition.audio_input.running:
            self._start()

    def _toggle_recipe(self) -> None:
        self.shows_recipe = self.context.commands["live recipe"].isChecked()
        self._come_forward()

    def _enrol(self) -> None:
        self.audio_input.stop()
        dialog = EnrolDialog(self.context, self.window())
        enrolment = dialog.enrolment if dialog.exec() == QDialog.DialogCode.Accepted else None
        adding = dialog.adding.isChecked()
        dialog.deleteLater()
        if enrolment is None:
            return
        fresh, folder = Document(Project(recipe=preset("default"))), enrolment.folder.path
        if adding or self.context.open_document(fresh, readable(folder.name)):
            take_filing.note_enrolment(self.context.preferences, folder)
            self.context.commands["connected live"].setChecked(False)
            self.recognition.set_mode(Mode.WORDS)
            self.enrolment_state.begin(enrolment)
            self._show_page(self.prompts)
            self._come_forward()
            self.bar.source.choose_microphone()
            self._start()

    def _redo(self, slot: Slot | None) -> None:
        self.enrolment_state.choose(slot)
        if self._has_prompt and not self.audio_input.running:
            self._start()

    def _interrupt_enrolment(self, reason: str) -> None:
        self.bar.show_message(f"{reason} The takes so far are kept: choose a microphone and press Resume.")

    def _ask_name(self) -> None:
        # The word is settled first: more may be heard while its name is typed.
        heard, recogniser = self.recognition.shown, self.recognition.recogniser
        names = ["", *sorted(recogniser.words if recogniser else (), key=str.casefold)]
        name, accepted = QInputDialog.getItem(
            self.window(), "File as", "Keep it as a reference for the word:", names
        )
        if accepted and name.strip():
            self._file_as(heard, " ".join(name.split()))

    def _file_as(self, heard: Heard | None, name: str) -> None:
        if heard is not None:
            try:
                take_filing.file_as_reference(self.context, heard, name)
            except WordWarpError as error:
                self.bar.show_message(f"The word was not filed: {error}.")

    def _compare(self) -> None:
        if self.recognition.shown is not None:
            take_filing.select_in_project(self.context, self.recognition.shown)
            if self.recognition.recogniser is not None:
                self.context.matching.use_references(self.recognition.recogniser.references)
            self.context.commands["show Compare"].trigger()

    def _scroll(self, snapshot: StreamSnapshot) -> None:
        # Drawing it would hold up the answer, and the next comes in a moment.
        if not self.recognition.about_to_answer:
            self.scope.show_snapshot(snapshot)

    def _refresh(self) -> None:
        if self._is_enrolling and self.enrolment_state.enrolment is None:
            self._show_page(self.answers)
        self.bar.show_state(running=self.audio_input.running, prompting=self._has_prompt)
        history = () if self._is_enrolling else self.recognition.history
        self.scope.name_words({heard.answer.utterance.span: heard.text for heard in history})
        self.context.commands.refresh()
