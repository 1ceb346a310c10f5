"""Discs around the masts, inside which all zones lie."""

from dataclasses import dataclass

import numpy as np

from rfzones.arrays import Floats, Ints


@dataclass(frozen=True)
class Discs:
    centres_m: Floats  # a row of east and north for each
    radii_m: Floats

    @property
    def bounds_m(self) -> tuple[Floats, Floats]:
        """The south-west and north-east corners."""
        radii_m = self.radii_m[:, None]
        return (self.centres_m - radii_m).min(axis=0), (self.centres_m + radii_m).max(axis=0)

    def grown(self, factor: float) -> "Discs":
        return Discs(self.centres_m, self.radii_m * factor)

    def outside_m(self, east_m: Floats, north_m: Floats) -> Floats:
        """How far each point is from the nearest disc. Negative inside one."""
        found_m = np.full(len(east_m), np.inf)
        for (x_m, y_m), radius_m in zip(self.centres_m, self.radii_m, strict=True):
            to_edge_m = np.sqrt((east_m - x_m) ** 2 + (north_m - y_m) ** 2) - radius_m
            np.minimum(found_m, to_edge_m, out=found_m)
        return found_m


def nearest(masts_m: Floats, east_m: Floats, north_m: Floats) -> tuple[Ints, Floats]:
    """Each point's nearest mast, and its distance from it."""
    index, least_m2 = np.zeros(len(east_m), np.int64), np.full(len(east_m), np.inf)
    for mast, (x_m, y_m) in enumerate(masts_m):
        apart_m2 = (east_m - x_m) ** 2 + (north_m - y_m) ** 2
        index[apart_m2 < least_m2] = mast
        np.minimum(least_m2, apart_m2, out=least_m2)
    return index, np.sqrt(least_m2)
