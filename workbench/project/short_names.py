"""The shortest names that tell a project's recordings apart."""

from collections import defaultdict
from collections.abc import Sequence

from workbench.formats.files import name_key, readable
from workbench.project.model import Recording


def short_names(recordings: Sequence[Recording], *, suffix: bool = True) -> dict[int, str]:
    """By recording id: "list.wav", or "anna/list.wav" if another recording has that file name too.

    Without `suffix`, a name keeps it only where nothing else differs.
    """
    namesakes: defaultdict[str, list[Recording]] = defaultdict(list)
    for recording in recordings:
        namesakes[name_key(recording.path.name if suffix else recording.path.stem)].append(recording)
    names = {}
    for group in namesakes.values():
        folders = _telling_folders([recording.path.parent.parts for recording in group])
        one_a_folder = len(set(folders)) == len({recording.path for recording in group})
        for recording, own in zip(group, folders, strict=True):
            name = recording.path.stem if one_a_folder and not suffix else recording.path.name
            names[recording.id] = readable("/".join((*own, name)))
    return names


def _telling_folders(paths: list[tuple[str, ...]]) -> list[tuple[str, ...]]:
    """The innermost folders, as many as tell the paths apart, less those that all share."""
    different = len(set(paths))
    if different == 1:
        return [()] * len(paths)
    while all(paths) and len({path[-1] for path in paths}) == 1:
        paths = [path[:-1] for path in paths]
    depth = 1
    while len({path[-depth:] for path in paths}) < different:
        depth += 1
    return [path[-depth:] for path in paths]
