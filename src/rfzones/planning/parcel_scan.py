"""The least of the height limits over each parcel."""

from typing import Any

import numpy as np
import shapely

from rfzones.arrays import Floats, Ints, ranks
from rfzones.model.land import PERSON_M
from rfzones.planning.climb import NEAR_LIMIT, climb, worst_nearby
from rfzones.planning.height_scan import HeightScan
from rfzones.planning.parcel_narrowing import narrowed
from rfzones.planning.samples import Samples, sampled
from rfzones.study.outlines import solved_points_m

_SUSPECTS = 8  # how many near misses are followed up in each piece of a parcel
_LARGE_M = 100  # A wider parcel is first narrowed down.


def max_heights_m(scan: HeightScan, shapes: Any) -> Floats:
    """Rounded down to 0.1 m. Infinite where there is no limit, and NaN where there is no shape."""
    over_m = np.where(shapely.is_missing(shapes), np.nan, np.inf)
    # A large parcel is sampled only where a beam can be, and so more densely there.
    discs = shapely.buffer(shapely.points(scan.discs.centres_m), scan.discs.radii_m * 1.01)
    near = shapely.intersection(shapes, shapely.union_all(discs))
    near[~(shapely.area(near) > 0)] = None
    large = np.ptp(shapely.bounds(near).reshape(-1, 2, 2), axis=1).max(axis=1) > _LARGE_M
    over_m[large], near[large] = narrowed(scan, near[large])
    # Under a wire's tip, a spot that is over may be far thinner than the samples are apart.
    tips_m = solved_points_m(scan.station.sources)
    owner, tip = shapely.STRtree(shapely.points(tips_m)).query(near, "intersects")
    np.minimum.at(over_m, owner, scan.crossings(*tips_m[tip].T, up_to_m=over_m[owner]).over_m)
    for chosen in (large, ~large):
        highest_m = scan.worth_scanning_m(over_m[chosen & ~shapely.is_missing(near)])
        for samples in sampled(scan.station, np.where(chosen, near, None), highest_m):
            own = samples.shapes
            np.minimum.at(over_m, own, _lowest_over_m(scan, samples, shapes[own], over_m[own]))
    return np.asarray(np.floor(10 * np.maximum(over_m - PERSON_M, 0)) / 10)


def _lowest_over_m(scan: HeightScan, samples: Samples, shapes: Any, known_m: Floats) -> Floats:
    """For each piece, the lowest height that is over the limit on it, if under ``known_m``."""
    exposure, places_m = scan.station.exposure, np.array([samples.east_m, samples.north_m])
    piece = np.repeat(np.arange(len(shapes)), samples.counts)
    over_m, peak, peak_m = scan.crossings(*places_m, up_to_m=known_m[piece])
    lowest = np.lexsort((over_m, piece))[samples.starts]
    least_m = over_m[lowest]

    def descend(pieces: Ints, start_m: Floats) -> None:
        def depth_m(points_m: Floats) -> Floats:
            up_to_m = least_m[pieces].repeat(points_m.shape[2])
            found_m = scan.crossings(*points_m.reshape(2, -1), up_to_m=up_to_m).over_m
            return -found_m.reshape(points_m.shape[1:])

        spacing_m = np.tile(samples.spacing_m[pieces], (2, 1))
        np.minimum.at(least_m, pieces, -climb(depth_m, shapes[pieces], start_m, spacing_m)[0])

    limited = np.flatnonzero(np.isfinite(least_m) & (least_m > PERSON_M))
    descend(limited, places_m[:, lowest[limited]])
    least_m = np.minimum(least_m, known_m)

    # Another lobe may pass the limit between two samples, lower down or at about that height.
    top_m = least_m[piece]
    peak[peak_m > top_m] = 0
    capped = np.flatnonzero(np.isfinite(top_m) & (peak <= NEAR_LIMIT))
    peak_m[capped] = top_m[capped]
    peak[capped] = exposure.ratios(samples.east_m[capped], samples.north_m[capped], top_m[capped])[
        0
    ]
    suspects = _spread(np.flatnonzero((peak > NEAR_LIMIT) & (top_m > PERSON_M)), piece, peak)
    pieces = piece[suspects]
    ratios, at_m = worst_nearby(
        exposure,
        shapes[pieces],
        np.array([*places_m[:, suspects], peak_m[suspects]]),
        samples.spacing_m[pieces],
        np.array([np.zeros(len(pieces)), least_m[pieces] - 0.001]),
    )
    np.minimum.at(least_m, pieces[ratios > 1], at_m[2, ratios > 1])
    descend(pieces[ratios > 1], at_m[:2, ratios > 1])
    return np.asarray(least_m)


def _spread(chosen: Ints, piece: Ints, ratios: Floats) -> Ints:
    """Cut each piece's chosen samples into a few runs, and keep the worst of each run."""
    counts = np.bincount(piece[chosen])
    owner, place = ranks(counts)
    run = owner * _SUSPECTS + place * _SUSPECTS // counts[owner]
    order = np.lexsort((-ratios[chosen], run))
    return np.asarray(chosen[order[np.unique(run, return_index=True)[1]]])
