"""A table's header and its data, picked out from the titles, blanks and totals around them."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

import numpy as np

from rfzones.arrays import Floats
from rfzones.errors import InputError, Problems, located
from rfzones.model.notice import Notice, notice
from rfzones.read import values
from rfzones.read.headers import header
from rfzones.read.numbers import shows_decimal_comma
from rfzones.read.sheets import TITLE_ROWS, Cell, Row, Sheet, read_sheets
from rfzones.read.text import shown
from rfzones.read.units import folded

_TOTAL = re.compile(r"(grand|sub)?totals?|sum|average|mean|合计|总计|小计|共计|平均值?")
_NOTE = re.compile(
    r"#|(notes?|remarks?|source|total)\b|(注|备注|说明|附注|合计|总计|填表|制表|数据来源)", re.I
)
_DIGIT = re.compile(r"\d")
_PLACE_KEYS = (
    "lon",
    "lat",
    "easting_m",
    "northing_m",
    "x_m",
    "y_m",
    "east_m",
    "north_m",
    "distance_m",
)
_TEXT_KEYS = ("site", "id", "array", "modes", "pattern", "towers", "currents_a", "phases_deg")


@dataclass(frozen=True)
class Table:
    path: Path
    titles: list[str]  # as typed
    columns: dict[str, int]  # by our key
    units: dict[str, str]
    rows: dict[int, Row]  # by the number that the user's program shows
    decimal_comma: bool
    notices: tuple[Notice, ...]

    def where(self, row: int) -> str:
        return f"{self.path}, row {row}"

    def record(self, row: int) -> dict[str, Cell]:
        """The row's filled cells, by key."""
        cells = self.rows[row]
        if len(cells) > len(self.titles):
            raise InputError(
                f"has {len(cells)} cells under {len(self.titles)} headers. If a number or a name "
                "has a comma in it, put it in quotes."
            )
        return {key: cells[at] for key, at in self.columns.items() if cells[at] != ""}

    def numbers(self, key: str, problems: Problems, needed: bool = True) -> Floats:
        """A column in its key's unit. A cell that is empty or at fault is NaN."""
        at, found = self.columns[key], np.full(len(self.rows), np.nan)
        for index, (row, cells) in enumerate(self.rows.items()):
            try:
                if len(cells) > len(self.titles):
                    self.record(row)
                if cells[at] != "":
                    found[index] = values.number(
                        key, cells[at], self.units[key], self.decimal_comma
                    )
                elif needed:
                    raise InputError(f"{key} is empty. Fill it in, or delete the row.")
            except InputError as error:
                problems.add(self.where(row), *error.problems)
        return found


def read_table(path: Path, keys: Collection[str]) -> Table:
    """``keys`` are the columns that mean something to the caller. Others are kept as they are."""

    def fitness(row: Row) -> int:
        return len({found.key for found in map(header, row[:1000]) if found and found.key in keys})

    with located(str(path)):
        sheets = [
            (
                sheet,
                max(range(len(sheet.rows[:TITLE_ROWS])), key=lambda at: fitness(sheet.rows[at])),
            )
            for sheet in read_sheets(path, fitness)
            if any(fitness(row) >= 2 for row in sheet.rows[:TITLE_ROWS])
        ]
        if not sheets:
            named = ", ".join([key for key in keys if key not in ("x_m", "y_m")][:8])
            raise InputError(f"has no header row with the columns needed. Name them like: {named}.")
        sheet, top = max(sheets, key=lambda found: fitness(found[0].rows[found[1]]))
        others = [other.name for other, _ in sheets if other is not sheet]
        notices = [notice("sheets", file=path.name, sheet=sheet.name, others=", ".join(others))]
        return _table(path, sheet, top, keys, notices if others else [])


def _table(
    path: Path, sheet: Sheet, top: int, keys: Collection[str], notices: list[Notice]
) -> Table:
    head = _trimmed(sheet.rows[top])
    titles = [cell if isinstance(cell, str) else f"{cell:g}" for cell in head]
    if top + 1 < len(sheet.rows) and (with_units := _with_units(titles, sheet.rows[top + 1])):
        titles, top = with_units, top + 1
    if sheet.name:  # a workbook's cells cannot have slipped, so a column may go without a header
        titles += [""] * (max(len(_trimmed(row)) for row in sheet.rows[top:]) - len(titles))
    columns, units = _columns(titles, keys)

    filled = {number: _trimmed(row) for number, row in enumerate(sheet.rows[top + 1 :], top + 2)}
    rows = {
        number: row + [""] * (len(titles) - len(row))
        for number, row in filled.items()
        if row and row != head
    }
    places = [columns[key] for key in _PLACE_KEYS if key in columns]
    if "distance_m" in columns and "azimuth_deg" in columns:
        places.append(columns["azimuth_deg"])
    skipped = _not_data(rows, places)
    if skipped:
        notices.append(
            notice("rows_skipped", file=path.name, rows=", ".join(map(str, skipped[:20])))
        )
    for number in skipped:
        del rows[number]
    if not rows:
        raise InputError("has no rows under its header. Add some.")
    numeric = [at for key, at in columns.items() if key not in _TEXT_KEYS]
    decimal_comma = any(
        isinstance(cell := row[at], str) and shows_decimal_comma(cell)
        for row in rows.values()
        for at in numeric
    )
    return Table(path, titles, columns, units, rows, decimal_comma, tuple(notices))


def _trimmed(row: Row) -> Row:
    end = len(row)
    while end and row[end - 1] == "":
        end -= 1
    return row[:end]


def _with_units(titles: list[str], below: Row) -> list[str] | None:
    """The titles with the next row joined on, if that row holds only their units."""
    joined = [
        title if unit in ("", title) else f"{title} {unit}"
        for title, unit in zip_longest(titles, below, fillvalue="")
    ]
    known = [(old, new) for old, new in zip(titles, joined, strict=False) if header(old)]
    if any(old != new for old, new in known) and all(header(new) for _, new in known):
        return [str(title) for title in joined]
    return None


def _columns(titles: list[str], keys: Collection[str]) -> tuple[dict[str, int], dict[str, str]]:
    columns: dict[str, int] = {}
    units = {}
    for at, title in enumerate(titles):
        found = header(title)
        if not found or found.key not in keys:
            continue
        if found.key in columns:
            rival = titles[columns[found.key]]
            exact, rival_exact = (folded(text) == folded(found.key) for text in (title, rival))
            if exact == rival_exact:
                raise InputError(
                    f"columns {shown(rival)} and {shown(title)} both mean {found.key}. Rename one."
                )
            if rival_exact:
                continue
        columns[found.key], units[found.key] = at, found.unit
    return columns, units


def _not_data(rows: dict[int, Row], places: list[int]) -> list[int]:
    """Totals and notes. A row that only lacks its position is data, and gets its error."""
    skipped, below_data = [], True
    for number, row in reversed(rows.items()):
        cells = [cell for cell in row if cell != ""]
        first = cells[0] if isinstance(cells[0], str) else ""
        placed = sum(bool(_DIGIT.search(str(row[at]))) for at in places) >= 2
        total = (below_data or not placed) and _TOTAL.fullmatch(folded(first))
        if total or (not placed and (_NOTE.match(first) or (below_data and _is_prose(cells)))):
            skipped.append(number)
        else:
            below_data = False
    return skipped[::-1]


def _is_prose(cells: list[Cell]) -> bool:
    return len(cells) <= 2 and all(isinstance(cell, str) and cell[0].isalpha() for cell in cells)
