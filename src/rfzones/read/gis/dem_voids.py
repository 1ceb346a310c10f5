"""Finds the NoData that a DEM does not declare, such as the collar of zeros left by clipping.

A true 0, as of the sea, meets the land gently somewhere. A mark meets it as a wall all along.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from rasterio import features

from rfzones.arrays import Flags, Floats, Ints

_USUAL_MARKS = (0, -1, -9, -88, -99, -100, -128, 255, 999, -999, -1000, 9999)
_DOUBTFUL_STEP_M = 10  # a lower one is a quay or a dune
_MARK_STEP_M = 30
_UNDER_ANTENNA_STEP_M = 200  # an antenna is likelier to stand under a cliff than on NoData
_TIMES_THE_SLOPE = 4  # a wall is this much steeper than the ground behind it
_SHEER_STEP_M = 300  # a wall whatever is behind it, since resampling smears a collar's edge
_SHARE_OF_EDGE = 0.25


@dataclass(frozen=True)
class Suspect:
    """A stored value that may mean NoData. ``void`` is where it surely does, if anywhere."""

    value: float
    void: Flags
    step_m: float


def suspects(
    stored: Any, elevation_m: Any, known: Flags, antenna_cells: tuple[Ints, Ints]
) -> Iterator[Suspect]:
    """Each usual mark that covers patches with walls around them."""
    heights = stored if known.all() else stored[known]
    extremes = {0, heights.min(), heights.max()} if heights.size else set()
    for mark in (mark for mark in _USUAL_MARKS if mark in extremes):
        marked = known & (stored == mark)
        if not marked.any():
            continue
        cells, wall_m = _edges(marked, known & ~marked, elevation_m)
        if not (wall_m > _DOUBTFUL_STEP_M).any():
            continue
        patches = _numbered(marked)
        patch = patches[cells]
        least_m = np.full(patches.max() + 1, _MARK_STEP_M)
        least_m[patches[antenna_cells]] = _UNDER_ANTENNA_STEP_M
        edges = np.maximum(np.bincount(patch, minlength=len(least_m)), 1)
        doubtful, sure = (
            np.bincount(patch, wall_m > step_m, len(edges)) / edges >= _SHARE_OF_EDGE
            for step_m in (_DOUBTFUL_STEP_M, least_m[patch])
        )
        if doubtful.any():
            walls_m = wall_m[doubtful[patch] & (wall_m > _DOUBTFUL_STEP_M)]
            yield Suspect(mark, sure[patches], float(np.median(walls_m)))


def _edges(marked: Flags, land: Flags, elevation_m: Any) -> tuple[tuple[Ints, Ints], Floats]:
    """Each marked cell that borders on land, and the height of the wall there, or 0 for a slope."""
    rows, columns, walls_m = [], [], []
    land = np.pad(land, 2)
    height, width = marked.shape
    for down, right in ((0, 1), (0, -1), (1, 0), (-1, 0)):
        beside = land[2 + down : 2 + down + height, 2 + right : 2 + right + width]
        row, column = np.nonzero(marked & beside)
        far = 1 + land[row + 2 + 2 * down, column + 2 + 2 * right]
        shore_m = elevation_m[row + down, column + right]
        step_m = abs(shore_m - elevation_m[row, column])
        slope_m = abs(elevation_m[row + far * down, column + far * right] - shore_m)
        is_wall = (step_m > _TIMES_THE_SLOPE * slope_m) | (step_m > _SHEER_STEP_M)
        rows.append(row)
        columns.append(column)
        walls_m.append(np.where(is_wall, step_m, 0))
    return (np.concatenate(rows), np.concatenate(columns)), np.concatenate(walls_m)


def _numbered(marked: Flags) -> Any:
    """A number from 1 for each connected patch of marked cells, and 0 elsewhere."""
    patches = features.shapes(marked.astype(np.uint8), marked)
    numbered = [(outline, number) for number, (outline, _) in enumerate(patches, 1)]
    return features.rasterize(numbered, marked.shape, dtype="int32")
