"""The command line. Each command imports its heavy libraries itself, so --help is quick."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Callable, Sequence
from functools import cache
from typing import Annotated

import typer

from rfzones.cli import assessment, browser, inventory, planning, reporting, station
from rfzones.cli.groups import spelled_out
from rfzones.cli.options import Lang
from rfzones.cli.speaking import Command, Group, UsageError, language, misuse
from rfzones.cli.terminal import tell
from rfzones.compiling import told_of_compiling
from rfzones.errors import ExplainedError, InputError, problem, system_cause
from rfzones.version import __version__

app = typer.Typer(
    cls=Group,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
_COMMANDS: dict[str, Callable[..., None]] = {
    "app": browser.app,
    "example": station.example,
    "map": station.map_zones,
    "probe": station.probe,
    "limits": station.show_limits,
    "pattern": reporting.pattern,
    "assess": planning.assess,
    "remedy": assessment.remedy,
    "max-power": assessment.max_power,
    "diff": assessment.diff,
    "batch": inventory.batch,
    "compare": reporting.compare,
    "plot": reporting.plot,
    "report": reporting.report,
    "prepare": station.prepare,
}
for _name, _command in _COMMANDS.items():
    app.command(_name, cls=Command)(spelled_out(_command))


def _show_version(asked: bool) -> None:
    if asked:
        print(f"rfzones {__version__}")
        raise typer.Exit


@app.callback()
def _program(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
    lang: Lang = None,
) -> None:
    """Radiation protection zones of broadcast stations, by GY 5054-1995."""
    context.default_map = {name: {"lang": lang} for name in _COMMANDS} if lang else None


def _tell_of_compiling(typed: Sequence[str]) -> None:
    from rfzones.wording import Wording

    tell(Wording(language(typed))("terminal.compiling"))


def main(arguments: Sequence[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a GBK console has no ²
            stream.reconfigure(errors="rfzones-plain")
    # Most of a run's objects are its libraries', which the collector would scan over and over.
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads would spin on our cores
    typed = list(sys.argv[1:] if arguments is None else arguments)
    try:
        with told_of_compiling(cache(lambda: _tell_of_compiling(typed))):
            sys.exit(app(typed, prog_name="rfzones", obj=typed, standalone_mode=False) or 0)
    except UsageError as error:
        tell(misuse(error, language(typed)))
        sys.exit(2)
    except ExplainedError as error:
        tell(error.words(language(typed)))
        sys.exit(2 if isinstance(error, InputError) else 1)
    except (OSError, MemoryError) as error:
        cause = system_cause(error) if isinstance(error, OSError) else problem("no_memory")
        if file := getattr(error, "filename", None):
            cause = problem("at", where=file, problem=cause)
        tell(problem("machine", cause=cause).words(language(typed)))
        sys.exit(1)
