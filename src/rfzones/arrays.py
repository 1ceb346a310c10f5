"""Names for the array types, and a helper for ragged arrays."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Reals = NDArray[np.floating[Any]]  # in either precision
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


def ranks(counts: Ints) -> tuple[Ints, Ints]:
    """Number the members of groups that are laid end to end.

    Counts of 2 and 3 give each member's group, 0 0 1 1 1, and its place in it, 0 1 0 1 2.
    """
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]
