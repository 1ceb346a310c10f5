"""The worker process. It sends news as (ticket, kind, content).

A job's news is "stage" with the key of each step, and "answer" with each thing that it yields.
It ends with "done", with "failed" and a list of problems, or with "stopped".
"""

import os
import signal
import tempfile
import threading
import traceback
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rfzones.app.draft import Draft

# These formats only point to other files or to servers, and GDAL knows them under any suffix.
_INDIRECT_DRIVERS = "OGR_VRT,GDALG,GTI,WFS,OGCAPI,SQLite"
_NO_FETCHING = {"GML_DOWNLOAD_SCHEMA": "NO", "GML_DOWNLOAD_WFS_SCHEMA": "NO", "PROJ_NETWORK": "OFF"}


@dataclass(frozen=True)
class Order:
    """A job of ``work/``, with all that it may read. It writes only in ``folder``."""

    job: str
    lang: str
    site_file: Path
    draft: "Draft"
    request: dict[str, Any]
    folder: Path


class _UnwantedError(BaseException):
    """It is no Exception, so that nothing between a checkpoint and the worker catches it."""


def work(pipe: Any, scratch: Path) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tempfile.tempdir = str(scratch)
    os.environ |= {"OGR_SKIP": _INDIRECT_DRIVERS} | _NO_FETCHING
    inbox: SimpleQueue[tuple[int, Order | None]] = SimpleQueue()
    threading.Thread(target=_listen, args=(pipe, inbox), daemon=True).start()
    import_module("rfzones.app.work")  # now, while the user is still choosing what to do
    while True:
        ticket, order = inbox.get()
        if order and inbox.empty():
            pipe.send((ticket, *_carried_out(order, ticket, pipe, inbox)))


def _listen(pipe: Any, inbox: SimpleQueue[Any]) -> None:
    """Exit when the server does, because one that is killed cannot stop its workers."""
    with suppress(EOFError, OSError):
        while True:
            inbox.put(pipe.recv())
    os._exit(0)


def _carried_out(order: Order, ticket: int, pipe: Any, inbox: SimpleQueue[Any]) -> tuple[str, Any]:
    from rfzones.app.messages import problems_of
    from rfzones.app.work import answers
    from rfzones.compiled import CHECKPOINT
    from rfzones.compiling import told_of_compiling
    from rfzones.errors import ExplainedError
    from rfzones.wording import Wording

    def checkpoint() -> None:
        if not inbox.empty():
            raise _UnwantedError

    def stage(key: str) -> None:
        checkpoint()
        pipe.send((ticket, "stage", key))

    CHECKPOINT.set(checkpoint)
    try:
        stage("site")
        with told_of_compiling(lambda: pipe.send((ticket, "stage", "compiling"))):
            for answer in answers(order, stage):
                pipe.send((ticket, "answer", answer))
    except _UnwantedError:
        return "stopped", None
    except Exception as error:
        if not isinstance(error, ExplainedError):
            traceback.print_exc()
        return "failed", problems_of(error, Wording(order.lang), order.site_file.parent)
    return "done", None
