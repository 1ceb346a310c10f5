"""What the ratio may be in a square whose highest and lowest ground could lie anywhere in it."""

from collections.abc import Callable

import numpy as np

from rfzones.arrays import Floats

# A step is a third of a lobe. Within one, a ratio gains no more than these shares over its value
_GAIN_OVER_MIDDLE = 2.5  # at the middle of a square,
_GAIN_OVER_ENDS = 1 / 3  # or at the higher end of a line.
_CORNERS = np.array([[-1, 1, -1, 1], [-1, -1, 1, 1]])[..., None]


def extremes(
    ratios: Callable[[Floats, Floats, Floats], Floats],
    middles_m: Floats,
    half_m: Floats,
    ends_m: Floats,
    steps: Floats,
) -> Floats:
    """The least and the greatest ratio, by tier and square.

    ``ratios`` takes east, north and the ground's elevation. ``ends_m`` has the rows of lowest and
    highest ground, and ``steps`` those of how many steps a square spans across and upward.
    Only the greatest is a bound, and only where it could pass 1. To miss a hole is safe.
    """
    at_middle = np.array([ratios(middles_m[0], middles_m[1], ground_m) for ground_m in ends_m])
    least, most = np.sort(at_middle, axis=0)
    across, upward = steps
    tier, near = np.nonzero((most <= 1) & (most * (1 + _GAIN_OVER_MIDDLE * across + upward) > 1))

    east_m, north_m = (middles_m[:, None, near] + _CORNERS * half_m[near]).reshape(2, -1)
    worst_m = ends_m[at_middle[:, tier, near].argmax(axis=0), near]
    found = ratios(east_m, north_m, np.tile(worst_m, 4)).reshape(len(most), 4, -1)
    at_corners = found.max(axis=1)[tier, np.arange(len(near))]
    between = 1 + _GAIN_OVER_ENDS * (steps[:, near] ** 2).sum(axis=0)
    most[tier, near] = between * np.maximum(most[tier, near], at_corners)
    return np.array([least, most])
