"""The project that a first start opens."""

from collections.abc import Iterable
from dataclasses import replace

import resources
from workbench.project import Content, Project, Recording, open_paths
from workbench.recipe import preset

DEMO_TITLE = "Demo (synthetic speech)"
DEMO_WORD = ("recall", 1)
"""The label and take to show first."""
_DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_DEMO_LIST = "recall-*.flac"


def demo_start(project: Project, *, word_list: bool) -> tuple[int, int | None] | None:
    """The ids of the recording and the word at which to show the demo, unless the user has removed them."""
    if word_list:
        return next(((r.id, None) for r in project.recordings if r.path.match(_DEMO_LIST)), None)
    takes = (take for take in project.takes() if (take.label, take.recording.take) == DEMO_WORD)
    return next(((recording.id, word.id) for recording, word in takes), None)


def digits_first(words: Iterable[str]) -> list[str]:
    """As a room should read them: the demo's digits are what a stranger thinks of saying."""
    return sorted(words, key=lambda word: _DIGITS.index(word) if word in _DIGITS else len(_DIGITS))


def demo_project() -> Project:
    """Brown's calculator words and a few strings of them, segmented at his threshold for 50%."""
    words, _ = open_paths([resources.DEMO])
    strings = [
        Recording(path, content=Content.WORD_LIST) for path in sorted(resources.DEMO_STRINGS.glob("*.flac"))
    ]
    recipe = preset("default").with_values({"segmentation.threshold": 2.5})
    return replace(words, recordings=(*words.recordings, *strings), recipe=recipe)
