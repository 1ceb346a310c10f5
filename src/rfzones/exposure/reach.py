"""How far a zone can reach, proved from bounds on each term and not found by search.

Take a point whose nearest mast is k, at a distance d. It is at least max(d, D/2) from a mast
that stands D from k. Every bound falls with distance, so the bounds taken at those distances
add up to a bound on the point's ratio. Discs drawn where that sum falls to 1 hold every zone.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rfzones.arrays import Floats

Bounds = NDArray[np.floating[Any]]  # at each of DISTANCES_M
DISTANCES_M = 0.05 * 1.1 ** np.arange(210)  # out to 22,000 km


def beyond_m(ceiling: Bounds, ratio: float) -> float:
    """The distance past which a tabulated bound stays under ``ratio``."""
    return float(DISTANCES_M[np.count_nonzero(ceiling[:-1] >= ratio)])


def ceilings_at(ceilings: Bounds, distance_m: Floats) -> Floats:
    """Each row's bound at its own distance, read on the safe side."""
    index = np.maximum(np.searchsorted(DISTANCES_M, distance_m, side="right") - 1, 0)
    return np.asarray(ceilings[np.arange(len(ceilings)), index])


def disc_radius_m(ceilings: Bounds, apart_m: Floats, ratio: float = 1) -> float:
    """The disc of one mast, from the bounds of all sources and their distances from it."""
    at_halfway = ceilings_at(ceilings, apart_m / 2)
    return beyond_m(np.minimum(ceilings, at_halfway[:, None]).sum(axis=0), ratio)
