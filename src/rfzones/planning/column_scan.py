"""The worst public ratio up to each of some heights, on many vertical lines at once.

Unlike the limit itself, that ratio changes smoothly from place to place, so it can be contoured.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from rfzones.arrays import Floats, Ints, ranks
from rfzones.compiled import for_each
from rfzones.exposure.total import Exposure
from rfzones.model.building_rules import EXPOSURE
from rfzones.model.land import PERSON_M
from rfzones.planning.limiter import Columns
from rfzones.study.outlines import wires_in_plan
from rfzones.study.station import Station
from rfzones.zones.discs import nearest

# Samples a step apart come within this share of each peak, and closer with each halving.
_COULD_HIDE = (0.6, 0.85, 0.96)
_SHARPER = (10, 4, 4)  # A peak may be this many times as sharp as the samples around it show.
_PEAK_MARGIN = 1.01
_UNSEEN = 1.004  # A peak that could stand no higher than this above the samples is not sought.
_SETTLED = 1.1  # Above a ratio like this, no further peak changes an answer.
_FAINT, _PLAIN = 0.05, 2  # Ratios beyond these are as good as any other on their side of 1.
# Where a line finds this ratio, the limit may be passed between it and the next line.
_NEAR_AMONG_LOBES, _NEAR_ELSEWHERE = 0.8, 0.92
_LOUD = _COULD_HIDE[0] * _NEAR_AMONG_LOBES  # No peak that matters lies beside a fainter sample.
_AT_A_MAST_M = 15.0
_LOBES_RAD = 0.2  # Steps finer than this show that there are lobes.
_APART = 4  # more than a plain ratio, so that lines do not mix
# Beside a MW or SW wire the field has finer detail than the steps, so a strip counts as over.
_STRIP_M = 2.5
_LEAST_SHARED, _LINES_AT_ONCE = 1200, 8192  # With fewer lines, threads mostly wait for the GIL.

Ratio = Callable[[Ints, Floats], Floats]  # on these lines, at these heights


class _Samples(NamedTuple):
    """They are in order up each line."""

    line: Ints
    step: Ints
    height_m: Floats
    found: Floats

    def only(self, chosen: Ints) -> "_Samples":
        return _Samples._make(each[chosen] for each in self)


class _Lines(NamedTuple):
    east_m: Floats
    north_m: Floats
    ground_m: Floats
    relief_m: Floats
    strip: Floats  # the least ratio on the ground, which is high beside a wire


class ColumnScan:
    """The Limiter of exposure. It judges by the same fields as floors and parcels."""

    governed_by, is_cheap = EXPOSURE, False

    def __init__(self, station: Station, steps_m: Sequence[float]) -> None:
        self._judges, self._exposure = station.judges, station.most_exact.exposure
        self._heads_m = np.add(steps_m[1:], PERSON_M)
        self.top_m, self.discs = steps_m[-1], station.most_exact.discs(np.inf)
        self.antenna_ids = list(dict.fromkeys(channel.id for channel in station.site.channels))
        self._wires = wires_in_plan(
            [own for own in station.most_exact.sources if own.channel.service in ("MW", "SW")]
        )
        shapely.prepare(self._wires)

    def step_m(self, east_m: Floats, north_m: Floats) -> Floats:
        return self._exposure.column_step_m(east_m, north_m, float(self._heads_m[-1]))

    def antenna(self, east_m: Floats, north_m: Floats, height_m: Floats) -> Ints:
        if len(self.antenna_ids) == 1:
            return np.zeros(len(east_m), np.int64)
        terms = np.zeros((len(self._judges), len(self.antenna_ids), len(east_m)))
        for judge, of_judge in zip(self._judges, terms, strict=True):
            shares = judge.exposure.shares(east_m, north_m, height_m + PERSON_M)
            for source, share in zip(judge.sources, shares, strict=False):
                of_judge[self.antenna_ids.index(source.channel.id)] += share
        return np.asarray(terms.max(axis=0).argmax(axis=0))

    def columns(
        self, east_m: Floats, north_m: Floats, ground_m: Floats, relief_m: Floats
    ) -> Columns:
        worst, over_m = np.zeros((len(self._heads_m), len(east_m))), np.full(len(east_m), np.inf)

        strip, points = np.zeros(len(east_m)), shapely.points(east_m, north_m)
        beside = np.flatnonzero(shapely.dwithin(self._wires, points, 3 * _STRIP_M))
        strip[beside] = (_STRIP_M / shapely.distance(self._wires, points[beside]).clip(0.1)) ** 2

        out_m = nearest(self.discs.centres_m, east_m, north_m)[1]
        lobes = (self.step_m(east_m, north_m) < _LOBES_RAD * out_m) | (out_m < _AT_A_MAST_M)
        near = np.where(lobes | (strip > 0), _NEAR_AMONG_LOBES, _NEAR_ELSEWHERE)

        def fill(part: slice) -> None:
            lines = _Lines(*(each[part] for each in (east_m, north_m, ground_m, relief_m, strip)))
            last_m = np.full(len(lines.east_m), np.inf)
            for judge in self._judges:  # The slowest comes last, and stops where another is over.
                ratio = _ratio_on(lines, judge.exposure)
                even = _ascend(ratio, judge.exposure, lines, self._heads_m, last_m, worst[:, part])
                samples = _closer(ratio, _loud(even), near[part])
                np.maximum.at(worst[:, part], (samples.step, samples.line), samples.found)
                over_m[part] = np.minimum(over_m[part], _near_m(near[part], samples))
                last_m = np.minimum(last_m, _near_m(np.full(len(last_m), _PLAIN), samples))

        # Lines beside a wire cost the most, so they are dealt out in turn.
        parts = 1 if len(east_m) < _LEAST_SHARED else 2 * math.ceil(len(east_m) / _LINES_AT_ONCE)
        for_each(fill, [slice(first, None, parts) for first in range(parts)])
        return Columns(
            np.log(np.clip(_PEAK_MARGIN * np.maximum.accumulate(worst), _FAINT, _PLAIN)),
            np.clip(over_m - relief_m - PERSON_M, 0, self.top_m),
        )


def _ratio_on(on: _Lines, exposure: Exposure) -> Ratio:
    def ratio(lines: Ints, height_m: Floats) -> Floats:
        found = exposure.ratios(on.east_m[lines], on.north_m[lines], height_m, on.ground_m[lines])
        return np.asarray(np.fmin(found[0], 1e30).clip(1e-30))

    return ratio


def _ascend(
    ratio: Ratio, exposure: Exposure, on: _Lines, heads_m: Floats, last_m: Floats, worst: Floats
) -> _Samples:
    """Go up each line to its ``last_m``, or to the end of the step in which it is plainly over.

    Raises ``worst``, by step and line. Gives the samples of the lines that come near the limit.
    """
    lines = np.flatnonzero(last_m > 0)
    low_m, loudest = np.zeros(len(lines)), np.zeros(len(last_m))
    loudest[lines] = np.maximum(ratio(lines, low_m), on.strip[lines])
    parts = [(lines, 0 * lines, low_m, loudest[lines])]
    for index, head_m in enumerate(heads_m):
        kept = (loudest[lines] <= _PLAIN) & (low_m < last_m[lines])
        lines, low_m = lines[kept], low_m[kept]
        high_m = np.minimum(head_m + on.relief_m[lines], last_m[lines])
        places_m = on.east_m[lines], on.north_m[lines], on.ground_m[lines]
        apart_m = exposure.rise_step_m(*places_m, low_m, high_m)
        counts = np.ceil((high_m - low_m) / apart_m).astype(np.int64)
        owner, place = ranks(counts)
        height_m = low_m[owner] + ((high_m - low_m) / counts)[owner] * (place + 1)
        line = lines[owner]
        found = ratio(line, height_m)
        parts.append((line, np.full(len(line), index), height_m, found))
        np.maximum.at(loudest, line, found)
        worst[index], low_m = np.maximum(worst[index], loudest), high_m

    samples = _Samples._make(np.concatenate(each) for each in zip(*parts, strict=True))
    chosen = np.flatnonzero((loudest > _LOUD)[samples.line])
    return samples.only(chosen[np.argsort(samples.line[chosen], kind="stable")])


def _loud(samples: _Samples) -> _Samples:
    """The samples beside which a peak could matter, with two more on each side."""
    before = np.append(0, _so_far(samples) * (samples.line[:-1] == samples.line[1:]))
    loud = np.pad((samples.found > _LOUD) & (before <= _PLAIN), 2)
    return samples.only(np.flatnonzero(loud[:-4] | loud[1:-3] | loud[2:-2] | loud[3:-1] | loud[4:]))


def _closer(ratio: Ratio, samples: _Samples, near: Floats) -> _Samples:
    """Halve each gap that could hide a peak, or in which the ratio first reaches its ``near``."""
    for share, sharper in zip(_COULD_HIDE, _SHARPER, strict=True):
        line, step, height_m, found = samples
        so_far = _so_far(samples)
        bar, higher = np.maximum(so_far, _NEAR_AMONG_LOBES), np.maximum(found[:-1], found[1:])
        hiding = (higher > share * bar) & (so_far < _SETTLED) & (line[:-1] == line[1:])
        reaching = (so_far <= near[line[1:]]) & (found[1:] > near[line[1:]])
        hiding &= reaching | (
            higher + _hidden(samples, sharper) > _UNSEEN * np.maximum(bar, higher)
        )
        after = 1 + np.flatnonzero(hiding)
        middle_m = (height_m[after - 1] + height_m[after]) / 2
        added = line[after], step[after], middle_m, ratio(line[after], middle_m)
        samples = _Samples._make(map(np.insert, samples, [after] * 4, added))
    return samples


def _so_far(samples: _Samples) -> Floats:
    """For each gap, the greatest ratio below it on its line, up to a little over a plain one."""
    offsets = _APART * samples.line[:-1]
    return np.maximum.accumulate(np.minimum(samples.found[:-1], _APART - 1) + offsets) - offsets


def _hidden(samples: _Samples, sharper: float) -> Floats:
    """How far the ratio in each gap could rise above both ends, by the sharper bend at them."""
    rise, gap_m = np.diff(samples.found), np.maximum(np.diff(samples.height_m), 1e-9)
    bend = np.zeros(len(samples.found))
    bend[1:-1] = 2 * abs(np.diff(rise / gap_m)) / (gap_m[1:] + gap_m[:-1])
    ends = np.diff(samples.line, prepend=-1, append=-1) != 0
    bend[ends[:-1] | ends[1:]] = 1e30  # At the end of a line it could be any.
    # A parabola that stands this far above the middle of its chord.
    bulge = sharper * np.maximum(np.maximum(bend[:-1], bend[1:]), 1e-30) * gap_m**2 / 8
    return np.asarray(np.maximum(4 * bulge - abs(rise), 0) ** 2 / (16 * bulge))


def _near_m(near: Floats, samples: _Samples) -> Floats:
    """On each line, the height at which the ratio first reaches its ``near``, or infinity."""
    line, _, height_m, found = samples
    reached = np.flatnonzero(found > near[line])
    over = reached[np.diff(line[reached], prepend=-1) != 0]
    lines, under = line[over], over - (height_m[over] > 0)
    rise = np.maximum(np.log(found[over] / found[under]), 1e-9)
    share = np.clip(np.log(near[lines] / found[under]) / rise, 0, 1)
    near_m = np.full(len(near), np.inf)
    near_m[lines] = height_m[under] + share * (height_m[over] - height_m[under])
    return near_m
