import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import dtw
import resources
from dtw.uncompiled import kernels_only, standing_in, stands_in
from tests.dtw.brute_force import EVERY_PATTERN, random_ends, random_region


@pytest.mark.parametrize("pattern", EVERY_PATTERN, ids=lambda pattern: pattern.name)
def test_numpy_gives_what_the_kernels_give(pattern):
    rng = np.random.default_rng(list(pattern.name.encode()))
    for metric in dtw.METRICS:
        test, *templates = (rng.normal(size=(rng.integers(1, 9), 3)) for _ in range(36))
        own, *theirs = (rng.integers(1, 3, len(word)) for word in (test, *templates))
        options = {"region": random_region(rng), "ends": random_ends(rng)}
        # Whole numbers make ties, which both must break the same way.
        cost = np.where(rng.random((9, 7)) < 0.05, np.inf, rng.integers(0, 3, (9, 7)))
        with standing_in():
            bank = dtw.TemplateBank(templates, pattern, metric=metric, repeats=theirs, **options)
            distances, ours = bank.distances(test, repeats=own), dtw.align(cost, pattern, **options)
        np.testing.assert_allclose(distances, bank.distances(test, repeats=own), rtol=1e-5, atol=1e-6)
        compiled = dtw.align(cost, pattern, **options)
        np.testing.assert_allclose(ours.accumulated, compiled.accumulated)
        if all(float(4 * weight).is_integer() for move in pattern.moves for *_, weight in move.cells):
            assert ours.path.tolist() == compiled.path.tolist()
            assert (ours.legal == compiled.legal).all()


def test_it_stands_in_for_so_many_cells_and_never_for_a_thread_that_insists():
    assert not stands_in()
    with standing_in(100):
        with kernels_only():
            assert not stands_in()
        assert not stands_in(1000, 1000)
        assert [stands_in(5, 6, 2) for _ in range(3)] == [True, True, False]


def test_recognising_a_few_words_never_imports_numba(tmp_path):
    for take in resources.DEMO.glob("s*_synthetic_[12].flac"):
        shutil.copy(take, tmp_path)
    code = "import sys, main; main.main(); print('numba' in sys.modules)"
    root, spoken = Path(dtw.__file__).parents[1], "resources/demo/seven_synthetic_0.flac"
    command = [sys.executable, "-c", code, "recognize", spoken, "--templates", tmp_path]
    answer, imported = subprocess.check_output(command, cwd=root, text=True).splitlines()
    assert (answer.split("\t")[3], imported) == ("seven", "False")
