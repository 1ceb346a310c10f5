"""Local searches that close the gap between a good sample and the true worst point."""

from collections.abc import Callable
from typing import Any

import numpy as np
import shapely

from rfzones.arrays import Floats
from rfzones.exposure.total import Exposure

NEAR_LIMIT = 0.95  # Samples lie so close that a ratio below this hides none above 1.
_ROUNDS = 14  # Where a beam just touches a parcel, 0.02% of the ratio is 0.3 m of height.


def climb(
    score: Callable[[Floats], Floats],
    shapes: Any,
    start_m: Floats,
    spacing_m: Floats,
) -> tuple[Floats, Floats]:
    """Move each point uphill within its shape, in ever smaller steps. Gives scores and points.

    ``start_m`` and ``spacing_m`` have a row for each axis, east and north first, and a column for
    each point. ``score`` gets such rows for each point's neighbours, and may move them in place.
    """
    axes, count = start_m.shape
    around = np.indices((3,) * axes).reshape(axes, 1, -1) - 1
    at_m, best = start_m, np.zeros(count)
    for halvings in range(_ROUNDS if count else 0):
        tried_m = at_m[..., None] + around * spacing_m[..., None] / 2**halvings
        point, trial = np.nonzero(~shapely.intersects_xy(shapes[:, None], *tried_m[:2]))
        ways_in = shapely.shortest_line(shapes[point], shapely.points(*tried_m[:2, point, trial]))
        tried_m[:2, point, trial] = shapely.get_coordinates(ways_in)[::2].T
        scores = score(tried_m)
        at_m, best = tried_m[:, np.arange(count), scores.argmax(axis=1)], scores.max(axis=1)
    return best, at_m


def worst_nearby(
    exposure: Exposure, shapes: Any, start_m: Floats, spacing_m: Floats, span_m: Floats
) -> tuple[Floats, Floats]:
    """The peak of the public ratio near each point, and where it is.

    ``start_m`` has the rows east, north and height, and ``span_m`` the least and greatest height.
    """

    def ratios(points_m: Floats) -> Floats:
        points_m[2] = np.clip(points_m[2], *span_m[..., None])
        found = exposure.ratios(*points_m.reshape(3, -1))[0]
        return np.asarray(found.reshape(points_m.shape[1:]))

    east_m, north_m, height_m = start_m.copy()
    ground_m = exposure.ground_m(east_m, north_m)
    rise_m = exposure.rise_step_m(east_m, north_m, ground_m, height_m, height_m) / 6
    return climb(ratios, shapes, start_m, np.array([spacing_m, spacing_m, rise_m]))
