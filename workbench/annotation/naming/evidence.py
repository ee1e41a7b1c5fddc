"""What the sounds of a recording say about which word each of them is."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

# Natural logarithms of how often each mishap is expected.
SKIP = float(np.log(0.04))
SKIP_ANOTHER = float(np.log(0.15))
EXTRA = float(np.log(0.04))

_STRONG = 5.0
_STRONGEST_AGAINST = -5.0
_TRUST = 0.6  # distances are neither normal nor independent, so their evidence is discounted


@dataclass(frozen=True)
class Evidence:
    """Log likelihood ratios about the units: the N sounds, then each of `pairs` joined with its successor."""

    pairs: Integers
    joining: Floats
    """(pairs,): from the pause alone, that the two are one word."""
    noise: Floats
    """(sounds,): from its voicing, and with the prior, that the sound is no word."""
    same_word: Floats
    """(units, units): that the two are takes of one word."""
    is_word: Floats
    """(units, words): that the unit is that word, from named examples, ticks and its length."""

    @property
    def sounds(self) -> int:
        return len(self.noise)


def likelihood_ratios(distances: Floats, share: float) -> Floats:
    """Turn distances, of which about `share` are between takes of one word, into evidence for that.

    NaN is a pair that says nothing. The scale is learnt from the distances, so any features will do.
    """
    known = ~np.isnan(distances)
    finite = distances[np.isfinite(distances)]
    if not finite.size or not finite.max():
        return np.zeros(distances.shape)
    values = np.log(distances.clip(1e-3 * finite.max(), finite.max()))
    # Some sounds are near everything and some far from everything, which says nothing about words.
    for axis in (1, 0):
        filled = np.where(known, values, np.nanmedian(values))
        values = values - np.quantile(filled, (1 + share) / 2, axis=axis, keepdims=True)
    same, low, different, high = np.quantile(
        values[known], [share / 2, *share + (1 - share) * np.array([0.16, 0.5, 0.84])]
    )
    spread = max((high - low) / 2, 1e-3)
    ratios = _TRUST * (different - same) / spread**2 * ((same + different) / 2 - values)
    # Compressed rather than capped, so that two takes of a word stay more alike than two words that rhyme.
    return np.where(known, np.maximum(_STRONG * np.arcsinh(ratios / _STRONG), _STRONGEST_AGAINST), 0.0)
