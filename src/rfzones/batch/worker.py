"""A worker of the local cluster: python -m rfzones.batch.worker ADDRESS PARENT_PID.

It is a program of its own, because Dask's worker processes import the user's main script again.
"""

import asyncio
import gc
import logging
import os
import signal
import sys
import threading
from contextlib import suppress

import psutil
from distributed import Worker
from distributed.config import get_loop_factory


async def _serve(address: str) -> None:
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    async with Worker(address, nthreads=1, memory_limit=0, **loopback) as worker:
        await worker.finished()


def _end_with(parent: int) -> None:
    """Exit when the parent does, because a run that is killed cannot stop its workers."""
    with suppress(psutil.Error):
        psutil.Process(parent).wait()
    os._exit(0)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(100_000)  # as in the command line, but this runs for longer
    logging.disable(logging.CRITICAL)
    threading.Thread(target=_end_with, args=[int(sys.argv[2])], daemon=True).start()
    # On Windows, Dask needs the selector loop, which is not Python's default there.
    with asyncio.Runner(loop_factory=get_loop_factory()) as runner:
        runner.run(_serve(sys.argv[1]))
