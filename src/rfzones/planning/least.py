"""The least value over each of many shapes, for something that the terrain makes rough."""

from collections.abc import Callable
from typing import Any

import numpy as np

from rfzones.arrays import Floats, Ints
from rfzones.geo.ground import Ground
from rfzones.planning.squares import Squares

_CLOSE_ENOUGH_M = 0.05


def least_over_m(
    shapes: Any,
    value_m: Callable[[Floats], Floats],
    bound_m: Callable[[Ints, Floats, Floats], Floats],
) -> Floats:
    """Quarters the squares over each shape until none could hold less than is known. It errs low.

    ``value_m`` takes rows of east and north. ``bound_m`` takes some squares' shapes, centres and
    half-widths, and gives what no value in each is under.
    """
    known_m, least_m = np.full((2, len(shapes)), np.inf)
    squares = Squares.around(shapes)
    while len(squares.owner):
        owner, _, half_m = squares
        nearest_m, touching = squares.nearest_on(shapes)
        np.minimum.at(known_m, owner, value_m(nearest_m))
        under_m = bound_m(*squares)
        doubtful = touching & (under_m < known_m[owner] - _CLOSE_ENOUGH_M) & (half_m > 0.01)
        np.minimum.at(least_m, owner[touching & ~doubtful], under_m[touching & ~doubtful])
        squares = squares.only(doubtful).quartered()
    return np.asarray(least_m)


def lowest_ground_m(shapes: Any, ground: Ground) -> Floats:
    return least_over_m(
        shapes,
        lambda at_m: ground.elevation_m(at_m[:, 0], at_m[:, 1]),
        lambda _, at_m, half_m: ground.relief_m(at_m[:, 0], at_m[:, 1], half_m)[0],
    )
