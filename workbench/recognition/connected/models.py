"""The references as templates or HMMs, and the silence model beside them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

import dsp
import dtw
from dsp.arrays import Floats
from dtw.connected import CONNECTED_PATTERNS, Stack
from dtw.hmm import WordHmms, train_word_hmms
from workbench.errors import WordWarpError
from workbench.recipe.connected import ConnectedOptions
from workbench.recipe.recipe import Recipe
from workbench.recognition.connected.front_end import Block, FrontEnd, Samples

_SAMPLED_FRAMES = 300
_CELLS_AT_ONCE = 300_000
# These are shares of `WordModels.contrast`: the toll for holding a template frame; what silence saves
# on a frame of background; and what it loses on a frame of loud speech.
_HOLD, _SILENCE_GAIN, _SILENCE_LOSS = 0.08, 0.05, 3.0
# A quiet frame that matches some row within this share is more likely a soft word than a breath.
_FAMILIAR = 0.3


@dataclass(frozen=True, eq=False)
class Example:
    """A reference take, cut at its endpoints."""

    label: str
    samples: Samples
    rate: int


class WordModels:
    """What the decoders search, and the scale that makes the options mean the same under any distance."""

    def __init__(self, examples: Sequence[Example], recipe: Recipe) -> None:
        if not examples:
            raise WordWarpError("there are no reference words to decode with")
        options = recipe.connected
        self.features = recipe.limited_to(min(example.rate for example in examples)).features
        if options.decoder == "viterbi" and self.features.kind == "lpc":
            # Predictor coefficients have no useful mean or variance; their cepstrum has.
            self.features = replace(self.features, distance="cepstral")
        self.hop = FrontEnd(self.features, examples[0].rate).hop
        self._distance = dsp.get_distance(self.features.distance)
        analysed = [self._analysed(example) for example in examples]
        labels, takes = [example.label for example in examples], [take for take, _ in analysed]
        self.peak = float(np.median([peak for _, peak in analysed]))
        """The level that a typical reference reaches, in dB."""
        self.longest = max(len(take) for take in takes)
        """Frames in the longest reference."""
        self.hmms = _trained(labels, takes, options, self.hop) if options.decoder == "viterbi" else None
        frames = np.concatenate(takes)
        if self.hmms is None:
            thinning = options.thinning if options.holds else 1
            takes = [_thinned(self._distance.as_reference(take), thinning) for take in takes]
            self._rows = np.concatenate(takes)

        costs = self.costs(frames[:: -(-len(frames) // _SAMPLED_FRAMES)])
        # In a very small vocabulary, the nearest few rows are only the frame itself and its neighbours.
        nearest = min(max(0.02, 3 / costs.shape[1]), 0.25)
        close, typical = np.median(np.quantile(costs, [nearest, 0.5], axis=1), axis=1)
        self.close = float(close)
        """The local cost of a frame against much the same sound."""
        self.contrast = float(typical - close) or 1.0
        """How much more it costs against an unrelated sound."""

        pattern = CONNECTED_PATTERNS[options.pattern]
        tolls = [_HOLD * self.contrast * max(di - dj, 0) for di, dj in (m.origin for m in pattern.moves)]
        lengths = [len(take) for take in takes]
        self.stack = self.hmms.stack if self.hmms else Stack(labels, lengths, pattern=pattern, tolls=tolls)

    def _analysed(self, example: Example) -> tuple[Floats, float]:
        # Even a click gives a frame, as it does in isolated-word recognition.
        missing = math.ceil((self.features.window / 1000 + self.hop) * example.rate) - len(example.samples)
        samples = np.pad(example.samples, (0, max(missing, 0)))
        front_end = FrontEnd(self.features, example.rate)
        return front_end.run(samples).values, front_end.peak

    def price(self, milliseconds: float) -> float:
        """What this long a stretch of the wrong sound costs."""
        return self.contrast * milliseconds / 1000 / self.hop

    def share_of_unrelated(self, share: float) -> float:
        """The local cost at `share` of the distance between unrelated sounds."""
        grows_as_square = self.hmms is not None or self._distance.metric in ("one_minus_dot", "log_dot")
        return (self.close + self.contrast) * (share * share if grows_as_square else share)

    def costs(self, values: Floats, rows: slice = slice(None)) -> Floats:
        """(frames, rows of the stack): local costs."""
        if len(values) == 0:
            return np.empty((0, self.stack.rows))[:, rows]
        if self.hmms:
            return self.hmms.costs(values)[:, rows]
        test, reference = self._distance.as_test(values), self._rows[rows]
        if self._distance.metric == "euclidean":
            return _euclidean(self._distance.scale * test, self._distance.scale * reference)
        return self._distance.scale * dtw.local_costs(test, reference, metric=self._distance.metric)

    def scored(self, block: Block) -> Iterator[tuple[Block, Floats]]:
        """The block in parts whose costs stay in the processor's cache, each with those costs."""
        size = min(max(_CELLS_AT_ONCE // self.stack.rows, 16), 256)
        for start in range(0, len(block.values), size):
            part = block[start : start + size]
            yield part, self.costs(part.values)

    def silence(self, block: Block, costs: Floats) -> Floats:
        """(frames,): the cost of leaving each frame out of every word.

        In the background it is just under that of the best-matching row, so no word gains from a pause,
        however long or noisy. A loud frame costs more, but not without limit: a click need not be a word.
        """
        best = costs.min(axis=1)
        familiar = np.maximum(self.close + _FAMILIAR * self.contrast - best, 0)
        loss = np.maximum(_SILENCE_LOSS * self.contrast * block.loud, familiar * block.audible)
        silence: Floats = best + loss - _SILENCE_GAIN * self.contrast
        return silence


def _trained(
    labels: Sequence[str], takes: Sequence[Floats], options: ConnectedOptions, hop: float
) -> WordHmms:
    by_word: dict[str, list[Floats]] = {}
    for label, take in zip(labels, takes, strict=True):
        by_word.setdefault(label, []).append(take)
    return train_word_hmms(
        by_word,
        frames_per_state=max(options.state_length / 1000 / hop, 1),
        codebook=options.codebook if options.outputs == "codebook" else None,
    )


def _thinned(take: Floats, factor: float) -> Floats:
    """Fewer rows, each blended with the neighbours it replaces.

    The rows are the distance's embedding, so LPC frames blend as likelihood ratios, not as coefficients.
    """
    share, padded = min((factor - 1) / 2, 1 / 3), np.pad(take, ((1, 1), (0, 0)), mode="edge")
    blended: Floats = (1 - 2 * share) * take + share * (padded[:-2] + padded[2:])
    kept = np.linspace(0, len(take) - 1, max(round(len(take) / factor), 1))
    return blended[kept.round().astype(np.int64)]


def _euclidean(test: Floats, reference: Floats) -> Floats:
    """As one matrix product, which at this size is several times faster than `dtw.local_costs`."""
    squares: Floats = test @ (-2 * reference).T
    squares += np.einsum("ij,ij->i", test, test)[:, None]
    squares += np.einsum("ij,ij->i", reference, reference)
    np.sqrt(np.abs(squares, out=squares), out=squares)
    return squares
