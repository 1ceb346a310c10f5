"""Narrows a large parcel down to the parts that could set its height limit.

Any height that is over the limit somewhere on a parcel bounds its answer. A square in which the
ratio stays faint up to that height cannot lower it, and so needs no fine samples.
"""

from typing import Any

import numpy as np
import shapely

from rfzones.arrays import Flags, Floats
from rfzones.geo.shapes import polygons_of
from rfzones.model.land import PERSON_M
from rfzones.planning.height_scan import HeightScan
from rfzones.planning.squares import Squares

# A point lies within half a step of a sample along each of three axes. Each costs a quarter of
# the ratio at most, which leaves 0.42 of it. The rest is margin.
_FAINT = 0.3
_FINEST_M = 2  # A square this small is kept, unless it is cleared at once.
_STEPS_KEPT_WHOLE = 4  # So is one this many steps wide, if its middle is not faint.
_FINEST_FOR_BOUND_M = 15  # Smaller squares are too many, and seldom lower the bound.
_BESIDE_METAL_M = 5  # The steps leave out the thin sleeve of strong field round a wire.


def narrowed(scan: HeightScan, shapes: Any) -> tuple[Floats, Any]:
    """For each shape, a height that is over on it or infinity, and the part that could be lower."""
    over_m, kept = np.full(len(shapes), np.inf), []
    shapely.prepare(shapes)
    squares, metal = Squares.around(shapes), scan.station.layout.metal
    while len(squares.owner):
        nearest_m, touching = squares.nearest_on(shapes)
        squares, nearest_m = squares.only(touching), nearest_m[touching]
        tried = 2 * squares.half_m > _FINEST_FOR_BOUND_M
        owners = squares.owner[tried]
        found_m = scan.crossings(*nearest_m[tried].T, up_to_m=over_m[owners]).over_m
        np.minimum.at(over_m, owners, found_m)
        squares = squares.only(over_m[squares.owner] > PERSON_M)  # Nothing may be built anyway.

        east_m, north_m = squares.centres_m.T.copy()
        highest_m = scan.worth_scanning_m(over_m[squares.owner])
        step_m = scan.station.exposure.step_m(east_m, north_m, highest_m=highest_m)
        steps, faint = 2 * squares.half_m / step_m, np.zeros(len(step_m), bool)
        asked = steps <= _STEPS_KEPT_WHOLE
        faint[asked] = _is_faint(scan, squares.only(asked), over_m)
        clear = faint & (steps <= 1)
        points = shapely.points(squares.centres_m[clear])
        clear[clear] = ~shapely.dwithin(
            metal, points, 1.42 * squares.half_m[clear] + _BESIDE_METAL_M
        )
        whole = ~clear & ((asked & ~faint) | (2 * squares.half_m <= _FINEST_M))
        kept.append(squares.only(whole))
        squares = squares.only(~clear & ~whole).quartered()

    parts = np.full(len(shapes), None, object)
    if kept:
        left = Squares(*map(np.concatenate, zip(*kept, strict=True)))
        for owner in np.flatnonzero(over_m > PERSON_M):
            # The squares overlap a little, so that rounding leaves no crack between them.
            own = left.only(left.owner == owner)
            boxes = own._replace(half_m=own.half_m + 0.001).boxes()
            part = polygons_of(shapely.union_all(boxes) & shapes[owner])
            parts[owner] = part if part.area else None
    return over_m, parts


def _is_faint(scan: HeightScan, squares: Squares, over_m: Floats) -> Flags:
    """Takes each square's middle, from its lowest ground to ``over_m`` above its highest."""
    east_m, north_m = squares.centres_m.T.copy()
    low_m, high_m = np.zeros((2, len(east_m)))
    if scan.station.ground:
        low_m, high_m, _ = scan.station.ground.relief_m(east_m, north_m, squares.half_m)
    return scan.stays_under(_FAINT, east_m, north_m, low_m, over_m[squares.owner] + high_m - low_m)
