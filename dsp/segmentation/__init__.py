"""Acoustic segmentation: runs of similar frames, each kept as one vector and a length."""

from dsp.segmentation.change import separate_peaks, spectral_change
from dsp.segmentation.compression import compression_curve, threshold_for
from dsp.segmentation.representatives import represent
from dsp.segmentation.rules import ContourRule, Cut, FeedbackRule, Rule, TraceRule, peak_depths
from dsp.segmentation.scoring import BoundaryScore, match_boundaries
from dsp.segmentation.trajectory import Trajectory

__all__ = [
    "BoundaryScore",
    "ContourRule",
    "Cut",
    "FeedbackRule",
    "Rule",
    "TraceRule",
    "Trajectory",
    "compression_curve",
    "match_boundaries",
    "peak_depths",
    "represent",
    "separate_peaks",
    "spectral_change",
    "threshold_for",
]
