"""Isolated-word recognition: choosing references, ranking a vocabulary, counting errors."""

from workbench.recognition.evaluation import Evaluation, Outcome, evaluate
from workbench.recognition.recogniser import Candidate, Ranking, Recogniser
from workbench.recognition.references import references_for, vocabulary

__all__ = [
    "Candidate",
    "Evaluation",
    "Outcome",
    "Ranking",
    "Recogniser",
    "evaluate",
    "references_for",
    "vocabulary",
]
