"""Which masts are heard at each mast, when each is heard out to a range of its own."""

from functools import lru_cache

import numpy as np
from scipy.spatial import KDTree

from rfzones.arrays import Floats, Ints

_CELL_M = 60_000
_SPARE_M = 10_000  # Most discs are smaller than this, and so can share a search.


class Earshot:
    """The masts in one cell of space share a search, so ask in the order of ``cell``."""

    def __init__(self, points_m: Floats, range_m: Floats) -> None:
        self._points_m, self._range_m = points_m, range_m
        corners, cell = np.unique(points_m // _CELL_M, axis=0, return_inverse=True)
        self.cell, self._middles_m = cell.ravel(), (corners + 0.5) * _CELL_M
        # One tree for each octave of range, so that a few strong masts slow no search.
        octave = np.ceil(np.log2(range_m / range_m.min()))
        self._trees = [
            (range_m[masts].max(), masts, KDTree(points_m[masts]))
            for masts in (np.flatnonzero(octave == each) for each in np.unique(octave))
        ]
        self._around = lru_cache(maxsize=8)(self._search)

    def heard_at(self, mast: int, radius_m: float) -> tuple[Ints, Floats]:
        """Those that reach a disc round a mast, and their distances from that mast."""
        masts, points_m, range_m = self._around(self.cell[mast], max(radius_m, _SPARE_M))
        x_m, y_m, z_m = points_m - self._points_m[mast, :, None]
        apart_m = np.sqrt(x_m * x_m + y_m * y_m + z_m * z_m)
        heard = np.flatnonzero(apart_m - radius_m <= range_m)
        return masts[heard], apart_m[heard]

    def _search(self, cell: int, radius_m: float) -> tuple[Ints, Floats, Floats]:
        further_m = radius_m + _CELL_M * 3**0.5 / 2
        each = [
            masts[tree.query_ball_point(self._middles_m[cell], range_m + further_m)]
            for range_m, masts, tree in self._trees
        ]
        masts = np.sort(np.concatenate(each))
        return masts, self._points_m[masts].T.copy(), self._range_m[masts]
