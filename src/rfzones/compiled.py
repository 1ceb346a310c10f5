"""How our numerical loops are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

# Fused multiply-add is the only liberty taken: NaN and infinity keep their meaning.
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}


def kernel(function: Function) -> Function:
    """Compile a loop that runs outside the GIL, cached on disk if anywhere is writable."""
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:
        return cast(Function, numba.njit(**_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A piece of a kernel. Keep it in the kernel's file, or the cache misses its edits."""
    return cast(Function, numba.njit(forceinline=True, **_OPTIONS)(function))


def default_threads() -> int:
    """One for each core, or NUMBA_NUM_THREADS."""
    return int(numba.config.NUMBA_NUM_THREADS)
