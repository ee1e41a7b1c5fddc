"""Teaching a vocabulary: which word to say next, and what has been said."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

import resources
from workbench.errors import WordWarpError
from workbench.formats.folders import scan_folder
from workbench.project import Project, Recording
from workbench.recognition.connected.front_end import Samples
from workbench.recognition.live.buffer import Utterance
from workbench.recognition.live.quality import length_warning, sound_warning
from workbench.recognition.live.take_files import Attempts, TakeFolder

DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_OUTLINE_COLUMNS = 60
_BRIEF = 0.15  # seconds: few words are shorter, and few knocks longer


def calculator_words() -> list[str]:
    """Brown's vocabulary, which the demo has: the digits, then the rest."""
    words = (entry.word for entry in scan_folder(resources.DEMO) if entry.word)
    return list(dict.fromkeys([*DIGITS, *words]))


def has_demo_voice(project: Project) -> bool:
    return any(recording.path.is_relative_to(resources.DEMO) for recording in project.recordings)


class Slot(NamedTuple):
    word: str
    round: int
    """From 0."""


@dataclass(frozen=True, eq=False)
class SavedTake:
    recording: Recording
    outline: Samples
    """The peak of each of some columns, over the whole file."""
    duration: float
    warning: str


class Enrolment:
    """Prompts for the whole list once a round, since a word said three times in a row varies too little.

    A slot is filled while its take is in the project, so undo and redo need no telling but `follow`.
    """

    def __init__(self, words: Sequence[str], rounds: int, folder: TakeFolder) -> None:
        self.words = tuple(dict.fromkeys(word for word in words if word.strip()))
        if not self.words or rounds < 1:
            raise WordWarpError("there is nothing to enrol: give at least one word and one take")
        self.rounds, self.folder = rounds, folder
        self.slots = tuple(Slot(word, number) for number in range(rounds) for word in self.words)
        self.takes: dict[Slot, SavedTake] = {}
        self.chosen: Slot | None = None
        """The slot to record next, out of turn; if it has a take, the new one replaces it."""
        self.passed_over = False
        """Whether the last sound was too brief to be taken for the prompted word."""
        self._attempts: dict[Slot, Attempts] = {}
        self._saved: dict[int, SavedTake] = {}  # by recording id

    @property
    def prompt(self) -> Slot | None:
        """None once all is said."""
        return self.chosen or next((slot for slot in self.slots if slot not in self.takes), None)

    @property
    def latest(self) -> Slot | None:
        """The filled slot that was recorded last."""
        return next((slot for slot in reversed(self._attempts) if slot in self.takes), None)

    def warning(self, slot: Slot) -> str:
        """A key of `quality.ADVICE`, or ""."""
        if (take := self.takes.get(slot)) is None:
            return ""
        others = (self.takes.get(Slot(slot.word, number)) for number in range(self.rounds))
        return take.warning or length_warning(take.duration, [other.duration for other in others if other])

    def record(self, utterance: Utterance, project: Project) -> Project:
        """Write the prompted take to disk, and give the project with it. Call `follow` with that.

        A knock taken for a word would put every later take under the wrong name, so a brief sound counts
        only if the one before it was brief too.
        """
        if (slot := self.prompt) is None:
            return project
        self.passed_over = utterance.duration < _BRIEF and not self.passed_over
        if self.passed_over:
            return project
        recording = self.folder.save(utterance, slot.word)
        starts = np.linspace(0, len(utterance.samples), _OUTLINE_COLUMNS, endpoint=False).astype(int)
        outline = np.maximum.reduceat(np.abs(utterance.samples), starts)
        self._saved[recording.id] = SavedTake(
            recording, outline, utterance.duration, sound_warning(utterance)
        )
        self._attempts[slot] = self._attempts.pop(slot, Attempts())  # last, as the latest
        self.chosen = None
        return self._attempts[slot].add(recording, project)

    def follow(self, project: Project) -> None:
        """Fill the slots from the project, and keep takes that it has replaced out of the folder."""
        try:
            for attempts in self._attempts.values():
                attempts.follow(project)
        finally:
            self.takes = {slot: self._saved[a.kept.id] for slot, a in self._attempts.items() if a.kept}
