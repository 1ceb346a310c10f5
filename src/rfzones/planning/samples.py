"""Points on footprints, close enough together to find the worst."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from rfzones.arrays import Floats, Ints, ranks
from rfzones.geo.shapes import polygons_of
from rfzones.study.station import Station

PER_STEP = 6  # so that no sample is over 1% below a lobe's peak
LEAST_SPACING_M = 0.2
_MOST_ACROSS = 200  # samples along a footprint's longer side
_MOST_SPLITS = 4
_PER_PIXEL = 8  # samples along an edge, where the ground under it bends
_CORNERS = ([0, 1], [2, 1], [0, 3], [2, 3])  # within a shape's bounds
_BATCH = 500_000


@dataclass(frozen=True)
class Samples:
    """The points of some footprints, laid end to end, ``counts`` of them for each."""

    shapes: Ints  # which footprints these are; a large one comes in several pieces
    counts: Ints
    east_m: Floats
    north_m: Floats
    spacing_m: Floats  # of each footprint

    @property
    def starts(self) -> Ints:
        return np.cumsum(self.counts) - self.counts


def sampled(station: Station, shapes: Any, highest_m: float) -> Iterator[Samples]:
    """Vertices, edges, the inside, the point nearest to each foot, the ground's bends, and jumps.

    They miss no lobe up to ``highest_m`` above the ground, and come in batches of bounded size.
    """
    present = np.flatnonzero(~shapely.is_missing(shapes))
    at_once = _BATCH // len(station.layout.feet_m) // (100 if station.ground else 1) + 1
    for start in range(0, len(present), at_once):
        chosen = present[start : start + at_once]
        yield from _sampled(station, chosen, shapes[chosen], highest_m, _MOST_SPLITS)


def _sampled(
    station: Station, indices: Ints, shapes: Any, highest_m: float, splits: int
) -> Iterator[Samples]:
    exposure, bounds_m = station.exposure, shapely.bounds(shapes)
    across_m = (bounds_m[:, 2:] - bounds_m[:, :2]).max(axis=1)
    slopes, bent, bends_m = np.zeros(len(shapes)), np.zeros(0, np.int64), np.zeros((0, 2))
    if station.ground:
        slopes, bent, bends_m = station.ground.bends(bounds_m)

    def step_m(points_m: Floats, slopes: Floats) -> Floats:
        east_m, north_m = points_m.T.copy()
        found_m = exposure.step_m(east_m, north_m, highest_m=highest_m)
        if not slopes.any():
            return found_m
        # Going up a slope crosses lobes as a climb does.
        span_m = np.full((2, len(slopes)), [[0], [highest_m]])
        rise_m = exposure.rise_step_m(east_m, north_m, exposure.ground_m(east_m, north_m), *span_m)
        return np.asarray(np.minimum(found_m, rise_m / np.maximum(slopes, 1e-9)))

    nearest_m = np.array(
        [
            shapely.get_coordinates(shapely.shortest_line(shapes, tower))[::2]
            for tower in shapely.points(station.layout.feet_m)
        ]
    )
    if len(lines_m := station.layout.lines_m):  # A wire may pass closer than any foot does.
        ways = shapely.shortest_line(shapes, shapely.multilinestrings(lines_m))
        nearest_m = np.concatenate([nearest_m, [shapely.get_coordinates(ways)[::2]]])
    lobe_m = np.min([step_m(at_m, slopes) for at_m in nearest_m], axis=0)
    least_m = np.maximum(across_m / _MOST_ACROSS, LEAST_SPACING_M)
    spacing_m = np.maximum(np.minimum(lobe_m / PER_STEP, 2 * across_m), least_m)

    # A shape too large to sample finely is quartered. Right at a mast any step is too large.
    middles_m = (bounds_m[:, :2] + bounds_m[:, 2:]) / 2
    coarse = (splits > 0) & (across_m / _MOST_ACROSS > np.maximum(lobe_m / 3, LEAST_SPACING_M))
    coarse[coarse] = spacing_m[coarse] > step_m(middles_m[coarse], slopes[coarse]) / 12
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

    edge_spacing_m = spacing_m.copy()
    if station.ground:
        finest_m = max(station.ground.cell_m / _PER_PIXEL, LEAST_SPACING_M)
        edge_spacing_m[bent] = np.minimum(spacing_m[bent], finest_m)
    fine = np.flatnonzero(~coarse)
    load = np.cumsum((across_m / spacing_m + 3)[fine] ** 2) // _BATCH
    for batch in np.split(fine, np.flatnonzero(np.diff(load)) + 1) if len(fine) else ():
        own, ours = shapes[batch], np.isin(bent, batch)
        edge_m, on_edge = shapely.get_coordinates(
            shapely.segmentize(own, edge_spacing_m[batch]), return_index=True
        )
        in_grid, grid_m = _grid_m(bounds_m[batch], spacing_m[batch])
        in_box = np.concatenate([in_grid, np.searchsorted(batch, bent[ours])])
        box_m = np.concatenate([grid_m, bends_m[ours]])
        shapely.prepare(own[np.bincount(in_box, minlength=len(own)) > 10])
        inside = shapely.contains_xy(own[in_box], *box_m.T)
        each = np.tile(np.arange(len(own)), len(nearest_m))
        on_jump, jump_m = _along_m(exposure.beside_jumps_m(), own, spacing_m[batch])
        owners = np.concatenate([on_edge, in_box[inside], each, on_jump])
        points_m = np.concatenate([edge_m, box_m[inside], *nearest_m[:, batch], jump_m])
        east_m, north_m = points_m[np.argsort(owners, kind="stable")].T.copy()
        yield Samples(indices[batch], np.bincount(owners), east_m, north_m, spacing_m[batch])


def _along_m(lines_m: Floats, shapes: Any, spacing_m: Floats) -> tuple[Ints, Floats]:
    """Even points on the parts of some lines that lie in each shape, and the shape of each."""
    lines = shapely.linestrings(lines_m)
    line, shape = shapely.STRtree(shapes).query(lines, "intersects")
    parts = shapely.segmentize(shapely.intersection(lines[line], shapes[shape]), spacing_m[shape])
    points_m, part = shapely.get_coordinates(parts, return_index=True)
    return shape[part], points_m


def _grid_m(bounds_m: Floats, spacing_m: Floats) -> tuple[Ints, Floats]:
    """Even points within each box, and the box that each is in."""
    columns, rows = ((bounds_m[:, 2:] - bounds_m[:, :2]).T / spacing_m).astype(np.int64)
    box, place = ranks(columns * rows)
    row, column = np.divmod(place, columns[box])
    return box, bounds_m[box, :2] + (np.column_stack([column, row]) + 1) * spacing_m[box, None]
