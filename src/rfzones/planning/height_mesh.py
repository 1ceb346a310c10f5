"""Where one Limiter forbids each step of height. All its errors make those regions larger."""

import numpy as np
import shapely
from shapely import MultiPolygon

from rfzones.arrays import Flags, Floats
from rfzones.geo.ground import Ground
from rfzones.geo.shapes import pushed_out
from rfzones.planning.limiter import Columns, Limiter
from rfzones.results.heights import DEEPEST, HeightTree, z_order
from rfzones.zones.contour import Contours, settled
from rfzones.zones.discs import nearest
from rfzones.zones.mesh import SIDE, Cells, Mesh, key

# These are shares of the distance from the nearest mast.
_SAG = 0.004  # how far a chord may stray from a boundary
_WIDEST_CELL = 1 / 6
_WIDEST_ON_BOUNDARY = 1 / 12
_FINEST_FOR_HEIGHTS = 1 / 20

_LEAST_DISTANCE_M = 50.0  # Closer to a mast, no finer detail is of any use.
_CHEAP_GAIN = 6  # On level ground, a cheap limiter is followed this many times as closely.
_FINEST_M = 0.3  # between columns, even among wires
_FAINT = -1.1  # an excess that is far from any boundary
_SLACK = 0.03  # an excess that may lie unseen between the corners of any cell
_STEEPEST = 0.1  # how fast a limit may fall beside a jump


class HeightMesh:
    """Each node has the excess at each step, and then the height.

    The height is stored below zero, so that it never makes a boundary.
    """

    def __init__(self, limiter: Limiter, ground: Ground | None) -> None:
        self._limiter, self._ground = limiter, ground
        self._gain = _CHEAP_GAIN if limiter.is_cheap and ground is None else 1
        self._discs = limiter.discs.grown(1.05)
        south_west_m, north_east_m = self._discs.bounds_m
        self._side_m = float((north_east_m - south_west_m).max())
        west_m, south_m = (south_west_m + north_east_m - self._side_m) / 2
        self._mesh = Mesh(self._values, west_m, south_m, self._side_m)
        self._known_keys, self._known = np.zeros(0, np.int64), np.zeros((0, 0))
        leaves, self._contours = settled(
            self._mesh, self._mesh.root(), self._wanted, self._is_finest
        )
        self._leaves = leaves[np.argsort(z_order(leaves.x / SIDE, leaves.y / SIDE))]
        self._ground_m, self._hidden = self._on_terrain(self._leaves)

    def regions(self) -> list[MultiPolygon]:
        """For each step after the first, all the places at which the limit is under it."""
        unseen = self._unseen(self._leaves, self._hidden)
        if unseen.any():
            self._mesh.lift(self._leaves, unseen)
            self._contours = Contours(self._mesh, self._leaves)
        bisections = 5 if self._limiter.is_cheap else 0
        shapes = [self._contours.polygons(step, bisections) for step in range(unseen.shape[1])]
        return [pushed_out(shape, lambda *at_m: 2.2 * self._sag_m(*at_m)) for shape in shapes]

    def tree(self, steps_m: Floats) -> HeightTree:
        cells, limiter, mesh = self._leaves, self._limiter, self._mesh
        corners_m, error_m = -1 - cells.corners[..., -1], cells.error[:, -1:]
        size_m, least_m = cells.size[:, None] * mesh.unit_m, corners_m.min(axis=1, keepdims=True)
        tolerance_m = self._tolerance_m(least_m)
        smooth = (error_m <= tolerance_m) & (least_m > 0)
        heights_m = np.where(smooth, corners_m - error_m, least_m - _STEEPEST * size_m)
        heights_m -= tolerance_m / 3
        heights_m[least_m[:, 0] >= limiter.top_m] = limiter.top_m
        heights_m = np.minimum(heights_m, self._hidden.height_m[:, None])
        # The heights have a wider margin than the bands, so a band may allow more.
        _, high = cells.extremes()
        barred = (high + cells.error + _SLACK > 0)[:, :-1] | self._unseen(cells, self._hidden)
        sure_m = steps_m[np.pad(barred, ((0, 0), (0, 1)), constant_values=True).argmax(axis=1)]
        heights_m = np.maximum(heights_m, sure_m[:, None])

        limited = heights_m.min(axis=1) < limiter.top_m
        beyond = self._discs.outside_m(*mesh.centres_m(cells)) > 0.71 * size_m[:, 0]
        heights_m[~limited & (beyond | limiter.is_cheap)] = np.inf
        antenna = np.zeros(len(cells), np.int64)
        up, right = np.divmod(corners_m[limited].argmin(axis=1), 2)
        own = cells[limited]
        lowest_m = mesh.metres(own.x + right * own.size, own.y + up * own.size)
        antenna[limited] = limiter.antenna(*lowest_m, least_m[limited, 0])
        return HeightTree(
            limiter.governed_by,
            *(mesh.west_m, mesh.south_m, self._side_m, limiter.top_m),
            np.log2(SIDE // cells.size).astype(np.uint8),
            heights_m,
            self._ground_m + heights_m.min(axis=1) if self._ground else None,
            antenna,
            limiter.antenna_ids,
        )

    def squares(self) -> tuple[shapely.STRtree, Floats]:
        """The tree's cells, and the lowest ground in each."""
        cells, metres = self._leaves, self._mesh.metres
        corners_m = *metres(cells.x, cells.y), *metres(cells.x + cells.size, cells.y + cells.size)
        return shapely.STRtree(shapely.box(*corners_m)), self._ground_m

    def _values(self, east_m: Floats, north_m: Floats) -> Floats:
        level_m = np.zeros(len(east_m))
        ground_m = self._ground.elevation_m(east_m, north_m) if self._ground else level_m
        found = self._limiter.columns(east_m, north_m, ground_m, level_m)
        outside = self._discs.outside_m(east_m, north_m) > 0  # Other stations' bands may lie there.
        others = outside & (found.excess[-1] > 0)
        excess = np.where(others, np.minimum(found.excess, _FAINT), found.excess)
        return np.vstack([excess, -1 - found.height_m])

    def _wanted(self, cells: Cells) -> Flags:
        """Split what could miss a lobe, or draws a boundary or a height roughly."""
        size_m, centres_m = cells.size * self._mesh.unit_m, self._mesh.centres_m(cells)
        distance_m, (low, high) = self._distance_m(*centres_m), cells.extremes()
        least_m, most_m = -1 - high[:, -1], -1 - low[:, -1]
        low, high, error = low[:, :-1], high[:, :-1], cells.error[:, :-1]

        step_m = np.maximum(self._limiter.step_m(*centres_m), _FINEST_M)
        step_m[high[:, -1] < _FAINT] *= 2
        step_m[(most_m == 0) & (low[:, 0] > 0)] = np.inf  # To miss a hole is safe.
        wanted: Flags = size_m > np.minimum(step_m, _WIDEST_CELL * distance_m)

        tolerance_m = self._tolerance_m(least_m)
        coarse = size_m > _FINEST_FOR_HEIGHTS * distance_m
        wanted |= coarse & (cells.error[:, -1] > tolerance_m) & (most_m - least_m > tolerance_m)

        # A child strays a quarter as far as its parent did. Over the slope, that is a distance.
        suspect = (low <= 0) & (high + error + _SLACK > 0)
        bent = size_m[:, None] * error / 4 > self._sag_m(*centres_m)[:, None] * (high - low)
        wide = size_m > _WIDEST_ON_BOUNDARY * distance_m
        splittable = ~self._is_finest(cells)[:, 0]
        wanted |= splittable & (suspect & (bent | wide[:, None])).any(axis=1)

        within = (self._discs.outside_m(*centres_m) < size_m) & (cells.size > SIDE >> DEEPEST)
        if self._ground:
            left = within & splittable & ~wanted
            hidden = self._on_terrain(cells[left])[1]
            loose = hidden.height_m < least_m[left] - 5 * tolerance_m[left]
            wanted[left] = self._unseen(cells[left], hidden).any(axis=1) | (loose & coarse[left])
        return wanted & within

    def _on_terrain(self, cells: Cells) -> tuple[Floats, Columns]:
        """Each cell's lowest ground, and bounds for any spire or pit that its corners may miss."""
        excess = np.full((cells.corners.shape[2] - 1, len(cells)), -np.inf)
        height_m = np.full(len(cells), np.inf)
        if self._ground is None:
            return np.zeros(len(cells)), Columns(excess, height_m)
        centres_m, half_m = (
            np.array(self._mesh.centres_m(cells)),
            cells.size * self._mesh.unit_m / 2,
        )
        low_m, high_m, uneven = self._ground.relief_m(centres_m[0], centres_m[1], half_m)
        uneven &= self._discs.outside_m(*centres_m) < 2 * half_m
        low, high = cells.extremes()
        uneven &= (low[:, 0] <= 0) | (high[:, -1] < -1)  # Nothing is stricter than no building.
        bounds_m = np.array([*centres_m, low_m, high_m - low_m])
        excess[:, uneven], found_m = self._middle_columns(cells[uneven], bounds_m[:, uneven])
        # That is the centre's column, and the limit may fall toward a corner.
        fall_m = np.where(found_m < self._limiter.top_m, 2 * _STEEPEST * half_m[uneven], 0)
        height_m[uneven] = np.maximum(found_m - fall_m, 0)
        return low_m, Columns(excess, height_m)

    def _middle_columns(self, cells: Cells, bounds_m: Floats) -> Columns:
        """Each cell's is found once, and kept by the key of its middle."""
        keys = key(cells.y + cells.size // 2, cells.x + cells.size // 2)
        new = ~np.isin(keys, self._known_keys)
        found = np.vstack(self._limiter.columns(*bounds_m[:, new]))
        self._known = np.hstack([self._known.reshape(len(found), -1), found])
        self._known_keys = np.concatenate([self._known_keys, keys[new]])
        order = np.argsort(self._known_keys)
        found = self._known[:, order[np.searchsorted(self._known_keys[order], keys)]]
        return Columns(found[:-1], found[-1])

    @staticmethod
    def _unseen(cells: Cells, hidden: Columns) -> Flags:
        """By cell and step: whether the terrain may bar a place that is drawn as free."""
        (low, high), error = (each[:, :-1] for each in cells.extremes()), cells.error[:, :-1]
        return np.asarray((low <= 0) & (hidden.excess.T + (high - low) / 2 + error > 0))

    def _is_finest(self, cells: Cells) -> Flags:
        sag_m = self._sag_m(*self._mesh.centres_m(cells))
        return np.asarray(cells.size * self._mesh.unit_m <= 2 * sag_m)[:, None]

    def _tolerance_m(self, height_m: Floats) -> Floats:
        return np.asarray((0.8 + 0.015 * height_m) / self._gain)

    def _sag_m(self, east_m: Floats, north_m: Floats) -> Floats:
        return np.asarray(_SAG / self._gain * self._distance_m(east_m, north_m))

    def _distance_m(self, east_m: Floats, north_m: Floats) -> Floats:
        distance_m = nearest(self._discs.centres_m, east_m, north_m)[1]
        return np.asarray(np.maximum(distance_m, _LEAST_DISTANCE_M))
