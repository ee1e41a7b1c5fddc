"""From a word's samples to its feature vectors."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

import dsp
from dsp import embedding
from dsp.arrays import Floats, Samples
from dsp.pitch import relative_pitch
from workbench.errors import WordWarpError
from workbench.recipe.features import FeatureOptions
from workbench.stages.embedding import network

T = TypeVar("T")

_LOWEST_RATE = 2000
# Makes the root lifter about as large as the usual sine, so that the energy weight suits both.
_ROOT_LIFTER_GAIN = 3.25


class Surroundings(NamedTuple):
    """The samples just before and after a word, at its rate. Only the speech embedding hears them."""

    before: NDArray[np.float32] = np.empty(0, np.float32)
    after: NDArray[np.float32] = np.empty(0, np.float32)


@dataclass(frozen=True, eq=False)
class _Excerpt:
    """A word in its surroundings, at the recording's rate."""

    samples: NDArray[np.float32]
    rate: int
    start: float
    """Of the word, in seconds."""


@dataclass(frozen=True, eq=False)
class Features:
    """A word's frames and vectors. What only some views need is computed when first asked for."""

    frames: dsp.Frames
    """The word at the analysis rate, and its windows."""
    options: FeatureOptions
    _excerpt: _Excerpt | None = field(default=None, repr=False)
    _memo: dict[Hashable, object] = field(default_factory=dict, init=False, repr=False)

    @property
    def rate(self) -> int:
        """As analysed, in Hz."""
        return self.frames.grid.rate

    @property
    def edges(self) -> Floats:
        """(frames + 1,): where each frame's share begins, in seconds from 0 to the word's duration."""
        return self.frames.grid.edges

    @cached_property
    def values(self) -> Floats:
        """(frames, coefficients) without the embedding; read-only, since tokens and caches share them."""
        values = _KINDS[self.options.representation](self)
        values = np.ascontiguousarray(_shaped_word(values, self.options) if self.options.shaped else values)
        values.flags.writeable = False
        return values

    @cached_property
    def for_matching(self) -> Floats | None:
        """(frames, k): the pitch and the embedding, weighted; None without the latter."""
        if (excerpt := self._excerpt) is None or (loaded := network()) is None:
            return None
        signal, rate = dsp.downsample(excerpt.samples, excerpt.rate, at_most=min(self.rate, embedding.RATE))
        options, centres = self.options, (self.edges[:-1] + self.edges[1:]) / 2
        vectors = loaded.of_word(signal - signal.mean(), rate, excerpt.start + centres)
        vectors = options.embedding * (embedding.condensed(vectors) if options.condensed else vectors)
        if not options.pitch:
            return vectors
        octaves = relative_pitch(self.frames.signal, self.rate, centres)
        return np.column_stack([options.pitch * octaves, vectors])

    @cached_property
    def model(self) -> dsp.AllPole:
        """The all-pole model of the same frames, with its gains, whatever the kind of feature."""
        return dsp.lpc(self.frames, self.options.order, method=self.options.lpc_method)

    @property
    def bank(self) -> dsp.FilterBank:
        options = self.options
        return _filter_bank(options.bank, options.bands, options.lowest, self.rate)

    @property
    def labels(self) -> tuple[str, ...]:
        """A short name for each column of `values`."""
        options, kind = self.options, self.options.representation
        has_deltas = options.shaped and options.deltas > 0
        count = self.values.shape[1] // (2 if has_deltas else 1)
        if kind == "filterbank":
            names = [f"{centre:.0f} Hz" for centre in self.bank.centres]
        else:
            letter = {"lpc": "a", "reflection": "k"}.get(kind, "c")
            names = [f"{letter}{number}" for number in range(1, count + 1)]
        if kind == "mfcc" and options.energy:
            names[-1] = "energy"
        if kind in ("lfcc", "lpcc") and options.gain_term:
            names[-1] = "c0"
        return (*names, *(f"Δ {name}" for name in names if has_deltas))

    def remember(self, key: Hashable, compute: Callable[[], T]) -> T:
        """`compute()`, kept under `key` for as long as these features are."""
        if key not in self._memo:
            self._memo[key] = compute()
        return cast("T", self._memo[key])


def extract(
    samples: NDArray[np.float32], rate: int, options: FeatureOptions, around: Surroundings | None = None
) -> Features:
    """Analyse one word. One shorter than a window is padded with zeros to a single frame."""
    require_speech_rate(rate)
    with analysing("the word"):
        signal, analysis_rate = dsp.downsample(samples, rate, at_most=options.rate)
        if not np.isfinite(signal).all():
            raise ValueError("some samples are not finite numbers")
        signal = signal - signal.mean(dtype=np.float64)
        grid = _grid(signal, analysis_rate, options)
        # Resampling rounds the length to a sample; the edges must still end where the word does.
        edges = grid.edges * (len(samples) / rate / grid.edges[-1])
        edges[-1] = len(samples) / rate
        frames = dsp.Frames(signal, replace(grid, edges=edges), options.taper, options.emphasis)
        excerpt = _excerpt(samples, rate, around or Surroundings()) if options.embedded else None
        features = Features(frames, options, excerpt)
        features.values  # noqa: B018 - computed now, on the caller's thread
    return features


def average(values: ArrayLike, options: FeatureOptions, weights: ArrayLike | None = None) -> Floats:
    """(coefficients,): the mean of (n, coefficients). LPC goes through reflection coefficients."""
    shares = None if weights is None else np.asarray(weights, dtype=np.float64)
    if options.representation == "lpc":
        reflection = np.average(dsp.to_reflection(values), axis=0, weights=shares)
        return np.asarray(dsp.to_predictor([reflection])[0])
    return np.asarray(np.average(np.asarray(values, dtype=np.float64), axis=0, weights=shares))


def with_energy(cepstrum: Floats, level: Floats, options: FeatureOptions) -> Floats:
    """Append the weighted level, which is in dB from the peak of the word, or of the sound nearby."""
    return np.column_stack([cepstrum, options.energy * level]) if options.energy else cepstrum


def shape(values: Floats, mean: Floats, options: FeatureOptions) -> Floats:
    """Remove part of the mean, which is the word's or one for each frame; append deltas; set the length."""
    values = values - options.mean_removal * mean
    if options.deltas:
        values = np.hstack([values, options.deltas * dsp.deltas(values, span=options.delta_span)])
    return dsp.unit_length(values) if options.unit_length else values


def require_speech_rate(rate: int) -> None:
    if rate < _LOWEST_RATE:
        raise WordWarpError(f"a sample rate of {rate} Hz is too low for speech: it needs {_LOWEST_RATE} Hz")


@contextmanager
def analysing(what: str) -> Iterator[None]:
    """Turn the library's complaints about its input into errors for the user."""
    try:
        yield
    except ValueError as error:
        raise WordWarpError(f"cannot analyse {what}: {error}") from error


def _excerpt(samples: NDArray[np.float32], rate: int, around: Surroundings) -> _Excerpt:
    before, after = (np.nan_to_num(side, posinf=1, neginf=-1) for side in around)
    return _Excerpt(np.concatenate([before, samples, after]), rate, len(before) / rate)


def _grid(signal: Samples, rate: int, options: FeatureOptions) -> dsp.FrameGrid:
    window, hop = options.window / 1000, options.hop / 1000
    if options.framing == "fixed":
        return dsp.FrameGrid.every(hop, window=window, size=len(signal), rate=rate)
    if options.framing == "count":
        return dsp.FrameGrid.counted(options.frames, window=window, size=len(signal), rate=rate)
    grid = dsp.pitch_synchronous_grid(signal, rate, window=window, hop=hop)
    return grid.resampled(hop) if options.framing == "pitch-resampled" else grid


@lru_cache(maxsize=32)
def _filter_bank(name: str, bands: int, lowest: float, rate: int) -> dsp.FilterBank:
    if name == "davis":
        return dsp.FilterBank.davis(high=rate / 2)
    return dsp.FilterBank.mel(bands, low=lowest, high=rate / 2)


def _band_levels(word: Features) -> Floats:
    """In dB about the word's mean, so that the recording level drops out."""
    power, options = word.bank.outputs(word.frames), word.options
    if options.valley_depth:
        power = power + power.mean(axis=1, keepdims=True) * 10 ** (-options.valley_depth / 10)
    levels = dsp.decibels(power, dynamic_range=options.dynamic_range)
    return levels - float(levels.mean())


def _mel_cepstrum(word: Features) -> Floats:
    levels, options = _band_levels(word), word.options
    cepstrum = _liftered(dsp.band_cepstrum(levels, min(options.coefficients, len(word.bank) - 1)), options)
    energy = dsp.decibels((10 ** (levels / 10)).sum(axis=1))
    return with_energy(cepstrum, energy - energy.max(), options)


def _linear_cepstrum(word: Features) -> Floats:
    options = word.options
    cepstrum = dsp.linear_cepstrum(word.frames, options.coefficients, dynamic_range=options.dynamic_range)
    return _with_gain_term(cepstrum, options)


def _liftered(cepstrum: Floats, options: FeatureOptions) -> Floats:
    """c1 onwards."""
    count, shape = cepstrum.shape[1] - 1, options.lifter_shape if options.shaped else "none"
    if shape == "root":
        weights: Floats = _ROOT_LIFTER_GAIN * np.sqrt(np.arange(1, count + 1))
    else:
        weights = dsp.lifter(count, options.lifter if shape == "sine" else 0)
    return cepstrum[:, 1:] * weights


def _with_gain_term(cepstrum: Floats, options: FeatureOptions) -> Floats:
    values = _liftered(cepstrum, options)
    # In Brown's eq. 4.45, c0 counts once and every other coefficient twice.
    return np.column_stack([values, cepstrum[:, 0] / np.sqrt(2)]) if options.gain_term else values


def _shaped_word(values: Floats, options: FeatureOptions) -> Floats:
    energy = values.shape[1] - 1
    values = shape(values, values.mean(axis=0), options)
    if options.can_fade:
        values[[0, -1]] *= 1 - options.fade
        values[[0, -1], energy] -= options.fade
    return values


_KINDS: dict[str, Callable[[Features], Floats]] = {
    "mfcc": _mel_cepstrum,
    "lfcc": _linear_cepstrum,
    "lpcc": lambda word: _with_gain_term(word.model.cepstrum(word.options.coefficients), word.options),
    "lpc": lambda word: word.model.predictor,
    "reflection": lambda word: word.model.reflection,
    "filterbank": _band_levels,
}
