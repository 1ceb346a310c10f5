"""Puts a result in place whole, or not at all.

Files are written in a hidden folder beside their place, then swapped in by renaming. The record
that says "finished" leaves first and arrives last. The earlier files wait in the hidden folder
until the end, so a failed swap is undone at once, and a killed one by the next run.
"""

import json
import os
import shutil
import sqlite3
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

from rfzones.errors import SetupError, problem, refusal, system_cause
from rfzones.phrases import phrase

_PREFIX = ".rfzones-partial-"
_JOURNAL = "swap.json"
_SIDE_FILES = (".shp", ".shx", ".dbf", ".prj", ".cpg")
# What a GIS derives from a file and keeps beside it: indexes, overviews, statistics and journals.
# Beside a new file these would be trusted, and wrong. Each follows the file's stem.
_DERIVED = {
    ".shp": (".qix", ".sbn", ".sbx", ".fbn", ".fbx", ".ain", ".aih", ".idm", ".ind", ".qpj"),
    ".tif": (".tif.ovr", ".tif.aux.xml", ".tif.ovr.aux.xml"),
    ".gpkg": (".gpkg-wal", ".gpkg-shm", ".gpkg-journal", ".gpkg.aux.xml"),
    ".png": (".png.ovr", ".png.aux.xml"),
}


class Staging:
    """A result that is being written and is not yet in place.

    Write its files into ``folder``, and put each JSON record, by its name, in ``records``.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.records: dict[str, dict[str, Any]] = {}
        self.names: list[str] = []  # all that was published


@contextmanager
def publishing(
    target: Path, inputs: Iterable[Path], stems: Collection[str] = ()
) -> Iterator[Staging]:
    """Publish into ``target`` what the block writes, and never replace one of ``inputs``.

    A file that the earlier record lists and this result lacks is removed, if the part of its name
    before the first dot is among ``stems``.
    """
    if target.suffix.lower() == ".xlsx" and not target.is_dir():
        raise refusal("output_not_workbook", path=str(target))
    if target.exists() and not target.is_dir():
        raise refusal("output_is_file", path=str(target))
    try:
        target.mkdir(parents=True, exist_ok=True)
        _recover(target)
        with _hidden_folder(target) as work:
            result = Staging(work / "new")
            yield result
            written = sorted(path.name for path in result.folder.iterdir())
            result.names = written + list(result.records)
            for name, record in result.records.items():
                text = json.dumps(record | {"files": result.names}, ensure_ascii=False, indent=2)
                (result.folder / name).write_text(text + "\n", encoding="utf-8", errors="replace")
            stale = {
                name
                for record in result.records
                for name in _files_listed_in(target / record)
                if name == Path(name).name and name.partition(".")[0] in stems
            }
            leaving = [*reversed(result.names), *sorted(stale - set(result.names))]
            leaving += _derived_files(target, leaving)
            folders = {name for name in stale if "." not in name}
            _check_replaceable([target / name for name in leaving], inputs, folders)
            _swap(work, target, leaving, result.names)
    except OSError as error:
        file = Path(error.filename or "").name or phrase("error.output_there")
        cause = system_cause(error)
        raise SetupError(
            problem("output_unwritable", folder=str(target), file=file, cause=cause)
        ) from None


@contextmanager
def publishing_file(path: Path, inputs: Iterable[Path]) -> Iterator[Path]:
    with publishing(path.parent, inputs) as result:
        yield result.folder / path.name


def _files_listed_in(record: Path) -> list[str]:
    try:
        return [str(name) for name in json.loads(record.read_bytes())["files"]]
    except (OSError, ValueError, KeyError, TypeError):
        return []


def _derived_files(target: Path, names: Iterable[str]) -> list[str]:
    derived = {
        (path.stem + ending).lower()
        for path in map(Path, names)
        for ending in _DERIVED.get(path.suffix.lower(), ())
    }
    return sorted(p.name for p in target.iterdir() if p.name.lower() in derived and p.is_file())


def _files_of(path: Path) -> Iterable[Path]:
    """The files that make up an input."""
    if path.is_dir():
        return path.glob("*.*")
    return [path, *map(path.with_suffix, _SIDE_FILES)] if path.suffix.lower() == ".shp" else [path]


def _check_replaceable(paths: list[Path], inputs: Iterable[Path], folders: set[str]) -> None:
    """``folders`` are those that the earlier result made. No other is ever replaced."""
    read = [file for path in inputs for file in _files_of(path) if file.exists()]
    for path in filter(Path.exists, paths):
        if any(path.samefile(file) or path.resolve() in file.resolve().parents for file in read):
            raise refusal("output_is_input", path=str(path))
        if path.is_dir() and path.name not in folders:
            raise refusal("output_is_folder", path=str(path))


@contextmanager
def _hidden_folder(target: Path) -> Iterator[Path]:
    # mkdtemp would make a private folder, and Windows hands its rights on to the files.
    work = target / (_PREFIX + os.urandom(6).hex())
    for name in ("new", "old"):
        (work / name).mkdir(parents=True)
    try:
        with _locked(work):
            yield work
    finally:
        if not (work / _JOURNAL).exists():
            shutil.rmtree(work, ignore_errors=True)


@contextmanager
def _locked(work: Path) -> Iterator[bool]:
    """Hold a lock that ends with its process on any system, and yield whether it was free."""
    with ExitStack() as stack:
        try:
            lock = stack.enter_context(closing(sqlite3.connect(work / "lock", timeout=0)))
            lock.execute("BEGIN EXCLUSIVE")
            free = True
        except sqlite3.Error:
            free = False
        yield free


def _recover(target: Path) -> None:
    """Clear up after runs that were killed."""
    for work in target.glob(f"{_PREFIX}*"):
        with _locked(work) as abandoned:
            if abandoned and (work / _JOURNAL).exists():
                _undo(work, target)
        if abandoned:
            shutil.rmtree(work, ignore_errors=True)


def _swap(work: Path, target: Path, leaving: list[str], arriving: list[str]) -> None:
    for path in filter(Path.is_file, (work / "new").rglob("*")):
        with path.open("rb+") as file:
            os.fsync(file.fileno())
    if len(leaving) == 1:  # one rename is whole by itself
        (work / "new" / leaving[0]).replace(target / leaving[0])
        return
    (work / "plan").write_text(json.dumps({"leaving": leaving, "arriving": arriving}))
    (work / "plan").replace(work / _JOURNAL)
    try:
        for name in leaving:
            if os.path.lexists(target / name):
                (target / name).replace(work / "old" / name)
        for name in arriving:
            (work / "new" / name).replace(target / name)
    except BaseException:
        _undo(work, target)
        raise
    (work / _JOURNAL).unlink()


def _undo(work: Path, target: Path) -> None:
    plan: Mapping[str, list[str]] = json.loads((work / _JOURNAL).read_text())
    for name in (Path(listed).name for listed in reversed(plan["arriving"])):
        if not (work / "new" / name).exists() and (target / name).exists():
            (target / name).replace(work / "new" / name)
    for name in (Path(listed).name for listed in reversed(plan["leaving"])):
        if os.path.lexists(work / "old" / name):
            (work / "old" / name).replace(target / name)
    (work / _JOURNAL).unlink()
