from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import dtw
from tests.dtw.brute_force import EVERY_PATTERN, random_ends, random_region


def walks(rng, count, shortest=1, longest=30, size=3):
    """Smooth sequences, of which some are far nearer than others, so that there is something to abandon."""
    return [rng.normal(size=(rng.integers(shortest, longest), size)).cumsum(axis=0) for _ in range(count)]


@pytest.mark.parametrize("pattern", EVERY_PATTERN, ids=lambda pattern: pattern.name)
def test_the_bank_equals_align_and_abandoning_changes_nothing(pattern):
    rng = np.random.default_rng(list(pattern.name.encode()))
    for _ in range(8):
        test, *templates = walks(rng, 41)
        own, *theirs = (rng.integers(1, 6, len(word)) for word in (test, *templates))
        metric, given = rng.choice(dtw.METRICS), ["durations", "lengths"][: rng.integers(3)]
        options = {"region": random_region(rng), "ends": random_ends(rng)}
        expected = [
            dtw.align(
                dtw.local_costs(test, template, metric=metric),
                pattern,
                **options,
                **dict.fromkeys(given, (own, lengths)),
            ).distance
            for template, lengths in zip(templates, theirs, strict=True)
        ]
        bank = dtw.TemplateBank(templates, pattern, metric=metric, **options, **dict.fromkeys(given, theirs))
        distances = bank.distances(test, **dict.fromkeys(given, own))
        np.testing.assert_allclose(distances, expected, rtol=1e-5, atol=1e-6)
        for k in (1, 3, 50):
            best, found = bank.nearest(test, k, **dict.fromkeys(given, own))
            ranking = [t for t in np.argsort(distances, kind="stable")[:k] if distances[t] < np.inf]
            assert best.tolist() == ranking and found.tolist() == distances[ranking].tolist()


@pytest.mark.parametrize("pattern", EVERY_PATTERN, ids=lambda pattern: pattern.name)
def test_repeats_give_the_distances_of_the_expanded_words(pattern):
    rng = np.random.default_rng(list(pattern.name.encode()))
    for most_in_test, most_in_templates in ((5, 5), (5, 5), (5, 5), (12, 12), (1, 4), (4, 1)):
        test, *templates = walks(rng, 41, longest=14)
        own = rng.integers(1, most_in_test + 1, len(test))
        theirs = [rng.integers(1, most_in_templates + 1, len(word)) for word in templates]
        options = {"metric": rng.choice(dtw.METRICS), "region": random_region(rng), "ends": random_ends(rng)}
        options["durations"] = [rng.integers(1, 4, each.sum()) for each in theirs]
        durations = rng.integers(1, 4, own.sum())
        expanded = [word.repeat(each, axis=0) for word, each in zip(templates, theirs, strict=True)]
        plain = dtw.TemplateBank(expanded, pattern, **options)
        bank = dtw.TemplateBank(templates, pattern, **options, repeats=theirs)
        distances = bank.distances(test, repeats=own, durations=durations)
        for other in (plain, bank):
            expected = other.distances(test.repeat(own, axis=0), durations=durations)
            np.testing.assert_allclose(distances, expected, rtol=1e-5, atol=1e-6)
        best, found = bank.nearest(test, 3, repeats=own, durations=durations)
        assert found.tolist() == distances[best].tolist() == sorted(distances[distances < np.inf])[:3]


def test_segments_are_stored_once_and_cost_one_local_distance_a_pair():
    words, twice = walks(np.random.default_rng(3), 33, 16, 17, size=20), np.full(16, 2)
    plain = dtw.TemplateBank([word.repeat(2, axis=0) for word in words[1:]])
    bank = dtw.TemplateBank(words[1:], repeats=[twice] * 32)
    assert plain.costs_computed(words[0], repeats=twice) == 32 * 32 * 32
    assert bank.costs_computed(words[0], repeats=twice) == 32 * 16 * 16
    assert 32 * 16 * 20 * 4 < bank.nbytes < 0.6 * plain.nbytes


@pytest.mark.parametrize("pattern", ["symmetric2", "typeIds", "typeIVc", "typeIIa"])
def test_a_large_bank_on_threads_keeps_its_top_k(pattern, monkeypatch):
    monkeypatch.setattr("dtw.banks.lanes._CELLS_PER_THREAD", 1)
    rng = np.random.default_rng(0)
    templates = walks(rng, 300, 20, 40) * 2
    alone, shared = (dtw.TemplateBank(templates, pattern, threads=threads) for threads in (1, 3))
    for test in [*walks(rng, 10, 20, 40), templates[5]]:
        distances = alone.distances(test)
        assert (shared.distances(test) == distances).all()
        for bank in (alone, shared):
            assert bank.nearest(test, 5)[0].tolist() == np.argsort(distances, kind="stable")[:5].tolist()


def test_one_bank_serves_many_threads():
    words = walks(np.random.default_rng(1), 60)
    bank = dtw.TemplateBank(words)
    with ThreadPoolExecutor(4) as pool:
        np.testing.assert_array_equal(list(pool.map(bank.distances, words)), list(map(bank.distances, words)))


def test_the_default_is_symmetric_euclidean_over_n_plus_m():
    assert dtw.TemplateBank([[[3, 4], [6, 8]]]).distances([[0, 0]]) == pytest.approx([(2 * 5 + 10) / 3])


@pytest.mark.parametrize("metric", ["log_dot", "acosh_dot"])
def test_dot_metrics_keep_their_digits_near_one_and_far_from_it(metric):
    products = 1 + np.logspace(-9, 9, 200)
    templates = [[[1e4 + product, -1e4]] for product in products]
    expected = dtw.local_costs([[1, 1]], np.concatenate(templates), metric=metric)[0]
    np.testing.assert_allclose(dtw.TemplateBank(templates, metric=metric).distances([[1, 1]]), expected, 1e-3)
    far = dtw.TemplateBank(templates[60:], metric=metric).distances([[1, 1]])
    np.testing.assert_allclose(far, expected[60:], rtol=1e-6)


def test_a_large_offset_costs_no_precision_and_a_word_is_at_zero_from_itself():
    words = [word + 1e7 for word in walks(np.random.default_rng(2), 5)]
    distances = dtw.TemplateBank(words).distances(words[2])
    np.testing.assert_allclose(distances, [dtw.distance(words[2], word) for word in words], rtol=1e-5)
    assert distances[2] == 0


def test_an_empty_bank_has_no_distances():
    bank = dtw.TemplateBank([])
    assert len(bank) == bank.distances(np.ones((3, 2))).size == bank.nearest(np.ones((3, 2)))[0].size == 0


def test_bad_input_names_the_template():
    good = np.ones((3, 2))
    with pytest.raises(dtw.NotFiniteError, match="template 1 holds NaN in frame 0"):
        dtw.TemplateBank([good, good * np.nan])
    with pytest.raises(dtw.EmptyInputError, match="template 2"):
        dtw.TemplateBank([good, good, good[:0]])
    with pytest.raises(ValueError, match="the test has 1 coefficients"):
        dtw.TemplateBank([good]).distances([1, 2])
    with pytest.raises(ValueError, match="single precision"):
        dtw.TemplateBank([good * 1e30])
    with pytest.raises(ValueError, match="for both"):
        dtw.TemplateBank([good], lengths=[[1, 2, 3]]).distances(good)
    with pytest.raises(ValueError, match="not both"):
        dtw.TemplateBank([good], lengths=[[1, 2, 3]], repeats=[[1, 2, 3]])
    with pytest.raises(ValueError, match="the test's repeats must be 3 positive numbers"):
        dtw.TemplateBank([good]).distances(good, repeats=[1, 0, 3])
    with pytest.raises(ValueError, match="one number for each frame"):
        dtw.TemplateBank([good], lengths=[[1, 2]])


@pytest.mark.parametrize("noise", [0, 1e-3, 0.1, 0.3, 1])
def test_like_frames_far_from_the_origin_lose_no_digits(noise):
    rng = np.random.default_rng(0)
    test = 5 * rng.normal(size=(30, 40))
    templates = [test + noise * rng.normal(size=test.shape) for _ in range(5)] + walks(rng, 20, size=40)
    distances = dtw.TemplateBank(templates).distances(test)
    np.testing.assert_allclose(
        distances, [dtw.distance(test, each) for each in templates], rtol=1e-4 if noise < 0.1 else 1e-5
    )
