"""Comparing the sounds of a recording with each other and with named examples."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from dsp import track_pitch
from workbench.annotation.naming.evidence import EXTRA, Evidence, Floats, Integers, likelihood_ratios
from workbench.progress import Progress
from workbench.project import Recording, Take, Word
from workbench.recipe import Recipe, preset
from workbench.stages.alignment import Matcher
from workbench.stages.analyser import Analyser
from workbench.stages.token import Token

# The weights of the evidence were chosen for these features; with the pitch, more lists slip by a word.
_RECIPE = preset("default").with_values({"features.condensed": False, "features.pitch": 0})
_CERTAIN = 30.0  # the evidence of a tick, which outweighs any sound
_LONGEST_INNER_PAUSE = 0.6  # of the usual pause between words
_NOISE_IF_VOICED, _NOISE_IF_UNVOICED = -5.5, 4.0
_LEAST_VOICING = 0.35  # of the usual share of a word that is voiced
_LENGTH_CORRELATION = 0.15  # of a name's length with its word's; low, since a name may be an id or a gloss


def gather_evidence(
    recording: Recording,
    words: Sequence[Word],
    counts: Counter[str],
    examples: Sequence[Take],
    analyser: Analyser,
    progress: Progress,
) -> Evidence:
    """`counts` says how often the list has each name; their order numbers the list's words."""
    pairs, joining = _possible_halves(words)
    joined = [Word(words[k].start, words[k + 1].end) for k in pairs]
    units = [Take(recording, word) for word in (*words, *joined)]
    # Not the project's recipe, which may be a paper's that is there to be studied.
    recipe = analyser.common_recipe([*units, *examples], _RECIPE)
    tokens: list[Token] = []
    for take in (*units, *examples):
        progress(len(tokens), len(units) + len(examples))
        tokens.append(analyser.token(take, recipe))
    own, names = tokens[: len(units)], list(counts)

    distances = _distances(own, own, recipe, progress)
    starts, ends = np.array([unit.word.span for unit in units]).T
    distances[(starts[:, None] < ends) & (ends[:, None] > starts)] = np.nan
    places = counts.total()
    repeats = sum(count * (count - 1) for count in counts.values()) + 2 * np.exp(EXTRA) * places
    same_word = likelihood_ratios(distances, repeats / places**2)

    is_word = _by_length(ends - starts, counts)
    if examples:
        distances = _distances(own, tokens[len(units) :], recipe, progress)
        labels = np.array([names.index(take.label) for take in examples])
        known = np.unique(labels)
        by_word = np.column_stack([_nearer_half(distances[:, labels == word]) for word in known])
        is_word[:, known] += likelihood_ratios(by_word, 1 / max(len(names), 2))
    for row, word in zip(is_word, words, strict=False):
        if word.checked and word.label:
            row[:] = [_CERTAIN if name == word.label else -_CERTAIN for name in names]
    noise = _by_voicing(units[: len(words)], analyser, progress)
    return Evidence(pairs, joining, noise, (same_word + same_word.T) / 2, is_word)


def _possible_halves(words: Sequence[Word]) -> tuple[Integers, Floats]:
    """The words after which the pause is short, and the log odds that it lies inside a word."""
    pauses = np.array([word.start - before.end for before, word in pairwise(words)])
    usual = float(np.median(pauses)) if len(pauses) else 0.0
    movable = [not (before.is_fixed("end") or word.is_fixed("start")) for before, word in pairwise(words)]
    pairs = np.flatnonzero((pauses >= 0) & (pauses < _LONGEST_INNER_PAUSE * usual) & np.array(movable, bool))
    return pairs, 3 - 10 * pauses[pairs] / usual


def _distances(
    tests: Sequence[Token], references: Sequence[Token], recipe: Recipe, progress: Progress
) -> Floats:
    matcher, distances = Matcher(references, recipe), np.empty((len(tests), len(references)))
    for done, test in enumerate(tests):
        progress(done, len(tests))
        distances[done] = matcher.distances(test)
    return distances


def _nearer_half(distances: Floats) -> Floats:
    """An example may be misnamed, or unlike this speaker."""
    mean: Floats = np.sort(distances, axis=1)[:, : (distances.shape[1] + 1) // 2].mean(axis=1)
    return mean


def _by_length(durations: Floats, counts: Counter[str]) -> Floats:
    """(units, words): long names go with long words. Faint, but it decides where the repeats cannot."""
    # A Chinese, Japanese or Korean character is a whole syllable.
    letters = [sum(3 if unicodedata.east_asian_width(c) == "W" else 1 for c in name) for name in counts]
    heard, written = (_standard_scores(np.log(lengths)) for lengths in (durations, np.array(letters)))
    return _LENGTH_CORRELATION * np.outer(heard, written / np.array(list(counts.values())))


def _standard_scores(values: Floats) -> Floats:
    scores: Floats = ((values - values.mean()) / max(values.std(), 1e-6)).clip(-2.5, 2.5)
    return scores


def _by_voicing(takes: Sequence[Take], analyser: Analyser, progress: Progress) -> Floats:
    """(sounds,): coughs, breaths and knocks have little pitch. In a whispered list that says nothing."""
    voiced = np.empty(len(takes))
    for done, take in enumerate(takes):
        progress(done, len(takes))
        track = track_pitch(analyser.clip(take), analyser.audio(take.recording).rate, hop=0.02)
        voiced[done] = track.voiced.sum() / max(len(track.times), 1)
    least = _LEAST_VOICING * float(np.median(voiced))
    lacking = (1 - voiced / least).clip(0, 1) if least > 0.1 else np.zeros(len(takes))
    return _NOISE_IF_VOICED + (_NOISE_IF_UNVOICED - _NOISE_IF_VOICED) * lacking
