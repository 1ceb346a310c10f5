"""How our numerical loops are compiled and run."""

import math
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from threading import Event, Thread
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.extending import overload

from rfzones.compiling import announce

Function = TypeVar("Function", bound=Callable[..., Any])
Item = TypeVar("Item")
Found = TypeVar("Found")

# Fused multiply-add is the only liberty taken: NaN and infinity keep their meaning.
_ARITHMETIC = {"error_model": "numpy", "fastmath": {"contract"}, "no_cfunc_wrapper": True}
_KERNEL = {"nogil": True, **_ARITHMETIC}
# A piece needs no way in from Python and owns no array, and so compiles sooner.
_PIECE = {"no_cpython_wrapper": True, "_nrt": False, **_ARITHMETIC}
_CHUNK = 16_384  # points; a chunk's arrays stay in the L2 cache
_LEAST_SHARED = 4_096
THREADS = ContextVar("threads", default=int(numba.config.NUMBA_NUM_THREADS))
# Called before each piece of long work. It may raise, to stop work that is no longer wanted.
CHECKPOINT: ContextVar[Callable[[], None]] = ContextVar("checkpoint", default=lambda: None)


class _Cache(FunctionCache):  # type: ignore[misc]
    """numba's own, but for its habit of importing the whole compiler before it reads a file.

    That takes longer than all else that numba does in a run. It still happens on a miss.
    """

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


class _Announcer(event.Listener):  # type: ignore[misc]
    def on_start(self, news: Any) -> None:
        if news.data["dispatcher"] in _kernels:
            announce()

    def on_end(self, news: Any) -> None:
        pass


_kernels: set[Any] = set()
event.register("numba:compile", _Announcer())


def kernel(function: Function) -> Function:
    """Compile a loop that runs outside the GIL, cached on disk if anywhere is writable."""
    compiled = numba.njit(**_KERNEL)(function)
    with suppress(RuntimeError):
        compiled._cache = _Cache(function)
    _kernels.add(compiled)
    return cast(Function, compiled)


def called(function: Function) -> Function:
    """A piece of a kernel. Keep it in the kernel's file, or the cache misses its edits."""
    return cast(Function, numba.njit(**_PIECE)(function))


def inlined(function: Function) -> Function:
    """The same, but it becomes part of the loop around it."""
    return cast(Function, numba.njit(forceinline=True, **_PIECE)(function))


def by_precision(single: Function, double: Function) -> Function:
    """A piece of a kernel that has a form for each precision of its one argument."""
    register = overload(double, {"forceinline": True, **_PIECE}, strict=False)
    register(lambda value: single if value == numba.float32 else double)
    return double


def in_chunks(work: Callable[[slice], None], count: int, *, under_lock: bool = False) -> None:
    """Run ``work`` over ``count`` points in parts, on each core or on NUMBA_NUM_THREADS.

    Plain threads, unlike numba's own pools, may be entered from several threads and survive a
    fork. Work ``under_lock`` gets threads of its own, as the shared ones may wait for that lock.
    """
    threads, work = THREADS.get(), _stoppable(work)
    if threads == 1 or count < _LEAST_SHARED:
        for start in range(0, count, _CHUNK):
            work(slice(start, start + _CHUNK))
        return
    size = math.ceil(count / (threads * math.ceil(count / (threads * _CHUNK))))
    parts = [slice(start, start + size) for start in range(0, count, size)]
    pool = (_pool.__wrapped__ if under_lock else _pool)(os.getpid(), threads)
    list(pool.map(work, parts))


def for_each(work: Callable[[Item], Found], items: Sequence[Item]) -> list[Found]:
    """The results of long pieces of work that free the GIL, found on the same threads."""
    threads, work = THREADS.get(), _stoppable(work)
    if threads == 1 or len(items) == 1:
        return [work(item) for item in items]
    return list(_pool(os.getpid(), threads).map(work, items))


@contextmanager
def meanwhile(work: Callable[[], object]) -> Iterator[None]:
    """Do work that only fills caches on a spare core, until the block ends.

    Its errors are dropped, since whoever needs those caches will meet them again.
    """
    unwanted = Event()

    def checkpoint() -> None:
        if unwanted.is_set():
            raise CancelledError

    def run() -> None:
        CHECKPOINT.set(checkpoint)
        with suppress(Exception):
            work()

    Thread(target=run).start()  # A daemon could crash the exit, if it were inside the compiler.
    try:
        yield
    finally:
        unwanted.set()


def _stoppable(work: Callable[[Item], Found]) -> Callable[[Item], Found]:
    """The work, behind the caller's checkpoint on whichever thread it runs."""
    checkpoint = CHECKPOINT.get()

    def checked(item: Item) -> Found:
        checkpoint()
        token = CHECKPOINT.set(checkpoint)
        try:
            return work(item)
        finally:
            CHECKPOINT.reset(token)

    return checked


@cache
def _pool(process: int, threads: int) -> ThreadPoolExecutor:
    """Work in the pool runs on its own thread alone, or it would wait for itself."""
    return ThreadPoolExecutor(threads, f"rfzones-{process}", lambda: THREADS.set(1))
