"""One label file's way from tiers to bytes and back."""

import re
from dataclasses import dataclass
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.files import read_limited
from workbench.formats.guesses import NO_CHOICES, ImportChoices, collect_guesses
from workbench.formats.labels import LABEL_FORMATS, Labels, label_bytes, parse_labels
from workbench.formats.text import LARGEST_TEXT, TextError, decode

_NAMED_TIERS = ("textgrid", "elan", "csv")
_WRITTEN_WHOLE = ("textgrid", "elan")


@dataclass(frozen=True)
class Codec:
    path: Path
    format: str
    """A key of `LABEL_FORMATS`."""
    rate: int | None = None
    recording: Path | None = None
    insists: bool = False
    """Whether the format was asked for by name. A file of that suffix may then have another."""

    @property
    def names_tiers(self) -> bool:
        return self.format in _NAMED_TIERS

    @property
    def has_usual_suffix(self) -> bool:
        return self.path.suffix.lower() in map(str.lower, LABEL_FORMATS[self.format].suffixes)

    @property
    def knows_format(self) -> bool:
        """Whether a readable file at `path` can be taken to be in the format already."""
        return self.has_usual_suffix and not (self.insists and self.path.suffix.lower() == ".txt")

    def read(self) -> bytes | None:
        """None if there is no such file."""
        try:
            return read_limited(self.path, LARGEST_TEXT)
        except FileError as error:
            if isinstance(error.__cause__, FileNotFoundError):
                return None
            raise

    def encode(self, labels: Labels, original: bytes | None = None) -> bytes:
        return self.encode_with_remarks(labels, original)[0]

    def encode_with_remarks(self, labels: Labels, original: bytes | None) -> tuple[bytes, tuple[str, ...]]:
        """The remarks say what had to give way in the `original`, such as a tie between ELAN's tiers."""
        with collect_guesses() as guesses:
            data = label_bytes(
                self.path,
                labels,
                format=self.format,
                original=original,
                recording=self.recording,
                rate=self.rate,
            )
        return data, tuple(dict.fromkeys(guess.remark for guess in guesses if not guess.key))

    def decode(self, data: bytes, choices: ImportChoices = NO_CHOICES) -> Labels:
        """What a file at `path` says of the recording."""
        with collect_guesses():
            try:
                return parse_labels(
                    self.path, data, rate=self.rate, recording=self.recording, choices=choices
                )
            except FileError:
                if self.has_usual_suffix and self.format != "mlf":
                    raise
            # Our own writing, if the suffix misleads, or an MLF names itself and not the recording.
            return parse_labels(self._usual_path, data, rate=self.rate, recording=self.path)

    def as_written(self, labels: Labels) -> Labels:
        """As they would be read back: rounded, and without what the format cannot hold."""
        return self.decode_own(self.encode(labels))

    def decode_own(self, data: bytes) -> Labels:
        """The inverse of `encode`."""
        with collect_guesses():
            return parse_labels(self._usual_path, data, rate=self.rate) if data else Labels()

    def holds_more(self, data: bytes, labels: Labels) -> bool:
        """Whether a file has something besides these, its labels: other columns, recordings or remarks."""
        if self.format in _WRITTEN_WHOLE:
            return False
        try:
            with collect_guesses():
                old, new = decode(data), decode(self.encode(labels))
        except TextError:
            return True
        more_fields = self.format != "csv" and len(old.split()) > len(new.split())
        return more_fields or not _letter_runs(old) <= _letter_runs(new)

    @property
    def _usual_path(self) -> Path:
        suffix = LABEL_FORMATS[self.format].suffixes[0]
        return self.path if self.has_usual_suffix else self.path.with_name(self.path.stem + suffix)


def _letter_runs(text: str) -> set[str]:
    return set(re.findall(r"[^\W\d]+", text.casefold()))
