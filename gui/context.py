"""What a workspace or a panel is given to work with."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QObject

from gui.audio import Devices
from gui.commands import Commands
from gui.state import Preferences, Session
from gui.state.finder import WordFinder
from gui.state.kernels import KernelLoader
from gui.state.matching import Matching
from gui.state.playback import Playback
from gui.state.proposals import ProposalUpdater
from gui.state.reviewing import Reviewing
from workbench.project import Document


@dataclass(frozen=True)
class Context:
    session: Session
    matching: Matching
    reviewing: Reviewing
    playback: Playback
    devices: Devices
    preferences: Preferences
    commands: Commands
    open_document: Callable[[Document, str], bool]
    """Show another project under a title, unless the user would rather stay with unsaved work."""
    kernels: KernelLoader

    @staticmethod
    def create(
        preferences: Preferences,
        commands: Commands,
        open_document: Callable[[Document, str], bool],
        owner: QObject,
    ) -> "Context":
        session, devices = Session(owner), Devices(owner)
        devices.output_id = preferences.get("output device", "")
        devices.input_id = preferences.get("input device", "")
        WordFinder(session)
        ProposalUpdater(session)
        return Context(
            session,
            Matching(session),
            Reviewing(session),
            Playback(session, devices),
            devices,
            preferences,
            commands,
            open_document,
            KernelLoader(session),
        )
