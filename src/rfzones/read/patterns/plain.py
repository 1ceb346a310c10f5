"""A table of angles and levels, as typed from a data sheet. Its words say what it holds.

The cuts may stand side by side, one under the other, or be told apart by a column.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from rfzones.errors import InputError
from rfzones.model.notice import notice
from rfzones.read.patterns.draft import Draft, Rows, Scale, cells_of, number
from rfzones.read.sheets import read_sheets
from rfzones.read.text import narrow, shown

_HORIZONTAL = re.compile(r"horiz|azim|bearing|\b(az|h)\b|水平|方位")
_VERTICAL = re.compile(r"vert|elev|depress|below|\b(el|v)\b|垂直|俯角|仰角")
_ANGLE = re.compile(r"angle|deg|°|角|度|^(azimuth|az|bearing|elevation|el|depression)$")
_UPWARD, _DOWNWARD = re.compile(r"^el|仰角"), re.compile(r"depress|below|down|(?<!仰)俯角")
_SCALES: dict[Scale, str] = {
    "loss_db": r"loss|atten|衰减|损耗",
    "dbi": r"dbi",
    "db": r"db",
    "field": r"field|e/e|%|场",
}


class _Series(NamedTuple):
    title: str  # the words above the table, or in the row
    angle_label: str
    value_label: str


def read(lines: list[str]) -> Draft:
    return _draft([(at, cells_of(line)) for at, line in enumerate(lines, 1)])


def read_workbook(path: Path) -> Draft:
    rows: list[tuple[int, list[str]]] = []
    for sheet in read_sheets(path, len):
        rows.append((0, [sheet.name]))
        rows += [(at, [narrow(str(cell)) for cell in row]) for at, row in enumerate(sheet.rows, 1)]
    return _draft(rows)


def _draft(rows: list[tuple[int, list[str]]]) -> Draft:
    found: dict[_Series, Rows] = {}
    for series, point in _points(rows):
        found.setdefault(series, []).append(point)
    if not found:
        raise InputError("has no rows of an angle and a level. Check that it is a pattern file.")
    scales = {series: _scale(series, points) for series, points in found.items()}
    # A data sheet often prints field and dB side by side. Either will do.
    cuts = {
        scale: {_is_vertical(s, found[s]) for s in found if scales[s] == scale} for scale in _SCALES
    }
    draft = Draft(max(cuts, key=lambda scale: len(cuts[scale])))
    if cuts[draft.scale] != set().union(*cuts.values()):
        raise InputError("gives one cut as field and the other in dB. Use one scale for both.")
    for series, points in found.items():
        if scales[series] != draft.scale:
            continue
        if not _is_vertical(series, points):
            draft.horizontal.append(points)
            continue
        words = f"{series.angle_label} {series.title}"
        upward = _UPWARD.search(series.angle_label) and not _DOWNWARD.search(words)
        draft.vertical.append([(-angle if upward else angle, value) for angle, value in points])
        if not upward and not _DOWNWARD.search(words):
            draft.notices.append(notice("pattern_downward"))
    return draft


def _points(rows: list[tuple[int, list[str]]]) -> Iterator[tuple[_Series, tuple[float, float]]]:
    headings: list[list[str]] = []
    in_numbers = False
    for line_number, cells in rows:
        numbers = {
            at: value for at, cell in enumerate(cells) if (value := _number(cell)) is not None
        }
        words = [cell.lower().replace("_", " ") for cell in cells]
        text = [word for at, word in enumerate(words) if word and at not in numbers]
        plane = " ".join(text) if len(text) == 1 and _names_plane(text[0]) else ""
        if not numbers or (text and not (plane and len(numbers) > 1)):
            if in_numbers and numbers and _number(next(filter(None, cells))) is not None:
                raise InputError(
                    f"line {line_number}: {shown(' '.join(cells))} is not all numbers."
                )
            if text:
                headings, in_numbers = [*([] if in_numbers else headings[-3:]), words], False
            continue
        in_numbers = True
        labels = headings[-1] if headings and len(headings[-1]) >= len(cells) else [""] * len(cells)
        title = plane or " ".join(" ".join(line) for line in headings if line is not labels)
        angle_at, pairs = min(numbers), 0
        for at in range(angle_at + 1, len(cells)):
            if _ANGLE.search(labels[at]) and not re.search("|".join(_SCALES.values()), labels[at]):
                angle_at = at
            elif at in numbers and angle_at in numbers:
                pairs += 1
                series = _Series(title, labels[angle_at], labels[at] or f"#{at}")
                yield series, (numbers[angle_at], numbers[at])
        if not pairs or (not any(labels) and pairs > 1):
            raise InputError(
                f"line {line_number} should be an angle and a level. For more columns, head "
                "them like: azimuth, field, depression, field."
            )


def _number(cell: str) -> float | None:
    try:
        return number(cell)
    except InputError:
        return None


def _names_plane(words: str) -> bool:
    return bool(_HORIZONTAL.search(words)) != bool(_VERTICAL.search(words))


def _is_vertical(series: _Series, points: Rows) -> bool:
    for words in reversed(series):
        if _names_plane(words):
            return bool(_VERTICAL.search(words))
    return all(abs(angle) <= 90 for angle, _ in points)


def _scale(series: _Series, points: Rows) -> Scale:
    for scale, pattern in _SCALES.items():
        if re.search(pattern, series.value_label):
            return scale
    levels = [level for _, level in points]
    return "field" if min(levels) >= 0 and (0 < max(levels) <= 1 or max(levels) == 100) else "db"
