"""The edge network, and the edges that are placed with it."""

from dataclasses import replace

import numpy as np
import pytest
import soundfile
from scipy.ndimage import correlate1d

from dsp.endpoints import Settings, StreamDetector, adaptive, score_edges
from dsp.endpoints.learnt import network
from scripts.edge_model import descent
from scripts.edge_model.recordings import Example
from tests.dsp.syllables import RATE, recording, release, vowel
from workbench.formats.labels import read_labels

LEARNT = Settings(learnt_edges=True)


def main_word(samples, rate=RATE, settings=LEARNT):
    (word,) = adaptive.detect(adaptive.measure([samples], rate), settings, single=True).words
    return word


def read(shared, name):
    return soundfile.read(shared / "corpora" / name, dtype="float32")


def test_scores_in_chunks_equal_scipys_convolutions_of_the_whole():
    rows = np.random.default_rng(0).normal(size=(4500, network.INPUTS)).astype(np.float32)
    first, *hidden, last = (layer.astype(float) for layer in network._weights())
    state = rows @ first[:-1] + first[-1]
    for layer, dilation in zip(hidden, network.DILATIONS, strict=True):
        active, taps = np.maximum(state, 0), np.eye(2 * dilation + 1)[::dilation]
        for tap, matrix in zip(taps, np.split(layer[:-1], 3), strict=True):
            state = state + correlate1d(active, tap, axis=0, mode="constant") @ matrix
        state += layer[-1]
    assert network.edge_scores(rows) == pytest.approx(np.maximum(state, 0) @ last[:-1] + last[-1], abs=0.01)


def test_the_gradient_for_fitting_equals_finite_differences():
    rng = np.random.default_rng(1)
    weights = [layer.astype(float) for layer in descent.initial_weights(rng)]
    batch = [Example(rng.normal(size=(50, network.INPUTS)), (0.12, 0.37), (0, 0.45)) for _ in range(2)]
    loss, slopes = descent.loss_and_gradient(weights, batch)
    for layer, slope in zip(weights, slopes, strict=True):
        step = 1e-7 * rng.normal(size=layer.shape)
        layer += step
        change = descent.loss_and_gradient(weights, batch)[0] - loss
        layer -= step
        assert change == pytest.approx((slope * step).sum(), rel=0.01)


@pytest.mark.parametrize("seed", range(12))
def test_words_stay_in_order_and_as_many_as_the_thresholds_found(seed):
    rng = np.random.default_rng(seed)
    sounds = [
        (rng.uniform(-0.1, 4), (vowel if rng.random() < 0.6 else release)(rng.uniform(0.03, 0.4)) * level)
        for level in 10 ** rng.uniform(-1.5, 0, 12)
    ]
    cues = adaptive.measure([recording(4, *sounds)], RATE)
    conventions = dict(
        zip(("releases", "onsets", "tails"), rng.choice(["auto", "keep", "drop"], 3), strict=True)
    )
    settings = replace(LEARNT, longest_gap=rng.uniform(0, 0.3), low_shift=rng.uniform(-10, 10), **conventions)
    words = np.array(adaptive.detect(cues, settings).words)
    assert len(words) == len(adaptive.detect(cues, replace(settings, learnt_edges=False)).words) > 0
    assert np.all(np.diff([0, *words.ravel(), 4]) >= 0)
    assert np.all(words[:, 1] > words[:, 0])


def test_a_release_is_kept_unless_the_convention_or_the_longest_gap_forbids():
    samples = recording(1.6, (0.4, vowel(0.3)), (0.85, 0.1 * release(0.06)))
    assert main_word(samples, settings=Settings())[1] == pytest.approx(0.7, abs=0.04)
    assert main_word(samples)[1] == pytest.approx(0.91, abs=0.04)
    for other in ({"releases": "drop"}, {"longest_gap": 0.08}):
        assert main_word(samples, settings=replace(LEARNT, **other))[1] == pytest.approx(0.7, abs=0.04)


def test_a_stream_gives_the_same_edges():
    samples = recording(4, (1.2, vowel(0.3)), (1.65, 0.1 * release(0.06)), (2.6, vowel(0.4)))
    stream = StreamDetector(RATE, LEARNT)
    heard = [word for block in np.array_split(samples, 37) for word in stream.feed(block)] + stream.flush()
    whole = adaptive.detect(adaptive.measure([samples], RATE), LEARNT).words
    assert np.array(heard) == pytest.approx(np.array(whole), abs=0.021)


def test_the_edges_follow_a_raised_low_threshold():
    swell = vowel(0.8)
    swell *= 10 ** (-2.2 * np.abs(np.linspace(-1, 1, len(swell))))
    samples = recording(1.8, (0.5, swell))
    lengths = [np.diff(main_word(samples, settings=replace(LEARNT, low_shift=s)))[0] for s in (0, 12, 20)]
    assert lengths[0] > lengths[1] > lengths[2]
    assert lengths[2] == pytest.approx(0.8 * 14 / 44, abs=0.06)


def test_real_releases_and_first_fricatives_are_kept(shared):
    assert main_word(*read(shared, "mandarin/project_s2_1.flac"))[1] > 1.1
    for name, least in {"print_s2": 0.5, "speech_s2": 0.85}.items():
        words = [main_word(*read(shared, f"mandarin/{name}_{take}.flac")) for take in range(6)]
        assert np.diff(words).min() > least


def test_a_slow_word_of_a_list_is_not_split_at_its_closure(shared):
    takes = [read(shared, path)[0] for path in sorted((shared / "corpora/mandarin").glob("*_s2_2.flac"))]
    spans = np.array([main_word(take) for take in takes])
    cuts = ((spans + np.array([-0.2, 0.2])) * RATE).astype(int).clip(0)
    samples = np.concatenate([take[a:b] for take, (a, b) in zip(takes, cuts, strict=True)])
    assert len(adaptive.detect(adaptive.measure([samples], RATE), LEARNT).words) == len(takes)


def test_languages_that_nothing_was_tuned_on_gain_wherever_the_word_lies(shared):
    paths = sorted((shared / "corpora/fieldwords").glob("*.flac"))
    held_out = sorted({path.name[:3] for path in paths})[1::2]
    learnt, plain = [], []
    for k, path in enumerate([path for path in paths if path.name[:3] in held_out][::2]):
        samples, rate = soundfile.read(path, dtype="float32")
        marks = [m for m in read_labels(path.with_suffix(".TextGrid")).tiers[0].intervals if m.label]
        lead = k % 7 / 10
        cues = adaptive.measure([np.zeros(round(lead * rate)), samples], rate)
        marked = [(marks[0].start + lead, marks[-1].end + lead)]
        learnt.append((adaptive.detect(cues, LEARNT, single=True).words, marked))
        plain.append((adaptive.detect(cues, Settings(), single=True).words, marked))
    assert score_edges(learnt).within() >= max(0.87, score_edges(plain).within() + 0.015)
