"""The height of the ground at points of a local frame."""

import numpy as np

from rfzones.arrays import Flags, Floats
from rfzones.geo.crs import to_pixels
from rfzones.geo.frame import Frame
from rfzones.model.terrain import Terrain


class Ground:
    def __init__(self, terrain: Terrain, frame: Frame) -> None:
        self._terrain, self._frame = terrain, frame
        self.lowest_m = float(terrain.elevation_m.min())
        self.highest_m = float(terrain.elevation_m.max())
        column, row = self._pixel(np.array([0.0, 1, 0]), np.array([0.0, 0, 1]))
        self.cell_m = float(1 / np.hypot(column[1:] - column[0], row[1:] - row[0]).max())

    def elevation_m(self, east_m: Floats, north_m: Floats) -> Floats:
        """Bilinear between pixel centres. Past the model's edge, the edge's height runs on."""
        grid = self._terrain.elevation_m
        column, row = self._pixel(east_m, north_m)
        x = np.clip(column - 0.5, 0, grid.shape[1] - 1)
        y = np.clip(row - 0.5, 0, grid.shape[0] - 1)
        left, top = x.astype(int), y.astype(int)
        right, bottom = np.ceil(x).astype(int), np.ceil(y).astype(int)
        x, y = x - left, y - top
        upper = grid[top, left] * (1 - x) + grid[top, right] * x
        lower = grid[bottom, left] * (1 - x) + grid[bottom, right] * x
        return np.asarray(upper * (1 - y) + lower * y)

    def gaps(self, east_m: Floats, north_m: Floats) -> tuple[Flags, Flags]:
        """Which points lie off the model, and which in its voids."""
        rows, columns = self._terrain.known.shape
        column, row = self._pixel(east_m, north_m)
        on = (column >= 0) & (column < columns) & (row >= 0) & (row < rows)
        void = np.zeros(len(on), bool)
        void[on] = ~self._terrain.known[row[on].astype(int), column[on].astype(int)]
        return ~on, void

    def _pixel(self, east_m: Floats, north_m: Floats) -> tuple[Floats, Floats]:
        terrain = self._terrain
        return to_pixels(
            terrain.crs_wkt, terrain.to_pixel, *self._frame.to_lon_lat(east_m, north_m)
        )
