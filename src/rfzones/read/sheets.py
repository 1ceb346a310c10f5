"""The cells of a CSV, TSV, XLSX or XLS file, before any of them has a meaning."""

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from rfzones import caps
from rfzones.errors import InputError
from rfzones.read.files import read_bytes
from rfzones.read.text import decode

Cell = str | float
Row = list[Cell]
TITLE_ROWS = 100  # a header is sought this far down
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br=["\']([A-Z]{1,3})(\d{1,9})["\'][^>]*(?<!/)>')
_SPLIT = "Split it, or delete the cells that are not used."


class Sheet(NamedTuple):
    name: str
    rows: list[Row]  # the file's row n is rows[n - 1]


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def read_sheets(path: Path, fitness: Callable[[Row], int]) -> list[Sheet]:
    """``fitness`` rates a row as a header. The delimiter that makes the best one is taken."""
    data = read_bytes(path, caps.TABLE_FILE_BYTES)
    if is_workbook(data):
        return _workbook(data)
    text = decode(data)
    caps.check(text.count("\n") - TITLE_ROWS, caps.TABLE_ROWS, "rows", _SPLIT)

    def best_header(delimiter: str) -> int:
        try:
            return max(
                map(fitness, islice(_split(text[:200_000], delimiter), TITLE_ROWS)), default=0
            )
        except csv.Error:
            return 0

    delimiter = max(",;\t|，； ", key=best_header)
    caps.check(text.count(delimiter), caps.TABLE_CELLS, "cells", _SPLIT)
    rows: list[Row] = []
    try:
        rows.extend(_split(text, delimiter, strict=True))
    except csv.Error:
        rows = _without_open_quotes(text, delimiter)
    return [Sheet("", rows)]


def _split(text: str, delimiter: str, strict: bool = False) -> Iterator[Row]:
    reader = csv.reader(
        io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    return ([cell.strip() for cell in row] for row in reader)


def _without_open_quotes(text: str, delimiter: str) -> list[Row]:
    """Line by line, so that a quote which is never closed swallows no other row."""
    rows = []
    for number, line in enumerate(text.split("\n"), 1):
        try:
            rows.append(next(_split(line, delimiter), []))
        except csv.Error as error:
            raise InputError(f"row {number}: {error}. Save the table again as CSV.") from None
    return rows


def _workbook(data: bytes) -> list[Sheet]:
    from python_calamine import CalamineWorkbook

    try:
        if data.startswith(_ZIP):
            _check_unpacked(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = []
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            rows = [list(map(_cell, row)) for row in sheet.to_python(skip_empty_area=False)]
            _fill_merged(rows, sheet.merged_cell_ranges or [])
            sheets.append(Sheet(name, rows))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the Rust reader is no Exception
        raise InputError(
            f"cannot be read as a workbook ({error}). Save it again as .xlsx, with no password."
        ) from None
    return sheets


def _check_unpacked(data: bytes) -> None:
    """The reader makes room for the whole rectangle of a sheet, however few cells are filled."""
    cells = 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        unpacked = sum(member.file_size for member in members)
        caps.check(unpacked, caps.WORKBOOK_UNPACKED_BYTES, "bytes, once unpacked,", _SPLIT)
        if not any(member.filename.lower().endswith("workbook.xml") for member in members):
            raise zlib.error("it is not an XLSX file")
        for member in members:
            rows = columns = 0
            with archive.open(member) as stream:
                while block := stream.read(1 << 22):
                    found = _FILLED_CELL.findall(block + stream.readline(200))
                    rows = max([rows, *map(int, {row for _, row in found})])
                    columns = max([columns, *map(_column, {letters for letters, _ in found})])
                    caps.check(rows - TITLE_ROWS, caps.TABLE_ROWS, "rows", _SPLIT)
                    caps.check(cells + rows * columns, caps.TABLE_CELLS, "cells", _SPLIT)
            cells += rows * columns


def _column(letters: bytes) -> int:
    return sum((letter - ord("@")) * 26**place for place, letter in enumerate(reversed(letters)))


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return str(value).strip()


def _fill_merged(rows: list[Row], ranges: Iterable[tuple[tuple[int, int], ...]]) -> None:
    """A cell merged downward belongs to each of its rows. One merged across is a title."""
    for (top, left), (bottom, _) in ranges:
        for row in rows[top + 1 : bottom + 1]:
            if left < len(row):
                row[left] = rows[top][left]
