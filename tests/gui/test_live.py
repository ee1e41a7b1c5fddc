"""Enrolment and live recognition in the window: through a virtual microphone, and from files."""

import threading

import numpy as np
import pytest
import soundfile
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import resources
from gui.audio import FilePlayback
from gui.live.state.recognition import Mode
from gui.theme import colours
from tests.gui.driver import coloured, pixels
from workbench.project import open_paths
from workbench.recipe import preset
from workbench.recognition import vocabulary
from workbench.recognition.live.enrolment import Slot
from workbench.recognition.live.recogniser import LiveRecogniser

PATIENCE = 90_000
KNOWN = ["recall", "seven", "?", "six", "?", "store", "?", "?"]
"""What the `words` fixture makes of `word_list`: it has no multiply, equals, cosine or zero."""


@pytest.fixture
def until(qtbot):
    return lambda condition: qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)


@pytest.fixture
def live(app):
    app.window.show_workspace("Live")
    return app.window.workspace("Live")


@pytest.fixture
def say(pulse, shared):
    """Starts speaking real digits, such as "one 3" for take 3, into the microphone."""
    speakers = []

    def speak(*takes):
        paths = [shared / "corpora/digits" / f"{take.replace(' ', '_lucas_')}.wav" for take in takes]
        words = [np.pad(soundfile.read(path)[0], (800, 4000)) for path in paths]
        samples = np.concatenate([np.zeros(2000), *words])
        speakers.append(pulse.speak(samples + np.random.default_rng(0).normal(0, 2e-4, len(samples)), 8000))

    yield speak
    for speaker in speakers:
        speaker.kill()
        speaker.wait()


def enrol(app, words, takes, folder, *, adding=False):
    def fill_in(dialog):
        app.type(words)
        for field, text in (
            (dialog.speaker, "jack"),
            (dialog.takes, str(takes)),
            (dialog.folder, str(folder)),
        ):
            field.setFocus()
            app.press("Ctrl+A")
            app.type(text)
        offered.append(dialog.adding.isEnabled())
        dialog.adding.setChecked(adding)
        app.click(dialog.start)

    offered = []
    app.in_next_dialog(fill_in)
    app.press("Ctrl+N")
    app.refocus()
    return offered[0]


def open_microphones(pulse):
    """The streams that record, less those with which the server makes its microphones."""
    return [line for line in pulse.pactl("list", "short", "source-outputs").splitlines() if "native" in line]


def rush(app, audio_input, path, until):
    """Hear a file far faster than it was spoken."""
    samples, rate = soundfile.read(path, dtype="float32")
    source = FilePlayback(
        lambda a, b: samples[round(a * rate) : round(b * rate)], rate, len(samples) / rate, speed=50
    )
    audio_input.start(source)
    until(lambda: not audio_input.running)
    if app is not None:
        app.settle()


def texts(live):
    return [heard.text for heard in live.recognition.history]


def test_real_words_are_enrolled_through_a_microphone_and_other_takes_recognised(
    app, live, pulse, say, until, tmp_path
):
    app.window.files.open_demo()
    assert not enrol(app, "one four nine", 2, tmp_path / "jack"), "the demo's voice is not to be added to"
    enrolment, prompt = live.enrolment_state.enrolment, live.prompts.banner
    assert (app.session.project.recordings, app.session.recipe) == ((), preset("default"))
    until(lambda: live.scope.waveform.snapshot)
    assert prompt.notice.large == "one"
    say("one 0", "two 0")
    until(lambda: len(enrolment.takes) == 2)
    assert prompt.notice.large == "nine"
    app.press("Backspace")
    assert prompt.notice.large == "four"
    say("four 0", "nine 0", "one 1", "four 1", "nine 1")
    until(lambda: enrolment.prompt is None)
    assert not live.audio_input.running
    assert coloured(live.prompts.board, colours().ink).sum() > 3000
    for project in (app.session.project, open_paths([tmp_path / "jack"])[0]):
        assert sorted(take.label for take in vocabulary(project)) == sorted(["one", "four", "nine"] * 2)
    assert all(take.word.reference and take.speaker == "jack" for take in app.session.project.takes())

    app.press("Space")
    until(lambda: live.scope.waveform.snapshot)
    say("nine 2", "four 2", "six 2", "one 2")
    until(lambda: len(texts(live)) == 4)
    assert texts(live) == ["nine", "four", "?", "one"]
    assert live.answers.banner.notice.large == "one"
    assert coloured(live.answers.banner, colours().ink).sum() > 10_000
    assert coloured(live.scope.energy, colours().threshold, 40).sum() > 300
    assert len(open_microphones(pulse)) == 1
    app.press("Alt+1")
    until(lambda: not open_microphones(pulse))


def test_a_microphone_unplugged_during_enrolment_loses_no_take(app, live, pulse, say, until, tmp_path):
    unplug, devices = pulse.plug_in_microphone("headset"), app.context.devices
    try:
        until(lambda: "headset" in dict(devices.inputs()))
        devices.input_id = "headset"
        enrol(app, "one four nine", 1, tmp_path / "jack")
        enrolment = live.enrolment_state.enrolment
        until(lambda: live.scope.waveform.snapshot)
        say("one 0", "four 0")
        until(lambda: len(enrolment.takes) == 2)
    finally:
        unplug()
    until(live.bar.message.isVisible)
    assert "headset" in live.bar.message.text() and not live.audio_input.running
    app.settle()
    assert [take.label for take in app.session.project.takes()] == ["one", "four"]
    for recording in app.session.project.recordings:
        samples, _ = soundfile.read(recording.path)
        assert np.abs(samples).max() > 0.1
        assert 0.1 < recording.words[0].start < recording.words[0].end < recording.duration - 0.1

    assert (live.bar.listen.text(), live.prompts.banner.notice.large) == ("Resume", "nine")
    before = live.scope.waveform.snapshot
    app.click(live.bar.listen)
    until(lambda: live.scope.waveform.snapshot is not before)
    say("nine 0")
    until(lambda: enrolment.prompt is None)
    names = sorted(path.name for path in (tmp_path / "jack").iterdir())
    assert names == ["four_jack_0.wav", "nine_jack_0.wav", "one_jack_0.wav"]
    app.press("F9")
    until(lambda: open_microphones(pulse))
    app.close()
    until(lambda: not open_microphones(pulse))


def test_no_word_is_dropped_while_the_references_are_not_ready(
    app, live, words, word_list, until, monkeypatch
):
    ready, threads, answer = threading.Event(), set(), LiveRecogniser.answer
    monkeypatch.setattr(LiveRecogniser, "prepare", lambda *_, **__: ready.wait(PATIENCE / 1000))
    monkeypatch.setattr(
        LiveRecogniser, "answer", lambda *a: threads.add(threading.current_thread()) or answer(*a)
    )
    app.window.files.open([words])
    until(lambda: app.session.project.recordings)
    try:
        rush(None, live.audio_input, word_list, until)
        until(lambda: (snapshot := live.scope.waveform.snapshot) and len(snapshot.words) == len(KNOWN))
        assert not texts(live) and "Preparing" in live.answers.banner.notice.caption
    finally:
        ready.set()
    app.settle()
    assert texts(live) == KNOWN
    assert threading.main_thread() not in threads


def test_the_threshold_is_adjusted_and_a_miss_filed_and_corrected(app, live, words, word_list, until):
    app.open(words)
    page, recognition = live.answers, live.recognition
    rush(app, live.audio_input, word_list, until)
    pixels(page.history)
    app.click(page.history, page.history.boxes[recognition.history[3]].center())
    app.press("Left", "Left", "Right")
    assert recognition.shown is recognition.history[2]
    assert page.banner.notice.large == "not sure"
    assert coloured(page.top_three, colours().threshold).any() and page.grid.comparison is not None
    QTest.keyClick(page.strictness.slider, Qt.Key.Key_Home)
    app.settle()
    assert app.session.recipe.recognition.strictness == 0
    assert page.banner.notice.large == page.top_three.ranking.best.label
    app.press("Ctrl+Z")
    app.settle()
    assert page.banner.notice.large == "not sure"

    wrong = page.filing.buttons[1].text()
    app.click(page.filing.buttons[1])
    first = app.session.project.recordings[-1]
    assert (first.words[0].label, page.banner.notice.large) == (wrong, wrong)
    app.in_next_dialog(lambda _: (app.type("<b>multiply"), app.press("Return")))
    app.press("Ctrl+M")
    app.refocus()
    assert len(vocabulary(app.session.project)) == 13 and not first.path.exists()
    rush(app, live.audio_input, word_list, until)
    assert texts(live)[8:11] == ["recall", "seven", "<b>multiply"]
    app.press("Ctrl+Z")
    app.settle()
    assert (
        first.path.exists() and texts(live)[2] == wrong and "<b>multiply" not in recognition.recogniser.words
    )
    assert len(list(words.iterdir())) == 12, "a folder that was only opened is not written to"

    pixels(page.history)
    app.click(page.history, page.history.boxes[recognition.history[9]].center())
    app.press("Ctrl+Shift+M")
    app.settle()
    assert app.window.workspace("Compare").isVisible()
    assert (app.session.take.label, app.context.matching.match.ranking.best.label) == ("", "seven")


def test_a_demo_string_stands_in_for_the_microphone_as_connected_words(app, live, until):
    app.window.files.open_demo()
    app.press("Ctrl+F9")
    app.settle()
    (string,) = resources.DEMO_STRINGS.glob("nine-*.flac")
    live.bar.source.activated.emit(live.bar.source.findText("nine divide", Qt.MatchFlag.MatchContains))
    assert live.audio_input.running
    until(lambda: not live.audio_input.running)
    app.settle()
    assert live.answers.banner.notice.large == "nine divide two equals"

    live.bar.timing.show_value(Mode.STRINGS.name)
    live.bar.timing.activated.emit(1)
    app.session.set_options("", {"connected.decoder": "level-building", "connected.count": 3})
    rush(app, live.audio_input, string, until)
    assert len(live.answers.banner.notice.large.split()) == 3, "only the recipe's decoder heeds the count"


def test_without_a_microphone_or_references_it_says_what_to_do(app, live, until, monkeypatch, tmp_path):
    monkeypatch.setattr(app.context.devices, "_inputs", list)
    app.context.devices.changed.emit()
    app.settle()
    assert live.bar.source.currentText().startswith("Synthetic demo")
    assert "no references" in live.answers.banner.notice.caption
    rush(app, live.audio_input, resources.DEMO / "six_synthetic_0.flac", until)
    assert texts(live) == ["?"] and live.answers.filing.isEnabled()
    (tmp_path / "broken.wav").write_text("not sound")
    live.bar.source.choose_file(tmp_path / "broken.wav")
    assert "broken.wav" in live.bar.message.text() and not live.audio_input.running


def test_enrolling_into_the_open_project_survives_a_lost_folder_and_undo(app, live, words, until, tmp_path):
    app.open(words)
    folder, before = tmp_path / "jack", app.session.project
    app.press("D", "Del")
    assert app.session.project is before, "keys do not edit the word that is out of sight"
    assert enrol(app, "add", 3, folder, adding=True)
    enrolment, board = live.enrolment_state.enrolment, live.prompts.board

    folder.rmdir()
    folder.write_text("in the way")
    rush(app, live.audio_input, resources.DEMO / "add_synthetic_0.flac", until)
    assert "could not be saved" in live.bar.message.text() and not enrolment.takes
    folder.unlink()
    knock = np.random.default_rng(0).normal(0, 1e-3, 16000)
    knock[8000:9600] += 0.3 * np.sin(np.arange(1600) / 4)
    soundfile.write(tmp_path / "knock.wav", knock, 16000)
    rush(app, live.audio_input, tmp_path / "knock.wav", until)
    assert enrolment.passed_over and not enrolment.takes
    for name in ("add_synthetic_0", "add_synthetic_1", "A_synthetic_1"):
        rush(app, live.audio_input, resources.DEMO / f"{name}.flac", until)
    until(lambda: live.enrolment_state.warning(Slot("add", 2)) == "unlike")
    assert len(vocabulary(app.session.project)) == 15 and coloured(board, colours().threshold).any()

    odd = enrolment.takes[Slot("add", 2)].recording
    app.session.select(odd.id)
    app.click(board, board.cells()[Slot("add", 2)].center())
    rush(app, live.audio_input, resources.DEMO / "add_synthetic_2.flac", until)
    assert len(vocabulary(app.session.project)) == 15 and not odd.path.exists()
    app.press("Alt+1", "Ctrl+Z")
    app.settle()
    assert app.session.recording.path == odd.path and app.session.audio and not app.session.faults
    assert not app.window.inspect.waveform.problem
