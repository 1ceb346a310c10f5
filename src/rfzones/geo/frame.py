"""Metres east and north of one point, true to north and to scale anywhere on Earth."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike
from pyproj import CRS, Geod
from shapely import Geometry

from rfzones.arrays import Floats
from rfzones.geo.shapes import moved, polygons_of

GEOD = Geod(ellps="WGS84")


@dataclass(frozen=True)
class Frame:
    """The azimuthal equidistant projection of the WGS 84 ellipsoid."""

    lon: float
    lat: float

    @property
    def crs(self) -> CRS:
        return CRS(proj="aeqd", lon_0=self.lon, lat_0=self.lat, datum="WGS84", units="m")

    def to_local(self, lon: ArrayLike, lat: ArrayLike) -> tuple[Floats, Floats]:
        bearing_deg, _, distance_m = self._geodesic(lon, lat)
        return from_polar(distance_m, bearing_deg)

    def to_lon_lat(self, east_m: ArrayLike, north_m: ArrayLike) -> tuple[Floats, Floats]:
        """Longitudes run on past ±180°, so that a shape on that meridian stays in one piece."""
        distance_m, bearing_deg = to_polar(np.asarray(east_m, float), np.asarray(north_m, float))
        lon, lat, _ = GEOD.fwd(*self._origin(distance_m), bearing_deg, distance_m)
        return self.unwrapped(np.asarray(lon)), np.asarray(lat)

    def unwrapped(self, lon: Floats) -> Floats:
        return np.asarray(lon - 360 * np.rint((lon - self.lon) / 360))

    def turn_deg(self, lon: ArrayLike, lat: ArrayLike) -> Floats:
        """What to add to a bearing on this grid to get the true bearing at a place."""
        out_deg, back_deg, distance_m = self._geodesic(lon, lat)
        return np.where(distance_m > 0, (back_deg - out_deg) % 360 - 180, 0)

    def shape_to_local(self, shape: Any) -> Any:
        return moved(shape, self.to_local)

    def shape_to_lon_lat(self, shape: Geometry) -> Geometry:
        size_m = np.nan_to_num(np.abs(shape.bounds)).max()
        pole_m = float(self.to_local(self.lon, np.copysign(90, self.lat))[1])
        if abs(pole_m) < 100 * size_m:  # straight lines in degrees bend sharply here
            slit = shapely.LineString([(0, pole_m), (0, pole_m + np.copysign(1e7, self.lat))])
            shape = shapely.segmentize(shape - slit.buffer(0.001), size_m / 500)
        return polygons_of(moved(shape, self.to_lon_lat))

    def _origin(self, like: Floats) -> tuple[Floats, Floats]:
        return np.full(np.shape(like), self.lon, float), np.full(np.shape(like), self.lat, float)

    def _geodesic(self, lon: ArrayLike, lat: ArrayLike) -> tuple[Floats, Floats, Floats]:
        lon, lat = np.asarray(lon, float), np.asarray(lat, float)
        out_deg, back_deg, distance_m = GEOD.inv(*self._origin(lon), lon, lat)
        return np.asarray(out_deg), np.asarray(back_deg), np.asarray(distance_m)


def from_polar(distance_m: ArrayLike, bearing_deg: ArrayLike) -> tuple[Floats, Floats]:
    bearing = np.radians(bearing_deg)
    return np.multiply(distance_m, np.sin(bearing)), np.multiply(distance_m, np.cos(bearing))


def to_polar(east_m: Floats, north_m: Floats) -> tuple[Floats, Floats]:
    return np.hypot(east_m, north_m), np.degrees(np.arctan2(east_m, north_m)) % 360
