"""Runs tasks on dask.distributed: on the user's scheduler, or on a local one."""

import logging
import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from itertools import islice
from typing import Any

from dask.system import CPU_COUNT
from distributed import Client, KilledWorker, LocalCluster, wait

from rfzones.batch.task import Part, Task, code_digest, run_tasks
from rfzones.errors import InputError, SetupError

_THREAD_VARIABLES = (
    "NUMBA_NUM_THREADS",
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
)
_MOST_IN_A_CALL = 16
_CONNECT_S, _FIRST_WORKER_S = 15, 120
_RESUME = "Run again to resume."


def run(
    tasks: Sequence[Task], scheduler: str | None, workers: int | None
) -> Iterator[dict[str, list[Part]]]:
    """Results as they come. Only a few calls are out at a time, so memory stays bounded."""
    if not tasks:
        return
    count = min(workers or CPU_COUNT, len(tasks))
    with _remote(scheduler) if scheduler else _local(count) as (client, check):
        threads = max(sum(client.nthreads().values()), count)
        size = min(max(len(tasks) // (8 * threads), 1), _MOST_IN_A_CALL)
        # The heaviest go first, so that none is left running alone at the end.
        ordered = sorted(tasks, key=lambda task: -len(task.members))
        calls = -(-len(ordered) // size)
        waiting = (_Call(ordered[start::calls]) for start in range(calls))
        out: set[Any] = set()
        while out := out | {
            client.submit(call, pure=False) for call in islice(waiting, 3 * threads - len(out))
        }:
            try:
                with suppress(TimeoutError):
                    wait(out, timeout=1, return_when="FIRST_COMPLETED")
                for future in [future for future in out if future.done()]:
                    out.remove(future)
                    yield future.result()
            except (KilledWorker, CancelledError, OSError) as error:
                raise SetupError(f"The cluster failed ({error}). {_RESUME}") from None
            check()


class _Call:
    """Opaque to Dask, which would search every argument for futures."""

    def __init__(self, tasks: Sequence[Task]) -> None:
        self._tasks, self._digest = tasks, code_digest()

    def __call__(self) -> dict[str, list[Part]]:
        return run_tasks(self._tasks, self._digest)


@contextmanager
def _remote(address: str) -> Iterator[tuple[Any, Callable[[], None]]]:
    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=True)
    except ValueError as error:
        raise InputError(
            f"--scheduler {address}: {error}. Write it like tcp://host:8786."
        ) from None
    except OSError:
        raise SetupError(
            f"No scheduler answers at {address}. Start it, or check the address."
        ) from None

    def check() -> None:
        try:
            client.wait_for_workers(1, timeout=_FIRST_WORKER_S)
        except (OSError, RuntimeError):
            raise SetupError(f"{address} has no workers. Start some. {_RESUME}") from None

    with client:
        check()
        yield client, check


@contextmanager
def _local(count: int) -> Iterator[tuple[Any, Callable[[], None]]]:
    loopback = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    quiet = {"silence_logs": logging.CRITICAL, "scheduler_kwargs": {"dashboard": False}}
    with ExitStack() as stack:
        cluster = stack.enter_context(LocalCluster(n_workers=0, **loopback, **quiet))
        worker = [
            sys.executable,
            "-P",
            "-m",
            "rfzones.batch.worker",
            cluster.scheduler_address,
            str(os.getpid()),
        ]
        variables = os.environ | dict.fromkeys(_THREAD_VARIABLES, "1")
        processes = []
        for _ in range(count):
            processes.append(stack.enter_context(subprocess.Popen(worker, env=variables)))
            stack.callback(processes[-1].kill)

        def check() -> None:
            if all(process.poll() is not None for process in processes):
                raise SetupError(f"All workers have stopped, perhaps for lack of memory. {_RESUME}")

        yield stack.enter_context(Client(cluster)), check
