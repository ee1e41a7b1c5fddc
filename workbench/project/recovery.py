"""Copies of unsaved work, from which a project is recovered after a crash."""

from dataclasses import dataclass
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.files import write_atomically
from workbench.project.document import Document
from workbench.project.model import Project
from workbench.project.storage import SUFFIX, Encoder, load_with_header


@dataclass
class RecoveryFile:
    """An ordinary project with full audio paths, which also names the file it is unsaved work on."""

    path: Path

    def __post_init__(self) -> None:
        self._encoder = Encoder(None)

    def write(self, project: Project, origin: Path | None) -> None:
        header = {} if origin is None else {"recovers": str(origin.absolute())}
        write_atomically(self.path, self._encoder.encode(project, **header))

    def read(self) -> Document:
        project, header = load_with_header(self.path)
        origin = header.get("recovers")
        return Document(project, Path(origin) if isinstance(origin, str) else None, saved=False)

    def discard(self) -> None:
        try:
            self.path.unlink(missing_ok=True)
        except OSError as error:
            raise FileError(self.path, error) from error


def recovery_files(folder: Path) -> list[RecoveryFile]:
    """The newest first."""
    return [RecoveryFile(path) for path in sorted(folder.glob(f"[!.]*{SUFFIX}"), reverse=True)]
