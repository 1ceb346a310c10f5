"""Points on footprints, close enough together to find the worst."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from rfzones.arrays import Floats, Ints, ranks
from rfzones.geo.shapes import polygons_of
from rfzones.study.station import Station

_PER_STEP = 6  # so that no sample is over 1% below a lobe's peak
_LEAST_SPACING_M = 0.2
_MOST_ACROSS = 200  # samples along a footprint's longer side
_MOST_SPLITS = 4
_CORNERS = ([0, 1], [2, 1], [0, 3], [2, 3])  # within a shape's bounds
_BATCH = 500_000


@dataclass(frozen=True)
class Samples:
    """The points of some footprints, footprint by footprint."""

    shapes: Ints  # which footprints; a large one comes in several pieces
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
    at_once = _BATCH // len(station.masts_m)
    for start in range(0, len(present), at_once):
        chosen = present[start : start + at_once]
        yield from _sampled(station, chosen, shapes[chosen], highest_m, _MOST_SPLITS)


def _sampled(
    station: Station, indices: Ints, shapes: Any, highest_m: float, splits: int
) -> Iterator[Samples]:
    def step_m(points_m: Floats) -> Floats:
        return station.exposure.step_m(*points_m.T.copy(), highest_m=highest_m)

    masts = shapely.points(station.masts_m)
    nearest_m = np.array(
        [shapely.get_coordinates(shapely.shortest_line(shapes, mast))[::2] for mast in masts]
    )
    lobe_m = np.min([step_m(at_m) for at_m in nearest_m], axis=0)
    bounds_m = shapely.bounds(shapes)
    across_m = (bounds_m[:, 2:] - bounds_m[:, :2]).max(axis=1)
    least_m = np.maximum(across_m / _MOST_ACROSS, _LEAST_SPACING_M)
    spacing_m = np.maximum(np.minimum(lobe_m / _PER_STEP, 2 * across_m), least_m)

    # A shape too large to sample finely is quartered. Right at a mast any step is too large.
    middles_m = (bounds_m[:, :2] + bounds_m[:, 2:]) / 2
    coarse = (splits > 0) & (across_m / _MOST_ACROSS > np.maximum(lobe_m / 3, _LEAST_SPACING_M))
    coarse[coarse] = spacing_m[coarse] > step_m(middles_m[coarse]) / 12
    if coarse.any():
        corners = [
            shapely.box(*bounds_m[coarse][:, pair].T, *middles_m[coarse].T) for pair in _CORNERS
        ]
        pieces = np.array(
            [polygons_of(piece) for piece in shapely.intersection(shapes[coarse], corners).flat]
        )
        kept = shapely.area(pieces) > 0
        yield from _sampled(
            station, np.tile(indices[coarse], 4)[kept], pieces[kept], highest_m, splits - 1
        )
    fine = np.flatnonzero(~coarse)
    load = np.cumsum((across_m / spacing_m + 3)[fine] ** 2) // _BATCH
    for batch in np.split(fine, np.flatnonzero(np.diff(load)) + 1) if len(fine) else ():
        yield _samples(indices[batch], shapes[batch], spacing_m[batch], nearest_m[:, batch])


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
