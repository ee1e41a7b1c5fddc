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


def risk(signs: NDArray[np.float64]) -> float:
    return float(1 / (1 + np.exp(-(signs @ _WEIGHTS + _BIAS))))


def signs_of(cues: Cues, low: Curve, side: int, edge: int, support: float) -> NDArray[np.float64]:
    """Five numbers that grow with the risk, for a `START` or `END` at frame boundary `edge`.

    They are the detector's own odds against the place; how long the sound around it is neither loud nor
    gone; how much faint sound is kept; how much sound is left out; and how gently the energy falls.
    """
    frames = np.clip(edge - side + (_STEPS if side == END else -_STEPS), 0, len(low) - 1)
    energy, here = cues.energy[frames], frames[_STEPS == 0]
    faint = energy < cues.level[frames[_STEPS == -5]] - _FAINT_DB
    sounding = energy > np.maximum(low[here] - 6, cues.floor[here] + 5)
    fall = energy[(_STEPS >= -8) & (_STEPS < -1)].mean() - energy[(_STEPS > 1) & (_STEPS <= 8)].mean()
    counts = (faint & (energy > low[here] - 3), faint & (_STEPS < -3), sounding & (_STEPS > 3))
    odds = (1.01 - min(support, 1)) / (support + 0.01)
    return np.array([np.log(odds), *np.log1p(np.sum(counts, axis=1)), -min(fall, 40) / 10])
