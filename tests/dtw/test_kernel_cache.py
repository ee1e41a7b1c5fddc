"""The disk cache, tried on a copy of the package with one tiny kernel added."""

import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest

import dtw

PROBE = """
from dtw.kernels import kernel
from dtw.probe_constant import ANSWER

@kernel
def answer():
    return ANSWER
"""


@pytest.fixture
def package(tmp_path):
    copy = tmp_path / "dtw"
    shutil.copytree(Path(dtw.__file__).parent, copy, ignore=shutil.ignore_patterns("__pycache__"))
    (copy / "probe.py").write_text(PROBE)
    (copy / "probe_constant.py").write_text("ANSWER = 1")
    return copy


def run(package, **variables):
    """The kernel's answer in a new process, and whether it came from the cache."""
    code = "from dtw.probe import answer; print(answer(), len(answer.stats.cache_hits))"
    environment = {**os.environ, "NUMBA_CACHE_DIR": "", **variables}
    output = subprocess.check_output([sys.executable, "-B", "-c", code], cwd=package.parent, env=environment)
    return tuple(map(int, output.split()))


def test_a_kernel_is_kept_until_any_file_of_the_package_changes_or_its_cache_is_damaged(package):
    assert run(package) == (1, False)
    (package / "probe_constant.py").write_text("ANSWER = 2")
    assert run(package) == (2, False)
    (index,) = package.glob("__pycache__/*.nbi")
    index.write_bytes(b"")
    assert run(package) == (2, False)
    version = pickle.dumps(numba.__version__)
    index.write_bytes(version + b"cdtw.a_module_that_has_moved\nPacked\n.")
    assert run(package) == (2, False)
    assert run(package) == (2, True)


@pytest.mark.skipif(sys.platform == "win32", reason="the user's cache folder cannot be redirected")
def test_a_kernel_runs_where_no_folder_can_be_written(package):
    # A file in the folder's place stops even the administrator.
    blocked = package / "__pycache__"
    blocked.touch()
    assert run(package, HOME=str(blocked), XDG_CACHE_HOME=str(blocked)) == (1, False)
