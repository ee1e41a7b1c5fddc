"""Playing and recording. QtMultimedia is loaded when a device is first needed, and may be missing."""

from gui.audio.devices import Devices
from gui.audio.level_meter import LevelMeter
from gui.audio.microphone import Microphone
from gui.audio.player import Player
from gui.audio.record_dialog import RecordDialog
from gui.audio.source import FilePlayback, SoundSource

__all__ = ["Devices", "FilePlayback", "LevelMeter", "Microphone", "Player", "RecordDialog", "SoundSource"]
