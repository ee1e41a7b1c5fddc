"""The references as templates or HMMs, and the silence model beside them."""

import hashlib
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

import dsp
import dtw
from dsp.arrays import Floats, Samples
from dtw.connected import CONNECTED_PATTERNS, Stack
from dtw.hmm import WordHmms, train_word_hmms
from workbench.cache import Cache
from workbench.errors import WordWarpError
from workbench.recipe.connected import ConnectedOptions
from workbench.recipe.recipe import Recipe
from workbench.recognition.connected.embedding import UNRELATED, mix_costs
from workbench.recognition.connected.front_end import Block, FrontEnd
from workbench.stages.embedding import network

_SAMPLED_FRAMES = 300
_CELLS_AT_ONCE = 300_000
# These are shares of `WordModels.contrast`: the toll for holding a template frame; what silence saves
# on a frame of background; and what it loses on a frame of loud speech.
_HOLD, _SILENCE_GAIN, _SILENCE_LOSS = 0.08, 0.05, 3.0
# A quiet frame that matches some row within this share is more likely a soft word than a breath.
_FAMILIAR = 0.3
# The embedding changes too slowly to gain much from a short word, which the full penalty would then delete.
_EMBEDDED_PENALTY = 0.7

# When one reference is filed, the others need not be analysed again. They are weighed in frames.
_analysed: Cache[tuple[Block, float]] = Cache(40_000, lambda result: len(result[0].values))


@dataclass(frozen=True, eq=False)
class Example:
    """A reference take, cut at its endpoints."""

    label: str
    samples: NDArray[np.float32]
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
        if not options.embedding:
            self.features = replace(self.features, embedding=0.0)
        self.hop = FrontEnd(self.features, examples[0].rate).hop
        self._distance, self._share = dsp.get_distance(self.features.distance), options.embedding
        analysed = [self._analysed(example) for example in examples]
        labels, tokens = [example.label for example in examples], [token for token, _ in analysed]
        self.peak = float(np.median([peak for _, peak in analysed]))
        """The level that a typical reference reaches, in dB."""
        self.longest = max(len(token.values) for token in tokens)
        """Frames in the longest reference."""
        self.hmms: WordHmms | None = None
        if options.decoder == "viterbi":
            self.hmms, embedding = _trained(labels, tokens, options, self.hop)
        else:
            thinning = options.thinning if options.holds else 1
            templates = [_thinned(self._distance.as_reference(token.values), thinning) for token in tokens]
            self._rows = np.concatenate(templates)
            embedding = np.concatenate([_thinned(token.embedding, thinning) for token in tokens])
        self._embedding = embedding.astype(np.float32)

        frames = Block.joined(tokens)
        frames = frames[:: -(-len(frames.values) // _SAMPLED_FRAMES)]
        costs = self._spectral_costs(frames.values)
        self._unrelated = float(np.median(np.median(costs, axis=1)))
        if self._embedding.size:
            # At a fixed share, since these frames' nearest rows are themselves.
            costs += self._share * (self._embedded_costs(frames) - costs)
        # In a very small vocabulary, the nearest few rows are only the frame itself and its neighbours.
        nearest = min(max(0.02, 3 / costs.shape[1]), 0.25)
        close, typical = np.median(np.quantile(costs, [nearest, 0.5], axis=1), axis=1)
        self.close = float(close)
        """The local cost of a frame against much the same sound."""
        self.contrast = float(typical - close) or 1.0
        """How much more it costs against an unrelated sound."""
        self.penalty = self.price(options.penalty) * (_EMBEDDED_PENALTY if self._embedding.size else 1)
        """What each word of a string costs."""

        pattern = CONNECTED_PATTERNS[options.pattern]
        tolls = [_HOLD * self.contrast * max(di - dj, 0) for di, dj in (m.origin for m in pattern.moves)]
        if self.hmms:
            self.stack = self.hmms.stack
        else:
            self.stack = Stack(labels, list(map(len, templates)), pattern=pattern, tolls=tolls)

    def _analysed(self, example: Example) -> tuple[Block, float]:
        # Even a click gives a frame, as it does in isolated-word recognition.
        missing = math.ceil((self.features.window / 1000 + self.hop) * example.rate) - len(example.samples)
        samples = np.pad(example.samples, (0, max(missing, 0)))

        def analyse() -> tuple[Block, float]:
            front_end = FrontEnd(self.features, example.rate)
            return front_end.run(samples), front_end.peak

        sound = hashlib.blake2b(samples.tobytes()).digest(), example.rate
        return _analysed.get((sound, self.features, network()), analyse)

    def price(self, milliseconds: float) -> float:
        """What this long a stretch of the wrong sound costs."""
        return self.contrast * milliseconds / 1000 / self.hop

    def share_of_unrelated(self, share: float) -> float:
        """The local cost at `share` of the distance between unrelated sounds."""
        grows_as_square = self.hmms is not None or self._distance.metric in ("one_minus_dot", "log_dot")
        return (self._unrelated or 1.0) * (share * share if grows_as_square else share)

    def costs(self, block: Block) -> Floats:
        """(frames, rows of the stack): local costs."""
        if len(block.values) == 0:
            return np.empty((0, self.stack.rows))
        costs = self._spectral_costs(block.values)
        return mix_costs(costs, self._embedded_costs(block), self._share) if self._embedding.size else costs

    def _embedded_costs(self, block: Block) -> Floats:
        """On the scale of the spectral ones."""
        return self._unrelated / UNRELATED * _euclidean(block.embedding, self._embedding)

    def _spectral_costs(self, values: Floats) -> Floats:
        if self.hmms:
            return self.hmms.costs(values)
        test, reference = self._distance.as_test(values), self._rows
        if self._distance.metric == "euclidean":
            return _euclidean(self._distance.scale * test, self._distance.scale * reference)
        return self._distance.scale * dtw.local_costs(test, reference, metric=self._distance.metric)

    def scored(self, block: Block) -> Iterator[tuple[Block, Floats]]:
        """The block in parts whose costs stay in the processor's cache, each with those costs."""
        size = min(max(_CELLS_AT_ONCE // self.stack.rows, 16), 256)
        for start in range(0, len(block.values), size):
            part = block[start : start + size]
            yield part, self.costs(part)

    def silence(self, block: Block, costs: Floats) -> Floats:
        """(frames,): the cost of leaving each frame out of every word.

        In the background it is just under that of the best-matching row, so no word gains from a pause,
        however long or noisy. A loud frame costs more, but not without limit: a click need not be a word.
        """
        best = costs.min(axis=1)
        familiar = np.maximum(self.close + _FAMILIAR * self.contrast - best, 0)
        loss = _SILENCE_LOSS * self.contrast * block.loud
        if not self._embedding.size:  # to the embedding, any faint noise is familiar from the words' edges
            loss = np.maximum(loss, familiar * block.audible)
        silence: Floats = best + loss - _SILENCE_GAIN * self.contrast
        return silence


def _trained(
    labels: Sequence[str], tokens: Sequence[Block], options: ConnectedOptions, hop: float
) -> tuple[WordHmms, Floats]:
    """The HMMs, and each state's mean embedding. Its columns are too alike for a diagonal Gaussian."""
    by_word: dict[str, list[Block]] = {}
    for label, token in zip(labels, tokens, strict=True):
        by_word.setdefault(label, []).append(token)
    hmms = train_word_hmms(
        {label: [token.values for token in same] for label, same in by_word.items()},
        frames_per_state=max(options.state_length / 1000 / hop, 1),
        codebook=options.codebook if options.outputs == "codebook" else None,
    )
    embedding = np.concatenate([token.embedding for same in by_word.values() for token in same])
    sums = np.zeros((hmms.stack.rows, embedding.shape[1]))
    np.add.at(sums, hmms.assignment, embedding)
    return hmms, dsp.unit_length(sums) if sums.size else sums


def _thinned(take: Samples, factor: float) -> Floats:
    """Fewer rows, each blended with the neighbours it replaces.

    The rows are as the distance prepares them, so LPC frames blend as likelihood ratios, not as coefficients.
    """
    share, padded = min((factor - 1) / 2, 1 / 3), np.pad(take, ((1, 1), (0, 0)), mode="edge")
    blended: Floats = (1 - 2 * share) * take + share * (padded[:-2] + padded[2:])
    kept = np.linspace(0, len(take) - 1, max(round(len(take) / factor), 1))
    return blended[kept.round().astype(np.int64)]


def _euclidean(test: Samples, reference: Samples) -> Floats:
    """As one matrix product, which at this size is several times faster than `dtw.local_costs`."""
    squares: Floats = test @ (-2 * reference).T
    squares += np.einsum("ij,ij->i", test, test)[:, None]
    squares += np.einsum("ij,ij->i", reference, reference)
    np.sqrt(np.abs(squares, out=squares), out=squares)
    return squares
