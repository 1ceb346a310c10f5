"""The height-control layer: bands of permitted height, by exposure and by any building rules."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
import shapely
from shapely import MultiPolygon, Polygon

from rfzones.arrays import Floats
from rfzones.geo.shapes import polygons_of, without_hairs
from rfzones.planning.clearances import Clearances, ClearanceScan, remarks_on_rules
from rfzones.planning.column_scan import ColumnScan
from rfzones.planning.height_mesh import HeightMesh
from rfzones.planning.limiter import Limiter
from rfzones.results.heights import USUAL_STEPS_M, Band, GroundGrid, HeightControl
from rfzones.study.cross_check import doubts_of_checks
from rfzones.study.station import Station
from rfzones.study.views import ground_grid
from rfzones.study.warnings import warnings_of
from rfzones.study.zoning import find_zones, outer_shape
from rfzones.zones.bearings import farthest_m

_LEAST_STEPS = USUAL_STEPS_M.index(150) + 1
_SLIVER_M = 1.0
_GROUND_POINTS = 200


@lru_cache(maxsize=2)  # A report and a map of one study ask for the same bands.
def control_heights(station: Station, steps_m: tuple[float, ...] | None = None) -> HeightControl:
    """``steps_m`` rise from 0. By default they go to 150 m, or on past the highest antenna."""
    steps_m = steps_m or _usual_steps_m(station)
    clearances = Clearances(station)
    limiters: list[Limiter] = [ColumnScan(station, steps_m)]
    limiters += [ClearanceScan(clearances, steps_m)] if clearances.slopes else []
    meshes = [HeightMesh(limiter, station.ground) for limiter in limiters]
    trees = [mesh.tree(np.array(steps_m)) for mesh in meshes]
    squares = [mesh.squares() for mesh in meshes if station.ground]

    def elevation_m(shape: Polygon, height_m: float) -> float:
        """The lowest top in the shape. A cell that reaches out of it may have a lower limit."""
        lowest_m = np.inf
        for tree, (cells, ground_m) in zip(trees, squares, strict=True):
            on = cells.query(shape, "intersects")
            assert tree.elevation_m is not None
            tops_m = np.maximum(tree.elevation_m[on], ground_m[on] + height_m)
            lowest_m = tops_m.min(initial=lowest_m)
        return float(np.floor(10 * lowest_m) / 10)

    # Where both give the same step, exposure comes first and so is named.
    regions = [each for step in zip(*(m.regions() for m in meshes), strict=True) for each in step]
    kinds = [(height_m, own.governed_by) for height_m in steps_m[:-1] for own in limiters]
    if clearances.slopes:  # The rules' lowest band is mostly a ban, so only a zone outranks it.
        in_zone = polygons_of(regions[0] & outer_shape(find_zones(station), "public"))
        regions[:2], kinds[:2] = [in_zone, regions[1], regions[0]], [*kinds[:2], kinds[0]]
    bands = [
        Band(
            *(shape, height_m, governed_by, farthest_m(shape, station.masts_m)),
            elevation_m(shape, height_m) if station.ground else None,
        )
        for (height_m, governed_by), ring in zip(kinds, _rings(regions), strict=True)
        for shape in ring.geoms
    ]
    points_m = np.vstack([shapely.get_coordinates(regions), station.masts_m])
    found = [*doubts_of_checks(station), *remarks_on_rules(station.site)]
    return HeightControl(
        station.site,
        warnings_of(station, found, at_m=points_m.T),
        *(station.layout, station.most_exact.site.method, steps_m, bands, trees),
        _ground_around(station, points_m),
    )


def _usual_steps_m(station: Station) -> tuple[float, ...]:
    lowest_m = station.ground.lowest_m if station.ground else 0
    tops_m = [own.place.ground_m + own.emission.radiator.top_m for own in station.aloft.sources]
    return USUAL_STEPS_M[
        : max(bisect_left(USUAL_STEPS_M, max(tops_m) - lowest_m) + 1, _LEAST_STEPS)
    ]


def _rings(regions: Sequence[MultiPolygon]) -> list[MultiPolygon]:
    """What each region adds to those before it. A sliver joins the stricter band beside it."""
    within = [MultiPolygon()]
    for region in regions:
        within.append(polygons_of(within[-1] | region))
    rings: list[MultiPolygon] = []
    outer = within.pop()
    for inner in reversed(within):
        parts = polygons_of(outer - inner).geoms
        slivers = [part for part in _thin(parts) if shapely.dwithin(inner, part, 1e-6)]
        rings.append(without_hairs(MultiPolygon([part for part in parts if part not in slivers])))
        outer = polygons_of(shapely.union_all([inner, *slivers]))
    return rings[::-1]


def _thin(parts: Sequence[Polygon]) -> Iterator[Polygon]:
    return (part for part in parts if 2 * part.area < _SLIVER_M * part.length)


def _ground_around(station: Station, points_m: Floats) -> GroundGrid | None:
    margin_m = max(np.ptp(points_m, axis=0).max() / 2, 500)
    bounds_m = points_m.min(axis=0) - margin_m, points_m.max(axis=0) + margin_m
    return ground_grid(station, bounds_m, _GROUND_POINTS) if station.ground else None
