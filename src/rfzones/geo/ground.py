"""The height of the ground at points of a local frame, and how rough it is between them."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rfzones.arrays import Flags, Floats, Ints, ranks
from rfzones.geo.crs import WGS84, mover, to_pixels
from rfzones.geo.fitted import fitted
from rfzones.geo.frame import Frame
from rfzones.model.terrain import Terrain

_FLAT_M = 0.01  # Less than this between two heights is the file's rounding.
_BEND_M = 0.2  # A pixel that stands this far off the line through its neighbours is a bend.
_ASTRAY_M = 1e-4  # how far a point may be misplaced on the model
_ACROSS = np.array([[-1.0], [0], [1]])


class Ground:
    """Heights are bilinear between pixel centres. Past the model's edge, the edge's run on."""

    def __init__(self, terrain: Terrain, frame: Frame) -> None:
        self._terrain, self._frame, self._grid_m = terrain, frame, terrain.elevation_m
        self.lowest_m, self.highest_m = float(self._grid_m.min()), float(self._grid_m.max())
        x, y = self._exact_pixel(np.array([0.0, 1, 0]), np.array([0.0, 0, 1]))
        per_m = np.array([x[1:] - x[0], y[1:] - y[0]])
        self.cell_m = float(1 / np.hypot(*per_m).max())
        self._box_per_m = abs(per_m).sum(axis=1)  # the pixels that a square of the frame spans
        self._pixel = fitted(self._exact_pixel, _ASTRAY_M / self.cell_m)

    def elevation_m(self, east_m: Floats, north_m: Floats) -> Floats:
        return self._between(*self._pixel(east_m, north_m))

    def relief_m(
        self, east_m: Floats, north_m: Floats, half_m: Floats
    ) -> tuple[Floats, Floats, Flags]:
        """Bounds on the lowest and the highest ground in a square around each point.

        The flags are False where the ground is known to run evenly between the square's corners.
        """
        x, y = self._pixel(east_m, north_m)
        half_x, half_y = np.outer(self._box_per_m, half_m)
        low_m, high_m = np.empty((2, len(x)))
        # A box up to a pixel wide has its extremes at a corner, or on a line of pixel centres.
        small = np.maximum(half_x, half_y) <= 0.5
        xs, ys = (
            np.where(_ACROSS, at + _ACROSS * half, np.clip(np.rint(at), at - half, at + half))
            for at, half in ((x[small], half_x[small]), (y[small], half_y[small]))
        )
        found_m = self._between(*np.broadcast_arrays(xs[:, None], ys))
        low_m[small], high_m[small] = found_m.min(axis=(0, 1)), found_m.max(axis=(0, 1))
        # A larger one lies within three by three blocks that are each half as wide as it is.
        levels = np.ceil(np.log2(np.maximum(half_x, half_y) + 1)).astype(int)
        levels = np.where(small, -1, np.minimum(levels, len(self._blocks_m) - 1))
        for level in np.unique(levels[~small]):
            (lows_m, highs_m), on = self._blocks_m[level], levels == level
            columns, rows = (
                (np.floor(at[on] + _ACROSS * (half[on] + 0.5) + 0.5) // 2**level)
                .clip(0, count - 1)
                .astype(int)
                for at, half, count in ((x, half_x, lows_m.shape[1]), (y, half_y, len(lows_m)))
            )
            low_m[on] = lows_m[rows[:, None], columns].min(axis=(0, 1))
            high_m[on] = highs_m[rows[:, None], columns].max(axis=(0, 1))
        hidden_m = high_m - low_m
        by_x, by_y = (_blend(at) for at in (xs, ys))
        blended_m = np.einsum("ian,jbn,abn->ijn", by_x, by_y, found_m[::2, ::2])
        hidden_m[small] = abs(found_m - blended_m).max(axis=(0, 1))
        return low_m, high_m, hidden_m > _FLAT_M

    def bends(self, bounds_m: Floats) -> tuple[Floats, Ints, Floats]:
        """What even samples would miss in boxes, each a row of west, south, east and north.

        Gives each box's steepest slope, and then the box and the place of every pixel at which
        the ground bends: the tips of spires, and the edges of ridges, pits and cliffs.
        """
        x, y = self._pixel(bounds_m[:, [0, 2, 0, 2]], bounds_m[:, [1, 1, 3, 3]])
        last_row, last_column = np.subtract(self._grid_m.shape, 1)
        (left, right), (top, bottom) = (
            np.clip([np.floor(at.min(axis=1)), np.ceil(at.max(axis=1))], 0, last).astype(np.int64)
            for at, last in ((x, last_column), (y, last_row))
        )
        box, place = ranks((right - left + 1) * (bottom - top + 1))
        row, column = np.divmod(place, (right - left + 1)[box]) + np.array([top, left])[:, box]
        west_m, east_m, north_m, south_m = (
            self._grid_m[(row + down).clip(0, last_row), (column + on).clip(0, last_column)]
            - self._grid_m[row, column]
            for on, down in ((-1, 0), (1, 0), (0, -1), (0, 1))
        )
        slopes = np.zeros(len(bounds_m))
        np.maximum.at(slopes, box, np.hypot(east_m, south_m).astype(float) / self.cell_m)
        bent = np.maximum(abs(west_m + east_m), abs(north_m + south_m)) > _BEND_M
        return slopes, box[bent], np.column_stack(self._place_m(column[bent], row[bent]))

    def gaps(self, east_m: Floats, north_m: Floats) -> tuple[Flags, Flags]:
        """Which points lie off the model, and which in its voids."""
        rows, columns = self._grid_m.shape
        column, row = np.floor(np.add(self._pixel(east_m, north_m), 0.5)).astype(np.int64)
        on = (column >= 0) & (column < columns) & (row >= 0) & (row < rows)
        void = np.zeros(len(on), bool)
        void[on] = ~self._terrain.known[row[on], column[on]]
        return ~on, void

    @cached_property
    def _blocks_m(self) -> list[tuple[NDArray[Any], NDArray[Any]]]:
        """Item k has the least and the greatest height in each block of 2ᵏ by 2ᵏ pixels."""
        levels = [(self._grid_m, self._grid_m)]
        while levels[-1][0].size > 1:
            lows_m, highs_m = levels[-1]
            levels.append((_halved(np.minimum, lows_m), _halved(np.maximum, highs_m)))
        return levels

    def _between(self, x: Floats, y: Floats) -> Floats:
        grid_m = self._grid_m
        x, y = np.clip(x, 0, grid_m.shape[1] - 1), np.clip(y, 0, grid_m.shape[0] - 1)
        left, top = x.astype(int), y.astype(int)
        right, bottom = np.ceil(x).astype(int), np.ceil(y).astype(int)
        x, y = x - left, y - top
        upper_m = grid_m[top, left] * (1 - x) + grid_m[top, right] * x
        lower_m = grid_m[bottom, left] * (1 - x) + grid_m[bottom, right] * x
        return np.asarray(upper_m * (1 - y) + lower_m * y)

    def _exact_pixel(self, east_m: Floats, north_m: Floats) -> tuple[Floats, Floats]:
        """The column and the row, as numbers that are whole at a pixel's centre."""
        terrain, lon_lat = self._terrain, self._frame.to_lon_lat(east_m, north_m)
        column, row = to_pixels(terrain.crs_wkt, terrain.to_pixel, *lon_lat)
        return column - 0.5, row - 0.5

    def _place_m(self, column: Ints, row: Ints) -> tuple[Floats, Floats]:
        a, b, c, d, e, f = self._terrain.to_pixel
        x, y = np.linalg.solve([[a, b], [d, e]], [column + 0.5 - c, row + 0.5 - f])
        return self._frame.to_local(*mover(self._terrain.crs_wkt, WGS84)(x, y))


def _blend(places: Floats) -> Floats:
    """For three rows of places, the weights of the first and the last in a line through those."""
    share = (places - places[0]) / np.maximum(places[-1] - places[0], 1e-12)
    return np.stack([1 - share, share], axis=1)


def _halved(extreme: np.ufunc, grid_m: NDArray[Any]) -> NDArray[Any]:
    even_m = np.pad(grid_m, [(0, count % 2) for count in grid_m.shape], "edge")
    even_m = extreme(even_m[::2], even_m[1::2])
    return np.asarray(extreme(even_m[:, ::2], even_m[:, 1::2]))
