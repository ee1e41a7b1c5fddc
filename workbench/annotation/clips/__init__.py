"""A project's words as clips: what they are called, and how they are cut."""

from workbench.annotation.clips.export import ClipExport, ClipOptions, export_clips
from workbench.annotation.clips.names import fields_of, suggested_template

__all__ = ["ClipExport", "ClipOptions", "export_clips", "fields_of", "suggested_template"]
