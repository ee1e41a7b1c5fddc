"""Install WordWarp into .venv if need be, then open it or run its tests. Needs nothing but Python 3.11+.

python3 scripts/run.py [ARGUMENTS]        as `wordwarp ARGUMENTS`
python3 scripts/run.py test [ARGUMENTS]   as `pytest ARGUMENTS`

WORDWARP_VENV names another folder for the environment.
"""

# An older Python must get as far as saying that it is too old.
from __future__ import annotations

import hashlib
import importlib.util
import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = Path(os.environ.get("WORDWARP_VENV") or ROOT / ".venv").absolute()
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)

_QT_CHECK = """
from gui.system import require_qt
try:
    require_qt(display=False)
except Exception as error:
    raise SystemExit(str(error))
"""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def agrees(question: str) -> bool:
    """With nobody at the terminal, the answer is no."""
    if not sys.stdin.isatty():
        return False
    print(f"{question} [Y/n] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().lower().strip(" ") in ("\n", "y\n", "yes\n")


def install_system_packages(*, display: bool) -> None:
    """Install what Linux lacks. Where that is declined or fails, WordWarp does what it can without."""
    from gui.system import missing_packages, package_manager

    manager, packages = package_manager(), missing_packages(display=display)
    if sys.platform == "linux" and not importlib.util.find_spec("ensurepip"):
        packages.append(f"python3.{sys.version_info.minor}-venv")  # Debian packs it apart
    if not packages or not shutil.which(manager):
        return
    names = " ".join(packages)
    sudo = [] if os.geteuid() == 0 else ["sudo"]
    say(f"WordWarp needs these packages of the system: {names}")
    if sudo and not (shutil.which("sudo") and agrees("Install them with sudo?")):
        say(f"To install them yourself: sudo {manager} install {names}")
        return
    options = []
    if manager == "apt-get":
        subprocess.call([*sudo, manager, "update", "-qq"], stdout=sys.stderr)
        options = ["--no-install-recommends"]
    if subprocess.call([*sudo, manager, "install", "-y", "-q", *options, *packages], stdout=sys.stderr):
        say(f"They could not be installed; {manager} says why above.")


def install(extras: str) -> None:
    """Skipped when the same pyproject.toml has been installed with these extras before."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = ENVIRONMENT / "wordwarp-installed"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() in (digest + extras, digest + "[dev]"):
        return
    say(f"Installing WordWarp into {ENVIRONMENT}; this takes a minute, once.")
    is_new = not ENVIRONMENT.exists()
    works = PYTHON.exists() and stamp.exists()
    if not works and subprocess.call([sys.executable, "-m", "venv", str(ENVIRONMENT)], stdout=sys.stderr):
        sys.exit(f"Python cannot make an environment in {ENVIRONMENT}; it says why above.")
    # An older wheel beats a newer source that needs a compiler. Modules are compiled when first imported.
    options = ["--quiet", "--prefer-binary", "--no-compile", "--editable", f".{extras}"]
    if subprocess.call([str(PYTHON), "-m", "pip", "install", *options], cwd=ROOT, stdout=sys.stderr):
        if is_new:
            shutil.rmtree(ENVIRONMENT, ignore_errors=True)  # the next try may be with another Python
        sys.exit(
            f"The installation failed; pip says why above. This is Python {platform.python_version()} on "
            f"{platform.machine()}; docs/reference/installing.md lists the Pythons that each system can use."
        )
    stamp.write_text(digest + extras)


def test(arguments: list[str]) -> int:
    install_system_packages(display=False)
    install("[dev]")
    if subprocess.call([str(PYTHON), "-c", _QT_CHECK], cwd=ROOT):
        say("Without it the window's tests cannot run, and are left out.")
        arguments = ["-p", "no:pytest-qt", "--ignore=tests/gui", *arguments]
    workers = str(min(os.cpu_count() or 1, 4))
    return subprocess.call([str(PYTHON), "-m", "pytest", "-q", "-n", workers, *arguments], cwd=ROOT)


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"WordWarp needs Python 3.11 or newer, and this is {platform.python_version()}.")
    if arguments[:1] == ["test"]:
        return test(arguments[1:])
    install_system_packages(display=True)
    install("")
    return subprocess.call([str(PYTHON), str(ROOT / "main.py"), *arguments])


if __name__ == "__main__":
    sys.path.insert(0, str(ROOT))
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
