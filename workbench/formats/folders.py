"""Finding the recordings in a folder, and what each of them is."""

import os
from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.audio import AUDIO_SUFFIXES
from workbench.formats.clips import IndexedClip, clips_in
from workbench.formats.files import name_key, readable
from workbench.formats.guesses import NO_CHOICES, ImportChoices, collect_guesses
from workbench.formats.labels.finding import LabelFiles, find_labels
from workbench.formats.labels.reading import read_labels, recordings_named
from workbench.formats.labels.words import choose_word_tier, word_intervals
from workbench.formats.layouts import settle_layout
from workbench.formats.naming import Name, Parts, compile_pattern, name_files, natural_key, speaker_of
from workbench.formats.text import reading_text

MOST_FILES = 500_000

_LABEL_FILES_TRIED = 3
_CLUTTER = {"__macosx", "@eadir", "$recycle.bin", "system volume information", "__pycache__", "lost+found"}


@dataclass(frozen=True)
class Entry:
    """A recording. `word` is None where its name is not that of one word; `speaker` may be empty."""

    path: Path
    word: str | None = None
    speaker: str = ""
    take: int | None = None
    labels: Path | None = None
    clip: IndexedClip | None = None
    """If WordWarp cut it, and it is in the index of its folder."""


def scan_folder(
    folder: Path | str,
    *,
    pattern: str | None = None,
    skipped: Callable[[FileError], None] | None = None,
    choices: ImportChoices = NO_CHOICES,
) -> list[Entry]:
    """The recordings in and under a folder, by speaker, word and take, judged without reading them.

    `skipped` is told of each subfolder that cannot be listed.
    """
    folder = Path(folder)
    if pattern := pattern or choices.pattern:
        compile_pattern(pattern := _without_suffix(pattern))  # refused before a long walk
    paths: list[Path] = []
    files: list[Parts] = []
    own: list[Path | None] = []
    tables: list[Path] = []
    clips: list[Entry] = []
    for directory, parents, names in _walk(folder, skipped):
        label_files = LabelFiles(directory, names)
        tables += label_files.tables
        indexed = {} if pattern else clips_in(directory)
        for name in names:
            stem, dot, suffix = name.rpartition(".")
            if indexed and (clip := indexed.get(name_key(name))):
                clips.append(_clip_entry(directory / name, clip, label_files.beside(name)))
            elif dot + suffix.lower() in AUDIO_SUFFIXES:
                paths.append(directory / name)
                files.append((*parents, readable(stem)))
                own.append(label_files.beside(name))
    with reading_text(folder):
        found = settle_layout(files, _names(files, own, choices), pattern)
    listed = _listed_in(tables, paths, choices)
    labels = [beside or listed.get(index) for index, beside in enumerate(own)]
    clips.sort(key=lambda entry: (natural_key(entry.speaker), natural_key(entry.word or ""), entry.take or 0))
    return [*_ordered(paths, files, found, labels), *clips]


def describe_file(path: Path | str, choices: ImportChoices = NO_CHOICES) -> Entry:
    """What the name of a recording and the files beside it say when it is opened by itself."""
    path = Path(path)
    labels = find_labels(path, choices)
    if clip := clips_in(path.parent).get(name_key(path.name)):
        return _clip_entry(path, clip, labels)
    own = labels is not None and name_key(labels.name).startswith(name_key(path.stem))
    (name,) = _names([(readable(path.stem),)], [labels if own else None], choices)
    return Entry(path, *name, labels)


def _clip_entry(path: Path, clip: IndexedClip, labels: Path | None) -> Entry:
    return Entry(path, clip.origin.word or None, clip.origin.speaker, clip.origin.take, labels, clip)


def _names(files: list[Parts], own: list[Path | None], choices: ImportChoices) -> list[Name]:
    """A recording with its own label file is not named for a word, if a few such files hold several."""
    names = name_files(files)
    labelled = [(index, path) for index, path in enumerate(own) if path is not None]
    tried = [
        _several_words(path, choices) for _, path in labelled[:: len(labelled) // _LABEL_FILES_TRIED + 1]
    ]
    if 2 * sum(tried) > len(tried):
        for index, _ in labelled:
            folders, name = files[index][:-1], names[index]
            from_stem = name.speaker not in folders and name.speaker
            names[index] = Name(None, from_stem or speaker_of(folders))
    return names


def _several_words(labels: Path, choices: ImportChoices) -> bool:
    try:
        with collect_guesses(), reading_text(labels):  # importing it will report guesses and errors
            tier = choose_word_tier(read_labels(labels, choices=choices), choices)
            return tier is not None and len(word_intervals(tier, choices)) > 1
    except FileError:
        return False


def _listed_in(tables: list[Path], paths: list[Path], choices: ImportChoices) -> dict[int, Path]:
    """For the index of each recording, the nearest table that names it."""
    listed: dict[int, Path] = {}
    by_stem: defaultdict[str, list[int]] = defaultdict(list)
    for index, path in enumerate(paths if tables else ()):
        by_stem[name_key(readable(path.stem))].append(index)
    for table in sorted(tables, key=lambda table: -len(table.parts)):
        names = recordings_named(table, choices)
        claims: defaultdict[str | None, list[int]] = defaultdict(list)
        inside = table.parts[:-1]
        for index in (index for stem in names.stems for index in by_stem.get(stem, ())):
            if paths[index].parts[: len(inside)] == inside or len(tables) == 1:
                claims[names.find(paths[index])].append(index)
        claims.pop(None, None)
        for indices in claims.values():
            for index in indices:
                # A bare name that fits recordings in several folders means the one beside the table.
                if len(indices) == 1 or paths[index].parent == table.parent:
                    listed.setdefault(index, table)
    return listed


def _without_suffix(pattern: str) -> str:
    stem, dot, suffix = pattern.rpartition(".")
    return stem if dot + suffix.lower() in AUDIO_SUFFIXES | {".*", ".ext", ".{ext}"} else pattern


def _walk(root: Path, skipped: Callable[[FileError], None] | None) -> Iterator[tuple[Path, Parts, list[str]]]:
    """Each folder once, with the names of its files. Links come last, so that real names win."""
    waiting: deque[tuple[Path, Parts]] = deque([(root, ())])
    seen: set[str] = set()
    count = 0
    real_root = Path(os.path.realpath(root))
    while waiting:
        directory, parents = waiting.popleft()
        if (real := os.path.realpath(directory)) in seen:
            continue
        if parents and real_root.is_relative_to(real):
            continue  # a link upwards would take in the folder's neighbours
        seen.add(real)
        try:
            with os.scandir(directory) as listing:
                items = [i for i in listing if i.name[0] != "." and i.name.lower() not in _CLUTTER]
        except OSError as error:
            if not parents:
                raise FileError(root, error) from error
            if skipped is not None:
                skipped(FileError(directory, error))
            continue
        if (count := count + len(items)) > MOST_FILES:
            raise FileError(root, f"holds more than the limit of {MOST_FILES} files")
        names = []
        for item in sorted(items, key=lambda item: item.name):
            if not _is_folder(item):
                names.append(item.name)
            else:
                add = waiting.append if item.is_symlink() else waiting.appendleft
                add((directory / item.name, (*parents, readable(item.name))))
        yield directory, parents, names


def _is_folder(item: os.DirEntry[str]) -> bool:
    try:
        return item.is_dir()
    except OSError:  # a link to itself
        return False


def _ordered(
    paths: list[Path], files: list[Parts], names: list[Name], labels: list[Path | None]
) -> list[Entry]:
    """Sort, and number the takes of a word from 0 where the names do not tell them all apart."""
    groups: defaultdict[tuple[str, str | None], list[int]] = defaultdict(list)
    for index, name in enumerate(names):
        groups[name.speaker, name.word].append(index)
    entries = []
    for speaker, word in sorted(
        groups, key=lambda g: (natural_key(g[0]), g[0], natural_key(g[1] or ""), g[1] or "")
    ):
        members = groups[speaker, word]
        takes = {index: names[index].take for index in members}
        if word is not None and len(set(takes.values()) - {None}) == len(members):
            members.sort(key=lambda index: takes[index] or 0)
        else:
            members.sort(key=lambda index: [natural_key(part) for part in files[index]])
            if word is not None:
                takes = {index: take for take, index in enumerate(members)}
        entries += [Entry(paths[index], word, speaker, takes[index], labels[index]) for index in members]
    return entries
