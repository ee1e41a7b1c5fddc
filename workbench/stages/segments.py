"""From a word's features to its segments."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

import dsp
from dsp import segmentation
from dsp.arrays import Floats, Indices
from workbench.errors import WordWarpError
from workbench.recipe.segmentation import HIGHEST_THRESHOLD, MEASURES, SegmentationOptions
from workbench.stages.features import Features
from workbench.stages.token import Token

_CHANGE_BANDS = 24
_CHANGE_FLOOR = 35.0  # dB under the word's strongest band; what changes below that is mostly noise
# Seconds. A change nearer to a word's edge is its rise or its dying away, and last sounds are the longest.
_CHANGE_MARGINS = (0.04, 0.07)


@dataclass(frozen=True, eq=False)
class Segments:
    starts: Indices
    """(segments,): each one's first frame."""
    features: Features
    options: SegmentationOptions

    @cached_property
    def values(self) -> Floats:
        """(segments, coefficients): each one's representative, without the speech embedding."""
        return _representatives(self.features, self.starts, self.options.representative)

    @cached_property
    def token(self) -> Token:
        """Only this runs the speech embedding, so that the views of segments need not wait for it."""
        values, more = self.values, self.features.for_matching
        if more is not None:
            represented = segmentation.represent(more, self.starts, by=self.options.representative)
            values = np.hstack([values, represented])
            values.flags.writeable = False
        return Token(values, self.lengths, self.features.edges)

    @property
    def frames(self) -> int:
        return len(self.features.values)

    @property
    def lengths(self) -> Indices:
        """(segments,): frames in each."""
        return np.diff(self.starts, append=self.frames)

    @cached_property
    def contour(self) -> Floats:
        """(frames,): what the threshold is compared with. Value k belongs at edge k; the first is 0."""
        return _rule(self.features, self.options).cut(self.options.threshold).contour

    @property
    def unit(self) -> str:
        """Of the contour and the threshold: "dB", "frames", or none."""
        if self.options.method == "linear":
            return "frames"
        return _distance(self.features, self.options.measure).unit if self.options.has_measure else "dB"

    @property
    def times(self) -> Floats:
        """(segments - 1,): the inner boundaries, in seconds from the word's start."""
        return self.features.edges[self.starts[1:]]

    @property
    def compression(self) -> float:
        """Percent of the frames saved: Brown's eq. 2.15."""
        return 100 * (self.frames - len(self.starts)) / self.frames

    @property
    def mapping(self) -> Indices:
        """(frames,): the segment that holds each frame, from 0. Brown's segmental mapping function."""
        return np.repeat(np.arange(len(self.starts)), self.lengths)


def segment(
    features: Features, options: SegmentationOptions, boundaries: Sequence[float] | None = None
) -> Segments:
    """Cut a word by the recipe's rule, or else at `boundaries`, in seconds from its start.

    A boundary set by hand moves to the nearest edge between two frames; one outside the word is ignored.
    """
    frames = len(features.values)
    if boundaries is not None:
        starts = _snapped(boundaries, features.edges)
    elif options.threshold == 0 and options.count == 0:
        # Recognising unsegmented words then needs no contour, nor the all-pole model under it.
        starts = np.arange(frames)
    else:
        starts = _rule(features, options).cut(options.threshold).starts
    return Segments(starts, features, options)


def segment_models(features: Features, segments: Segments) -> dsp.AllPole:
    """One all-pole filter for each segment: Brown's eqs. 4.16 and 4.17, or the chosen frame's."""
    model, by = features.model, segments.options.representative
    power = segmentation.represent(model.power[:, None], segments.starts, by=by)[:, 0]
    return dsp.AllPole(segmentation.represent(model.reflection, segments.starts, by=by), power)


def compression_curve(
    features: Sequence[Features], options: SegmentationOptions, thresholds: ArrayLike
) -> Floats:
    """Percent compression of all the words together, at each threshold."""
    return segmentation.compression_curve([_rule(word, options) for word in features], thresholds)


def threshold_for(features: Sequence[Features], options: SegmentationOptions, percent: float) -> float:
    """The threshold that comes nearest to compressing all the words together by `percent`."""
    rules = [_rule(word, options) for word in features]
    try:
        return segmentation.threshold_for(rules, percent, highest=HIGHEST_THRESHOLD)
    except ValueError as error:
        raise WordWarpError(str(error)) from error


def threshold_reach(features: Sequence[Features], options: SegmentationOptions) -> float:
    """The threshold that leaves the words few segments: how far an axis of thresholds must run."""
    # Phone-sized segments save over 90% of short frames at any threshold.
    return max(threshold_for(features, options, 99 if options.method == "change" else 96), 0.1)


def contour_pool(features: Sequence[Features], options: SegmentationOptions) -> Floats:
    """The contour's value at every possible boundary of all the words, for a histogram."""
    contours = [_rule(word, options).cut(options.threshold).contour[1:] for word in features]
    pool = np.concatenate([np.empty(0), *contours])
    return pool[pool > 0] if options.method == "change" else pool


def contours(features: Features, options: SegmentationOptions) -> dict[str, Floats]:
    """The contour under each of the measures in dB, by name, to overlay.

    Where the boundaries use no measure, each frame is compared with the one before.
    """
    if not options.has_measure:
        options = SegmentationOptions()
    measures = (measure for measure in MEASURES if measure != "features")
    return {name: _rule(features, options, name).cut(options.threshold).contour for name in measures}


def spectral_change(features: Features, options: SegmentationOptions) -> Floats:
    """(frames,) in dB: the curve whose peaks are the phone-sized boundaries."""

    def levels() -> Floats:
        bank = dsp.FilterBank.mel(_CHANGE_BANDS, low=60, high=features.rate / 2)
        power = bank.outputs(replace(features.frames, emphasis=0.0))
        return dsp.decibels(power + power.max() * 10 ** (-_CHANGE_FLOOR / 10))

    span = max(_in_frames(options.span / 1000, features), 1)
    return segmentation.spectral_change(features.remember("wide-band levels", levels), span)


def boundary_scores(
    features: Features, options: SegmentationOptions, marked: Sequence[float], thresholds: Floats
) -> list[segmentation.BoundaryScore]:
    """At each threshold, against `marked` boundaries in seconds from the word's start."""
    rule, edges = _rule(features, options), features.edges
    cuts = (edges[rule.cut(threshold).starts[1:]].tolist() for threshold in thresholds.tolist())
    return [segmentation.match_boundaries(found, marked).score for found in cuts]


def _in_frames(seconds: float, features: Features) -> int:
    return round(seconds * len(features.frames) / float(features.edges[-1]))


def _rule(features: Features, options: SegmentationOptions, measure: str = "") -> segmentation.Rule:
    measure = measure or options.measure
    key = (
        "rule",
        options.method,
        measure,
        options.comparison,
        options.lag,
        options.count,
        options.span,
        options.shortest,
    )
    return features.remember(key, lambda: _new_rule(features, options, measure))


def _new_rule(features: Features, options: SegmentationOptions, measure: str) -> segmentation.Rule:
    if options.method == "linear":
        return segmentation.TraceRule(np.ones(len(features.frames)), at_most=options.count or None)
    if options.method == "change":
        apart, head, tail = (_in_frames(s, features) for s in (options.shortest / 1000, *_CHANGE_MARGINS))
        change = spectral_change(features, options)
        return segmentation.ContourRule(
            segmentation.separate_peaks(change, apart=apart, margins=(head, tail))
        )
    path = _trajectory(features, measure)
    if options.method == "trace":
        return segmentation.TraceRule(path.contour(), at_most=options.count or None)
    if options.method == "peaks":
        return segmentation.ContourRule(segmentation.peak_depths(path.contour(options.lag)))
    if options.comparison == "previous":
        return segmentation.ContourRule(path.contour(options.lag))
    compare = path.from_first if options.comparison == "first" else path.from_average
    return segmentation.FeedbackRule(len(path), compare)


def _trajectory(features: Features, measure: str) -> segmentation.Trajectory:
    options = features.options
    distance = _distance(features, measure)
    if measure == "features" and options.representation != "lpc":
        return segmentation.Trajectory(features.values, distance)
    if measure == "cepstral":
        return segmentation.Trajectory(features.model.cepstrum(options.order)[:, 1:], distance)
    return segmentation.Trajectory(features.model.reflection, distance, dsp.to_predictor)


def _distance(features: Features, measure: str) -> dsp.Distance:
    return dsp.get_distance(features.options.distance if measure == "features" else measure)


def _representatives(features: Features, starts: Indices, by: str) -> Floats:
    if len(starts) == len(features.values):
        return features.values
    if features.options.representation == "lpc":
        return dsp.to_predictor(segmentation.represent(features.model.reflection, starts, by=by))
    return segmentation.represent(features.values, starts, by=by)


def _snapped(boundaries: Sequence[float], edges: Floats) -> Indices:
    times, inner = np.asarray(boundaries, dtype=np.float64), edges[1:-1]
    times = times[(times > 0) & (times < edges[-1]) & (len(inner) > 0)]
    nearest = 1 + np.searchsorted((inner[:-1] + inner[1:]) / 2, times)
    return np.union1d([0], nearest)
