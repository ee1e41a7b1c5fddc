"""The Experiments workspace: the papers' tables, rerun on the open project."""
