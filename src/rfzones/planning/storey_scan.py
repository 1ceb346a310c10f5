"""The worst public ratio in each storey of each building, and in the space above its roof."""

from typing import Any

import numpy as np

from rfzones.arrays import Floats, Ints, ranks
from rfzones.compiled import in_chunks
from rfzones.exposure.total import Exposure
from rfzones.model.land import PERSON_M, Storeys
from rfzones.planning.climb import NEAR_LIMIT, worst_nearby
from rfzones.planning.samples import LEAST_SPACING_M, PER_STEP, Samples, sampled
from rfzones.study.station import Station

_AT_SOLVED_WIRE_M = 0.5  # Samples lie no closer than this beside a solved wire.
_TELLING = 0.25  # No closer look could bring a lower ratio near the limit.


def worst_ratios(station: Station, footprints: Any, storeys: Storeys) -> tuple[Floats, Floats]:
    """By floor, from each building's first up, and then by roof. NaN where nothing is known."""
    levels = _Levels(storeys)
    worst, _ = _worst(station, footprints, levels, None)
    return worst[~levels.is_roof], worst[levels.is_roof]


def worst_places(
    station: Station, footprints: Any, storeys: Storeys, allowed: Floats
) -> tuple[Floats, Floats]:
    """The worst ratio on each building's floors and then its roof, and its east, north and height.

    ``allowed`` is the ratio at which each building's verdict turns. This is the slower search.
    """
    return _worst(station, footprints, _Levels(storeys), allowed)


def _worst(
    station: Station, footprints: Any, levels: "_Levels", allowed: Floats | None
) -> tuple[Floats, Floats]:
    """Without ``allowed``, only the places of ratios that come near 1 are kept."""
    worst, worst_m = np.full(len(levels.top_m), np.nan), np.full((3, len(levels.top_m)), np.nan)
    at_mast_m = _AT_SOLVED_WIRE_M if station.method.solves else LEAST_SPACING_M
    telling, limit = (_TELLING, 1) if allowed is None else (-1, allowed[levels.building])
    for samples in sampled(station, footprints, float(levels.top_m.max())):
        ratios, at_m, spacing_m = _scan(station.exposure, samples, levels, telling)
        # A closer look settles each verdict, and the figure that stands for the whole building.
        # Right at a mast the samples are too far apart for its lobes, so every level gets one.
        of_floors = np.fmax.reduceat(np.where(levels.is_roof, np.nan, ratios), levels.first)
        settles = (ratios <= 1) | (ratios == of_floors[levels.building])
        at_mast = (ratios > _TELLING * limit) & (spacing_m <= at_mast_m)
        close = np.flatnonzero(((ratios > NEAR_LIMIT * limit) & settles) | at_mast)
        shapes, span_m = footprints[levels.building[close]], levels.span_m(close)
        peaks, peaks_m = worst_nearby(
            station.exposure, shapes, at_m[:, close], spacing_m[close], span_m
        )
        higher = peaks > ratios[close]
        ratios[close[higher]], at_m[:, close[higher]] = peaks[higher], peaks_m[:, higher]
        worse = ~np.isnan(ratios) & ~(ratios <= worst)
        worst[worse], worst_m[:, worse] = ratios[worse], at_m[:, worse]
    worst[levels.is_unknown] = np.nan
    return worst, worst_m


class _Levels:
    """Each building's storeys and then its roof, laid end to end. Heights are above the ground."""

    def __init__(self, storeys: Storeys) -> None:
        self.building, below = ranks(storeys.count + 1)
        self.first = np.flatnonzero(below == 0)
        self.is_roof = below == storeys.count[self.building]
        self.is_unknown = self.is_roof & np.isnan(storeys.roof_m)[self.building]
        self.storey_m = storeys.floor_height_m
        # The top storey ends at the roof. With no known roof, that level is empty.
        roof_m = np.where(np.isnan(storeys.roof_m), self.storey_m, storeys.roof_m)
        self.top_m = (below + 1) * self.storey_m[self.building]
        self.top_m[np.roll(self.is_roof, -1)] = roof_m
        self.top_m[self.is_roof] = roof_m + np.where(np.isnan(storeys.roof_m), 0, PERSON_M)
        self.highest_m = self.top_m[self.is_roof]

    def span_m(self, levels: Ints) -> Floats:
        bottom_m = np.where(self.is_roof[levels - 1], 0, self.top_m[levels - 1])
        return np.array([bottom_m, self.top_m[levels]])


def _scan(
    exposure: Exposure, samples: Samples, levels: _Levels, telling: float
) -> tuple[Floats, Floats, Floats]:
    """By level: the worst sample's ratio and, if above ``telling``, its place and spacing."""
    building = np.repeat(samples.shapes, samples.counts)
    spacing_m = np.repeat(samples.spacing_m, samples.counts)
    parts: list[tuple[Ints, Floats, Floats]] = []

    def fill(part: slice) -> None:
        lines_m = samples.east_m[part], samples.north_m[part], spacing_m[part]
        parts.append(_ascend(exposure, levels, telling, building[part], *lines_m))

    in_chunks(fill, len(building))
    worst, where_m = np.full(len(levels.top_m), np.nan), np.zeros((4, len(levels.top_m)))
    for reached, ratios, at_m in parts:
        worse = ~(ratios <= worst[reached])
        worst[reached[worse]], where_m[:, reached[worse]] = ratios[worse], at_m[:, worse]
    return worst, where_m[:3], where_m[3]


def _ascend(
    exposure: Exposure,
    levels: _Levels,
    telling: float,
    building: Ints,
    east_m: Floats,
    north_m: Floats,
    spacing_m: Floats,
) -> tuple[Ints, Floats, Floats]:
    """Go up each line, with a sample on every floor slab and as many between as the lobes need."""
    worst, where_m = np.full(len(levels.top_m), -1.0), np.zeros((4, len(levels.top_m)))
    ground_m, height_m = exposure.ground_m(east_m, north_m), np.zeros(len(east_m))
    least_step_m = exposure.rise_step_m(
        east_m, north_m, ground_m, height_m, levels.highest_m[building]
    )
    between_slabs = least_step_m < PER_STEP * levels.storey_m[building]
    lines, level = np.arange(len(east_m)), levels.first[building]
    while len(lines):
        points = east_m[lines], north_m[lines]
        ratios = exposure.ratios(*points, height_m, ground_m[lines])[0]
        on_slab = height_m >= levels.top_m[level]
        going = ~(on_slab & levels.is_roof[level])
        for shared in (level, level + (on_slab & going)):  # A slab bounds two levels.
            np.maximum.at(worst, shared, ratios)
            best = np.flatnonzero((ratios > telling) & (ratios == worst[shared]))
            at = lines[best]
            where_m[:, shared[best]] = east_m[at], north_m[at], height_m[best], spacing_m[at]
        lines, level, height_m = lines[going], (level + on_slab)[going], height_m[going]
        # A ratio takes over two thirds of a step to double, so a low one is far from any peak.
        low = ratios[going] < worst[level] / 2

        next_m, fine = levels.top_m[level], np.flatnonzero(between_slabs[lines])
        at, now_m = lines[fine], height_m[fine]
        step_m = exposure.rise_step_m(east_m[at], north_m[at], ground_m[at], now_m, now_m)
        next_m[fine] = np.minimum(next_m[fine], now_m + step_m / np.where(low[fine], 2, PER_STEP))
        height_m = next_m
    reached = np.flatnonzero(~(worst < 0))
    return reached, np.nan_to_num(worst[reached], nan=np.inf), where_m[:, reached]
