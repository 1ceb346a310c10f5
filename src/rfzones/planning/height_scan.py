"""The lowest height at which the public limit is passed, on many vertical lines at once."""

import numpy as np
from numpy.typing import ArrayLike

from rfzones.arrays import Floats, Ints
from rfzones.compiled import in_chunks
from rfzones.study.station import Station
from rfzones.zones.discs import Discs

HEAD_M = 1.7  # above a floor or a roof
_PER_STEP = 2  # a sample then falls within 7% of every lobe's peak ...
_NEARLY = 0.8  # ... so a peak above this is looked at closely
_CLOSE_LOOK = np.linspace(0, 1, 25)[1:-1]
_BISECTIONS = 12


class HeightScan:
    """Always by `full`: the standard's shortcuts hold only near the ground."""

    def __init__(self, station: Station) -> None:
        self.station = station.by("full")
        self._exposure = self.station.exposure
        masts_m = station.masts_m
        self.discs = Discs(masts_m, self._exposure.radii_m(masts_m, np.inf))
        self.tops_m = {s.place.ground_m + s.emission.radiator.top_m for s in self.station.sources}
        # The bounds that give the discs hold upward as they do outward.
        self.top_m = max(self.tops_m) + float(self.discs.radii_m.max())

    def max_height_m(self, east_m: Floats, north_m: Floats) -> Floats:
        """The highest roof on which a person is within the limit, as on every floor below."""
        return np.maximum(self.lowest_over_m(east_m, north_m) - HEAD_M, 0)

    def lowest_over_m(self, east_m: Floats, north_m: Floats, up_to_m: ArrayLike = np.inf) -> Floats:
        """From head height up. Infinite where the limit is never passed."""
        ground_m = self._exposure.ground_m(east_m, north_m)
        lines = east_m, north_m, ground_m, np.minimum(self.top_m - ground_m, up_to_m)
        found_m = np.empty(len(east_m))

        def fill(part: slice) -> None:
            found_m[part] = self._scan(*(values[part] for values in lines))

        in_chunks(fill, len(east_m))
        return found_m

    def _scan(self, east_m: Floats, north_m: Floats, ground_m: Floats, last_m: Floats) -> Floats:
        def ratio(lines: Ints, height_m: Floats) -> Floats:
            points = east_m[lines], north_m[lines], height_m, ground_m[lines]
            return np.asarray(self._exposure.ratios(*points)[0])

        safe_m, over_m = np.full((2, len(east_m)), [[HEAD_M], [np.inf]])
        lines = np.flatnonzero(self.discs.outside_m(east_m, north_m) <= 0)
        # The last three samples of each line that is still open.
        heights_m, ratios = np.full((3, len(lines)), HEAD_M), np.zeros((3, len(lines)))
        while len(lines):
            ratios[2] = ratio(lines, heights_m[2])
            over = ~(ratios[2] <= 1)
            safe_m[lines[over]], over_m[lines[over]] = heights_m[1, over], heights_m[2, over]
            peak = np.flatnonzero(~over & (ratios[1] > _NEARLY) & (ratios[1] >= ratios.max(axis=0)))
            if len(peak):
                low_m, high_m = heights_m[0, peak], heights_m[2, peak]
                between_m = low_m[:, None] + (high_m - low_m)[:, None] * _CLOSE_LOOK
                found = ratio(np.repeat(lines[peak], len(_CLOSE_LOOK)), between_m.ravel())
                found = found.reshape(between_m.shape)
                hit = found.max(axis=1) > 1
                over[peak[hit]] = True
                safe_m[lines[peak[hit]]] = low_m[hit]
                over_m[lines[peak[hit]]] = between_m[hit, found[hit].argmax(axis=1)]
            going = ~over & (heights_m[2] < last_m[lines])
            lines, heights_m, ratios = lines[going], heights_m[:, going], ratios[:, going]
            now_m = heights_m[2]
            step_m = self._exposure.rise_step_m(
                east_m[lines], north_m[lines], ground_m[lines] + now_m
            )
            next_m = np.minimum(now_m + step_m / _PER_STEP, last_m[lines])
            heights_m, ratios = np.array([heights_m[1], now_m, next_m]), ratios[[1, 2, 2]]

        lines = np.flatnonzero(np.isfinite(over_m))
        for _ in range(_BISECTIONS):
            middle_m = (safe_m[lines] + over_m[lines]) / 2
            safe = ratio(lines, middle_m) <= 1
            safe_m[lines[safe]], over_m[lines[~safe]] = middle_m[safe], middle_m[~safe]
        return np.where(np.isfinite(over_m), safe_m, np.inf)
