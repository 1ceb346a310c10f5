"""Points on footprints, close enough together to find the worst."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from rfzones.arrays import Floats, Ints, ranks
from rfzones.study.station import Station

_PER_STEP = 6  # so that no sample is over 1% below a lobe's peak
_LEAST_SPACING_M = 0.2
_MOST_ACROSS = 200  # samples along a footprint's longer side
_BATCH = 500_000


@dataclass(frozen=True)
class Samples:
    """The points of some footprints, footprint by footprint."""

    shapes: Ints  # which footprints
    counts: Ints
    east_m: Floats
    north_m: Floats
    spacing_m: Floats  # of each footprint

    @property
    def starts(self) -> Ints:
        return np.cumsum(self.counts) - self.counts


def sampled(station: Station, shapes: Any, highest_m: float) -> Iterator[Samples]:
    """Vertices, edges, the inside, and the point nearest to each mast, in bounded batches."""
    present = np.flatnonzero(~shapely.is_missing(shapes))
    for start in range(0, len(present), _BATCH // len(station.masts_m)):
        chosen = present[start : start + _BATCH // len(station.masts_m)]
        part = shapes[chosen]
        nearest_m = np.array(
            [
                shapely.get_coordinates(shapely.shortest_line(part, mast))[::2]
                for mast in shapely.points(station.masts_m)
            ]
        )
        steps_m = [
            station.exposure.step_m(*at_m.T.copy(), highest_m=highest_m) for at_m in nearest_m
        ]
        west, south, east, north = shapely.bounds(part).T
        across_m = np.maximum(east - west, north - south)
        least_m = np.maximum(across_m / _MOST_ACROSS, _LEAST_SPACING_M)
        spacing_m = np.maximum(
            np.minimum(np.min(steps_m, axis=0) / _PER_STEP, 2 * across_m), least_m
        )
        load = np.cumsum((across_m / spacing_m + 3) ** 2) // _BATCH
        for batch in np.split(np.arange(len(part)), np.flatnonzero(np.diff(load)) + 1):
            yield _samples(chosen[batch], part[batch], spacing_m[batch], nearest_m[:, batch])


def _samples(indices: Ints, shapes: Any, spacing_m: Floats, nearest_m: Floats) -> Samples:
    edge_m, on_edge = shapely.get_coordinates(
        shapely.segmentize(shapes, spacing_m), return_index=True
    )
    west, south, east, north = shapely.bounds(shapes).T
    columns, rows = (
        ((b - a) / spacing_m).astype(np.int64) for a, b in ((west, east), (south, north))
    )
    owner, place = ranks(columns * rows)
    x_m = west[owner] + (place % columns[owner] + 1) * spacing_m[owner]
    y_m = south[owner] + (place // columns[owner] + 1) * spacing_m[owner]
    shapely.prepare(shapes[columns * rows > 10])
    inside = shapely.contains_xy(shapes[owner], x_m, y_m)

    owners = np.concatenate(
        [on_edge, owner[inside], np.tile(np.arange(len(shapes)), len(nearest_m))]
    )
    points_m = np.concatenate([edge_m, np.column_stack([x_m, y_m])[inside], *nearest_m])
    east_m, north_m = points_m[np.argsort(owners, kind="stable")].T.copy()
    return Samples(indices, np.bincount(owners), east_m, north_m, spacing_m)
