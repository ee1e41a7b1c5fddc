"""Words cut out of recordings into files of their own, and the index that says where each came from."""

from workbench.formats.clips.folder import WrittenClips, export_with_index
from workbench.formats.clips.index import (
    INDEX_NAME,
    MOST_SUBFOLDERS,
    ClipOrigin,
    IndexedClip,
    clips_in,
    read_index,
)
from workbench.formats.clips.writing import Clip, export_clips

__all__ = [
    "INDEX_NAME",
    "MOST_SUBFOLDERS",
    "Clip",
    "ClipOrigin",
    "IndexedClip",
    "WrittenClips",
    "clips_in",
    "export_clips",
    "export_with_index",
    "read_index",
]
