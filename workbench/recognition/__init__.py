"""Isolated-word recognition: choosing references, ranking a vocabulary, saying why, counting errors."""

from workbench.recognition.contrast import WhyNot, why_not
from workbench.recognition.evaluation import Evaluation, Outcome, evaluate
from workbench.recognition.plane import Plane, PlanePoint
from workbench.recognition.ranking import Candidate, Ranking
from workbench.recognition.recogniser import Recogniser
from workbench.recognition.references import references_for, vocabulary
from workbench.recognition.statistical import Trace
from workbench.recognition.timing import Profiles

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
