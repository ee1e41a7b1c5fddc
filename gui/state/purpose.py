"""What a user came for. The window calls these jobs; in the code, a job is work in the background."""

from dataclasses import dataclass

from gui.state.preferences import Preferences


@dataclass(frozen=True)
class Purpose:
    name: str
    short_title: str
    title: str
    about: str
    icon: str
    workspaces: tuple[str, ...]
    """Those that have a tab, beginning with the one to open. The View menu reaches the others."""


MARKING = Purpose(
    "marking",
    "Word lists",
    "Mark and measure word lists",
    "Find and name the words in recordings, check their edges and tiers, and export TextGrids, clips "
    "and a table of measurements.",
    "format-list-checks",
    ("Inspect",),
)
TEACHING = Purpose(
    "teaching",
    "Lecture",
    "Teach segmentation and time warping",
    "Drag a threshold and watch the segments follow, see the path between two words, and rerun the "
    "tables of five classic papers.",
    "school-outline",
    ("Inspect", "Compare", "Experiments"),
)
DEMONSTRATING = Purpose(
    "demonstrating",
    "Demonstration",
    "Demonstrate recognition",
    "Hand the microphone round. Each word is answered in large letters, with the alignment that chose it.",
    "microphone-outline",
    ("Live", "Compare"),
)
EVERYTHING = Purpose(
    "everything", "Everything", "Show everything", "", "", ("Inspect", "Compare", "Live", "Experiments")
)
PURPOSES = {purpose.name: purpose for purpose in (MARKING, TEACHING, DEMONSTRATING, EVERYTHING)}


def remembered_purpose(preferences: Preferences) -> Purpose:
    return PURPOSES.get(preferences.get("purpose", ""), EVERYTHING)
