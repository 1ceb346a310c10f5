"""Finds every zone, however small or far off, and refines the mesh along its boundary."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import MultiPolygon

from rfzones.arrays import Flags, Floats
from rfzones.zones.contour import settled
from rfzones.zones.discs import Discs, nearest
from rfzones.zones.mesh import Cells, Mesh, Values

# These three are shares of the distance from the nearest mast.
_WIDEST_CELL = 1 / 24  # on a boundary
_SAG = 3e-4  # how far a chord may stray from the boundary
_ASTRAY = 0.002  # how far uneven ground may carry a zone past it
_LEAST_SAG_M = 0.0005
_FINEST_ON_TERRAIN_M = 0.05
_AREA_ERROR = 0.002
_MOST_ACROSS = 1000  # cells of even size, however small a cell is asked for
_FAINT = -0.5  # a ratio of a third, as the tracer holds it
_MARGIN = 1.03  # the mask lies this much outside the proved discs


@dataclass(frozen=True)
class Field:
    """A ratio as a function of position, with all that the search needs to know about it."""

    ratios: Values
    step_m: Callable[[Floats, Floats], Floats]  # samples this close miss no lobe
    discs: Discs  # the ratio exceeds 1 only inside these
    # On terrain: the least and greatest ratio that a square's corners may not show, or NaN.
    hidden: Callable[[Floats, Floats, Floats], Floats] | None = None
    roughness: float = 1  # how many times the usual error a boundary may have


def trace(field: Field, largest_cell_m: float = np.inf) -> list[MultiPolygon]:
    """The polygons in which the ratio exceeds 1, for each tier of the field."""
    discs = field.discs
    while True:
        shapes = _Tracer(field, discs.grown(_MARGIN), largest_cell_m).shapes()
        vertices_m = shapely.get_coordinates(shapes).T
        if (discs.grown((1 + _MARGIN) / 2).outside_m(*vertices_m) <= 0).all():
            return shapes
        discs = discs.grown(2)  # a bound has failed: never clip the zone for it


class _Tracer:
    def __init__(self, field: Field, discs: Discs, largest_cell_m: float) -> None:
        self._field, self._discs = field, discs
        self._sag, self._area_error = field.roughness * _SAG, field.roughness * _AREA_ERROR
        self._astray = field.roughness * _ASTRAY
        self._least_sag_m = field.roughness**2 * _LEAST_SAG_M
        self._widest_cell = field.roughness**0.5 * _WIDEST_CELL  # A chord strays as its square.
        south_west_m, north_east_m = discs.bounds_m
        side_m = 1.01 * (north_east_m - south_west_m).max()
        self._largest_cell_m = max(largest_cell_m, side_m / _MOST_ACROSS)
        west_m, south_m = (south_west_m + north_east_m - side_m) / 2
        self._mesh = Mesh(self._values, west_m, south_m, side_m)
        self._most_sag_m = np.array(np.inf)

    def shapes(self) -> list[MultiPolygon]:
        leaves, shapes = self._settle(self._mesh.root())
        # A thin or small zone far from the masts needs finer cells for its area's sake.
        self._most_sag_m = np.array(
            [self._area_error * s.area / s.length if s.area else np.inf for s in shapes]
        )
        if any(
            most_m < self._sag * self._distance_m(*shapely.get_coordinates(shape).T).mean()
            for shape, most_m in zip(shapes, self._most_sag_m, strict=True)
            if shape.area
        ):
            _, shapes = self._settle(leaves)
        return shapes

    def _settle(self, cells: Cells) -> tuple[Cells, list[MultiPolygon]]:
        leaves, contours = settled(self._mesh, cells, self._wanted, self._is_finest)
        return leaves, [contours.polygons(layer) for layer in range(leaves.corners.shape[2])]

    def _is_finest(self, cells: Cells) -> Flags:
        distance_m = self._distance_m(*self._mesh.centres_m(cells))
        return np.asarray(cells.size[:, None] * self._mesh.unit_m <= 4 * self._sag_m(distance_m))

    def _wanted(self, cells: Cells) -> Flags:
        """Which cells to split: those that could miss a lobe, or that draw a boundary roughly."""
        size_m = cells.size * self._mesh.unit_m
        east_m, north_m = self._mesh.centres_m(cells)
        distance_m = self._distance_m(east_m, north_m)
        step_m = self._field.step_m(east_m, north_m)
        step_m = np.minimum(step_m, np.maximum(distance_m / 4, self._discs.radii_m.min() / 8))
        low, high = cells.extremes()
        if self._field.roughness > 1:  # A rough search seeks no hole, and no faint lobe.
            step_m[((low > 0) | (high < _FAINT)).all(axis=1)] *= 2
        coarse = size_m > np.minimum(step_m, self._largest_cell_m)

        suspect = (low - cells.error <= 0) & (high + cells.error > 0)
        # A child strays a quarter as far as its parent did. Over the slope, that is a distance.
        sag_m, sizes_m = self._sag_m(distance_m), size_m[:, None]
        bent = sizes_m * cells.error / 4 > sag_m * (high - low)
        wide = size_m > np.minimum(self._widest_cell * distance_m, step_m / 2)
        rough = (suspect & (bent | wide[:, None]) & (sizes_m > 4 * sag_m)).any(axis=1)
        within = self._discs.outside_m(east_m, north_m) < size_m
        wanted: Flags = (coarse | rough) & within
        if self._field.hidden:  # A spire or a cliff can hold a zone that no corner is in.
            left = np.flatnonzero(within & ~wanted & (size_m > _FINEST_ON_TERRAIN_M))
            ratios = self._field.hidden(east_m[left], north_m[left], size_m[left] / 2)
            least, most = (1 - 2 / (ratios + 1)).swapaxes(1, 2)
            # One may also stand beside a boundary, in a cell that this crosses.
            roomy = size_m > np.maximum(self._astray * distance_m, 2 * _FINEST_ON_TERRAIN_M)
            free = (high <= 0) | ((low <= 0) & roomy[:, None])
            patch = free[left] & (most + cells.error[left] > 0)
            wanted[left] = (patch | ((low[left] > 0) & (least <= 0))).any(axis=1)
        return wanted

    def _sag_m(self, distance_m: Floats) -> Floats:
        return np.asarray(
            np.minimum(self._sag * distance_m[:, None], self._most_sag_m).clip(self._least_sag_m)
        )

    def _distance_m(self, east_m: Floats, north_m: Floats) -> Floats:
        return nearest(self._discs.centres_m, east_m, north_m)[1]

    def _values(self, east_m: Floats, north_m: Floats) -> Floats:
        """The ratio r as (r - 1)/(r + 1), which is smooth at 1 and bounded on a wire."""
        ratios = np.nan_to_num(self._field.ratios(east_m, north_m), nan=1e300)  # NaN is not safe
        values = 1 - 2 / (ratios + 1)
        outside = self._discs.outside_m(east_m, north_m) > 0  # other stations' zones may lie there
        return np.where(outside & (values > 0), -1, values)
