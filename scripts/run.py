"""Install WordWarp into .venv if need be, then open it or run its tests. Needs nothing but Python 3.11+.

python3 scripts/run.py [ARGUMENTS]        as `wordwarp ARGUMENTS`
python3 scripts/run.py test [ARGUMENTS]   as `pytest ARGUMENTS`
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)

_QT_CHECK = """
from gui.system import require_qt
try:
    require_qt(display=False)
except Exception as error:
    raise SystemExit(str(error))
"""


def install(extras: str) -> None:
    """Skipped when the same pyproject.toml has been installed with these extras before."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = ENVIRONMENT / "wordwarp-installed"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() in (digest + extras, digest + "[dev]"):
        return
    print(f"Installing WordWarp into {ENVIRONMENT}; this takes a minute, once.", file=sys.stderr)
    try:
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError, SystemExit):
        sys.exit("Python cannot make an environment here. On Debian or Ubuntu: sudo apt install python3-venv")
    command = [str(PYTHON), "-m", "pip", "install", "--quiet", "--editable", f".{extras}"]
    if subprocess.call(command, cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed; pip says why above.")
    stamp.write_text(digest + extras)


def test(arguments: list[str]) -> int:
    install("[dev]")
    if subprocess.call([str(PYTHON), "-c", _QT_CHECK], cwd=ROOT):
        print("Without it the window's tests cannot run, and are left out.", file=sys.stderr)
        arguments = ["-p", "no:pytest-qt", "--ignore=tests/gui", *arguments]
    workers = str(min(os.cpu_count() or 1, 4))
    return subprocess.call([str(PYTHON), "-m", "pytest", "-q", "-n", workers, *arguments], cwd=ROOT)


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("WordWarp needs Python 3.11 or newer.")
    if arguments[:1] == ["test"]:
        return test(arguments[1:])
    install("")
    return subprocess.call([str(PYTHON), str(ROOT / "main.py"), *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
