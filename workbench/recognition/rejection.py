"""How far is too far: a threshold from the references alone."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from dsp.arrays import Floats
from workbench.recognition.templates import Words
from workbench.stages.token import Token

_MOST_PROBES, _FEWEST_PROBES, _MOST_MATCHES = 40, 5, 2000
_SHARE = 0.85


def stranger_distance(words: Words, distances: Callable[[Token], Floats]) -> float | None:
    """How near a word outside the vocabulary typically comes: the references against the other words.

    A lone word stands in for a stranger by being played backwards. None if nothing has a path.
    """
    takes = [(number, take.token) for number, ts in enumerate(words.values()) for take in ts]
    count = min(len(takes), _MOST_PROBES, max(_MOST_MATCHES // len(takes), _FEWEST_PROBES))
    nearest = []
    for number, token in (takes[k * len(takes) // count] for k in range(count)):
        if len(words) > 1:
            nearest.append(np.delete(distances(token), number).min())
        else:
            nearest.append(
                distances(replace(token, values=token.values[::-1], lengths=token.lengths[::-1]))[0]
            )
    reached = [distance for distance in nearest if 0 < distance < np.inf]
    return float(np.median(reached)) if reached else None


def threshold(stranger: float | None, strictness: float) -> float | None:
    if stranger is None or strictness == 0:
        return None
    return stranger * _SHARE * float(2 ** ((50 - strictness) / 100))
