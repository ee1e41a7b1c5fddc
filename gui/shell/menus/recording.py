"""Commands on the current recording as a whole."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QInputDialog, QMenu, QWidget

from gui.context import Context
from gui.widgets import plural
from workbench.annotation.exporting import segment_tier
from workbench.errors import WordWarpError
from workbench.formats.labels import Tier
from workbench.project import Content, Recording
from workbench.project.tier_edits import add_tier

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
            "segments to tier",
            _MENU,
            "Make a tier of its segments",
            self._segments_to_tier,
            help="It is saved and exported with the words. The preset phones gives phone-sized segments.",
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

    def _segments_to_tier(self) -> None:
        session = self._session
        recording, recipe, analyser = session.recording, session.recipe, session.analyser
        assert recording is not None
        if not recipe.segmentation.threshold and all(word.boundaries is None for word in recording.words):
            raise WordWarpError("Every frame is a segment: raise the threshold, or choose the preset phones.")

        def add(tier: Tier) -> None:
            if session.edit("Make a tier of segments", lambda r: add_tier(r, tier), recording.id):
                session.said.emit(f"Added a tier of {plural(len(tier.intervals), 'segment')}.")

        work = partial(segment_tier, recording, recipe, analyser)
        session.jobs.submit("segment tier", work, add, title="Segmenting the words")

    def _remove(self) -> None:
        project, current = self._session.project, self._session.recording
        kept = tuple(recording for recording in project.recordings if recording is not current)
        self._session.document.apply("Remove recording", replace(project, recordings=kept))
