"""Commands on the current recording as a whole."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QInputDialog, QMenu, QWidget

from gui.context import Context
from workbench.project import Content, Recording

_MENU = "Edit/This recording"


class RecordingCommands:
    def __init__(self, window: QWidget, context: Context) -> None:
        self._window, self._session = window, context.session
        commands = context.commands
        commands.menu("Edit").addSeparator()
        add = partial(
            commands.add, why_not=lambda: "" if self._session.recording else "Open a recording first."
        )
        channels = commands.menu(f"{_MENU}/Channel")
        channels.aboutToShow.connect(partial(self._list_channels, channels))
        add(
            "speaker",
            _MENU,
            "Set the speaker…",
            self._set_speaker,
            help="A word is compared with the same speaker's takes.",
        )
        add(
            "find all",
            _MENU,
            "Find all its words",
            self._find_all,
            help="Also in a file that was taken for one word, and those deleted.",
        )
        add(
            "remove recording",
            _MENU,
            "Remove the recording from the project",
            self._remove,
            help="The file itself stays.",
        )

    def _list_channels(self, menu: QMenu) -> None:
        recording, audio = self._session.recording, self._session.audio
        menu.clear()
        for channel in (None, *range(audio.channels if audio and audio.channels > 1 else 0)):
            action = menu.addAction(
                "Mix" if channel is None else f"Channel {channel + 1}", partial(self._set_channel, channel)
            )
            action.setCheckable(True)
            action.setChecked(recording is not None and recording.channel == channel)

    def _set_channel(self, channel: int | None) -> None:
        self._session.edit(
            "Choose channel",
            lambda r: r if r.channel == channel else replace(r, channel=channel, detected_with=None),
        )

    def _set_speaker(self) -> None:
        recording = self._session.recording
        assert recording is not None
        name, entered = QInputDialog.getText(
            self._window, "Speaker", "Who speaks in this recording?", text=recording.speaker
        )
        if entered:
            self._session.edit("Set speaker", lambda r: replace(r, speaker=name.strip()))

    def _find_all(self) -> None:
        def as_list(recording: Recording) -> Recording:
            return replace(recording, content=Content.WORD_LIST, dismissed=(), detected_with=None)

        self._session.edit("Find all words", as_list)

    def _remove(self) -> None:
        project, current = self._session.project, self._session.recording
        kept = tuple(recording for recording in project.recordings if recording is not current)
        self._session.document.apply("Remove recording", replace(project, recordings=kept))
