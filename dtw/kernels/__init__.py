"""The compiled loops. They check nothing, and importing any of them imports numba."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from dtw.kernels.cache import KernelCache
from dtw.uncompiled import compiling

F = TypeVar("F", bound=Callable[..., Any])

# Python never calls these and they allocate nothing, which spares the wrappers and the reference counts.
_INTERNAL: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}


class _CompileWatcher(event.Listener):
    """numba reports only what it does not find on disk, and compiles one kernel at a time."""

    _depth = 0

    def on_start(self, _: object) -> None:
        self._depth += 1
        compiling.set()

    def on_end(self, _: object) -> None:
        self._depth -= 1
        if not self._depth:
            compiling.clear()


event.register("numba:compile", _CompileWatcher())


def kernel(function: F) -> F:
    """Compile on first use, keep the result on disk, and run without the GIL."""
    compiled: Any = numba.njit(nogil=True, error_model="numpy")(function)
    # numba raises if it can write to no folder at all; the kernel is then compiled in each run.
    with suppress(RuntimeError):
        compiled._cache = KernelCache(function)
    return cast(F, compiled)


def subroutine(function: F) -> F:
    """Compile for the kernels that call it."""
    return cast(F, numba.njit(error_model="numpy", **_INTERNAL)(function))


def helper(function: F) -> F:
    """A subroutine that is always inlined, so that its vectors stay in registers."""
    return cast(F, numba.njit(error_model="numpy", forceinline=True, **_INTERNAL)(function))
