"""A recording and one of its label files: taking in the file's changes, and writing ours."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.labels import Labels, Tier, format_of
from workbench.project.exchange.backups import keep_copy
from workbench.project.exchange.codec import Codec
from workbench.project.exchange.comparison import Outcome, Written
from workbench.project.exchange.conflicts import Conflict, Decide
from workbench.project.exchange.intervals import items_of
from workbench.project.exchange.merge import match_tiers, same_content
from workbench.project.exchange.offer import offer_of
from workbench.project.exchange.update import Update
from workbench.project.model import LabelFile, Recording
from workbench.project.tiers import labels_of, past_the_end

_ABOUT_MEANING = ("word_tier", "pauses")  # the choices that still hold for a file that we have written


class Exchange:
    """Reads the file once. `take_in` and `write` give an `Update`, for the caller to apply."""

    def __init__(
        self, recording: Recording, path: Path, rate: int | None, generated: Sequence[Tier] = ()
    ) -> None:
        """`generated` are tiers for this file alone, such as segments."""
        self.recording, self.path = recording, path.absolute()
        self._codec = Codec(self.path, _format_to_compare(path), rate, recording.path)
        offer = offer_of(recording, self._codec, generated)
        self._is_first, self._generated = offer.known is None, offer.generated
        self._file = offer.known or LabelFile(self.path, Labels())
        self._comparison = offer.compared(self._codec, offer.base)
        self._check_length()

    @property
    def changed_outside(self) -> bool:
        """Whether the file differs from when it was last read or written. Raises if it is unreadable."""
        if self._comparison.fault is not None:
            raise self._comparison.fault
        return self._comparison.held not in (None, self._file.held)

    @property
    def changed_here(self) -> bool:
        """Whether the recording has something that the file lacked when it was last read or written."""
        return not same_content(self._comparison.ours, self._codec.as_written(self._file.held))

    def conflicts(self, *, writing: bool) -> list[Conflict]:
        return self._comparison.conflicts(writing=writing)

    def take_in(self, decide: Decide) -> Update:
        """The file's changes, for the recording. The file is not written."""
        held = self._comparison.held
        assert held is not None
        return self._update(self._comparison.merged(decide), replace(self._file, held=held, replaced=()))

    def write(self, decide: Decide) -> tuple[Written, Update | None]:
        format_of(self.path)  # refuses a format that is only read
        comparison = self._comparison
        written = comparison.write(decide, like=self._earlier_file() if comparison.held is None else None)
        if written.outcome is Outcome.LEFT:
            return written, None
        file = replace(self._file, generated=self._generated)
        if written.outcome is Outcome.UNCHANGED and comparison.held is not None:
            replaced = file.replaced if comparison.held == file.held else ()
            return written, self._update(
                comparison.theirs, replace(file, held=comparison.held, replaced=replaced)
            )
        held = self._codec.decode_own(written.data)
        after = comparison.ours if comparison.held is None else self._codec.as_written(held)
        choices = tuple(choice for choice in file.choices if choice[0] in _ABOUT_MEANING)
        file = replace(file, held=held, choices=choices, replaced=comparison.replaced_by(after))
        return written, self._update(after, file)

    def back_up_ours(self, update: Update) -> Path | None:
        """Keep the recording's labels in a file, if `update` changes or removes any of them."""
        before, after = update.before.tiers, update.after.tiers
        places = match_tiers(before, after)
        if all(k in places and items_of(tier) <= items_of(after[places[k]]) for k, tier in enumerate(before)):
            return None
        path = self.path.with_suffix(".TextGrid")
        labels = labels_of(self.recording, earlier=update.before)
        return keep_copy(path, Codec(path, "textgrid").encode(labels), "in WordWarp")

    def _update(self, after: Labels, file: LabelFile) -> Update:
        names = {tier.name for tier in self._generated} if self._codec.names_tiers else set()
        before, after = (
            replace(labels, tiers=tuple(tier for tier in labels.tiers if tier.name not in names))
            for labels in (self._comparison.ours, after)
        )
        return Update(self.recording.id, self._codec, before, after, file, first=self._is_first)

    def _earlier_file(self) -> bytes | None:
        """A file of the same format that the recording came from, whose spelling a new one takes over."""
        for file in self.recording.label_files:
            if file.path.suffix.lower() == self.path.suffix.lower() and not file.choices:
                with suppress(FileError):
                    codec = replace(self._codec, path=file.path)
                    if (data := codec.read()) and codec.decode(data) == file.held:
                        return data
        return None

    def _check_length(self) -> None:
        """A file whose words lie past the end of the audio belongs to another recording."""
        comparison, recording = self._comparison, self.recording
        tiers = () if comparison.held is None else comparison.held.tiers
        words = (tier for tier in tiers if tier.name == recording.tier_name or len(tiers) == 1)
        last = max(
            (item.start for tier in words for item in tier.labelled if item.end > item.start), default=0
        )
        if 0 < recording.duration <= last and comparison.held != self._file.held:
            cause = past_the_end(last, recording)
            comparison.held, comparison.fault = None, FileError(self.path, cause)


def _format_to_compare(path: Path) -> str:
    """A format that is only read, such as a spreadsheet, is compared as a table."""
    try:
        return format_of(path)
    except FileError:
        return "csv"
