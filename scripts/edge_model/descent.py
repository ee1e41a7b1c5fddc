"""Gradient descent (AdamW) on the cross-entropy between the network's edges and the true ones."""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from dsp.endpoints.contours import Curve
from dsp.endpoints.learnt.network import DILATIONS, INPUTS, Weights, forward
from scripts.edge_model.recordings import Example

_CHANNELS = 24
_BATCH = 16
_RATE, _DECAY, _WARM_UP = 0.005, 0.05, 100
_SPREAD = 0.016  # s: how exact a true edge is taken to be
_CLEARANCE = 0.05  # s, from another word


def fit(examples: Sequence[Example], steps: int, rng: Generator) -> Weights:
    # A batch is cut to its shortest example, so it takes neighbours in length.
    examples = sorted(examples, key=lambda example: len(example.rows))
    weights = initial_weights(rng)
    means, squares = ([np.zeros_like(layer) for layer in weights] for _ in range(2))
    for step in range(1, steps + 1):
        near = rng.integers(len(examples)) + rng.integers(-100, 100, _BATCH)
        _, slopes = loss_and_gradient(weights, [examples[k] for k in near.clip(0, len(examples) - 1)])
        rate = _RATE * min(step / _WARM_UP, 1 - step / steps)
        for layer, slope, mean, square in zip(weights, slopes, means, squares, strict=True):
            mean += 0.1 * (slope - mean)
            square += 0.01 * (slope**2 - square)
            layer -= rate * (mean / (np.sqrt(square / (1 - 0.99**step)) + 1e-6) + _DECAY * layer)
    return weights


def initial_weights(rng: Generator) -> list[Curve]:
    sizes = [(INPUTS, _CHANNELS), *[(3 * _CHANNELS, _CHANNELS)] * len(DILATIONS), (_CHANNELS, 2)]
    return [rng.normal(0, 0.5 / rows**0.5, (rows + 1, columns)).astype(np.float32) for rows, columns in sizes]


def loss_and_gradient(weights: Weights, batch: Sequence[Example]) -> tuple[float, list[Curve]]:
    count = min(len(example.rows) for example in batch)
    scores, seen = forward(weights, np.stack([example.rows[:count] for example in batch], axis=1))
    times = (np.arange(count)[:, None, None] + np.arange(2)) / 100
    words, free = np.array([e.word for e in batch]), np.array([e.free for e in batch])
    off = np.abs(times - words)
    target = np.exp(-0.5 * (off / _SPREAD) ** 2)
    target /= np.maximum(target.sum(axis=0), 1)
    clear = (times > free[:, :1] + _CLEARANCE) & (times < free[:, 1:] - _CLEARANCE)
    odds = np.exp(scores - scores.max(axis=0)) * (clear | (off < _CLEARANCE)) + 1e-30
    chances = odds / odds.sum(axis=0)
    slope = (chances * target.sum(axis=0) - target) / len(batch)
    loss = -float((target * np.log(chances)).sum()) / len(batch)
    return loss, _backward(weights, seen, slope.reshape(-1, 2).astype(scores.dtype), len(batch))


def _backward(weights: Weights, seen: Sequence[Curve], slope: Curve, batch: int) -> list[Curve]:
    ones = np.ones((1, len(slope)), slope.dtype)
    slopes = [np.concatenate([seen[-1].T @ slope, ones @ slope])]
    slope = slope @ weights[-1][:-1].T * (seen[-1] > 0)
    for layer, dilation, active in reversed(list(zip(weights[1:-1], DILATIONS, seen[1:-1], strict=True))):
        shift = dilation * batch
        parts = [active[:-shift].T @ slope[shift:], active.T @ slope, active[shift:].T @ slope[:-shift]]
        slopes.append(np.concatenate([*parts, ones @ slope]))
        before, here, after = np.split(layer[:-1], 3)
        back = slope @ here.T
        back[:-shift] += slope[shift:] @ before.T
        back[shift:] += slope[:-shift] @ after.T
        slope = slope + back * (active > 0)
    slopes.append(np.concatenate([seen[0].T @ slope, ones @ slope]))
    return slopes[::-1]
