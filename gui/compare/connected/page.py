"""The Connected page: what to search for, the lanes that show it, and putting the words on the tier."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFileDialog, QLineEdit, QPushButton, QWidget

from gui.compare.connected.counts import CountsTable
from gui.compare.connected.lanes import FoundTier, LevelLane, StackLane
from gui.compare.connected.learning import learn_from_strings
from gui.compare.connected.state import TASKS, StringState
from gui.compare.options import OptionNumber
from gui.compare.page import Page
from gui.context import Context
from gui.inspect.lanes.spectrogram import SpectrogramLane
from gui.inspect.lanes.waveform import WaveformLane
from gui.inspect.tiers.word_tier import WordTier
from gui.state import Change
from gui.widgets import ChoiceBox, ElidedLabel, ask, column, describe, plural, row, rule
from workbench.annotation.decoded_words import place_words, words_at_risk
from workbench.errors import WordWarpError
from workbench.formats.grammar import read_grammar
from workbench.recognition.connected.finder import Found
from workbench.views.stack import StackView

_NAMES_WIDTH = 84
_MENU = "Recognise/Strings of words"
_GRAMMAR_MENU = f"{_MENU}/Grammar"
_KEEP, _REPLACE, _CANCEL = "Keep them", "Replace them", "Cancel"


class ConnectedPage(Page):
    sections = ("connected", "features")
    ranks = False

    def __init__(self, context: Context, come_forward: Callable[[], None]) -> None:
        super().__init__(context, come_forward)
        session = context.session
        self.state = state = StringState(session, self)
        self.stack = StackLane(session, state)
        self.levels = LevelLane(session, state)
        self.waveform = WaveformLane(session)
        self.spectrogram = SpectrogramLane(session)
        self.found = FoundTier(session, state)
        self.tier = WordTier(session)
        self.tier.setFixedHeight(self.fontMetrics().height() + 12)
        self.counts = CountsTable(session, state)
        self.task = ChoiceBox(TASKS, state.set_task)
        describe(self.task, "Task", "Find the best string of words, place known words, or find one word.")
        self.transcript = QLineEdit(placeholderText="The words spoken, then Enter")
        describe(self.transcript, "Transcript", "The words of the stretch, in order. Each needs a reference.")
        self.transcript.returnPressed.connect(self._enter_transcript)
        self.word = ChoiceBox({}, state.set_spotted)
        self.word.setPlaceholderText("Choose a word")
        self.word.setFixedWidth(150)
        describe(self.word, "Word to spot", "Every stretch that sounds like this word's references is found.")
        self.threshold = OptionNumber(session, "connected.spotting", decimals=2)
        self.threshold.setPrefix("under ")
        self.summary, self.caption = ElidedLabel(), ElidedLabel("muted")
        self.caption.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.put = QPushButton("Put on the word tier")
        self.put.setProperty("role", "primary")
        self.put.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._add_commands()
        self.learn = context.commands.button("learn references", "Learn…")
        self._lay_out()
        describe(self.put, self.put.text(), context.commands["put words"].statusTip())
        self.put.clicked.connect(context.commands["put words"].trigger)
        self.tier.rename_requested.connect(context.commands["rename"].trigger)
        state.changed.connect(self._refresh)
        session.watch(self, Change.WORDS | Change.AUDIO, self._offer_words)
        self._refresh()

    def figure(self) -> QWidget:
        return self._lanes

    def _lay_out(self) -> None:
        button = self.context.commands.button
        lanes = (self.stack, self.levels, self.waveform, self.spectrogram, self.tier, self.found)
        for lane in lanes:
            lane.axis("left").setWidth(_NAMES_WIDTH)
        stacked = column(*lanes, self.counts, spacing=0)
        for lane, share in zip(lanes, (9, 3, 2, 2), strict=False):
            stacked.setStretchFactor(lane, share)
        self._lanes = QWidget(autoFillBackground=True)
        self._lanes.setBackgroundRole(QPalette.ColorRole.Base)
        self._lanes.setAccessibleName("Connected words")
        self._lanes.setLayout(stacked)
        top = row(
            self.task,
            self.transcript,
            self.word,
            self.threshold,
            button("run string", "Run"),
            self.summary,
            self.put,
            margin=4,
        )
        for widget in (self.transcript, self.summary):
            top.setStretchFactor(widget, 1)
        switches = [button("all models", "All templates"), button("count decoders", "Compare decoders")]
        grammar = self.menu_button("Grammar", _GRAMMAR_MENU, "A file of rules for what may follow each word.")
        bottom = row(*switches, grammar, self.learn, self.caption, margin=3, spacing=4)
        bottom.setStretchFactor(self.caption, 1)
        layout = column(top, rule(), self._lanes, rule(), bottom, spacing=0)
        layout.setStretchFactor(self._lanes, 1)
        self.setLayout(layout)

    def _add_commands(self) -> None:
        commands, session, state = self.context.commands, self.context.session, self.state
        add = partial(commands.add, why_not=session.why_no_audio)
        for task, text, help in (
            ("decode", "Decode", "The selection, or else the whole recording."),
            ("align", "Align a transcript…", "Type the words, and see where each one lies."),
            ("spot", "Spot a word…", "Find every occurrence of a named word."),
        ):
            add(f"{task} string", _MENU, text, self.in_front(partial(self._start, task)), help=help)
        add("run string", _MENU, "Search again", self.in_front(self._run), icon="refresh")
        commands.add(
            "put words",
            _MENU,
            "Put the found words on the word tier",
            self.in_front(self._put_words),
            "Ctrl+Return",
            help="As one undo step. It asks before replacing a word that you have named, moved or checked.",
        )
        add(
            "learn references",
            _MENU,
            "Learn references from strings…",
            lambda: learn_from_strings(session, state.transcripts, self.window()),
            help="Find the words of recordings whose transcripts are known, and use them as references.",
        )
        add("load grammar", _GRAMMAR_MENU, "Load a grammar file…", self.in_front(self._load_grammar))
        commands.add(
            "drop grammar",
            _GRAMMAR_MENU,
            "Use no grammar",
            lambda: session.set_options("Drop grammar", {"connected.grammar": ""}),
            why_not=lambda: "" if session.recipe.connected.grammar else "No grammar is loaded.",
        )
        commands.add(
            "all models",
            _MENU,
            "Stack all the templates",
            self.in_front(self._stack_all),
            help="Rather than only those that the path visits.",
            checked=False,
        )
        commands.add(
            "count decoders",
            _MENU,
            "Compare the decoders' work",
            self.in_front(lambda: state.set_counting(commands["count decoders"].isChecked())),
            help="Run all four, and count their distances and DP steps (Silverman and Morgan, Table V).",
            checked=False,
        )

    def _refresh(self) -> None:
        state, found = self.state, self.state.found
        self.task.show_value(state.task)
        self.transcript.setVisible(state.task == "align")
        self.word.setVisible(state.task == "spot")
        self.word.show_value(state.spotted)
        self.threshold.setVisible(state.task == "spot")
        self.stack.setVisible(found is None or found.decoding is not None)
        self.waveform.setVisible(self.stack.isHidden())
        self.levels.setVisible(bool(found and found.decoding and found.decoding.levels))
        self.counts.setVisible(state.counting)
        self.context.commands["count decoders"].setChecked(state.counting)
        self.put.setEnabled(bool(found and found.words))
        self.summary.setVisible(state.task != "align")
        self.summary.show_text(_summary(found) if found else "")
        self.caption.show_text(_caption(found, self.state.stacks) if found else "")

    def _offer_words(self) -> None:
        labels = sorted({take.label for take in self.context.session.project.takes() if take.label})
        self.word.offer({label: label for label in labels})
        self.word.show_value(self.state.spotted)
        if not self.transcript.isModified():
            self.transcript.setText(self.state.transcript)

    def _start(self, task: str) -> None:
        self.state.set_task(task)
        if task == "decode":
            self.state.run()
        else:
            (self.transcript if task == "align" else self.word).setFocus()

    def _run(self) -> None:
        if self.state.task == "align":
            self._enter_transcript()
        else:
            self.state.run()

    def _enter_transcript(self) -> None:
        self.transcript.setModified(False)
        self.state.set_transcript(self.transcript.text())

    def _stack_all(self) -> None:
        self.stack.everything = self.context.commands["all models"].isChecked()
        self.stack.renew()

    def _load_grammar(self) -> None:
        session = self.context.session
        chosen, _ = QFileDialog.getOpenFileName(self, "Load a grammar file", session.recipe.connected.grammar)
        if chosen:
            read_grammar(chosen, {take.label for take in session.project.takes() if take.label})
            session.set_options("Load grammar", {"connected.grammar": chosen})

    def _put_words(self) -> None:
        session, found = self.context.session, self.state.found
        recording = session.project.recording(found.request.recording.id if found else None)
        if found is None or recording is None or not found.words:
            raise WordWarpError("No words have been found yet.")
        span, answer = None if found.request.spot else found.request.span, _KEEP
        if at_risk := words_at_risk(recording, found.words, span):
            names = ", ".join(word.label or f"the word at {word.start:.2f} s" for word in at_risk[:8])
            answer = ask(
                self,
                f"The tier already has {plural(len(at_risk), 'word')} here, named, placed or checked.",
                names + (", …" if len(at_risk) > 8 else ""),
                _KEEP,
                _REPLACE,
                _CANCEL,
            )
        if answer == _CANCEL:
            return
        change = partial(place_words, decoded=found.words, span=span, overwrite=answer == _REPLACE)
        session.edit("Put words on the tier", change, recording.id)
        before, after = {word.id for word in recording.words}, session.project.recording(recording.id)
        added = sum(word.id not in before for word in after.words) if after else 0
        session.said.emit(f"{plural(added, 'word')} put on the tier.")


def _summary(found: Found) -> str:
    if found.request.spot:
        times = ", ".join(f"{word.start:.1f}" for word in found.words)
        return f"Found {plural(len(found.words), 'time')}, at {times} s" if times else "Not found."
    return " ".join(word.label for word in found.words) or "No words."


def _caption(found: Found, stacks: Sequence[StackView]) -> str:
    request, decoding = found.request, found.decoding
    parts = [f"{request.span[1] - request.span[0]:.1f} s", plural(len(request.references), "reference")]
    if decoding is not None and stacks[0].values is None:
        parts.append("too long to colour")
    if request.recipe.connected.grammar and request.transcript is None and not request.spot:
        parts.append(Path(request.recipe.connected.grammar).name)
    return " · ".join(parts)
