"""How high one may build around a station. Places are metres in the station's frame."""

from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon

from rfzones.arrays import Floats, Ints
from rfzones.results import Result
from rfzones.results.zones import Layout

# To 150 m, Chinese planning and fire codes part one class of building from the next at these.
USUAL_STEPS_M = tuple(
    map(float, (0, 10, 18, 24, 36, 54, 80, 100, 150, 200, 250, 300, 400, 500, 600))
)
DEEPEST = 26  # A cell's share of its tree, 4 to the minus this, is still exact in a float.


@dataclass(frozen=True)
class Band:
    """Anywhere in the shape, a building may be this high, or else reach this elevation."""

    shape: Polygon
    max_height_m: float
    governed_by: str  # "exposure", or the id of the building rules
    max_distance_m: float  # from the nearest antenna
    max_elevation_m: float | None  # with a DEM


@dataclass(frozen=True, eq=False)
class HeightTree:
    """One limit between the bands' steps, on square cells. It is never above the true limit.

    The cells tile a square in Z order: south-west, south-east, north-west, north-east. A cell's
    side is the square's, halved ``depth`` times. Its corners are in that order too.
    """

    governed_by: str
    west_m: float
    south_m: float
    side_m: float
    top_m: float  # A height of this means that much or more, and infinity means no limit.
    depth: NDArray[np.uint8]
    heights_m: Floats  # by cell and corner, and bilinear between them
    elevation_m: Floats | None  # by cell, with a DEM
    antenna: Ints  # by cell: which of ``antenna_ids`` sets the limit
    antenna_ids: list[str]

    def at_m(self, east_m: Floats, north_m: Floats) -> Floats:
        u, v = (east_m - self.west_m) / self.side_m, (north_m - self.south_m) / self.side_m
        cell = np.searchsorted(np.cumsum(0.25 ** self.depth.astype(float)), z_order(u, v), "right")
        x, y = np.ldexp([u, v], self.depth[cell].astype(int)) % 1
        weights = np.array([(1 - x) * (1 - y), x * (1 - y), (1 - x) * y, x * y]).T
        corners_m = self.heights_m[cell]
        limited = np.isfinite(corners_m[:, 0]) & (np.maximum(abs(u - 0.5), abs(v - 0.5)) < 0.5)
        blended_m = (np.minimum(corners_m, self.top_m) * weights).sum(axis=1)
        return np.where(limited, blended_m, np.inf)


def z_order(u: Floats, v: Floats) -> Floats:
    """How far along the Z curve through the unit square each point lies, from 0 to 1."""
    x, y = (np.clip(np.ldexp(at, DEEPEST), 0, 2**DEEPEST - 1).astype(np.int64) for at in (u, v))
    code = sum((x >> bit & 1 | (y >> bit & 1) << 1) << 2 * bit for bit in range(DEEPEST))
    return np.asarray(code / 4**DEEPEST)


@dataclass(frozen=True, eq=False)
class GroundGrid:
    """The ground's elevation at even points over a box, row by row from the south. For drawing."""

    bounds_m: tuple[Floats, Floats]
    elevation_m: Floats


@dataclass(frozen=True, eq=False)
class HeightControl(Result):
    """Bands of permitted height that do not overlap, from the lowest up.

    Outside them all, the limit is the last of ``steps_m`` or more.
    """

    layout: Layout
    heights_by: str  # the method
    steps_m: tuple[float, ...]
    bands: list[Band]
    trees: list[HeightTree]  # for exposure, and then for any building rules
    ground: GroundGrid | None

    @property
    def bounds_m(self) -> tuple[Floats, Floats]:
        """Corners of a box around the masts and the bands."""
        shapes = [band.shape for band in self.bands]
        points_m = np.vstack([shapely.get_coordinates(shapes), self.layout.masts_m])
        return points_m.min(axis=0), points_m.max(axis=0)

    @property
    def kinds(self) -> list[tuple[float, str]]:
        """Each height that a band has, with what governs it."""
        return list(dict.fromkeys((band.max_height_m, band.governed_by) for band in self.bands))

    @property
    def totals(self) -> list[tuple[float, str, float, float]]:
        """For each height and what governs it: those two, the area and the reach."""
        alike: dict[tuple[float, str], list[Band]] = {}
        for band in self.bands:
            alike.setdefault((band.max_height_m, band.governed_by), []).append(band)
        return [
            (*kind, sum(b.shape.area for b in bands), max(b.max_distance_m for b in bands))
            for kind, bands in alike.items()
        ]
