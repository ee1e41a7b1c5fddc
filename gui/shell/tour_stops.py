"""What the tour points at and says, for each purpose."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from gui.inspect.workspace import InspectWorkspace
from gui.keys import native_keys
from gui.shell.tour import Stop

if TYPE_CHECKING:
    from gui.live.workspace import LiveWorkspace


def marking_stops(inspect: InspectWorkspace, word_list: QWidget, menus: QWidget) -> list[Stop]:
    return [
        Stop(
            word_list,
            "Bring your recordings",
            native_keys(
                "Drop a recording or a folder on the window, and its words are found. Ctrl+L names them "
                "from your list, and Review puts the doubtful ones first."
            ),
        ),
        Stop(
            inspect.waveform,
            "Correct a word",
            "Drag a blue edge, or nudge the start with A and S and the end with D and F. Space plays; Enter "
            "accepts and goes on.",
        ),
        Stop(
            inspect.tiers,
            "Mark one take",
            native_keys(
                "Shift+I adds a tier, and V puts a boundary at the cursor. Shift+C carries one take's "
                "marks to all other takes of that word."
            ),
        ),
        Stop(
            menus,
            "Take the results out",
            "The File menu exports TextGrids for Praat, clips, and a table of durations, pitch and formants. "
            "F1 lists the keys.",
            at_left=True,
        ),
    ]


def teaching_stops(inspect: InspectWorkspace, word_list: QWidget, tabs: QWidget) -> list[Stop]:
    return [
        Stop(
            inspect.contour if inspect.contour.isVisible() else inspect.spectrogram,
            "Drag the threshold",
            "A segment begins wherever the distance contour reaches the orange line. Drag the line, and the "
            "segments and best matches follow. F4 hides or shows the contour.",
        ),
        Stop(
            word_list,
            "Bring your own words",
            "Choose any word here. Drop a folder of files that are named like seven_anna_1.wav on the "
            "window to use your own.",
        ),
        Stop(
            tabs,
            "See why it chose",
            "Compare shows the grid and the warping path between two words, and Experiments reruns the "
            "papers' tables. F1 lists the keys.",
        ),
    ]


def demonstration_stops(live: "LiveWorkspace") -> list[Stop]:
    return [
        Stop(
            live.bar,
            "Say a word",
            native_keys(
                "Press Listen or Space, say one of the words that it knows, and pause. Without a "
                "microphone, choose a recording in the list beside Listen. F11 fills the screen."
            ),
            at_left=True,
        ),
        Stop(
            live.answers.filing,
            "Correct a miss",
            "Click the word that was really said, and it adapts to that speaker at once. Enrol teaches it "
            "a vocabulary of your own.",
            at_left=True,
        ),
    ]
