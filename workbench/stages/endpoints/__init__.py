"""The endpoint stage: audio to words, under the recipe's `endpoints` section."""

from dsp.endpoints import Contours, Detection, EdgeScore, Recent
from workbench.stages.endpoints.detectors import LiveDetector, contour_key, detect, measure
from workbench.stages.endpoints.fitting import Example, fit, score

__all__ = [
    "Contours",
    "Detection",
    "EdgeScore",
    "Example",
    "LiveDetector",
    "Recent",
    "contour_key",
    "detect",
    "fit",
    "measure",
    "score",
]
