"""The endpoint stage: its options, the fit, and its accuracy on real speech."""

import csv
from dataclasses import fields, replace

import numpy as np
import pytest
import soundfile

from dsp.endpoints import Settings, score_edges
from workbench.annotation.detector_tuning import fit, score
from workbench.progress import Cancelled
from workbench.recipe.endpoints import PRESET_VALUES, EndpointOptions
from workbench.recipe.recipe import Recipe
from workbench.stages.endpoints import LiveDetector, contour_key, detect, measure

DEFAULT = EndpointOptions()
METHODS = ["default", "rabiner-sambur", "lamel"]
STARTS = np.arange(0.5, 8, 0.9)


def word_list():
    """Synthetic words of 0.4 s that fade by 25 dB."""
    samples = np.random.default_rng(0).normal(0, 3e-4, 72000)
    for start in STARTS:
        first = round(start * 8000)
        samples[first : first + 3200] += (np.arange(3200) / 64 % 1 - 0.5) * np.geomspace(1, 0.056, 3200)
    return samples.astype(np.float32)


def recordings(shared, corpus):
    paths = sorted(
        path for path in (shared / "corpora" / corpus).iterdir() if path.suffix in (".wav", ".flac")
    )
    assert paths
    return paths


def read(path):
    return soundfile.read(path, dtype="float32")


def contours_of(path, options=DEFAULT):
    samples, rate = read(path)
    return measure([samples], rate, options)


def test_defaults_are_the_librarys():
    assert all(getattr(DEFAULT, member.name) == member.default for member in fields(Settings))


@pytest.mark.parametrize("preset", PRESET_VALUES)
def test_presets_find_words(preset):
    options = Recipe.from_dict({"endpoints": PRESET_VALUES[preset]}).endpoints
    assert len(detect(measure([word_list()], 8000, options), options, single=False).words) == len(STARTS)


@pytest.mark.parametrize("method", METHODS)
def test_contour_key_changes_with_the_contours(method):
    options, samples = EndpointOptions(method=method), word_list()[:8000] + np.float32(0.1)
    for name, value in [("low_shift", 3.0), ("depth", 20.0), ("remove_dc", False), ("median", 3)]:
        other = replace(options, **{name: value})
        same = np.array_equal(
            measure([samples], 8000, options).energy, measure([samples], 8000, other).energy
        )
        assert same == (contour_key(options) == contour_key(other)), name


@pytest.mark.parametrize("method", METHODS)
def test_fit_learns_from_some_words_and_keeps_the_rest(method):
    options = EndpointOptions(method=method)
    contours = measure([word_list()], 8000, options)
    wanted = [(start - 0.09, start + 0.28) for start in STARTS]
    fitted = fit([(contours, False, wanted[::3])], options)
    assert score([(contours, False, wanted)], options).within() == 0
    assert score([(contours, False, wanted)], fitted).within(0.02) == 1
    assert contour_key(fitted) == contour_key(options)


def test_fit_leaves_alone_what_agrees_and_can_be_cancelled():
    contours = measure([word_list()], 8000, DEFAULT)
    examples = [(contours, False, detect(contours, DEFAULT, single=False).words)]
    assert fit(examples, DEFAULT) == fit([], DEFAULT) == DEFAULT

    def cancel(done, total):
        raise Cancelled

    with pytest.raises(Cancelled):
        fit(examples, DEFAULT, cancel)


def test_fit_recovers_from_finding_nothing():
    examples = [(measure([word_list()], 8000, DEFAULT), False, [(start, start + 0.4) for start in STARTS])]
    deaf = EndpointOptions(high_shift=35.0)
    assert score(examples, deaf).missed == len(STARTS)
    assert score(examples, fit(examples, deaf)).missed == 0


def test_telephone_edges(shared):
    folder = shared / "corpora" / "telephone"
    rows = list(csv.DictReader((folder / "endpoints.csv").read_text().splitlines()))
    examples = [(contours_of(folder / r["file"]), True, [(float(r["start"]), float(r["end"]))]) for r in rows]
    edges = score(examples, DEFAULT)
    assert edges.within(0.05) >= 0.88
    assert edges.missed == 0
    few = examples[::40]
    assert score(few, fit(few, DEFAULT)).within() >= score(few, DEFAULT).within()


def test_eight_words_in_every_yesno_file(shared):
    counts = {len(detect(contours_of(p), DEFAULT, single=False).words) for p in recordings(shared, "yesno")}
    assert counts == {8}


def test_live_agrees_on_yesno(shared):
    pairs = []
    for path in recordings(shared, "yesno")[::6]:
        samples, rate = read(path)
        live = LiveDetector(rate, DEFAULT)
        pairs.append(
            (live.feed(samples) + live.flush(), detect(contours_of(path), DEFAULT, single=False).words)
        )
    edges = score_edges(pairs)
    assert (edges.missed, edges.extra) == (0, 0)
    assert edges.within(0.05) > 0.9


def test_trimmed_digits_come_back_whole(shared):
    kept = []
    for path in recordings(shared, "digits")[::3]:
        contours = contours_of(path)
        ((start, end),) = detect(contours, DEFAULT, single=False).words
        kept.append((end - start) / contours.duration)
    assert np.percentile(kept, 25) > 0.95


def test_a_spliced_word_list_is_cut(shared):
    rng, parts, truth, at = np.random.default_rng(0), [], [], 0
    for path in rng.choice(recordings(shared, "digits"), 300):
        samples, rate = read(path)
        ((start, end),) = detect(contours_of(path), DEFAULT, single=True).words
        word = samples[round(start * rate) : round(end * rate)]
        pause = round(rng.uniform(0.25, 0.6) * rate)
        parts += [np.zeros(pause), (word - word.mean()) / word.std() * rng.uniform(0.03, 0.08)]
        truth.append(((at + pause) / rate, (at + pause + len(word)) / rate))
        at += pause + len(word)
    samples = np.concatenate(parts) + rng.normal(0, 0.001, at)
    edges = score([(measure([samples], rate, DEFAULT), False, truth)], DEFAULT)
    assert (edges.missed, edges.extra) == (0, 0)
