"""A pair of words that differ only in the length of their vowel, made from the takes of one."""

import shutil
import tempfile
import weakref
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from workbench.errors import FileError
from workbench.experiments.results import Row
from workbench.experiments.retiming import with_vowel_slowed
from workbench.experiments.running.tasks import take_key
from workbench.formats.audio.writer import RecordingWriter
from workbench.project import Content, Recording, Take, Word
from workbench.stages.analyser import Analyser

FACTOR = 2.0


def slowed_label(label: str) -> str:
    return f"{label} (slowed)"


class SlowedTakes:
    """The copies are temporary files, which any process can analyse like other takes."""

    def __init__(self, analyser: Analyser) -> None:
        self._analyser = analyser
        self._copies: dict[Hashable, Recording] = {}
        self._titles: dict[Path, str] = {}

    def copy_of(self, take: Take) -> Recording:
        key = take_key(take)
        if key not in self._copies:
            rate = self._analyser.audio(take.recording).rate
            writer = RecordingWriter(self._folder, f"{len(self._copies)}", rate)
            try:
                writer.write(with_vowel_slowed(self._analyser.clip(take), rate, FACTOR))
            finally:
                writer.close()
            word = Word(0.0, writer.duration, slowed_label(take.label), checked=True)
            self._copies[key] = Recording(writer.path, (word,), Content.ONE_WORD, duration=writer.duration)
            self._titles[writer.path] = slowed_label(take.title)
        return replace(self._copies[key], speaker=take.speaker, take=take.recording.take)

    def without_files(self, row: Row) -> Row:
        """The row's cases named after the takes that were copied, and leading to no temporary file."""
        cases = (
            replace(
                case, title=self._titles.get(case.take.recording.path, case.title), take=None, references=()
            )
            for case in row.cases
            if case.take
        )
        return replace(row, cases=tuple(cases))

    @cached_property
    def _folder(self) -> Path:
        try:
            folder = Path(tempfile.mkdtemp(prefix="wordwarp-slowed-"))
        except OSError as error:
            raise FileError(Path(error.filename or "the temporary folder"), error) from error
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        return folder
