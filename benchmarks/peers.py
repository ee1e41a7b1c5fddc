"""The other libraries' environment, which is apart because dtw-python's import name is also ours."""

import json
import os
import subprocess
import sys
import venv
from pathlib import Path
from typing import Any

_PACKAGES = ("dtaidistance", "dtw-python", "librosa")
_ROOT = Path(__file__).resolve().parents[1]
_FOLDER = _ROOT / ".venv-peers"
_ONE_THREAD = {f"{pool}_NUM_THREADS": "1" for pool in ("OMP", "OPENBLAS", "MKL", "NUMBA")}


def peers_python() -> Path:
    """The interpreter of .venv-peers, which the first call installs."""
    python = _FOLDER / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    check = [str(python), "-I", "-c", "import dtaidistance, dtw, librosa"]
    if not python.exists() or subprocess.run(check, capture_output=True).returncode:
        print(f"Installing {', '.join(_PACKAGES)} in {_FOLDER.name}", file=sys.stderr)
        venv.create(_FOLDER, with_pip=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", *_PACKAGES], check=True)
    return python


def run_on_one_thread(*command: str | Path) -> Any:
    """The JSON that the command prints on its last line."""
    output = subprocess.check_output(command, cwd=_ROOT, env=os.environ | _ONE_THREAD)
    return json.loads(output.splitlines()[-1])
