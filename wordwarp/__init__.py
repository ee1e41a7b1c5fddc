"""WordWarp for scripts and notebooks: a function for each command's job, with no Qt.

A sound is a path or `(samples, rate)`, and times are seconds. Every function takes the keywords of `Options`.
"""

from workbench import __version__
from workbench.api.alignment import Alignment, align
from workbench.api.carrying import CarriedFile, carry
from workbench.api.clips import clips
from workbench.api.endpoints import FoundWord, find_take_edges, find_words
from workbench.api.evaluation import Score, evaluate
from workbench.api.experiments import experiment
from workbench.api.info import SoundInfo, info, options
from workbench.api.job import Options
from workbench.api.labels import labels
from workbench.api.learning import LearntReferences, learn
from workbench.api.measurements import measure
from workbench.api.recognition import RecognisedWord, Vocabulary, recognize
from workbench.api.segments import Segmentation, segment
from workbench.api.trellis import SolvedTrellis, trellis
from workbench.errors import FileError, WordWarpError, WordWarpWarning

__all__ = [
    "Alignment",
    "CarriedFile",
    "FileError",
    "FoundWord",
    "LearntReferences",
    "Options",
    "RecognisedWord",
    "Score",
    "Segmentation",
    "SolvedTrellis",
    "SoundInfo",
    "Vocabulary",
    "WordWarpError",
    "WordWarpWarning",
    "__version__",
    "align",
    "carry",
    "clips",
    "evaluate",
    "experiment",
    "find_take_edges",
    "find_words",
    "info",
    "labels",
    "learn",
    "measure",
    "options",
    "recognize",
    "segment",
    "trellis",
]
