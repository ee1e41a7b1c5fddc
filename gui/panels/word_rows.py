"""The word list's rows: a tree of speakers, words and takes, flattened so that any length scrolls freely."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from workbench.project import Content, Project, Recording, Take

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

    def leaves(self) -> Iterator["Row"]:
        if not self.children:
            yield self
        for child in self.children:
            yield from child.leaves()


def outline(recording: Recording) -> object:
    """All of a recording that decides its rows; times and marks are read when they are painted."""
    words = [(word.id, word.label) for word in recording.words]
    return words, recording.id, recording.path, recording.speaker, recording.content is Content.WORD_LIST


def project_rows(project: Project, wanted: str) -> list[Row]:
    """Takes by speaker and word, then the other recordings; only those that mention `wanted`."""
    terms = wanted.casefold().split()

    def matches(recording: Recording, label: str) -> bool:
        words = f"{label} {recording.speaker} {recording.path.name}".casefold() if terms else ""
        return all(term in words for term in terms)

    speakers: dict[str, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))
    others = []
    for recording in project.recordings:
        words = recording.words
        if len(words) == 1 and words[0].label and recording.content is not Content.WORD_LIST:
            if matches(recording, label := words[0].label):
                takes = speakers[recording.speaker][label]
                number = len(takes) if recording.take is None else recording.take
                takes.append(Row(f"{label} {number}", recording.id, words[0].id))
        elif len(words) <= 1 and not (words and words[0].label):
            if matches(recording, ""):
                others.append(Row(recording.path.name, recording.id, words[0].id if words else None))
        elif rows := [
            Row(f"#{number}  {word.label}", recording.id, word.id)
            for number, word in enumerate(words, 1)
            if matches(recording, word.label)
        ]:
            few = len(project.recordings) <= 3 or bool(terms)
            others.append(Row(recording.path.name, recording.id, None, (recording.id,), rows, few))
    groups = [
        Row(speaker or "Words", key=(speaker,), children=_word_groups(speaker, words, bool(terms)))
        for speaker, words in speakers.items()
    ]
    return (
        [*groups, Row("Recordings", key=("", "", ""), children=others)]
        if groups and others
        else groups + others
    )


def queue_rows(takes: Iterable[Take], wanted: str) -> list[Row]:
    terms = wanted.casefold().split()
    rows = (Row(_queued_text(take), take.recording.id, take.word.id) for take in takes)
    return [row for row in rows if all(term in row.text.casefold() for term in terms)]


def flatten(rows: Iterable[Row], is_open: Callable[[Row], bool], depth: int = 0) -> Iterator[Row]:
    for row in rows:
        row.depth = depth
        yield row
        if row.children and is_open(row):
            yield from flatten(row.children, is_open, depth + 1)


def _queued_text(take: Take) -> str:
    if len(take.recording.words) == 1:
        return take.title
    number = take.recording.position(take.word.id) + 1
    return f"#{number}  {take.label or take.recording.path.stem}"


def _word_groups(speaker: str, words: dict[str, list[Row]], filtered: bool) -> list[Row]:
    return [
        Row(label, key=(speaker, label), children=takes, open_at_first=filtered)
        if len(takes) > 1
        else takes[0]
        for label, takes in words.items()
    ]
