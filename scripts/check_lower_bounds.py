"""Run the tests with the oldest release of each dependency that pyproject.toml allows.

python scripts/check_lower_bounds.py [ARGUMENTS]    with Python 3.11; the arguments are pytest's

The environment is kept in .venv-lower-bounds.
"""

import os
import subprocess
import sys
import tomllib
from collections.abc import Iterable, Iterator
from pathlib import Path

from packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv-lower-bounds"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
_TEST_TOOLS = ("pytest", "pytest-qt", "pytest-timeout", "pytest-xdist", "praat-parselmouth")


def lowest(requirements: Iterable[str]) -> Iterator[str]:
    """Each requirement that has a lower bound, pinned to it."""
    for requirement in map(Requirement, requirements):
        marker = f"; {requirement.marker}" if requirement.marker else ""
        for bound in requirement.specifier:
            if bound.operator == ">=":
                yield f"{requirement.name}=={bound.version}{marker}"


def main(arguments: list[str]) -> int:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    oldest = project["requires-python"].removeprefix(">=")
    if oldest != f"{sys.version_info.major}.{sys.version_info.minor}":
        sys.exit(f"Run this with Python {oldest}: the oldest releases have no wheels for newer ones.")
    subprocess.check_call([sys.executable, "-m", "venv", str(ENVIRONMENT)])
    install = [str(PYTHON), "-m", "pip", "install", "--quiet", "--no-compile", "--only-binary=:all:"]
    status = subprocess.call([*install, *lowest(project["dependencies"]), *_TEST_TOOLS])
    return status or subprocess.call([str(PYTHON), "-m", "pytest", "-q", *arguments], cwd=ROOT)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
