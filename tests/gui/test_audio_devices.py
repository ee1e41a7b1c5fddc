"""Playing and recording through a real, private PulseAudio server."""

import functools
import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
import soundfile
import soxr
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFileDialog

from gui.audio import Devices, Microphone, Player, RecordDialog
from gui.audio.playback_stream import LOOP_PAUSE
from tests.gui.pulse import MICROPHONE, RATE, SPEAKER, private_environment
from workbench.errors import FileError
from workbench.formats.audio.writer import RecordingWriter

PATIENCE = 20_000


def noise(seconds, rate=RATE):
    """Never near zero, so that it can be told from silence sample by sample."""
    random = np.random.default_rng(1)
    count = round(seconds * rate)
    return (random.uniform(0.1, 0.4, count) * random.choice([-1, 1], count)).astype(np.float32)


def assert_same_sound(heard, sent):
    np.testing.assert_allclose(np.trim_zeros(heard), sent, atol=1e-6)


def despite_dropouts(test):
    """A server starved of CPU drops samples now and then. A fault of ours shows on every attempt."""

    @functools.wraps(test)
    def attempts(**fixtures):
        for _ in range(7):
            with suppress(AssertionError):
                return test(**fixtures)
        return test(**fixtures)

    return attempts


def collect(signal):
    values = []
    signal.connect(lambda value=None: values.append(value))
    return values


def joined(blocks):
    return np.concatenate([np.zeros(0, np.float32), *blocks])


@pytest.fixture
def until(qtbot):
    return lambda condition: qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)


@pytest.fixture
def until_quiet(until):
    """Waits for sound and then 50 ms of silence from a function that gives all heard so far."""
    return lambda so_far: until(lambda: (heard := so_far()).any() and not heard[-RATE // 20 :].any())


@pytest.fixture
def devices(qapp, pulse):
    return Devices()


@pytest.fixture
def player(devices):
    player = Player(devices)
    yield player
    player.stop()


@pytest.fixture
def microphone(devices):
    microphone = Microphone(devices)
    yield microphone
    microphone.stop()


@pytest.fixture
def unplug_headset(pulse, devices, until):
    """Plugs in and chooses a second microphone."""
    unplug = pulse.plug_in_microphone("headset")
    until(lambda: "headset" in dict(devices.inputs()))
    devices.input_id = "headset"
    yield unplug
    unplug()
    until(lambda: "headset" not in dict(devices.inputs()))


@pytest.fixture
def dialog(qtbot, devices, tmp_path):
    dialog = RecordDialog(devices, tmp_path)
    qtbot.addWidget(dialog)
    dialog.name_edit.setText("take")
    dialog.show()
    return dialog


def record(dialog, pulse, until):
    """Press Record and make a sound. Returns the blocks that the dialog's microphone delivers from now on."""
    blocks = collect(dialog.findChild(Microphone).heard)
    dialog.record_button.click()
    until(lambda: np.isin(noise(0.1), joined(blocks)).any() or pulse.speak(noise(0.1), RATE).wait())
    return blocks


def test_devices_are_listed_and_a_missing_choice_falls_back(devices):
    assert devices.outputs() == [(SPEAKER, SPEAKER)]
    assert devices.inputs() == [(MICROPHONE, MICROPHONE)]
    assert devices.why_no_output() == devices.why_no_input() == ""
    changes = collect(devices.changed)
    devices.output_id = devices.output_id = devices.input_id = "sold long ago"
    assert len(changes) == 2
    assert devices.output_device().description() == SPEAKER
    assert devices.input_device().description() == MICROPHONE


@despite_dropouts
def test_what_is_played_arrives_whole_though_the_window_stalls(player, pulse, until, until_quiet):
    samples = noise(2)
    times, stops = collect(player.moved), collect(player.stopped)
    with pulse.listen() as so_far:
        player.play(lambda start, end: samples[round(start * RATE) : round(end * RATE)], RATE, 0.5, 1.8)
        assert player.playing
        until(lambda: times and times[-1] > 0.6)
        time.sleep(0.2)
        until(lambda: not player.playing)
        until_quiet(so_far)
        assert_same_sound(so_far(), samples[round(0.5 * RATE) : round(1.8 * RATE)])
    assert times == sorted(times)
    assert times[0] >= 0.5
    assert times[-1] == 1.8
    assert len(stops) == 1


@despite_dropouts
def test_a_short_snippet_at_another_rate_keeps_its_head_and_tail(player, pulse, until_quiet):
    samples = noise(0.03, 8000)
    with pulse.listen() as so_far:
        player.play_samples(samples, 8000)
        until_quiet(so_far)
        heard = so_far()
    expected = soxr.resample(np.pad(samples, 40), 8000, RATE)
    at = np.correlate(heard, expected).argmax()
    np.testing.assert_allclose(heard[at : at + len(expected)], expected, atol=1e-3)


@despite_dropouts
def test_the_cursor_is_where_the_sound_is(player, pulse, until):
    with pulse.listen() as so_far:
        leads = []
        player.moved.connect(lambda time: leads.append(time - np.count_nonzero(so_far()) / RATE))
        player.play_samples(noise(30), RATE)
        until(lambda: len(leads) >= 30)
        player.stop()
    # A busy machine can only delay the listener, so the smallest lead is the true one.
    assert -0.1 < min(leads[15:]) < 0.1


@despite_dropouts
def test_a_loop_is_evenly_spaced(player, pulse, until):
    samples = noise(0.05)
    three_passes = np.trim_zeros(np.tile(np.pad(samples, (0, round(LOOP_PAUSE * RATE))), 3))
    times = collect(player.moved)
    with pulse.listen() as so_far:
        player.play_samples(samples, RATE, loop=True)
        until(lambda: np.count_nonzero(so_far()) >= 3 * len(samples))
        assert player.playing
        player.stop()
        assert_same_sound(np.trim_zeros(so_far())[: len(three_passes)], three_passes)
    assert 0 <= min(times) <= max(times) <= 0.05


@despite_dropouts
def test_playing_again_replaces_the_sound_at_once(player, pulse, until, until_quiet):
    stops = collect(player.stopped)
    word = noise(0.1)
    with pulse.listen() as so_far:
        player.play_samples(np.full(60 * RATE, 0.01, np.float32), RATE)
        until(lambda: so_far().any())
        for _ in range(10):
            player.play_samples(word, RATE)
        assert player.playing
        assert not stops
        until(lambda: not player.playing)
        until_quiet(so_far)
        assert_same_sound(np.trim_zeros(so_far())[-len(word) :], word)
    assert len(stops) == 1


def test_playback_of_an_unreadable_file_gives_a_message(player):
    def read(start, end):
        raise FileError("gone.wav", "no such file")

    failures = collect(player.failed)
    player.play(read, RATE, 0, 1)
    player.play_samples(np.zeros(0, np.float32), RATE, loop=True)
    assert failures == ["gone.wav: no such file"]
    assert not player.playing


def test_unplugging_the_headphones_stops_playback(player, devices, pulse, until):
    unplug = pulse.plug_in_speaker("headphones")
    try:
        until(lambda: "headphones" in dict(devices.outputs()))
        devices.output_id = "headphones"
        failures = collect(player.failed)
        player.play_samples(np.zeros(RATE, np.float32), RATE, loop=True)
    finally:
        unplug()
    until(lambda: failures and "headphones" not in dict(devices.outputs()))
    assert len(failures) == 1
    assert "headphones" in failures[0]
    assert not player.playing


@despite_dropouts
def test_the_microphone_loses_nothing_when_the_window_stalls(microphone, pulse, until, until_quiet):
    samples = noise(1.1)
    blocks = collect(microphone.heard)
    microphone.start()
    assert microphone.running
    assert microphone.rate == RATE
    until(lambda: blocks)
    pulse.speak(samples, RATE).wait()
    until_quiet(lambda: joined(blocks))
    microphone.stop()
    assert min(map(len, blocks)) < RATE / 10
    assert {(block.dtype.name, block.ndim) for block in blocks} == {("float32", 1)}
    assert_same_sound(joined(blocks), samples)


def test_an_unplugged_microphone_is_not_replaced_in_silence(microphone, unplug_headset, until):
    blocks, failures = collect(microphone.heard), collect(microphone.failed)
    microphone.start()
    until(lambda: blocks)
    unplug_headset()
    until(lambda: failures)
    assert failures == ["“headset” was disconnected."]
    assert not microphone.running
    blocks.clear()
    microphone.start()
    until(lambda: blocks)


@pytest.mark.parametrize("ending", ["stop", "escape", "close"])
def test_a_take_is_kept_however_the_dialog_ends(qtbot, dialog, pulse, until, tmp_path, ending):
    blocks = record(dialog, pulse, until)
    if ending == "close":
        dialog.close()
    else:
        qtbot.keyClick(dialog, Qt.Key.Key_Return if ending == "stop" else Qt.Key.Key_Escape)
    assert not dialog.isVisible()
    assert dialog.result() == QDialog.DialogCode.Accepted
    assert dialog.path == tmp_path / "take.wav"
    np.testing.assert_allclose(soundfile.read(dialog.path)[0], joined(blocks), atol=2**-15)


def test_the_level_shows_before_recording_and_closing_then_leaves_nothing(dialog, pulse, until, tmp_path):
    until(lambda: pulse.speak(np.ones(RATE // 20), RATE).wait() == 0 and dialog.meter.clipped)
    dialog.close_button.click()
    assert dialog.result() == QDialog.DialogCode.Rejected
    assert dialog.path is None
    assert not list(tmp_path.iterdir())
    until(lambda: "protocol-native" not in pulse.pactl("list", "short", "source-outputs"))


def test_unplugging_while_recording_keeps_the_take(dialog, unplug_headset, pulse, until):
    assert dialog.device_box.currentText() == "headset"
    blocks = record(dialog, pulse, until)
    unplug_headset()
    until(lambda: not dialog.recording)
    assert "“headset” was disconnected" in dialog.message.text()
    assert "take.wav" in dialog.message.text()
    assert dialog.isVisible()
    dialog.record_button.click()
    assert dialog.result() == QDialog.DialogCode.Accepted
    np.testing.assert_allclose(soundfile.read(dialog.path)[0], joined(blocks), atol=2**-15)


def test_a_bad_folder_can_be_changed_and_a_full_disk_keeps_the_take(dialog, until, tmp_path, monkeypatch):
    def choose(folder):
        monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(folder))
        dialog.folder_button.click()
        dialog.record_button.click()

    def refuse(writer, samples):
        raise FileError(writer.path, "no space left on device")

    (tmp_path / "a file").touch()
    choose(tmp_path / "a file")
    assert "Cannot record" in dialog.message.text()
    assert not dialog.recording
    choose(tmp_path / "takes")
    until(lambda: dialog.clock.text() != "0:00.0")
    monkeypatch.setattr(RecordingWriter, "write", refuse)
    until(lambda: not dialog.recording)
    assert "no space left" in dialog.message.text()
    dialog.close()
    assert dialog.result() == QDialog.DialogCode.Accepted
    assert dialog.path == tmp_path / "takes" / "take.wav"
    assert soundfile.info(dialog.path).duration >= 0.1


def run_alone(script, folder):
    """Qt connects once a process, so another server, or none, needs another process."""
    command = [sys.executable, "-c", script, folder]
    environment = os.environ | private_environment(folder)
    return json.loads(
        subprocess.check_output(command, env=environment, cwd=Path(__file__).parents[2], timeout=60)
    )


WITHOUT_SOUND = """
import functools
import json, pathlib, sys
import numpy as np
from PySide6.QtWidgets import QApplication
from gui.audio import Devices, Microphone, Player, RecordDialog

class NoLibrary:
    def find_spec(self, name, *_):
        if name == "PySide6.QtMultimedia":
            raise ImportError("libpulse.so.0: cannot open shared object file: No such file or directory")

def try_everything():
    devices = Devices()
    player, microphone, dialog = Player(devices), Microphone(devices), RecordDialog(devices, pathlib.Path())
    assert "PySide6.QtMultimedia" not in sys.modules
    reasons = [devices.why_no_output(), devices.why_no_input()]
    player.failed.connect(reasons.append)
    microphone.failed.connect(reasons.append)
    player.play_samples(np.zeros(800, np.float32), 8000)
    microphone.start()
    dialog.show()
    assert not (player.playing or microphone.running or dialog.record_button.isEnabled())
    assert devices.outputs() == devices.inputs() == []
    return [*reasons, dialog.message.text(), dialog.record_button.toolTip()]

application = QApplication([])
sys.meta_path.insert(0, NoLibrary())
no_library = try_everything()
del sys.meta_path[0]
print(json.dumps([no_library, try_everything()]))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the sound system cannot be taken away")
def test_without_the_library_or_a_server_everything_says_why(tmp_path):
    no_library, no_server = run_alone(WITHOUT_SOUND, tmp_path)
    assert len(no_library) == len(no_server) == 6
    assert all("libpulse0" in reason for reason in no_library)
    assert all("PulseAudio" in reason for reason in no_server)


SERVER_DIES = """
import json, sys
import numpy as np
from PySide6.QtCore import QCoreApplication, QTimer
from gui.audio import Devices, Microphone, Player
from tests.gui.pulse import PulseServer

def start_both():
    player.play_samples(np.zeros(800, np.float32), 8000, loop=True)
    microphone.start()

def run_until(condition):
    while not condition():
        QTimer.singleShot(20, application.quit)
        application.exec()

application = QCoreApplication([])
server = PulseServer(sys.argv[1])
try:
    devices = Devices()
    player, microphone = Player(devices), Microphone(devices)
    failures, blocks = [], []
    player.failed.connect(failures.append)
    microphone.failed.connect(failures.append)
    microphone.heard.connect(blocks.append)
    start_both()
    run_until(lambda: blocks)
finally:
    server.close()
run_until(lambda: len(failures) == 2)
start_both()
print(json.dumps(failures))
"""


def test_a_server_that_dies_gives_messages_and_no_crash(pulse):
    with tempfile.TemporaryDirectory(prefix="pulse-") as folder:
        failures = run_alone(SERVER_DIES, folder)
    assert "speaker" in " ".join(failures[:2])
    assert "microphone" in " ".join(failures[:2])
    assert ["sound server has stopped" in failure for failure in failures[2:]] == [True, True]
