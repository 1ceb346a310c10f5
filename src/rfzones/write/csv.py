"""CSV that Excel opens properly, on Chinese Windows too."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, TextIO

import numpy as np

from rfzones.write.text import inert

Column = tuple[str, Sequence[Any] | np.ndarray]
_ROWS_AT_ONCE = 50_000


def write_csv(path: Path, columns: Iterable[Column]) -> None:
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        write_columns(file, columns, "\r\n")


def write_columns(stream: TextIO, columns: Iterable[Column], line_end: str = "\n") -> None:
    """None and NaN are empty cells."""
    titles, values = zip(*columns, strict=True)
    writer = csv.writer(stream, lineterminator=line_end)
    writer.writerow(map(inert, titles))
    for start in range(0, len(values[0]), _ROWS_AT_ONCE):
        parts = [_cells(column[start : start + _ROWS_AT_ONCE]) for column in values]
        writer.writerows(zip(*parts, strict=True))


def rounded(values: np.ndarray, digits: int = 7) -> np.ndarray:
    """To significant digits, so that the file shows no more than is known."""
    size = np.floor(np.log10(abs(values), out=np.zeros(len(values)), where=abs(values) > 0))
    scale = 10.0 ** np.clip(digits - 1 - size, 0, 22)
    return np.asarray(np.rint(values * scale) / scale)


def _cells(values: Sequence[Any] | np.ndarray) -> list[Any]:
    if isinstance(values, np.ndarray):
        if values.dtype.kind in "iu" or (values.dtype.kind == "f" and not np.isnan(values).any()):
            return list(values.tolist())
        values = values.tolist()
    cells = {value: _cell(value) for value in set(values) if isinstance(value, str)}
    return [cells[value] if isinstance(value, str) else _cell(value) for value in values]


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return inert(value.replace("\r", "\n"))
    return None if value != value else value
