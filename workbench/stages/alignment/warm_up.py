"""Compiling ahead of need."""

import subprocess
from contextlib import suppress

import numpy as np

import dtw
from dtw.uncompiled import kernels_only
from workbench.progress import Progress
from workbench.workers import start_python

_POLL = 0.05  # seconds


def warm_up() -> None:
    """Compile, or load from disk, what ranking and the grid need under any pattern, region and distance."""
    word = np.eye(2)
    with kernels_only():
        dtw.align(dtw.local_costs(word, word)).through((0, 0))
        dtw.TemplateBank([word]).distances(word)


def compile_elsewhere(progress: Progress) -> None:
    """Leave the kernels on disk. In this process, compiling would hold the interpreter's lock for long."""
    code = f"from {__name__} import warm_up; warm_up()"
    # If that fails, `warm_up` compiles them here after all.
    with suppress(OSError), start_python(code, background=True) as process:
        try:
            while process.poll() is None:
                progress(0, 1)
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_POLL)
        finally:
            process.kill()
