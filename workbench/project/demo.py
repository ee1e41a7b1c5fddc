"""The project that a first start opens."""

from dataclasses import replace

import resources
from workbench.project import Content, Project, Recording, open_paths
from workbench.recipe import preset

DEMO_TITLE = "Demo (synthetic speech)"
DEMO_WORD = ("recall", 1)
"""The label and take to show first."""


def demo_project() -> Project:
    """Brown's calculator words and a few strings of them, segmented at his threshold for 50%."""
    words, _ = open_paths([resources.DEMO])
    strings = [
        Recording(path, content=Content.WORD_LIST) for path in sorted(resources.DEMO_STRINGS.glob("*.flac"))
    ]
    recipe = preset("default").with_values({"segmentation.threshold": 2.5})
    return replace(words, recordings=(*words.recordings, *strings), recipe=recipe)
