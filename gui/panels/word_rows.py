"""The word list's rows: a tree of speakers, words and takes, flattened so that any length scrolls freely."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from workbench.project import Content, Project, Recording, Take, Word
from workbench.project.short_names import short_names

Key = tuple[str | int, ...]


@dataclass(slots=True)
class Row:
    """A word, a recording without words, or with `children` a group."""

    text: str
    recording_id: int = 0
    word_id: int | None = None
    key: Key = ()
    children: list["Row"] = field(default_factory=list)
    open_at_first: bool = True
    depth: int = 0
    position: int = 0
    """Among the rows that were last flattened, if this was one of them."""

    def leaves(self, groups: tuple["Row", ...] = ()) -> Iterator[tuple["Row", tuple["Row", ...]]]:
        """Each with the groups that hold it."""
        if not self.children:
            yield self, groups
        for child in self.children:
            yield from child.leaves((*groups, self))


def outline(recording: Recording) -> object:
    """All of a recording that decides its rows; times and marks are read when they are painted."""
    words = [(word.id, word.label, word.columns) for word in recording.words]
    source = recording.id, recording.path, recording.channel
    return words, source, recording.speaker, recording.content is Content.WORD_LIST


def project_rows(project: Project, wanted: str) -> list[Row]:
    """Takes by speaker and word, then the other recordings; only those that mention `wanted`."""
    terms, titles = wanted.casefold().split(), short_names(project.recordings)

    def matches(recording: Recording, word: Word | None) -> bool:
        if not terms:
            return True
        own = (word.label, *(text for _, text in word.columns)) if word else ()
        text = " ".join((*own, recording.speaker, titles[recording.id])).casefold()
        return all(term in text for term in terms)

    def title(recording: Recording) -> str:
        channel = "" if recording.channel is None else f", ch. {recording.channel + 1}"
        return titles[recording.id] + channel

    speakers: dict[str, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    others = []
    for recording in project.recordings:
        words = recording.words
        if len(words) == 1 and words[0].label and recording.content is not Content.WORD_LIST:
            if matches(recording, words[0]):
                label = words[0].label
                takes = speakers[recording.speaker][label]
                number = len(takes) if recording.take is None else recording.take
                takes.append(Row(f"{label} {number}", recording.id, words[0].id))
        elif len(words) <= 1 and not (words and words[0].label):
            if matches(recording, None):
                others.append(Row(title(recording), recording.id, words[0].id if words else None))
        elif rows := [
            Row(f"#{number}  {word.label}", recording.id, word.id)
            for number, word in enumerate(words, 1)
            if matches(recording, word)
        ]:
            few = len(project.recordings) <= 3 or bool(terms)
            others.append(Row(title(recording), recording.id, None, (recording.id,), rows, few))
    groups = [
        Row(speaker or "Words", key=(speaker,), children=_word_groups(speaker, words, bool(terms)))
        for speaker, words in speakers.items()
    ]
    return (
        [*groups, Row("Recordings", key=("", "", ""), children=others)]
        if groups and others
        else groups + others
    )


def queue_rows(project: Project, takes: Iterable[Take], wanted: str) -> list[Row]:
    terms, titles = wanted.casefold().split(), short_names(project.recordings, suffix=False)
    rows = (Row(_queued_text(take, titles), take.recording.id, take.word.id) for take in takes)
    return [row for row in rows if all(term in row.text.casefold() for term in terms)]


def flatten(rows: Iterable[Row], is_open: Callable[[Row], bool], depth: int = 0) -> Iterator[Row]:
    for row in rows:
        row.depth = depth
        yield row
        if row.children and is_open(row):
            yield from flatten(row.children, is_open, depth + 1)


def _queued_text(take: Take, titles: dict[int, str]) -> str:
    title = titles.get(take.recording.id, take.recording.path.stem)
    if len(take.recording.words) == 1:
        return title
    number = take.recording.position(take.word.id) + 1
    return f"#{number}  " + (
        f"{take.label} · {title}" if take.label and len(titles) > 1 else take.label or title
    )


def _word_groups(speaker: str, words: dict[str, list[Row]], filtered: bool) -> list[Row]:
    return [
        Row(label, key=(speaker, label), children=takes, open_at_first=filtered)
        if len(takes) > 1
        else takes[0]
        for label, takes in words.items()
    ]
