"""The choice of what to listen to: a microphone, or a file that stands in for one."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFileDialog

import resources
from gui.audio import FilePlayback, Microphone, Player, SoundSource
from gui.context import Context
from gui.state import Change
from gui.widgets import ChoiceBox, describe
from workbench.errors import WordWarpError
from workbench.formats.audio import AUDIO_SUFFIXES, Audio, open_audio
from workbench.formats.files import readable

_INPUT, _FILE, _RECORDING, _BROWSE = "input:", "file:", "recording", "browse"


class _SoundedFile(FilePlayback):
    """Also plays through the loudspeaker, if there is one. Without, it is just as good a source."""

    def __init__(self, audio: Audio, player: Player) -> None:
        super().__init__(audio.read, audio.rate, audio.duration)
        self._audio, self._player = audio, player

    def start(self) -> None:
        self._player.play(self._audio.read, self._audio.rate, 0.0, self._audio.duration)
        super().start()

    def stop(self) -> None:
        super().stop()
        if not self.at_end:  # the loudspeaker is a little behind, and may finish
            self._player.stop()


class SourceBox(ChoiceBox):
    chosen = Signal()
    """By the user, here or in the Play menu."""

    def __init__(self, context: Context) -> None:
        super().__init__({}, self._choose)
        self._context, self._devices = context, context.devices
        self._player = Player(context.devices, self)
        # The longest first: it has pauses, and so suits single words.
        self._files = sorted(resources.DEMO_STRINGS.glob("*.flac"), key=lambda path: -len(path.name))
        self._wanted = ""  # empty for the microphone
        self._input_id = self._devices.input_id
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(12)
        describe(self, "Source", "The microphone to listen to, or a file to stand in for it.")
        self._devices.changed.connect(self._follow_devices)
        context.session.watch(self, Change.AUDIO, self._list)

    @property
    def is_microphone(self) -> bool:
        return self.value.startswith(_INPUT)

    @property
    def is_fluent(self) -> bool | None:
        """Whether the words run together in the demo's recording that is chosen; None for other sources."""
        path = Path(self.value.removeprefix(_FILE))
        return path != self._files[0] if path.parent == resources.DEMO_STRINGS else None

    def choose_microphone(self) -> None:
        self._wanted = _INPUT
        self._list()

    def choose_file(self, path: Path) -> None:
        if path not in self._files:
            self._files.append(path)
        self._choose(f"{_FILE}{path}")

    def browse(self) -> None:
        patterns = " ".join(f"*{suffix} *{suffix.upper()}" for suffix in sorted(AUDIO_SUFFIXES))
        name, _ = QFileDialog.getOpenFileName(
            self.window(),
            "Listen to a file",
            "",
            f"Recordings ({patterns});;All files (*)",
            options=QFileDialog.Option.HideNameFilterDetails,
        )
        if name:
            self.choose_file(Path(name))

    def open(self) -> SoundSource:
        """A new source, not yet started. Raises `WordWarpError` if a file cannot be read."""
        if self.is_microphone:
            # A microphone that is lost must not turn into the demo.
            self._wanted = _INPUT
            return Microphone(self._devices)
        is_file = self.value.startswith(_FILE)
        audio = open_audio(Path(self.value.removeprefix(_FILE))) if is_file else self._context.session.audio
        if audio is None:
            raise WordWarpError("The current recording cannot be read.")
        return _SoundedFile(audio, self._player)

    def _choose(self, value: str) -> None:
        if value == _BROWSE:
            self._list()
            self.browse()
            return
        self._wanted = _INPUT if value.startswith(_INPUT) else value
        if value.startswith(_INPUT):
            self._devices.input_id = self._input_id = value.removeprefix(_INPUT)
        self._list()
        self.chosen.emit()

    def _follow_devices(self) -> None:
        other_input, self._input_id = self._input_id != self._devices.input_id, self._devices.input_id
        self._list()
        if other_input and self.is_microphone:
            self.chosen.emit()

    def _name(self, path: Path) -> str:
        if path.parent != resources.DEMO_STRINGS:
            return readable(path.name)
        words = path.stem.split("-")
        said = f"{len(words)} words with pauses" if path == self._files[0] else f"“{' '.join(words)}”"
        return f"Synthetic demo: {said}"

    def _list(self) -> None:
        inputs, recording = self._devices.inputs(), self._context.session.recording
        choices = {_INPUT: "Default microphone" if inputs else "No microphone"}
        choices.update((_INPUT + device, name) for device, name in inputs)
        if recording is not None:
            choices[_RECORDING] = f"This recording: {readable(recording.path.name)}"
        for path in self._files:
            choices[f"{_FILE}{path}"] = self._name(path)
        self.offer({**choices, _BROWSE: "A file…"})
        wanted = self._wanted or (_INPUT if inputs else f"{_FILE}{self._files[0]}")
        if wanted == _INPUT or wanted not in choices:
            wanted = _INPUT + self._devices.input_id
        self.show_value(wanted if wanted in choices else _INPUT)
