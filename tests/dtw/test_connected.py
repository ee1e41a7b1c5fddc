import gc
import math
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

import dtw
from dtw.connected import (
    CONNECTED_PATTERNS,
    Grammar,
    OnePass,
    Stack,
    level_building,
    one_pass,
    trellis,
    two_level,
    word_path,
)
from dtw.connected.history import History

DECODERS = [one_pass, level_building, two_level]
PAIRS = {
    (None, "a"): 0.6,
    (None, "b"): 0.4,
    ("a", "b"): 0.9,
    ("a", "a"): 0.1,
    ("b", "a"): 1,
    ("b", None): 0.5,
}


def word_cost(costs, stack, template):
    """The least cost of one word, by trying every sequence of moves."""
    offset = stack.offsets[template]

    def to(i, j):
        if i == 0:
            return costs[0, offset] if j == 0 else math.inf
        return min(
            (
                to(i - move.origin[0], j - move.origin[1])
                + stack.tolls[m, offset + j]
                + sum(w * costs[i - di, offset + j - dj] for di, dj, w in move.cells)
                for m, move in enumerate(stack.pattern.moves)
                if move.origin[0] <= i and move.origin[1] <= j
            ),
            default=math.inf,
        )

    return to(len(costs) - 1, stack.lengths[template] - 1) + stack.exits[template]


def brute_force(costs, stack, silence, penalty):
    """The best total of each string of labels, by trying every way to cut the frames."""
    stretch = cache(lambda start, end, k: word_cost(costs[start:end], stack, k))
    best = {}

    def extend(frame, labels, total):
        if math.isinf(total):
            return
        if frame == len(costs):
            best[labels] = min(total, best.get(labels, math.inf))
            return
        if silence is not None:
            extend(frame + 1, labels, total + silence[frame])
        for end in range(frame + 1, len(costs) + 1):
            for k, label in enumerate(stack.labels):
                extend(end, (*labels, label), total + stretch(frame, end, k) + penalty)

    extend(0, (), 0.0)
    return best


def random_case(seed, pattern="asymmetric", frames=9):
    rng = np.random.default_rng(seed)
    tolls = 0.2 * rng.random((len(CONNECTED_PATTERNS[pattern].moves), 9))
    stack = Stack("aba", [2, 3, 4], pattern=pattern, tolls=tolls, exits=0.1 * rng.random(3))
    return rng.random((frames, 9)), stack, 0.2 + rng.random(frames) if seed % 2 else None


@pytest.mark.parametrize("pattern", CONNECTED_PATTERNS)
@pytest.mark.parametrize("seed", range(4))
def test_the_decoders_agree_with_brute_force(pattern, seed):
    costs, stack, silence = random_case(seed, pattern)
    best = min(brute_force(costs, stack, silence, 0.1).values())
    for decode in DECODERS:
        found = decode(costs, stack, silence=silence, penalty=0.1)
        assert found.total == pytest.approx(best)
        paused = set(range(len(costs)))
        for word in found.words:
            assert word.cost == pytest.approx(word_cost(costs[word.start : word.end], stack, word.template))
            paused -= set(range(word.start, word.end))
        parts = sum(word.cost + 0.1 for word in found.words) + sum(silence[t] for t in paused)
        assert parts == pytest.approx(best)


@pytest.mark.parametrize("decode", DECODERS)
@pytest.mark.parametrize("seed", range(6))
def test_grammars_against_brute_force(decode, seed):
    costs, stack, silence = random_case(seed)
    totals = brute_force(costs, stack, silence, 0.1)

    def language(labels):
        probability = math.prod(PAIRS.get(pair, 0) for pair in pairwise([None, *labels, None]))
        return -0.3 * math.log(probability) if probability else math.inf

    bigram = Grammar.bigram(PAIRS, weight=0.3)
    for grammar, price in [
        (bigram, language),
        (bigram.of_length(3), lambda labels: language(labels) if len(labels) == 3 else math.inf),
        (Grammar.transcript("bba"), lambda labels: 0 if labels == tuple("bba") else math.inf),
    ]:
        total, labels = min((total + price(labels), labels) for labels, total in totals.items())
        found = decode(costs, stack, silence=silence, penalty=0.1, grammar=grammar)
        assert (found.total, tuple(found.labels)) == (pytest.approx(total), labels)


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("count", range(7))
def test_level_building_with_a_known_count(seed, count):
    costs, stack, silence = random_case(seed)
    totals = [t for labels, t in brute_force(costs, stack, silence, 0).items() if len(labels) == count]
    found = level_building(costs, stack, silence=silence, count=count)
    assert found.total == pytest.approx(min(totals, default=math.inf))
    assert len(found.words) == (count if totals else 0)


def test_level_regions_follow_the_slopes():
    found = level_building(np.ones((40, 9)), Stack("a", [9], pattern="asymmetricP1"), count=3)
    assert [level.ends for level in found.levels] == [range(5, 18), range(10, 35), range(15, 41)]
    assert [level.starts for level in found.levels] == [range(1), range(5, 18), range(10, 35)]


@pytest.mark.parametrize("pattern", [name for name in CONNECTED_PATTERNS if name in dtw.PATTERNS])
def test_one_word_costs_what_align_says(pattern):
    costs = np.random.default_rng(1).random((12, 10))
    stack = Stack("a", [10], pattern=pattern)
    expected = dtw.align(costs, pattern=pattern)
    assert one_pass(costs, stack, grammar=Grammar.transcript("a")).total == pytest.approx(expected.total)
    np.testing.assert_array_equal(word_path(costs, stack, 0), expected.path)


def test_the_third_pass_rescores_the_best_distinct_strings():
    costs, stack, _ = random_case(2)
    stack = Stack("abc", stack.lengths, pattern="asymmetric")
    found = two_level(costs, stack, third_pass=4)
    totals = brute_force(costs, stack, None, 0)
    assert found.candidates[0].total == pytest.approx(min(totals.values()))
    assert len({tuple(word.label for word in c.words) for c in found.candidates}) == 4
    for candidate in found.candidates:
        whole = np.hstack([costs[:, stack.span(word.template)] for word in candidate.words])
        assert candidate.rescored == pytest.approx(dtw.align(whole, pattern="symmetric2").distance)
    assert found.words == min(found.candidates, key=lambda c: c.rescored).words


def test_counts_are_those_of_table_v():
    costs, stack, _ = random_case(0, frames=60)
    cells = 60 * 9
    single, levels = one_pass(costs, stack).counts, level_building(costs, stack, count=8).counts
    double = two_level(costs, stack, longest=8).counts
    assert single.distances == levels.distances == double.distances == single.steps == cells
    assert 0.8 * 8 * cells < levels.steps <= 8 * cells
    assert double.steps == pytest.approx(8 * cells, rel=0.1)


@pytest.mark.parametrize("decode", DECODERS)
def test_no_path_and_no_frames_are_results(decode):
    stack = Stack("a", [20])
    assert not decode(np.ones((2, 20)), stack).found
    assert decode(np.ones((2, 20)), stack, silence=1.5).total == 3
    assert decode(np.ones((2, 20)), stack, silence=1.5, grammar=Grammar.transcript([])).total == 3
    assert decode(np.ones((0, 20)), stack).words == ()
    assert len(word_path(np.ones((2, 20)), stack, 0)) == 0


def test_bad_input():
    with pytest.raises(ValueError, match="test length"):
        Stack("a", [3], pattern="symmetric2")
    with pytest.raises(ValueError, match="finite"):
        one_pass([[np.nan]], Stack("a", [1]))
    with pytest.raises(ValueError, match="shape"):
        one_pass(np.ones((4, 2)), Stack("a", [3]))
    with pytest.raises(ValueError, match="no template for 'b'"):
        one_pass(np.ones((4, 3)), Stack("a", [3]), grammar=Grammar.transcript("b"))


def test_the_trellis_ends_in_the_total():
    costs, stack, _ = random_case(0)
    assert trellis(costs, stack)[-1, [1, 4, 8]].min() == pytest.approx(one_pass(costs, stack).total)


@pytest.mark.parametrize("grammar", [None, Grammar.bigram(PAIRS)])
@pytest.mark.parametrize("pattern", ["asymmetric", "asymmetricP1"])
@pytest.mark.parametrize("block", [1, 7, 300])
def test_early_decision_gives_the_deferred_words(grammar, pattern, block):
    """Under a grammar, the path that has been silent from the start never dies without a beam."""
    costs, stack, silence = random_case(1, pattern, frames=700)
    decoder = OnePass(stack, penalty=0.1, grammar=grammar)
    words = []
    for start in range(0, 700, block):
        decoder.feed(costs[start : start + block], silence[start : start + block])
        words += decoder.decide(beam=5 if grammar else math.inf)
    rest = decoder.finish().words
    assert len(words) > 10 * len(rest)
    deferred = level_building(costs, stack, silence=silence, penalty=0.1, grammar=grammar)
    assert [word[:4] for word in (*words, *rest)] == [word[:4] for word in deferred.words]


def test_a_delay_forces_decisions_and_bounds_memory():
    """Two words that fit alike, and that the grammar keeps apart for ever."""
    grammar = Grammar.bigram({("a", "a"): 1, ("b", "b"): 1})
    costs = np.tile(1 - np.eye(4), (5, 2))
    patient, hasty = (OnePass(Stack("ab", [4, 4]), grammar=grammar) for _ in range(2))
    for _ in range(5):
        patient.feed(costs)
        assert patient.decide() == ()
    del patient
    words = []
    for block in range(1, 200):
        hasty.feed(costs)
        words += hasty.decide(delay=8)
        assert words[-1].end >= 20 * block - 8
    assert len({word.label for word in words}) == 1
    assert sum(isinstance(item, History) for item in gc.get_objects()) < 20


def test_finishing_in_the_middle_of_a_sentence():
    decoder = OnePass(Stack("ab", [2, 2]), grammar=Grammar.transcript("aba"))
    for start in (0, 2):
        decoder.feed([[0, 1, 1, 1], [1, 0, 1, 1]])
        found = decoder.finish(partial=True)
        assert not found.found
        assert [(word.label, word.start) for word in found.words] == [("a", start)]


def test_pruning_a_long_transcript_saves_steps_and_keeps_the_path():
    costs = np.tile(1 - np.eye(8), (50, 1))
    stack, grammar = Stack("ab", [4, 4]), Grammar.transcript("ab" * 50)
    decoder = OnePass(stack, grammar=grammar)
    for block in np.split(costs, 40):
        decoder.feed(block)
        decoder.prune(2)
    pruned, full = decoder.finish(), one_pass(costs, stack, grammar=grammar)
    assert (pruned.words, pruned.total) == (full.words, 0)
    assert pruned.counts.steps < full.counts.steps / 5
