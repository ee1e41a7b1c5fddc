"""Finding the recordings in a folder, and what each of them is."""

import os
from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from workbench.errors import FileError
from workbench.formats.audio import AUDIO_SUFFIXES
from workbench.formats.files import readable
from workbench.formats.naming import Name, Parts, compile_pattern, name_files, natural_key

MOST_FILES = 500_000

_CLUTTER = {"__macosx", "@eadir", "$recycle.bin", "system volume information", "__pycache__", "lost+found"}


@dataclass(frozen=True)
class Entry:
    """A recording. `word` is None where its name is not that of one word; `speaker` may be empty."""

    path: Path
    word: str | None = None
    speaker: str = ""
    take: int | None = None
    labels: Path | None = None


def scan_folder(folder: Path | str, *, pattern: str | None = None) -> list[Entry]:
    """The recordings in and under a folder, by speaker, word and take. No recording is opened."""
    folder = Path(folder)
    read = compile_pattern(_without_suffix(pattern)) if pattern else None
    paths: list[Path] = []
    files: list[Parts] = []
    for directory, parents, names in _walk(folder):
        for name in names:
            stem, dot, suffix = name.rpartition(".")
            if dot + suffix.lower() in AUDIO_SUFFIXES:
                paths.append(directory / name)
                files.append((*parents, readable(stem)))
    found = list(map(read, files)) if read else name_files(files)
    return _ordered(paths, files, found, [None] * len(paths))


def describe_file(path: Path | str) -> Entry:
    """What the name of a recording says when it is opened by itself."""
    path = Path(path)
    (name,) = name_files([(readable(path.stem),)])
    return Entry(path, *name)


def _without_suffix(pattern: str) -> str:
    stem, dot, suffix = pattern.rpartition(".")
    return stem if dot + suffix.lower() in AUDIO_SUFFIXES | {".*", ".ext", ".{ext}"} else pattern


def _walk(root: Path) -> Iterator[tuple[Path, Parts, list[str]]]:
    """Each folder once, with the names of its files. Links come last, so that real names win."""
    waiting: deque[tuple[Path, Parts]] = deque([(root, ())])
    seen: set[str] = set()
    count = 0
    while waiting:
        directory, parents = waiting.popleft()
        if (real := os.path.realpath(directory)) in seen:
            continue
        if parents and Path(os.path.realpath(root)).is_relative_to(real):
            continue  # a link upwards would take in the folder's neighbours
        seen.add(real)
        try:
            with os.scandir(directory) as listing:
                items = [i for i in listing if i.name[0] != "." and i.name.lower() not in _CLUTTER]
        except OSError as error:
            if not parents:
                raise FileError(root, error) from error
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
