from itertools import product

import numpy as np
import pytest
from scipy.stats import norm

from dtw.connected import one_pass
from dtw.hmm import bigram_sentence, train_word_hmms, viterbi


@pytest.mark.parametrize("on_transitions", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_viterbi_agrees_with_enumeration(seed, on_transitions):
    rng = np.random.default_rng(seed)
    start, final, moves = rng.random(3), rng.random(3), rng.random((3, 3))
    moves[2, 0] = 0
    outputs = rng.random((5, 3, 3) if on_transitions else (5, 3))

    def probability(path):
        path = np.array(path)
        seen = outputs[range(5), path[:-1], path[1:]] if on_transitions else outputs[range(5), path]
        return start[path[0]] * moves[path[:-1], path[1:]].prod() * seen.prod() * final[path[-1]]

    best = max(product(range(3), repeat=5 + on_transitions), key=probability)
    with np.errstate(divide="ignore"):
        found = viterbi(np.log(start), np.log(moves), np.log(outputs), final=np.log(final))
    assert tuple(found.states) == best
    assert found.score == pytest.approx(np.log(probability(best)))


def test_viterbi_without_a_possible_sequence():
    found = viterbi([0, -np.inf], [[0, -np.inf], [0, 0]], np.zeros((3, 2)), final=[-np.inf, 0])
    assert (len(found.states), found.score) == (0, -np.inf)


def test_the_example_of_silverman_and_morgan():
    words = ["cat", "fat", "sat", "that"]
    table_1 = [
        [0.229, 0.242, 0.300, 0.226],
        [0.257, 0.253, 0.200, 0.290],
        [0.243, 0.227, 0.267, 0.290],
        [0.271, 0.273, 0.233, 0.194],
    ]
    table_2 = np.array(
        [
            [0.10, 0.05, 0.50, 0.10, 0.45],
            [0.40, 0.10, 0.20, 0.30, 0.45],
            [0.10, 0.50, 0.10, 0.30, 0.05],
            [0.40, 0.35, 0.20, 0.30, 0.05],
        ]
    )
    found = bigram_sentence(np.transpose(table_1), table_2[:, 1:].T, table_2[:, 0])
    assert " ".join(words[k] for k in found.states) == "that fat cat sat"
    assert found.score == pytest.approx(0.51725)


@pytest.fixture
def speaker():
    rng = np.random.default_rng(0)
    sounds = dict(zip("abc", 2 * rng.normal(size=(3, 4, 5)), strict=True))

    def say(word):
        frames = np.repeat(sounds[word], rng.integers(3, 9, 4), axis=0)
        return frames + 0.5 * rng.normal(size=frames.shape)

    return say


@pytest.mark.parametrize("codebook", [None, 16])
def test_trained_models_recognise_isolated_and_connected_words(speaker, codebook):
    models = train_word_hmms({word: [speaker(word) for _ in range(4)] for word in "abc"}, codebook=codebook)
    assert [models.distances(speaker(word)).argmin() for word in "abc"] == [0, 1, 2]
    string = np.concatenate([speaker(word) for word in "cabbac"])
    assert one_pass(models.costs(string), models.stack).labels == list("cabbac")
    assert np.isinf(models.distances(speaker("a")[:2])).all()


def test_word_models_are_ordinary_hmms(speaker):
    models = train_word_hmms({word: [speaker(word) for _ in range(3)] for word in "ab"}, frames_per_state=4)
    test, rows = speaker("b"), models.stack.span(1)
    means, spreads = models.outputs.means, np.sqrt(models.outputs.variances)
    densities = norm.logpdf(test[:, None], means, spreads).sum(axis=2)
    peak = norm.logpdf(means, means, spreads).sum(axis=1).max()
    np.testing.assert_allclose(models.costs(test), peak - densities)

    moves, n = models.transitions[rows], models.stack.lengths[1]
    matrix = sum(np.diag(moves[: n - jump, jump], jump) for jump in range(3))
    final = np.eye(n)[-1] * moves[-1, 1]
    np.testing.assert_allclose(matrix.sum(axis=1) + final, 1)
    with np.errstate(divide="ignore"):
        found = viterbi(np.log(np.eye(n)[0]), np.log(matrix), densities[:, rows] - peak, final=np.log(final))
    assert models.distances(test)[1] == pytest.approx(-found.score / len(test))


def test_realignment_finds_the_sounds():
    takes = [
        np.repeat([[0.0], [5.0], [10.0]], lengths, axis=0) for lengths in ([8, 2, 2], [2, 4, 6], [5, 5, 2])
    ]
    even, trained = (train_word_hmms({"a": takes}, frames_per_state=4, rounds=n) for n in (0, 8))
    assert np.abs(even.outputs.means.ravel() - [0, 5, 10]).max() > 1
    np.testing.assert_allclose(trained.outputs.means.ravel(), [0, 5, 10], atol=1e-9)


@pytest.mark.parametrize("codebook", [None, 8])
def test_one_constant_take_is_enough(codebook):
    models = train_word_hmms({"a": [np.zeros((1, 2))], "b": [np.zeros((5, 2))]}, codebook=codebook)
    assert np.isfinite(models.distances(np.ones((6, 2)))).all()


@pytest.mark.parametrize("takes", [{}, {"a": []}, {"a": [np.zeros((0, 2))]}, {"a": [[[1.0]], [[1.0, 2.0]]]}])
def test_bad_takes(takes):
    with pytest.raises(ValueError, match="frame"):
        train_word_hmms(takes)
