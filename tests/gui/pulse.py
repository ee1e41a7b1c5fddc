"""A private PulseAudio server: what is played to its speaker comes back through its microphone.

Qt connects to PulseAudio once a process, so the server has to be there before any test touches a
device. `pulse_server` is therefore autouse; import it and `pulse` into conftest.py.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

RATE = 48000
SPEAKER = "speaker"
MICROPHONE = "microphone"


def private_environment(folder):
    """The variables that keep a process's sound inside `folder`, whether or not a server is there."""
    return {
        "PULSE_SERVER": f"unix:{folder}/socket",
        "PULSE_RUNTIME_PATH": str(folder),
        "PULSE_STATE_PATH": str(folder),
        "PULSE_COOKIE": f"{folder}/cookie",
        # Newer Qt prefers PipeWire where it finds it, and that would be the developer's own.
        "QT_AUDIO_BACKEND": "pulseaudio",
        "PIPEWIRE_REMOTE": f"{folder}/no-pipewire",
    }


def _wait_for(condition, what):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.01)


class PulseServer:
    def __init__(self, folder):
        self.folder = Path(folder)
        self.environment = os.environ | private_environment(folder)
        modules = [
            f"module-native-protocol-unix socket={folder}/socket",
            self._null_sink(SPEAKER),
            self._remapped_source(MICROPHONE),
        ]
        options = ["-n", "--daemonize=no", "--use-pid-file=no", "--realtime=no", "--high-priority=no"]
        # It leaves by itself if the tests are killed: see `_anchor`.
        options += ["--exit-idle-time=20", "--disable-shm=yes", f"--log-target=file:{folder}/log"]
        homes = dict.fromkeys(["HOME", "XDG_CONFIG_HOME", "XDG_RUNTIME_DIR"], str(folder))
        self._process = subprocess.Popen(
            ["pulseaudio", *options, *(f"--load={module}" for module in modules)],
            env=self.environment | homes,
            stderr=subprocess.DEVNULL,
        )
        _wait_for(self._is_ready, "PulseAudio to start")
        # A client that lasts as long as its standard input, and so as long as this process.
        self._anchor = subprocess.Popen(
            ["pacat", "--raw", "--latency-msec=20", f"--device={SPEAKER}"],
            stdin=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=self.environment,
        )

    def close(self):
        for process in (self._anchor, self._process):
            process.kill()
            process.wait()
        self._anchor.stdin.close()

    def pactl(self, *arguments):
        command = ["pactl", *arguments]
        return subprocess.run(
            command, env=self.environment, capture_output=True, text=True, timeout=30
        ).stdout

    def plug_in_microphone(self, name):
        """Add a source that hears the speaker too. Returns the function that unplugs it."""
        return self._load(self._remapped_source(name))

    def plug_in_speaker(self, name):
        """Add a sink that no microphone hears. Returns the function that unplugs it."""
        return self._load(self._null_sink(name))

    def speak(self, samples, rate):
        """Start playing mono samples into the microphone. They are over when the process returned is."""
        with tempfile.TemporaryFile(dir=self.folder) as sound:
            sound.write(np.asarray(samples, "<f4").tobytes())
            sound.seek(0)
            command = ["pacat", *self._stream_options(rate), f"--device={SPEAKER}"]
            return subprocess.Popen(command, stdin=sound, env=self.environment)

    @contextmanager
    def listen(self):
        """Record the speaker without Qt. Yields a function that gives the samples so far, at `RATE`."""
        with tempfile.NamedTemporaryFile(dir=self.folder) as sound:
            options = [*self._stream_options(RATE), "--latency-msec=20", f"--device={SPEAKER}.monitor"]
            process = subprocess.Popen(["parec", *options], stdout=sound, env=self.environment)

            def everything():
                return np.fromfile(sound.name, "<f4", count=Path(sound.name).stat().st_size // 4)

            def is_quiet():
                latest = everything()[-RATE // 20 :]
                return latest.size == RATE // 20 and not latest.any()

            try:
                _wait_for(is_quiet, "the last test's sound to die away")
                begin = everything().size
                yield lambda: everything()[begin:]
            finally:
                process.kill()
                process.wait()

    def _is_ready(self):
        assert self._process.poll() is None, (self.folder / "log").read_text()
        return (self.folder / "socket").exists() and MICROPHONE in self.pactl("list", "short", "sources")

    def _load(self, module):
        index = int(self.pactl("load-module", *module.split()))
        return lambda: self.pactl("unload-module", str(index))

    @staticmethod
    def _null_sink(name):
        # With rewinds, a monitor misses the start of each new stream.
        return (
            f"module-null-sink sink_name={name} rate={RATE} channels=2 format=float32le norewinds=1"
            f" sink_properties=device.description={name}"
        )

    @staticmethod
    def _remapped_source(name):
        return (
            f"module-remap-source source_name={name} master={SPEAKER}.monitor"
            f" source_properties=device.description={name}"
        )

    @staticmethod
    def _stream_options(rate):
        return ["--raw", "--format=float32le", "--channels=1", f"--rate={rate}"]


@pytest.fixture(scope="session", autouse=True)
def pulse_server():
    """Points this process away from the real sound card. Gives the server, or None if there can be none."""
    # Not tmp_path: a socket's path may have only about 100 characters.
    with tempfile.TemporaryDirectory(prefix="pulse-") as folder, pytest.MonkeyPatch.context() as patch:
        for name, value in private_environment(folder).items():
            patch.setenv(name, value)
        if sys.platform != "linux" or not all(map(shutil.which, ["pulseaudio", "pactl", "pacat", "parec"])):
            yield None
            return
        server = PulseServer(folder)
        yield server
        server.close()


@pytest.fixture
def pulse(pulse_server):
    if pulse_server is None:
        pytest.skip("needs Linux with pulseaudio and pulseaudio-utils installed")
    return pulse_server
