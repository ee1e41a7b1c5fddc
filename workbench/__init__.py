"""WordWarp without Qt: recipe, project, file formats, recogniser, experiments and command line."""

__version__ = "0.1.0"
