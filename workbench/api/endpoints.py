"""Finding where words start and end."""

from dataclasses import dataclass
from typing import Unpack

from workbench.api.job import Job, Options, Sound
from workbench.progress import Progress, silent
from workbench.project import Content


@dataclass(frozen=True)
class FoundWord:
    start: float
    end: float
    """Seconds from the start of the recording."""
    label: str = ""
    """Empty, since the detector does not name words."""


def find_words(
    sound: Sound, *, single: bool = False, progress: Progress = silent, **options: Unpack[Options]
) -> list[FoundWord]:
    """The words in a recording, or with `single` its one main word."""
    job = Job(options)
    recording = job.words(sound, Content.ONE_WORD if single else Content.WORD_LIST, job.recipe, progress)
    return [FoundWord(word.start, word.end) for word in recording.words if word.automatic]
