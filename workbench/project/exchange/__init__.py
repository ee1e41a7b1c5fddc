"""Sharing label files with other programs, so that neither side's changes are lost."""

from workbench.project.exchange.batch import Batch, Export, Intake, Question
from workbench.project.exchange.comparison import Outcome, Written
from workbench.project.exchange.conflicts import Cause, Conflict, Decide, Keep
from workbench.project.exchange.recording_file import Exchange
from workbench.project.exchange.update import Update, with_updates

__all__ = [
    "Batch",
    "Cause",
    "Conflict",
    "Decide",
    "Exchange",
    "Export",
    "Intake",
    "Keep",
    "Outcome",
    "Question",
    "Update",
    "Written",
    "with_updates",
]
