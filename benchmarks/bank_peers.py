"""The peers' side of `benchmarks.bank`, run as a script in their own environment, where `dtw` is dtw-python.

Reads a pickle of (tests, templates) from the file named, and prints JSON.
"""

import json
import pickle
import sys
import time
from collections.abc import Callable
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

# Each test is timed on a few templates at a time, to give the peers the same quiet moments that we get.
PIECE = 50
ROUNDS = 3


def dtaidistance(test: Any, templates: list[Any]) -> Any:
    block = (0, 1), (1, len(templates) + 1)
    matrix = import_module("dtaidistance.dtw_ndim").distance_matrix
    return matrix([test, *templates], block=block, compact=True, use_c=True, parallel=False)


def dtw_python(test: Any, templates: list[Any]) -> Any:
    """dtw-python weighs the first cell 1; adding it once more gives the distance that we compute."""
    align = import_module("dtw").dtw
    totals = np.array([align(test, template, distance_only=True).distance for template in templates])
    firsts = np.linalg.norm(np.array([template[0] for template in templates]) - test[0], axis=1)
    return (totals + firsts) / [len(test) + len(template) for template in templates]


def librosa(test: Any, templates: list[Any]) -> Any:
    align = import_module("librosa.sequence").dtw
    return [align(test.T, template.T, backtrack=False)[-1, -1] for template in templates]


def measure(peer: Callable[[Any, list[Any]], Any], tests: list[Any], templates: list[Any]) -> dict[str, Any]:
    pieces = [templates[start : start + PIECE] for start in range(0, len(templates), PIECE)]
    times = np.empty((ROUNDS, len(tests), len(pieces)))
    for round_number, test, piece in np.ndindex(times.shape):
        start = time.perf_counter()
        peer(tests[test], pieces[piece])
        times[round_number, test, piece] = time.perf_counter() - start
    distances = [float(distance) for distance in peer(tests[0], templates)]
    return {"seconds": times.min(axis=0).sum(axis=1).mean(), "distances": distances}


def main() -> None:
    tests, templates = pickle.loads(Path(sys.argv[1]).read_bytes())
    peers = {"dtaidistance": dtaidistance, "dtw-python": dtw_python, "librosa": librosa}
    results = {
        name: {**measure(peer, tests, templates), "version": version(name)} for name, peer in peers.items()
    }
    print(json.dumps(results))


if __name__ == "__main__":
    main()
