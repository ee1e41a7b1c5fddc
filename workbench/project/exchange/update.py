"""What reading or writing a label file changes in a recording."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from workbench.formats.guesses import ImportChoices, collect_guesses
from workbench.formats.labels import Interval, Labels, Tier, word_intervals
from workbench.project.exchange.codec import Codec
from workbench.project.exchange.conflicts import Keep
from workbench.project.exchange.intervals import in_order, items_of
from workbench.project.exchange.merge import match_tiers, merge, same_content
from workbench.project.matching import ROUNDING, with_tiers
from workbench.project.model import Content, LabelFile, Project, Recording
from workbench.project.spans import shared
from workbench.project.tiers import labels_of, word_names, word_position


@dataclass(frozen=True)
class Update:
    """The step from `before` to `after`, which are the recording's tiers as the file's format holds them.

    It is a step and not a result, so that it applies to a recording that was edited meanwhile, and to the
    recording's other states in the history of undo.
    """

    recording_id: int
    codec: Codec
    before: Labels
    after: Labels
    file: LabelFile
    first: bool
    """Whether the recording did not know the file before."""
    prepared: tuple[Recording, Recording] | None = None
    """A recording, and the result for it."""

    def prepared_for(self, recording: Recording) -> "Update":
        """With the work of `apply` done in advance, in this thread, in case the recording is not edited."""
        return replace(self, prepared=(recording, self.apply(recording)))

    @cached_property
    def changes_tiers(self) -> bool:
        return not same_content(self.before, self.after)

    def describe(self) -> str:
        """What changes, tier by tier."""
        before, after = self.before.tiers, self.after.tiers
        places = match_tiers(before, after)
        parts = [f"tier “{tier.name}” removed" for place, tier in enumerate(before) if place not in places]
        parts += [
            f"tier “{tier.name}” added" for place, tier in enumerate(after) if place not in places.values()
        ]
        for old, new in ((before[k], after[place]) for k, place in places.items()):
            if old.name != new.name:
                parts.append(f"tier “{old.name}” renamed “{new.name}”")
            was, now = items_of(old), items_of(new)
            if count := max((was - now).total(), (now - was).total()):
                parts.append(f"{count:,} changed in “{new.name}”")
        return ", ".join(parts) or "the order or time range of the tiers changed"

    def apply(self, recording: Recording) -> Recording:
        if self.prepared is not None and self.prepared[0] is recording:
            return self.prepared[1]
        if not self.first and recording.label_file(self.file.path) is None:
            return recording  # a state from before the file was imported
        if not self.changes_tiers:
            return recording.with_label_file(self.file)
        if recording.detected_with is None and not any(word.duration for word in recording.words):
            return recording  # one from before its words were found; it is merged when next written
        return self._changed(recording).with_label_file(self.file)

    def _changed(self, recording: Recording) -> Recording:
        ours = labels_of(recording, earlier=self.before, columns=self.codec.names_tiers)
        place = word_position(recording)
        before, after = _unrounded(self.before, self.after, ours)
        if not self.codec.names_tiers:
            before, after = _in_tiers(before, after, ours, place)
        if self.codec.format != "textgrid":
            before, after = (replace(labels, start=ours.start, end=ours.end) for labels in (before, after))
        # What the format cannot hold looks like a change of ours, and so stays.
        merged = merge(before, ours, after, lambda _: Keep.THEIRS)
        places = match_tiers(ours.tiers, merged.tiers)
        tier = merged.tiers[places[place]] if place in places else None
        if self.codec.names_tiers:
            renamed = {t.name: merged.tiers[places[k]].name for k, t in enumerate(ours.tiers) if k in places}
            recording = _with_headings(recording, renamed)
        names = word_names(recording, self.before)
        changed = with_tiers(recording, merged, tier, self._words(tier, recording), names)
        one = recording.content is Content.ONE_WORD and len(changed.words) == 1
        return (
            changed
            if one or recording.content is Content.WORD_LIST
            else replace(changed, content=Content.LABELLED)
        )

    def _words(self, tier: Tier | None, recording: Recording) -> list[Interval]:
        """What was a pause or a word stays one, even a word that the user has called "sil"."""
        if tier is None:
            return []
        with collect_guesses():
            words = set(word_intervals(tier, ImportChoices(**dict(self.file.choices))))
        pauses = {
            item.label for item in (recording.between_words or Tier("")).intervals if item.end > item.start
        }
        names = {word.label for word in recording.words}
        words = {item for item in words if item.label in names or item.label not in pauses}
        words.update(Interval(word.start, word.end, word.label) for word in recording.words if word.duration)
        return [item for item in dict.fromkeys(tier.intervals) if item in words]


def with_updates(project: Project, updates: Iterable[Update]) -> Project:
    changed: dict[int, Recording] = {}
    for update in updates:
        if recording := changed.get(update.recording_id) or project.recording(update.recording_id):
            changed[recording.id] = update.apply(recording)
    return project.with_recordings(changed.values())


def _with_headings(recording: Recording, headings: dict[str, str]) -> Recording:
    """A column is renamed with its tier, and goes with it."""
    words = tuple(
        replace(word, columns=tuple((headings[key], text) for key, text in word.columns if key in headings))
        for word in recording.words
    )
    return replace(recording, words=words)


def _unrounded(before: Labels, after: Labels, ours: Labels) -> tuple[Labels, Labels]:
    """Both with the times of `ours` again, where writing them to the file has rounded these."""
    exact = sorted(_times(ours))
    restored = {}
    for time in _times(before):
        at = bisect_left(exact, time)
        nearest = min(exact[max(at - 1, 0) : at + 1], key=lambda other: abs(other - time), default=time)
        if 0 < abs(nearest - time) <= ROUNDING:
            restored[time] = nearest

    def moved(tier: Tier) -> Tier:
        items = (
            Interval(restored.get(i.start, i.start), restored.get(i.end, i.end), i.label)
            for i in tier.intervals
        )
        return replace(tier, intervals=tuple(items))

    if not restored:
        return before, after
    return replace(before, tiers=tuple(map(moved, before.tiers))), replace(
        after, tiers=tuple(map(moved, after.tiers))
    )


def _times(labels: Labels) -> set[float]:
    return {time for tier in labels.tiers for item in tier.intervals for time in (item.start, item.end)}


def _in_tiers(before: Labels, after: Labels, ours: Labels, word_place: int) -> tuple[Labels, Labels]:
    """The changes to a file that has no tiers, sorted into those of `ours`.

    A changed interval goes where the one that it replaces was, and a new one to the words.
    """
    old, new = (
        Counter(item for tier in labels.tiers for item in tier.intervals) for labels in (before, after)
    )
    homes: defaultdict[Interval, list[tuple[int, Interval]]] = defaultdict(list)
    for place, tier in sorted(enumerate(ours.tiers), key=lambda entry: entry[0] == word_place):
        for item in tier.intervals:
            homes[_unspaced(item)].append((place, item))
    removed, spellings = [], {}
    for item in (old - new).elements():
        home = homes[_unspaced(item)]
        removed.append(home.pop() if home else (word_place, item))
        spellings[item.label] = removed[-1][1].label
    clues: defaultdict[object, list[tuple[int, Interval]]] = defaultdict(list)
    for place, item in removed:
        for clue in (item.start, item.end, item.label):
            clues[clue].append((place, item))
    respelled = (
        replace(item, label=spellings.get(item.label, item.label)) for item in (new - old).elements()
    )
    added = [(_place_for(item, clues, ours, word_place), item) for item in respelled]

    def in_tiers(placed: Sequence[tuple[int, Interval]]) -> Labels:
        tiers = (
            replace(tier, intervals=in_order(item for place, item in placed if place == index), boundaries=())
            for index, tier in enumerate(ours.tiers)
        )
        return replace(ours, tiers=tuple(tiers))

    return in_tiers(removed), in_tiers(added)


def _unspaced(item: Interval) -> Interval:
    """These formats write a space for a line break, or an underscore for a space."""
    return replace(item, label="".join(item.label.replace("_", " ").split()))


def _place_for(
    item: Interval, clues: dict[object, list[tuple[int, Interval]]], ours: Labels, word_place: int
) -> int:
    """The tier of the removed interval that has most in common with `item`: its label or its edges."""
    likeness: Counter[tuple[int, Interval]] = Counter()
    for clue in (item.label, item.start, item.end):
        likeness.update(
            (place, old)
            for place, old in clues.get(clue, ())
            if (item.start == item.end if ours.tiers[place].points else shared(old, item) > 0)
        )
    return likeness.most_common(1)[0][0][0] if likeness else word_place
