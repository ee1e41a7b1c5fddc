"""Reading or writing many label files, of which some may have to wait for the user's answers."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

from workbench.errors import FileError
from workbench.progress import Progress, silent
from workbench.project.exchange.comparison import Written
from workbench.project.exchange.conflicts import Conflict, Decide, Keep
from workbench.project.exchange.recording_file import Exchange
from workbench.project.exchange.update import Update

Question = tuple[Exchange, Conflict]


class Batch(ABC):
    """A file without conflicts is done at once. One that fails does not stop the others."""

    def __init__(self) -> None:
        self.updates: list[Update] = []
        """For the caller to apply to the project."""
        self.backups: list[Path] = []
        self.errors: list[FileError] = []
        self.waiting: dict[Exchange, list[Conflict]] = {}

    @property
    def questions(self) -> list[Question]:
        return [(exchange, conflict) for exchange, found in self.waiting.items() for conflict in found]

    def add(self, make: Callable[[], Exchange]) -> None:
        try:
            exchange = make()
            if conflicts := self._conflicts(exchange):
                self.waiting[exchange] = conflicts
            else:
                self._finish(exchange, _never_asked)
        except FileError as error:
            self.errors.append(error)

    def answer(self, answers: Mapping[Question, Keep], progress: Progress = silent) -> None:
        """Finish the files that wait."""
        total = len(self.waiting)
        for done, exchange in enumerate(list(self.waiting)):
            progress(done, total)
            chosen = {conflict: answers[exchange, conflict] for conflict in self.waiting.pop(exchange)}
            try:
                self._finish(exchange, chosen.__getitem__)
            except FileError as error:
                self.errors.append(error)

    def _add_update(self, exchange: Exchange, update: Update) -> None:
        self.updates.append(update.prepared_for(exchange.recording))
        with suppress(FileError):  # a file in a folder that only others may write is still followed
            if backup := exchange.back_up_ours(update):
                self.backups.append(backup)

    @abstractmethod
    def _conflicts(self, exchange: Exchange) -> list[Conflict]: ...

    @abstractmethod
    def _finish(self, exchange: Exchange, decide: Decide) -> None: ...


class Export(Batch):
    def __init__(self) -> None:
        super().__init__()
        self.written: list[Written] = []

    def _conflicts(self, exchange: Exchange) -> list[Conflict]:
        return exchange.conflicts(writing=True)

    def _finish(self, exchange: Exchange, decide: Decide) -> None:
        written, update = exchange.write(decide)
        self.written.append(written)
        if written.backup is not None:
            self.backups.append(written.backup)
        if update is not None:
            self._add_update(exchange, update)


class Intake(Batch):
    """Takes in what other programs have changed, and writes no label file."""

    def _conflicts(self, exchange: Exchange) -> list[Conflict]:
        return exchange.conflicts(writing=False) if exchange.changed_outside else []

    def _finish(self, exchange: Exchange, decide: Decide) -> None:
        if exchange.changed_outside:
            self._add_update(exchange, exchange.take_in(decide))


def _never_asked(conflict: Conflict) -> Keep:
    raise AssertionError(f"unexpected conflict: {conflict}")
