"""Coordinate reference systems, always in the order east, north."""

from functools import lru_cache

import numpy as np
from pyproj import CRS, Transformer

from rfzones.arrays import Floats
from rfzones.errors import InputError
from rfzones.geo.shapes import Mover
from rfzones.model.notice import Notice, notice

WGS84 = "EPSG:4326"
_CGCS2000_ZONES = range(25, 46)  # 3° zones, with the zone's number before the easting
_FIRST_ZONE_EPSG = 4513


@lru_cache(maxsize=32)
def transformer(source: CRS | str, target: CRS | str) -> Transformer:
    return Transformer.from_crs(source, target, always_xy=True)


def mover(source: CRS | str, target: CRS | str) -> Mover:
    def move(x: Floats, y: Floats) -> tuple[Floats, Floats]:
        new_x, new_y = transformer(source, target).transform(x, y)
        return np.asarray(new_x), np.asarray(new_y)

    return move


def metres_per_unit(crs: CRS) -> float:
    return float(crs.axis_info[0].unit_conversion_factor)


def cgcs2000_zone(lon: float) -> CRS:
    zone = int((lon + 1.5) // 3)
    if zone not in _CGCS2000_ZONES:
        raise InputError(
            f"cgcs2000 has no 3° zone at longitude {lon:g}, outside China. Give an EPSG code."
        )
    return CRS.from_epsg(_FIRST_ZONE_EPSG + zone - _CGCS2000_ZONES.start)


def doubts(crs: CRS, lon: float, lat: float) -> tuple[Notice, ...]:
    """What a user should know before trusting this system at this place."""
    found = []
    area = crs.area_of_use
    if area:
        width_deg = (area.east - area.west) % 360 or 360
        within = (lon - area.west + 1) % 360 <= width_deg + 2
        if not (within and area.south - 1 <= lat <= area.north + 1):
            found.append(notice("crs_area", crs=crs.name))
    datum = crs.datum.name if crs.datum else ""
    # CGCS2000 and WGS 84 agree to decimetres, though PROJ lists no shift between them.
    if not any(name in datum for name in ("China 2000", "World Geodetic System 1984")):
        to_crs = transformer(WGS84, crs)
        to_crs.transform(lon, lat)
        accuracy_m = to_crs.accuracy
        if accuracy_m < 0 and "unavailable" in to_crs.definition:
            accuracy_m = to_crs.get_last_used_operation().accuracy
        old_chinese = any(name in datum for name in ("Beijing", "Xian"))
        if (old_chinese or not 0 <= accuracy_m <= 2) and not crs.is_bound:
            found.append(notice("datum", crs=crs.name))
    return tuple(found)
