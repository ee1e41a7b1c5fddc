import doctest
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import dtw


def test_browns_pattern_prints_his_equation():
    assert dtw.PATTERNS["typeIds"].recurrence().splitlines()[1:4] == [
        "    D(i-1, j-1) + 2 d(i, j)",
        "    D(i-2, j-1) + 1.5 d(i-1, j) + 1.5 d(i, j)",
        "    D(i-1, j-2) + 1.5 d(i, j-1) + 1.5 d(i, j)",
    ]


@pytest.mark.parametrize(
    ("name", "weights"),
    [
        ("symmetricP1", [2, 1, 2, 2, 1]),
        ("asymmetricP1", [1, 1, 1, 0.5, 0.5]),
        ("verticalP1", [0.5, 0.5, 1, 1, 1]),
    ],
)
def test_weights_are_those_of_silverman_and_morgans_table_iv(name, weights):
    moves = {move.origin: move for move in dtw.PATTERNS[name].moves}
    assert [cell[2] for origin in [(2, 1), (1, 1), (1, 2)] for cell in moves[origin].cells] == weights


def test_a_move_gives_its_diagram():
    move = dtw.PATTERNS["symmetricP1"].moves[2]
    assert move.points == ((-1, -2), (0, -1), (0, 0))
    assert move.steps == ((1, 1, 2), (0, 1, 1))
    assert dtw.PATTERNS["typeIVc"].reach == (3, 3)


def test_every_pattern_survives_the_text_notation():
    for pattern in dtw.PATTERNS.values():
        assert (
            dtw.parse_pattern(dtw.format_pattern(pattern), name=pattern.name, label=pattern.label) == pattern
        )


def test_a_normalised_pattern_gives_a_constant_cost_back():
    names = [name for name in dtw.PATTERNS if re.fullmatch(r"type.*[cd]s?|.*P\d+|symmetric2|itakura", name)]
    assert len(names) > 20
    for name in names:
        assert dtw.align(np.full((9, 11), 3.0), name).distance == pytest.approx(3), name


def test_itakura_never_holds_a_frame_twice_running():
    cost = np.ones((9, 6))
    cost[:, 2] = 0
    held = np.diff(dtw.align(cost, "itakura").path[:, 1]) == 0
    assert held.any() and not (held[1:] & held[:-1]).any()


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "1 to 32 moves"),
        ("(1,1); (1,-1)", r"cannot read '\(1,-1\)'"),
        ("(1,1)*", r"cannot read '\*'"),
        ("(1,1)*1/0", "cannot read"),
        ("(0,0)", "goes forward"),
        ("(1,99)", "at most 16"),
        ("(1,1)*1e9", "weight is at most"),
        ("within 2", "cannot read"),
        ("(1,1) within 0.5", "at least 1"),
        ("(1,1) / K", "divide by one of"),
    ],
)
def test_a_bad_table_says_what_is_wrong(text, complaint):
    with pytest.raises(ValueError, match=complaint):
        dtw.parse_pattern(text)


def test_a_misspelt_name_gets_a_suggestion():
    with pytest.raises(ValueError, match="did you mean typeIds"):
        dtw.align([[1]], "typeIdss")


def test_the_manuals_examples_run():
    manual = Path(__file__).parents[2] / "docs" / "dtw.md"
    text = manual.read_text(encoding="utf-8").replace("```", "")
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, manual.name, None, 0))
    assert outcome.attempted > 20 and not outcome.failed


def test_importing_the_package_leaves_numba_and_scipy_alone():
    check = "import sys, dtw; sys.exit('numba' in sys.modules or 'scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0
