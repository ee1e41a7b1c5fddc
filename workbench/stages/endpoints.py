"""The endpoint stage: audio to words, by the detector that the recipe's `endpoints` section chooses."""

from collections.abc import Hashable, Iterable
from dataclasses import fields

import numpy as np
from numpy.typing import NDArray

from dsp.endpoints import Contours, Detection, Settings, StreamDetector, adaptive, lamel, rabiner_sambur
from workbench.recipe.endpoints import EndpointOptions

_DETECT = {"default": adaptive.detect, "rabiner-sambur": rabiner_sambur.detect, "lamel": lamel.detect}
_CLASSIC_MEASURE = {"rabiner-sambur": rabiner_sambur.measure, "lamel": lamel.measure}
_SETTINGS = [member.name for member in fields(Settings)]


def contour_key(options: EndpointOptions) -> Hashable:
    """The part of the options that `measure` depends on."""
    return options.method, options.remove_dc or options.method == "default", options.median | 1


def measure(blocks: Iterable[NDArray[np.float32]], rate: int, options: EndpointOptions) -> Contours:
    """Read mono blocks of any size once, keeping a few numbers for every 10 ms."""
    if options.method == "default":
        return adaptive.measure(blocks, rate, median=options.median)
    return _CLASSIC_MEASURE[options.method](blocks, rate, remove_dc=options.remove_dc, median=options.median)


def detect(contours: Contours, options: EndpointOptions, *, single: bool) -> Detection:
    """All the words, or with `single` the main one, in contours measured under the same `contour_key`."""
    return _DETECT[options.method](contours, _settings(options), single=single)


class LiveDetector(StreamDetector):
    """The default detector on a stream, whichever method the options choose."""

    def __init__(self, rate: int, options: EndpointOptions) -> None:
        super().__init__(rate, _settings(options), median=options.median)


def _settings(options: EndpointOptions) -> Settings:
    return Settings(**{name: getattr(options, name) for name in _SETTINGS})
