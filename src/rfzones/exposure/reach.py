"""How far a zone can reach, proved from bounds on each term and not found by search.

Take a point whose nearest mast is k, at a distance d. It is at least max(d, D/2) from a mast
that stands D from k. Every bound falls with distance, so the bounds taken at those distances
add up to a bound on the point's ratio. Discs drawn where that sum falls to 1 hold every zone.
"""

import math

import numpy as np

from rfzones.arrays import Floats, Ints, Reals

Bounds = Reals  # at each of DISTANCES_M
_GROWTH = 1.1
DISTANCES_M = 0.05 * _GROWTH ** np.arange(210)  # out to 22,000 km


def beyond_m(ceiling: Bounds, ratio: float) -> float:
    """The distance past which a tabulated bound stays under ``ratio``."""
    return float(DISTANCES_M[np.count_nonzero(ceiling[:-1] >= ratio)])


def ceiling_at(ceiling: Bounds, distance_m: Floats) -> Floats:
    """A bound at each distance: that of the next tabulated one inward, or infinity."""
    return np.append(np.inf, ceiling)[np.searchsorted(DISTANCES_M, distance_m, side="right")]


def ceilings_between(logs: Bounds, rows: Ints, distance_m: Floats) -> Bounds:
    """Some rows' bounds from their logarithms, each at its own distance.

    It is exact where a bound falls as a power of the distance.
    """
    steps = np.maximum(distance_m / DISTANCES_M[0], 1).astype(logs.dtype)
    place = np.log(steps) / math.log(_GROWTH)
    whole = np.minimum(np.floor(place), len(DISTANCES_M) - 2)
    index = rows * len(DISTANCES_M) + whole.astype(np.int64)
    nearer = logs.take(index)
    return np.asarray(np.exp(nearer + (place - whole) * (logs.take(index + 1) - nearer)))


def disc_radius_m(ceilings: Bounds, apart_m: Floats, ratio: float = 1) -> float:
    """The radius of one mast's disc, given each source's bounds and its distance from that mast."""
    index = np.maximum(np.searchsorted(DISTANCES_M, apart_m / 2, side="right") - 1, 0)
    at_halfway = ceilings[np.arange(len(ceilings)), index]
    return beyond_m(np.minimum(ceilings, at_halfway[:, None]).sum(axis=0), ratio)
