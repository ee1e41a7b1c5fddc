"""The feature stage, run on sound that arrives in pieces.

`workbench.stages.features` has every formula. Where it takes the peak or the mean of a whole word, it is here
given those of the neighbourhood, so that a frame means the same in a cut word, a string and a live stream.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import NDArray

import dsp
from dsp.arrays import Floats, Indices
from dsp.embedding import Singles
from workbench.errors import WordWarpError
from workbench.recipe.features import FeatureOptions
from workbench.recognition.connected import loudness
from workbench.recognition.connected.embedding import EmbeddingStream
from workbench.stages.embedding import network
from workbench.stages.features import extract, require_speech_rate, shape, with_energy

Samples = NDArray[np.float32]

LOOK_AHEAD = 1.5
# Seconds on either side that stand in for "the word" when taking its loudest frame and its mean.
_PEAK_REACH, _MEAN_REACH = 0.25, 1.4
# Keeps hum and rumble out of the level that tells speech from pauses, whatever the features' own emphasis.
_LEVEL_EMPHASIS = 0.9


@dataclass(frozen=True, eq=False)
class Block:
    """Consecutive frames."""

    values: Floats
    """(frames, coefficients)."""
    audible: Floats
    loud: Floats
    """(frames,) each: see `loudness.judge`."""
    embedding: Singles
    """(frames, width); the width is 0 without the speech embedding."""

    def __getitem__(self, frames: slice) -> "Block":
        return Block(self.values[frames], self.audible[frames], self.loud[frames], self.embedding[frames])

    @staticmethod
    def joined(blocks: Iterable["Block"]) -> "Block":
        parts = [block for block in blocks if len(block.values)] or [_EMPTY]
        return Block(*(np.concatenate([getattr(part, f.name) for part in parts]) for f in fields(Block)))


_EMPTY = Block(np.empty((0, 0)), np.empty(0), np.empty(0), np.empty((0, 0), np.float32))


class FrontEnd:
    """Samples in, frames out, in bounded memory. Each frame waits for `look_ahead` more seconds."""

    def __init__(
        self,
        options: FeatureOptions,
        rate: int,
        *,
        look_ahead: float = LOOK_AHEAD,
        expected_peak: float = -np.inf,
    ) -> None:
        import soxr

        require_speech_rate(min(rate, options.rate))
        self._options, self._rate = options, options.rate
        self._input_rate = rate
        self._resampler = None if rate == options.rate else soxr.ResampleStream(rate, options.rate, 1)
        self._step = max(round(options.hop / 1000 * options.rate), 1)
        self._window = round(options.window / 1000 * options.rate)
        self.hop = self._step / options.rate
        self._plain = replace(
            options,
            framing="fixed",
            hop=1000 * self.hop,
            energy=0.0,
            mean_removal=0.0,
            deltas=0.0,
            unit_length=False,
        )
        loaded = network() if options.embedded else None
        self._embedding = EmbeddingStream(loaded, options.rate) if loaded else None
        self._ahead = self._frames(look_ahead)
        self._behind = self._frames(loudness.MEMORY)
        self._samples: Samples = np.empty(0, dtype=np.float32)
        self._started = False
        # The plain features of recent frames, with their level as a last column.
        self._rows: Floats | None = None
        self._given = self._forgotten = 0
        self._earlier_peak = expected_peak
        self.peak = -np.inf
        """The highest level so far, in dB."""

    def edge(self, frame: int) -> float:
        """Where a frame's share of the input begins, in seconds."""
        return (frame * self._step + (self._window - self._step) / 2) / self._rate if frame else 0.0

    def run(self, samples: Samples) -> Block:
        """All the frames of a whole input."""
        return Block.joined([*map(self.feed, pieces(samples, self._input_rate)), self.flush()])

    def feed(self, samples: Samples) -> Block:
        if samples.ndim != 1 or not np.isfinite(samples).all():
            raise WordWarpError("cannot analyse the sound: it must be one channel of finite samples")
        samples = np.ascontiguousarray(samples, dtype=np.float32)
        self._analyse(self._resampler.resample_chunk(samples) if self._resampler else samples, least=5)
        return self._release(self._ahead)

    def flush(self) -> Block:
        """The frames that were held back. This ends the input."""
        nothing = np.empty(0, dtype=np.float32)
        self._analyse(
            self._resampler.resample_chunk(nothing, last=True) if self._resampler else nothing, least=1
        )
        return self._release(0)

    def _frames(self, seconds: float) -> int:
        return max(round(seconds / self.hop), 1)

    def _analyse(self, samples: Samples, least: int) -> None:
        if self._embedding:
            self._embedding.feed(samples)
        self._samples = np.concatenate([self._samples, samples])
        count = (len(self._samples) - self._window) // self._step + 1
        # The last frame of one batch is analysed again, to give the next batch's pre-emphasis its history.
        repeated = int(self._started)
        if count - repeated < least:
            return
        batch = self._samples[: (count - 1) * self._step + self._window]
        self._samples, self._started = self._samples[(count - 1) * self._step :], True
        features = extract(batch, self._rate, self._plain)
        values = features.values
        if self._plain.representation == "filterbank":
            values = values - values.mean(axis=1, keepdims=True)
        power = replace(features.frames, emphasis=_LEVEL_EMPHASIS).map(lambda block: block.var(axis=1))
        rows = np.column_stack([values, dsp.decibels(power * self._window)])[repeated:]
        self.peak = max(self.peak, float(rows[:, -1].max()))
        self._rows = rows if self._rows is None else np.concatenate([self._rows, rows])

    def _release(self, held: int) -> Block:
        if self._rows is None or len(self._rows) - held <= self._given:
            return _EMPTY
        rows, ready = self._rows, slice(self._given, len(self._rows) - held)
        embedding = self._embedded(self._forgotten + np.arange(ready.start, ready.stop))
        dropped = max(ready.stop - self._behind, 0)
        self._forgotten += dropped
        self._rows, self._given = rows[dropped:], ready.stop - dropped
        audible, loud = loudness.judge(
            rows[:, -1], self.hop, self._window // self._step + 1, self._earlier_peak
        )
        self._earlier_peak -= loudness.PEAK_DECAY * self.hop * dropped
        near = slice(max(ready.start - self._frames(_MEAN_REACH) - self._options.delta_span, 0), None)
        values = self._shaped(rows[near, :-1], rows[near, -1], loud[near])
        values = values[ready.start - near.start : ready.stop - near.start]
        if self._embedding:
            # Its costs are so smooth that a word would stretch over noise, to gather these spikes.
            loud = loudness.without_spikes(loud)
        return Block(values, audible[ready], loud[ready], embedding)

    def _embedded(self, frames: Indices) -> Singles:
        if self._embedding is None:
            return np.empty((len(frames), 0), np.float32)
        return self._embedding.vectors((frames * self._step + self._window / 2) / self._rate)

    def _shaped(self, values: Floats, level: Floats, loud: Floats) -> Floats:
        options = self._options
        if not options.shaped:
            return values
        peak = loudness.nearby_maximum(level, self._frames(_PEAK_REACH))
        relative = np.maximum(level - peak, -options.dynamic_range)
        if options.kind == "filterbank":
            values = values + relative[:, None]
        elif options.kind == "mfcc":
            values = with_energy(values, relative, options)
        # Weighted towards speech, or a word beside a pause would lose another mean than its reference.
        return shape(values, loudness.nearby_mean(values, loud + 1e-3, self._frames(_MEAN_REACH)), options)


def pieces(samples: Samples, rate: int) -> Iterator[Samples]:
    """A few seconds at a time."""
    size = 5 * rate
    return (samples[start : start + size] for start in range(0, len(samples), size))
