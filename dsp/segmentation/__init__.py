"""Acoustic segmentation: runs of similar frames, each kept as one vector and a length."""

from dsp.segmentation.compression import compression_curve, threshold_for
from dsp.segmentation.representatives import represent
from dsp.segmentation.rules import ContourRule, Cut, FeedbackRule, Rule, TraceRule, peak_depths
from dsp.segmentation.trajectory import Trajectory

__all__ = [
    "ContourRule",
    "Cut",
    "FeedbackRule",
    "Rule",
    "TraceRule",
    "Trajectory",
    "compression_curve",
    "peak_depths",
    "represent",
    "threshold_for",
]
