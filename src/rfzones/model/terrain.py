"""The part of an elevation model that lies around a site."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rfzones.arrays import Flags


@dataclass(frozen=True, eq=False)
class Terrain:
    """``elevation_m`` has its voids filled; ``known`` is False where they were."""

    name: str
    elevation_m: NDArray[np.float32]
    known: Flags
    crs_wkt: str
    to_pixel: tuple[float, ...]  # affine coefficients a..f, from the CRS to column and row
