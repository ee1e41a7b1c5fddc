"""Our labels beside those in a file: merging the two, and writing the result."""

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.files import write_atomically
from workbench.formats.guesses import NO_CHOICES, ImportChoices
from workbench.formats.labels import Labels, Tier
from workbench.project.exchange.backups import back_up
from workbench.project.exchange.codec import Codec
from workbench.project.exchange.conflicts import Cause, Conflict, Decide, Keep
from workbench.project.exchange.intervals import in_order, replaced_items
from workbench.project.exchange.merge import match_tiers, merge, same_content


class Outcome(StrEnum):
    CREATED = "created"
    UPDATED = "updated"
    UNCHANGED = "unchanged"
    """It had all of ours already, and was not touched."""
    LEFT = "left"
    """It could not be merged, and the user chose to leave it."""


@dataclass(frozen=True)
class Written:
    path: Path
    outcome: Outcome
    data: bytes
    """What the file now has."""
    merged: bool = False
    """Whether that includes something from another program that our labels lack."""
    backup: Path | None = None
    remarks: tuple[str, ...] = ()


class Comparison:
    """The file is read once, here. All versions are compared as the file's format would hold them."""

    def __init__(
        self,
        codec: Codec,
        labels: Labels,
        base: Labels | None,
        *,
        choices: ImportChoices = NO_CHOICES,
        replaced: tuple[Tier, ...] = (),
        word_tier: str | None = None,
    ) -> None:
        """`base` is what the file held when it last agreed with the source of `labels`, if it ever did."""
        self.codec = codec
        self._labels, self._base = labels, base
        self._replaced, self._word_tier = replaced, word_tier
        self.data = codec.read()
        self.held: Labels | None = None
        """What the file has now; None if it is missing, empty or unreadable."""
        self.fault: FileError | None = None
        if self.data and self.data.strip():
            try:
                self.held = codec.decode(self.data, choices)
            except FileError as error:
                self.fault = error

    @cached_property
    def ours(self) -> Labels:
        return self.codec.as_written(self._labels)

    @cached_property
    def theirs(self) -> Labels:
        assert self.held is not None
        return self.codec.as_written(self.held)

    def merged(self, decide: Decide) -> Labels:
        if self._base == self.held:
            return self.ours
        base, theirs = self._base and self.codec.as_written(self._base), self.theirs
        if base is None and self.codec.format == "csv" and [tier.name for tier in theirs.tiers] == ["labels"]:
            # A table without a column of tiers holds the words.
            name = self._word_tier or next((tier.name for tier in self.ours.tiers), "labels")
            theirs = replace(theirs, tiers=(replace(theirs.tiers[0], name=name),))
        merged = merge(base, self.ours, theirs, decide, replaced=self._replaced, word_tier=self._word_tier)
        return self.codec.as_written(merged)

    def conflicts(self, *, writing: bool = True) -> list[Conflict]:
        """What `write` would ask, or else `merged`."""
        found: list[Conflict] = []

        def note(conflict: Conflict) -> Keep:
            found.append(conflict)
            return Keep.OURS

        if writing:
            self._to_write(note)
        elif self.held is not None:
            self.merged(note)
        return list(dict.fromkeys(found))

    def write(self, decide: Decide, *, like: bytes | None = None) -> Written:
        """Write the merged labels, after a backup, unless the file has them already.

        A new file takes its spelling and layout from the file `like`.
        """
        path, old = self.codec.path, self.data or b""
        labels = self._to_write(decide)
        if labels is None:
            return Written(path, Outcome.LEFT, old)
        merged = self.held is not None and not same_content(labels, self.ours)
        if self._is_in_file(labels):
            return Written(path, Outcome.UNCHANGED, old, merged)
        data, remarks = self.codec.encode_with_remarks(labels, like if self.held is None else old)
        if data == self.data:
            return Written(path, Outcome.UNCHANGED, old, merged)
        if self.codec.read() != self.data:
            raise FileError(path, "has changed again meanwhile, and was left as it is; export once more")
        with back_up(path, old) as backup:
            write_atomically(path, data)
        outcome = Outcome.CREATED if self.data is None else Outcome.UPDATED
        return Written(path, outcome, data, merged, backup, remarks)

    def replaced_by(self, after: Labels) -> tuple[Tier, ...]:
        """`LabelFile.replaced`, once the file holds `after`."""
        if self.held is None:
            return ()
        before = self.theirs.tiers
        old_places = {new: old for old, new in match_tiers(before, after.tiers).items()}
        earlier = {tier.name: tier.intervals for tier in self._replaced if self._base == self.held}
        tiers = []
        for place, tier in enumerate(after.tiers):
            old = before[old_places[place]] if place in old_places else Tier("")
            tiers.append(Tier(tier.name, in_order({*replaced_items(old, tier), *earlier.get(old.name, ())})))
        return tuple(tier for tier in tiers if tier.intervals)

    def _to_write(self, decide: Decide) -> Labels | None:
        if self.fault is not None:
            return (
                self._labels if self._may_replace(f"nothing to merge: {self.fault.cause}", decide) else None
            )
        if self.held is None or self.data is None:
            return self._labels
        merged = self.merged(decide)
        if not self._is_in_file(merged) and self.codec.holds_more(self.data, self.held):
            more = "more than WordWarp writes, such as other columns or other recordings"
            return merged if self._may_replace(more, decide) else None
        return merged

    def _is_in_file(self, labels: Labels) -> bool:
        return self.held is not None and self.codec.knows_format and same_content(labels, self.theirs)

    @staticmethod
    def _may_replace(content: str, decide: Decide) -> bool:
        return decide(Conflict(Cause.NOT_MERGEABLE, "", "the labels alone", content)) is Keep.OURS
