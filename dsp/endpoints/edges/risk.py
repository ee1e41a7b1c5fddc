"""The chance that an edge is over 50 ms from where a person would mark it. Lengths are in frames of 10 ms."""

import numpy as np
from numpy.typing import NDArray

from dsp.endpoints.contours import Curve
from dsp.endpoints.cues import Cues
from dsp.endpoints.edges.placing import END

# As `python -m scripts.edge_model.risk` prints them.
_WEIGHTS = np.array([0.51, 0.64, 0.48, 0.41, 0.41])
_BIAS = -2.95

_STEPS = np.arange(-30, 31)  # outwards from the edge
_FAINT_DB = 19.0  # below the word's level


def risk(signs: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.asarray(1 / (1 + np.exp(-(signs @ _WEIGHTS + _BIAS))))


def signs_of(
    cues: Cues, low: Curve, side: int, edges: NDArray[np.intp], support: Curve
) -> NDArray[np.float64]:
    """(k, 5) numbers that grow with the risk, for a `START` or `END` at each of k frame boundaries.

    They are the detector's own odds against the place; how long the sound around it is neither loud nor
    gone; how much faint sound is kept; how much sound is left out; and how gently the energy falls.
    """
    frames = np.clip(edges[:, None] - side + (_STEPS if side == END else -_STEPS), 0, len(low) - 1)
    energy, here = cues.energy[frames], frames[:, _STEPS == 0]
    faint = energy < cues.level[frames[:, _STEPS == -5]] - _FAINT_DB
    sounding = energy > np.maximum(low[here] - 6, cues.floor[here] + 5)
    inside, outside = energy[:, (_STEPS >= -8) & (_STEPS < -1)], energy[:, (_STEPS > 1) & (_STEPS <= 8)]
    fall = inside.mean(axis=1) - outside.mean(axis=1)
    counts = (faint & (energy > low[here] - 3), faint & (_STEPS < -3), sounding & (_STEPS > 3))
    odds = (1.01 - np.minimum(support, 1)) / (support + 0.01)
    return np.column_stack([np.log(odds), *np.log1p(np.sum(counts, axis=2)), -np.minimum(fall, 40) / 10])
