"""Words cut out of recordings into files of their own, and the index that says where each came from."""

from workbench.formats.clips.folder import WrittenClips, export_with_index
from workbench.formats.clips.index import INDEX_NAME, ClipIndexes, ClipOrigin, IndexedClip, read_index
from workbench.formats.clips.writing import Clip, export_clips

__all__ = [
    "INDEX_NAME",
    "Clip",
    "ClipIndexes",
    "ClipOrigin",
    "IndexedClip",
    "WrittenClips",
    "export_clips",
    "export_with_index",
    "read_index",
]
