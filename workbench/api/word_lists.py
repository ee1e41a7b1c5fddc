"""Naming the words of recordings from the list that was read."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from workbench.annotation.naming import (
    ORDERS,
    Kind,
    Naming,
    Order,
    can_name_by_sound,
    name_by_sound,
    name_in_order,
    repeated,
)
from workbench.api.job import AnyPath, Corpus, Job, corpus_name
from workbench.errors import FileError, WordWarpError
from workbench.formats.guesses import announcing_doubts
from workbench.formats.word_lists import read_items
from workbench.project import Content, Recording, Take
from workbench.project.names import name_words
from workbench.recipe import Recipe

_MOST_FINDINGS_SHOWN = 30


class ListNamer:
    """A word list, and what is known of how it was read."""

    def __init__(
        self, job: Job, words: AnyPath, repeats: int, order: Order | None, like: Corpus | None
    ) -> None:
        self._job, self._path, self._repeats, self._order = job, Path(words), repeats, order
        with announcing_doubts(job.reporter.warn):
            self._items = read_items(self._path, job.import_choices)
        self._reading = repeated(self._items, repeats, order or "row")
        self._like: list[Take] = []
        if like is not None:
            self._like = [take for take in job.corpus(like).takes() if take.label]
            if not can_name_by_sound(self._items, 1, self._like):
                raise FileError(corpus_name(like), f"has takes of under half the words in {words}")

    @classmethod
    def if_asked(
        cls, job: Job, words: AnyPath | None, repeats: int, order: Order | None, like: Corpus | None
    ) -> "ListNamer | None":
        if words is None and (repeats != 1 or order is not None or like is not None):
            raise WordWarpError("--repeats, --repeat-order and --like need a list: give --words")
        return None if words is None else cls(job, words, repeats, order, like)

    def name_all(self, recordings: Sequence[Recording], recipe: Recipe) -> list[Recording]:
        """A list with just one name for every word runs through the recordings; else each reads it anew."""
        counts = [len(recording.words) for recording in recordings]
        if self._repeats == 1 and not self._like and sum(counts) == len(self._items):
            items = iter(self._items)
            return [name_words(r, [next(items) for _ in r.words]) for r in recordings]
        lists = [self._as_list(recording, recipe) for recording in recordings]
        if len(lists) > 1 and 2 * sum(len(recording.words) > 1 for recording in lists) <= len(lists):
            raise self._miscount(sum(counts), f"the {len(lists)} recordings")
        named, errors = [], []
        for recording in lists:
            try:
                named.append(self.name(recording))
            except FileError as error:
                errors.append(error)
        self._job.reporter.leave_out_or_raise(errors, any_left=bool(named))
        return named

    def name(self, recording: Recording) -> Recording:
        """The recording with its words named, and without the sounds that are not on the list."""
        like = [take for take in self._like if take.recording.path != recording.path.absolute()]
        if can_name_by_sound(self._items, self._repeats, like):
            by_sound = partial(name_by_sound, repeats=self._repeats, order=self._order, like=like)
            with self._job.reporter.progress("Comparing the words") as progress:
                naming = by_sound(recording, self._items, self._job.analyser, progress)
        elif len(recording.words) == len(self._reading):
            naming = name_in_order(recording, self._reading)
        else:
            raise self._miscount(len(recording.words), str(recording.path))
        self._report(naming)
        noises = {finding.word_id for finding in naming.findings if finding.kind is Kind.NOISE}
        words = tuple(word for word in naming.recording.words if word.label or word.id not in noises)
        return replace(naming.recording, words=words)

    def _as_list(self, recording: Recording, recipe: Recipe) -> Recording:
        """A short file with a name like "animals.wav" was taken for one word; the list says otherwise."""
        if recording.content is not Content.ONE_WORD or len(self._reading) == 1:
            return recording
        unread = replace(recording, content=Content.WORD_LIST, words=(), detected_with=None)
        return self._job.analyser.detected(unread, recipe.endpoints)

    def _miscount(self, found: int, where: str) -> FileError:
        cause = f"has {len(self._reading)} names, but {found} words were found in {where}"
        advice = "--repeats and --like name them by their sound, and the window shows where they go off"
        if len(self._reading) == found + 1 and self._job.import_choices.header is None:
            advice = f"if {self._items[0].name!r} is a heading, add --header yes; {advice}"
        return FileError(self._path, f"{cause}; {advice}")

    def _report(self, naming: Naming) -> None:
        warn, path, findings = self._job.reporter.warn, naming.recording.path, naming.findings
        if self._repeats > 1 and self._order is None:
            how = f"{ORDERS[naming.order]}, {self._repeats} times"
            self._job.reporter.note(f"{path}: read as {how}; --repeat-order changes that")
        for finding in findings[:_MOST_FINDINGS_SHOWN]:
            warn(f"{path}: {finding}")
        if len(findings) > _MOST_FINDINGS_SHOWN:
            warn(f"{path}: in all {naming.summary}")
        if naming.doubt:
            warn(f"{path}: {naming.doubt}; check the names in the window, or give --like")
