"""Recognising isolated words, connected words and live sound. The names here are for isolated words."""

from workbench.recognition.isolated.contrast import WhyNot, why_not
from workbench.recognition.isolated.evaluation import Evaluation, Outcome, evaluate
from workbench.recognition.isolated.plane import Plane, PlanePoint
from workbench.recognition.isolated.ranking import Candidate, Ranking
from workbench.recognition.isolated.recogniser import Recogniser
from workbench.recognition.isolated.references import references_for, vocabulary
from workbench.recognition.isolated.statistical import Trace
from workbench.recognition.isolated.timing import Profiles

__all__ = [
    "Candidate",
    "Evaluation",
    "Outcome",
    "Plane",
    "PlanePoint",
    "Profiles",
    "Ranking",
    "Recogniser",
    "Trace",
    "WhyNot",
    "evaluate",
    "references_for",
    "vocabulary",
    "why_not",
]
