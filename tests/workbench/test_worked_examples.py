"""Silverman and Morgan's worked examples, against their tables and against brute force."""

import json
import math
from itertools import pairwise, product

import numpy as np
import pytest

import wordwarp
from workbench.cli.app import run
from workbench.recognition.connected.worked_examples import WORKED_EXAMPLES, SentenceExample, ViterbiExample


def test_the_sums_into_sat_are_those_of_table_3():
    offers = SentenceExample().solve().offers(4, 3)
    assert [(offer.transition, offer.output) for offer in offers] == [
        (q, 0.29) for q in (0.5, 0.1, 0.3, 0.05)
    ]
    # The paper's D(3, fat) is 0.228; its own tables give 0.262, by way of "that fat fat".
    printed = [0.519, 0.257 + 0.262 - 0.228, 0.445, 0.321]
    np.testing.assert_allclose([offer.total for offer in offers], printed, atol=0.003)


@pytest.mark.parametrize("name", WORKED_EXAMPLES)
def test_each_score_is_the_greatest_offer(name):
    trellis = WORKED_EXAMPLES[name].solve()
    for time, state in product(range(1, len(trellis.times)), range(len(trellis.states))):
        best = max((offer.total for offer in trellis.offers(time, state)), default=-math.inf)
        assert trellis.scores[time, state] == pytest.approx(best)


@pytest.mark.parametrize("outputs", ["FVFN", "NNVVF", "V"])
def test_viterbi_agrees_with_every_state_sequence(outputs):
    (table,) = ViterbiExample().tables
    links = dict(zip(table.columns, np.transpose(table.values), strict=True))
    np.testing.assert_allclose(np.sum(table.values[1:], axis=0), 1)

    def probability(states):
        steps = [links.get(f"{m}→{n}", np.zeros(4)) for m, n in pairwise((1, *states))]
        return math.prod(p[0] * p[1 + "FVN".index(heard)] for p, heard in zip(steps, outputs, strict=True))

    best = max(product(range(1, 6), repeat=len(outputs)), key=probability)
    solved = wordwarp.trellis("viterbi", outputs=outputs)
    assert tuple(int(state[0]) for state in solved.path[1:]) == best
    assert solved.score == pytest.approx(math.log(probability(best)))


def test_the_command(capsys):
    assert run(["trellis"], None) == 0
    assert "silence, that, fat, cat, sat\nscore: 0.51725" in capsys.readouterr().out
    assert run(["trellis", "viterbi", "--outputs", "f v", "--json"], None) == 0
    assert json.loads(capsys.readouterr().out)["scores"][0] == [0, None, None, None, None]
    assert run(["trellis", "viterbi", "--outputs", "x"], None) == 2
    assert "F (fricative)" in capsys.readouterr().err
