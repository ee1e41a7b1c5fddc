"""What the window is showing and doing, apart from any widget."""

from gui.state.changes import Change
from gui.state.jobs import Jobs
from gui.state.preferences import Preferences
from gui.state.session import Session

__all__ = ["Change", "Jobs", "Preferences", "Session"]
