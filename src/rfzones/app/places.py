"""Between places on the page's map, and positions as the site file has them."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from rfzones.app.document import Change, keys_of
from rfzones.app.draft import Draft
from rfzones.errors import InputError, KeyPath, located
from rfzones.geo import china
from rfzones.read.gis.systems import Positions, system
from rfzones.read.sites.channels import POSITION_KEYS, ChannelReader

LatLng = tuple[float, float]  # on the map, which is in GCJ-02 if its basemap is


def lon_lat_of(at: LatLng, shifted: bool) -> tuple[float, float]:
    """A place on the map in WGS 84. The map runs on past the date line, so longitudes wrap."""
    lat, lon = at[0], (at[1] + 180) % 360 - 180
    x, y = china.gcj02_to_wgs84(np.array(lon), np.array(lat)) if shifted else (lon, lat)
    return float(x), float(y)


class Places:
    def __init__(self, draft: Draft, folder: Path, shifted: bool) -> None:
        self.keys, self._folder, self._shifted = keys_of(draft.text), folder, shifted

    def on_map(self, lon: float, lat: float) -> LatLng:
        x, y = china.wgs84_to_gcj02(np.array(lon), np.array(lat)) if self._shifted else (lon, lat)
        return float(y), float(x)

    def from_map(self, at: LatLng) -> tuple[float, float]:
        return lon_lat_of(at, self._shifted)

    def handles(self) -> list[dict[str, Any]]:
        """Where each antenna and structure stands, even while its other keys are wrong."""
        return [
            {"path": path, "at": self.on_map(*position)}
            for path, position in self._positions()
            if len(path) == 2
        ]

    @property
    def is_in_metres(self) -> bool:
        with suppress(InputError):
            return (name := self._system()) == "cgcs2000" or Positions(name).projected
        return False

    def moving(self, path: KeyPath, at: LatLng) -> list[Change]:
        with located("", "crs"):
            positions = Positions(self._system())
        return _putting(path, positions.as_typed(*self.from_map(at)))

    def restating(self, crs: str) -> list[Change]:
        """Give every position in another system, and leave everything where it stands."""
        with located("", "crs"):
            positions = Positions(system(crs, self._folder))
        changes = [Change("set", ("site", "crs"), crs or None)]
        for path, position in self._positions():
            changes += _putting(path, positions.as_typed(*position))
        return changes

    def _system(self) -> str:
        return system(str(self.keys.get("crs", "")), self._folder)

    def _positions(self) -> Iterator[tuple[KeyPath, tuple[float, float]]]:
        """The longitude and latitude of each table whose position can be read."""
        with suppress(InputError):
            reader = ChannelReader(self._folder, self._system())
            for path, table in self._placed_tables():
                with suppress(InputError):
                    yield path, reader.position(table, {})

    def _placed_tables(self) -> Iterator[tuple[KeyPath, dict[str, Any]]]:
        for kind in ("antenna", "structure"):
            for index, table in _tables(self.keys, kind):
                yield (kind, index), table
                for number, channel in _tables(table, "channel"):
                    if channel.keys() & set(POSITION_KEYS):
                        yield (kind, index, "channel", number), table | channel


def _tables(keys: dict[str, Any], name: str) -> list[tuple[int, dict[str, Any]]]:
    listed = keys[name] if isinstance(keys.get(name), list) else []
    return [(at, table) for at, table in enumerate(listed) if isinstance(table, dict)]


def _putting(path: KeyPath, position: dict[str, float]) -> list[Change]:
    return [Change("set", ("site", *path, key), position.get(key)) for key in POSITION_KEYS]
