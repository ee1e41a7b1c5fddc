"""Plain data for plots, worked out without Qt. Nothing here edits a project."""
