"""The lowest height at which the public limit is passed, on many vertical lines at once."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rfzones.arrays import Flags, Floats, Ints
from rfzones.compiled import in_chunks
from rfzones.model.land import PERSON_M
from rfzones.model.notice import Notice, Notices, note
from rfzones.phrases import phrase
from rfzones.planning.clearances import Clearances, remarks_on_rules
from rfzones.results.land import HeightLimits
from rfzones.study.cross_check import doubts_of_checks
from rfzones.study.probes import Probes
from rfzones.study.station import Station
from rfzones.study.warnings import Places, warnings_of

_PER_STEP = 2  # a sample then falls within 7% of every lobe's peak ...
_NEARLY = 0.8  # ... so a peak above this is looked at closely
_FALL = 0.28  # A whole gap from a peak, the ratio is at most this much lower.
_LEAST_GAP = 1 / 12  # of the usual one; this hides 0.05% at most
_CLOSE_LOOK = 25  # samples
_BISECTIONS = 14
_LEAPS = 7


def limit_heights(station: Station, probes: Probes) -> HeightLimits:
    notices = warnings_on_heights(station, at_m=probes.places_m)
    return HeightLimits(station.site, notices, probes.ask(lower_limit(station)))


def lower_limit(station: Station) -> Callable[[Floats, Floats], Floats]:
    """The height limit at points: that of exposure, or that of the building rules if lower."""
    scan, clearances = HeightScan(station), Clearances(station)
    return lambda *at_m: np.minimum(scan.max_height_m(*at_m), clearances.max_height_m(*at_m))


def warnings_on_heights(station: Station, *found: Iterable[Notice], at_m: Places) -> Notices:
    """The warnings of a result that speaks of floors or of height limits."""
    exact = phrase(f"judged.{station.most_exact.site.method}")
    told = [] if station.method.holds_aloft else [note("heights_by", exact=exact)]
    told += remarks_on_rules(station.site)
    return warnings_of(station, *found, doubts_of_checks(station), told, at_m=at_m)


class Crossings(NamedTuple):
    """What lies on each vertical line. Heights are above the ground."""

    over_m: Floats  # the lowest height that is over the limit, or infinity
    peak: Floats  # the strongest lobe below that height, if one comes near the limit; or else 0
    peak_m: Floats


class HeightScan:
    """Uses the most exact methods, because the standard's shortcuts hold only near the ground."""

    def __init__(self, station: Station) -> None:
        self.station = station.most_exact
        self._exposure = self.station.exposure
        self.discs = self.station.discs(np.inf)
        sources = [source for judge in station.judges for source in judge.sources]
        self._lowest_foot_m = min(source.place.ground_m for source in sources)
        # The bounds that give the discs hold upward as they do outward.
        top_m = max(source.place.ground_m + source.emission.radiator.top_m for source in sources)
        self._top_m = top_m + float(self.discs.radii_m.max())

    def clear_above_m(self, ground_m: Floats) -> Floats:
        """The height above ground of this elevation, past which nothing is over the limit.

        The field of an antenna over ground follows the ground uphill.
        """
        return np.asarray(self._top_m - np.minimum(ground_m, self._lowest_foot_m))

    def worth_scanning_m(self, over_m: Floats) -> float:
        """The greatest height that matters anywhere, if these are already known to be over."""
        lowest_m = self.station.ground.lowest_m if self.station.ground else 0.0
        return float(min(self.clear_above_m(np.array(lowest_m)), over_m.max(initial=0)))

    def max_height_m(self, east_m: Floats, north_m: Floats) -> Floats:
        """The highest roof on which a person is within the limit, as on every floor below."""
        return np.maximum(self.crossings(east_m, north_m).over_m - PERSON_M, 0)

    def crossings(
        self, east_m: Floats, north_m: Floats, *, up_to_m: ArrayLike = np.inf
    ) -> Crossings:
        """Each line is followed at least to ``up_to_m``. What lies higher may go unseen."""
        found, enough_m = np.empty((3, len(east_m))), np.broadcast_to(up_to_m, len(east_m))

        def fill(part: slice) -> None:
            found[:, part] = self._scan(east_m[part], north_m[part], enough_m[part])

        in_chunks(fill, len(east_m))
        return Crossings(*found)

    def stays_under(
        self, ratio: float, east_m: Floats, north_m: Floats, ground_m: Floats, up_to_m: Floats
    ) -> Flags:
        """Whether samples a step apart are all under a ratio, on ground of a given elevation."""
        under = np.ones(len(east_m), bool)
        lines, first_m, last_m = self._in_doubt(ratio, east_m, north_m, ground_m, up_to_m)
        height_m, last_m = first_m[lines], np.minimum(last_m, up_to_m)
        while len(lines):
            places_m = east_m[lines], north_m[lines]
            under[lines] = self._exposure.ratios(*places_m, height_m, ground_m[lines])[0] < ratio
            going = under[lines] & (height_m < last_m[lines])
            step_m = self._exposure.rise_step_m(*places_m, ground_m[lines], height_m, height_m)
            lines, height_m = lines[going], np.minimum(height_m + step_m, last_m[lines])[going]
        return under

    def _in_doubt(
        self, ratio: float, east_m: Floats, north_m: Floats, ground_m: Floats, up_to_m: Floats
    ) -> tuple[Ints, Floats, Floats]:
        """The lines on which bounds do not rule out a ratio, and between which heights."""
        first_m, last_m = np.zeros(len(east_m)), self.clear_above_m(ground_m)
        reach_m = np.minimum(up_to_m, last_m)
        doubtful = self._exposure.ceiling_on(east_m, north_m, ground_m)(first_m, reach_m) >= ratio
        lines = np.flatnonzero(doubtful)
        ceiling = self._exposure.ceiling_on(east_m[lines], north_m[lines], ground_m[lines])

        def cleared_m(from_m: Floats, toward_m: Floats) -> Floats:
            at_m = from_m
            for halvings in range(1, _LEAPS + 1):
                tried_m = at_m + (toward_m - from_m) / 2**halvings
                clear = ceiling(np.minimum(from_m, tried_m), np.maximum(from_m, tried_m)) < ratio
                at_m = np.where(clear, tried_m, at_m)
            return at_m

        first_m[lines] = cleared_m(first_m[lines], reach_m[lines])
        if (up_to_m > last_m).any():
            last_m[lines] = cleared_m(last_m[lines], first_m[lines])
        return lines, first_m, last_m

    def _scan(self, east_m: Floats, north_m: Floats, up_to_m: Floats) -> Crossings:
        ground_m = self._exposure.ground_m(east_m, north_m)
        lines, first_m, last_m = self._in_doubt(_NEARLY, east_m, north_m, ground_m, up_to_m)
        lines = lines[self.discs.outside_m(east_m[lines], north_m[lines]) <= 0]

        def ratio(lines: Ints, height_m: Floats) -> Floats:
            points = east_m[lines], north_m[lines], height_m, ground_m[lines]
            return np.asarray(self._exposure.ratios(*points)[0])

        safe_m, peak, peak_m = np.zeros((3, len(east_m)))
        over_m = np.full(len(east_m), np.inf)
        # The two samples before this one, on each line that is still open.
        below_m = lowest_m = now_m = first_m[lines]
        below = lowest = np.zeros(len(lines))
        while len(lines):
            now = ratio(lines, now_m)
            over = ~(now <= 1)
            safe_m[lines[over]], over_m[lines[over]] = below_m[over], now_m[over]
            lobes = np.flatnonzero((below > _NEARLY) & (below >= np.maximum(lowest, now)))
            if len(lobes):
                on, each = lines[lobes], np.arange(len(lobes))
                between_m = np.linspace(lowest_m[lobes], now_m[lobes], _CLOSE_LOOK)
                found = ratio(np.tile(on, len(between_m)), between_m.ravel()).reshape(-1, len(on))
                strongest, first = found.argmax(axis=0), (found > 1).argmax(axis=0)
                over[lobes] = hit = found[strongest, each] > 1
                safe_m[on[hit]] = between_m[first - 1, each][hit]
                over_m[on[hit]] = between_m[first, each][hit]
                nearer = ~hit & (found[strongest, each] > peak[on])
                peak[on[nearer]] = found[strongest, each][nearer]
                peak_m[on[nearer]] = between_m[strongest, each][nearer]
            going = np.flatnonzero(~over & (now_m < last_m[lines]) & (below_m <= up_to_m[lines]))
            lines, lowest_m, below_m = lines[going], below_m[going], now_m[going]
            lowest, below = below[going], now[going]
            step_m = self._exposure.rise_step_m(
                east_m[lines], north_m[lines], ground_m[lines], below_m, below_m
            )
            # On the rising field of another source, a lobe makes no peak among the samples.
            # So near the limit, gaps narrow until none can hold a peak that is over.
            gap = np.sqrt((1 - below) / _FALL).clip(_LEAST_GAP, 1)
            now_m = np.minimum(below_m + gap * step_m / _PER_STEP, last_m[lines])

        lines = np.flatnonzero(np.isfinite(over_m))
        for _ in range(_BISECTIONS if len(lines) else 0):
            middle_m = (safe_m[lines] + over_m[lines]) / 2
            safe = ratio(lines, middle_m) <= 1
            safe_m[lines[safe]], over_m[lines[~safe]] = middle_m[safe], middle_m[~safe]
        return Crossings(np.where(np.isfinite(over_m), safe_m, np.inf), peak, peak_m)
