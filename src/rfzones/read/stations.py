"""A station table: one row for each channel of an inventory."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from rfzones.errors import InputError, Problems
from rfzones.model.antennas import Antenna
from rfzones.model.inventory import Entry, Inventory, Reject
from rfzones.model.notice import Notice, notice
from rfzones.model.site import Site
from rfzones.read import values
from rfzones.read.antennas import POSITION_KEYS, AntennaReader, antenna_type
from rfzones.read.headers import ANTENNA_KEYS
from rfzones.read.sheets import Cell
from rfzones.read.table import Table, read_table

_KEYS = ("site", "type", *ANTENNA_KEYS, *POSITION_KEYS, "x_m", "y_m")
_NOT_OF_THE_ANTENNA = {"site", "type", *POSITION_KEYS, "x_m", "y_m"}
_ASSUMED_UNITS = {"power_kw": "kW", "erp_kw": "kW", "gain_dbd": "dBd"}  # each gives the larger zone


def read_stations(path: Path, rules: Site) -> Inventory:
    """A bad row is set aside with its cause. Only a fault of the whole table is raised."""
    table = read_table(path, _KEYS)
    missing = [key for key in ("type", "frequency_mhz") if key not in table.columns]
    if missing:
        raise InputError(f"{path}: has no column {' or '.join(missing)}. Add it.")
    reader = AntennaReader(path.parent, rules.crs, table.decimal_comma)
    entries, rejects = [], []
    unused: dict[str, None] = {}
    for row, cells in table.rows.items():
        site = _text(table, row, "site")
        try:
            record = table.record(row)
            antenna = _antenna({"id": site or f"row {row}"} | record, table, reader, rules)
        except InputError as error:
            position = None
            with suppress(InputError):
                position = reader.position(table.record(row), table.units)
            cause = " ".join(error.problems)
            rejects.append(Reject(row, _text(table, row, "id"), site, cause, position, cells))
        else:
            entries.append(Entry(row, site, antenna))
            spare = set(record) - set(type(antenna).model_fields) - _NOT_OF_THE_ANTENNA
            unused |= dict.fromkeys(f"{key} ({antenna.type})" for key in sorted(spare))
    notices = (*table.notices, *reader.notices, *_notices(table, entries, list(unused)))
    return Inventory(entries, rejects, table.titles, notices, tuple(reader.files))


def _text(table: Table, row: int, key: str) -> str:
    return values.text(key, table.rows[row][table.columns[key]]) if key in table.columns else ""


def _antenna(
    record: Mapping[str, Cell], table: Table, reader: AntennaReader, rules: Site
) -> Antenna:
    problems = Problems()
    with problems.at():
        antenna = reader.read(antenna_type(record.get("type")), record, table.units)
        rules.limits.check_covers(antenna.frequency_mhz)
    problems.raise_any()
    return antenna


def _notices(table: Table, entries: list[Entry], unused: list[str]) -> list[Notice]:
    name, found = table.path.name, []
    used = set(table.columns.values())
    unused += [title for at, title in enumerate(table.titles) if title and at not in used]
    if unused:
        found.append(notice("columns_unused", file=name, columns=", ".join(unused[:30])))
    for key, unit in _ASSUMED_UNITS.items():
        if key in table.columns and table.units[key] in ("", "db"):
            at = table.columns[key]
            if any(
                str(row[at]).lower().endswith(tuple("0123456789b")) for row in table.rows.values()
            ):
                found.append(notice("unit_assumed", file=name, column=table.titles[at], unit=unit))
    if "id" in table.columns:
        counts = Counter(entry.antenna.id for entry in entries)
        repeated = [antenna_id for antenna_id, count in counts.items() if count > 1]
        if repeated:
            found.append(notice("ids_repeated", count=len(repeated), ids=", ".join(repeated[:20])))
    return found
