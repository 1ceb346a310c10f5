"""Who is told that a formula is being compiled. It is apart, so that listening imports no numba."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_listeners: list[Callable[[], None]] = []


def announce() -> None:
    logging.getLogger("rfzones").info("Compiling a formula for this machine.")
    for listener in _listeners:
        listener()


@contextmanager
def told_of_compiling(listener: Callable[[], None]) -> Iterator[None]:
    """Call ``listener`` before each formula that is compiled in the block, on any thread."""
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)
