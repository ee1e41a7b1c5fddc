"""A project: recordings, their words and corrections, and the recipe."""

from workbench.project.document import Document
from workbench.project.model import Columns, Content, Origin, Project, Recording, Span, Take, Word
from workbench.project.opening import open_paths
from workbench.project.storage import load_project, save_project

__all__ = [
    "Columns",
    "Content",
    "Document",
    "Origin",
    "Project",
    "Recording",
    "Span",
    "Take",
    "Word",
    "load_project",
    "open_paths",
    "save_project",
]
