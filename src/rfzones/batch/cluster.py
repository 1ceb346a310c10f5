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
from rfzones.batch.terrain import Windows, with_windows
from rfzones.errors import SetupError, problem, refusal

_THREAD_VARIABLES = (
    "NUMBA_NUM_THREADS",
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
)
_MOST_IN_A_CALL, _MOST_LIGHT_IN_A_CALL = 4, 64  # Either is about a second of work.
_CONNECT_S, _FIRST_WORKER_S = 15, 120


def run(
    tasks: Sequence[Task], scheduler: str | None, workers: int | None, dem: Windows | None
) -> Iterator[dict[str, list[Part]]]:
    """Yield results as they come. Few calls are pending at a time, so memory stays bounded."""
    if not tasks:
        return
    count = min(workers or CPU_COUNT, len(tasks))
    with _remote_client(scheduler) if scheduler else _local_client(count) as (client, check):
        threads = max(sum(client.nthreads().values()), count)
        is_light = dem is None and tasks[0].steps_m is None
        most = _MOST_LIGHT_IN_A_CALL if is_light else _MOST_IN_A_CALL
        size = min(max(len(tasks) // (12 * threads), 1), most)
        # The heaviest go first, so that none is left running alone at the end.
        ordered = sorted(tasks, key=lambda task: -len(task.members))
        calls = -(-len(ordered) // size)
        dealt = (task for start in range(calls) for task in ordered[start::calls])
        ready = with_windows(dem, dealt) if dem else dealt
        waiting = map(_Call, iter(lambda: list(islice(ready, size)), []))
        pending: set[Any] = set()
        while pending := pending | {
            client.submit(call, pure=False) for call in islice(waiting, 3 * threads - len(pending))
        }:
            try:
                with suppress(TimeoutError):
                    wait(pending, timeout=1, return_when="FIRST_COMPLETED")
                for future in [future for future in pending if future.done()]:
                    pending.remove(future)
                    yield future.result()
            except (KilledWorker, CancelledError, OSError) as error:
                raise SetupError(problem("cluster_failed", cause=str(error))) from None
            check()


class _Call:
    """Tasks wrapped in one callable, because Dask would search every argument for futures."""

    def __init__(self, tasks: Sequence[Task]) -> None:
        self._tasks, self._digest = tasks, code_digest()

    def __call__(self) -> dict[str, list[Part]]:
        return run_tasks(self._tasks, self._digest)


@contextmanager
def _remote_client(address: str) -> Iterator[tuple[Any, Callable[[], None]]]:
    """A client of the user's scheduler, and a function that raises if it has no workers."""
    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=True)
    except ValueError as error:
        raise refusal("scheduler_address", "scheduler", address=address, cause=str(error)) from None
    except OSError:
        raise SetupError(problem("scheduler_silent", address=address)) from None

    def check() -> None:
        try:
            client.wait_for_workers(1, timeout=_FIRST_WORKER_S)
        except (OSError, RuntimeError):
            raise SetupError(problem("scheduler_no_workers", address=address)) from None

    with client:
        check()
        yield client, check


@contextmanager
def _local_client(count: int) -> Iterator[tuple[Any, Callable[[], None]]]:
    """A client of new worker processes, and a function that raises if all have stopped."""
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
                raise SetupError(problem("workers_stopped"))

        yield stack.enter_context(Client(cluster)), check
