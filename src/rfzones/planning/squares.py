"""Squares laid over many shapes at once, for searches that quarter those still in doubt."""

from typing import Any, NamedTuple

import numpy as np
import shapely

from rfzones.arrays import Flags, Floats, Ints

_CORNERS = np.array([(-1, -1), (1, -1), (-1, 1), (1, 1)])


class Squares(NamedTuple):
    owner: Ints  # the shape that each lies over
    centres_m: Floats  # a row of east and north for each
    half_m: Floats

    @staticmethod
    def around(shapes: Any) -> "Squares":
        owner = np.flatnonzero(~shapely.is_missing(shapes))
        low_m, high_m = np.hsplit(shapely.bounds(shapes[owner]), 2)
        return Squares(owner, (low_m + high_m) / 2, (high_m - low_m).max(axis=1) / 2)

    def only(self, chosen: Flags | Ints) -> "Squares":
        return Squares(self.owner[chosen], self.centres_m[chosen], self.half_m[chosen])

    def quartered(self) -> "Squares":
        half_m = self.half_m / 2
        centres_m = self.centres_m[:, None] + half_m[:, None, None] * _CORNERS
        return Squares(self.owner.repeat(4), centres_m.reshape(-1, 2), half_m.repeat(4))

    def nearest_on(self, shapes: Any) -> tuple[Floats, Flags]:
        """The point of its shape that is nearest to each centre, and whether the two may touch."""
        own, nearest_m = shapes[self.owner], self.centres_m.copy()
        off = ~shapely.intersects_xy(own, *self.centres_m.T)
        ways = shapely.shortest_line(own[off], shapely.points(self.centres_m[off]))
        nearest_m[off] = shapely.get_coordinates(ways)[::2]
        return nearest_m, np.hypot(*(nearest_m - self.centres_m).T) <= 1.42 * self.half_m

    def boxes(self) -> Any:
        half_m = self.half_m[:, None]
        return shapely.box(*(self.centres_m - half_m).T, *(self.centres_m + half_m).T)
