"""The sum over a site's channels (clause 3.0.3), and the largest such sum over its modes."""

import math
from collections.abc import Callable, Hashable, Sequence
from copy import copy
from dataclasses import replace
from typing import Any, Protocol

import numpy as np

from rfzones.arrays import Flags, Floats, Ints
from rfzones.compiled import in_chunks
from rfzones.exposure import reach
from rfzones.exposure.group import Group
from rfzones.exposure.source import Source
from rfzones.exposure.sum_kernel import add_terms
from rfzones.exposure.uneven import extremes
from rfzones.model.limits import LimitSet, Tier

_ALWAYS = 0  # Terms are summed in a slot for each mode. This one is for all modes.
_WIDEST_RISE_M = 1000.0  # for lines that no source reaches


class Relief(Protocol):
    """What a sum needs to know of the terrain. `geo.ground.Ground` offers it."""

    lowest_m: float
    highest_m: float

    def elevation_m(self, east_m: Floats, north_m: Floats) -> Floats: ...

    def relief_m(
        self, east_m: Floats, north_m: Floats, half_m: Floats
    ) -> tuple[Floats, Floats, Flags]: ...


class Exposure:
    """The ratios and fields that some sources give together.

    Points are flat arrays in the site's frame. With no height, those of clause 5 apply.
    """

    def __init__(
        self,
        sources: Sequence[Source],
        limits: LimitSet,
        ground: Relief | None = None,
        operators: Sequence[Hashable] | None = None,
        background: float = 0,
    ) -> None:
        """Modes exclude each other only among the sources of one operator.

        ``background`` is added to every ratio. It stands for sources too many and faint to list.
        """
        self._background = background
        self.sources, self.limits, self.ground = sources, limits, ground
        self._operators = operators or [None] * len(sources)
        slot_of: dict[tuple[Hashable, str], int] = {}
        self._slots: list[list[int]] = []
        members: dict[Hashable, list[tuple[Source, int]]] = {}
        for source, operator in zip(sources, self._operators, strict=True):
            modes = dict.fromkeys(source.channel.modes)
            slots = [slot_of.setdefault((operator, mode), len(slot_of) + 1) for mode in modes]
            self._slots.append(slots or [_ALWAYS])
            key = (source.emission.radiator, source.place, source.heights_m)
            members.setdefault(key, []).extend((source, slot) for slot in self._slots[-1])
        self._slot_count = len(slot_of) + 1
        self._choices: dict[Hashable, list[int]] = {}
        for (operator, _), slot in slot_of.items():
            self._choices.setdefault(operator, []).append(slot)
        relief_m = (ground.lowest_m, ground.highest_m) if ground else (0, 0)
        self._groups = [Group(found, relief_m) for found in members.values()]
        self._tier_rows = [
            [row for row, table in enumerate(limits.tables) if table.tier == tier]
            for tier in limits.tiers
        ]

    def scaled(self, factor: float) -> "Exposure":
        """The same sources, with every power multiplied by ``factor``."""
        sources = [replace(source, weights=source.weights * factor) for source in self.sources]
        return Exposure(sources, self.limits, self.ground, self._operators, self._background)

    def of_tier(self, tier: Tier) -> "Exposure":
        alone = copy(self)
        alone._tier_rows = [self._tier_rows[self.limits.tiers.index(tier)]]
        return alone

    def quickened(self) -> "Exposure":
        """The same for millions of points, as in `Radiator.quickened`."""
        quick = {group.radiator: group.radiator.quickened() for group in self._groups}
        sources = [
            replace(s, emission=replace(s.emission, radiator=quick[s.emission.radiator]))
            for s in self.sources
        ]
        return Exposure(sources, self.limits, self.ground, self._operators, self._background)

    def ratios(
        self,
        east_m: Floats,
        north_m: Floats,
        height_m: Floats | None = None,
        ground_m: Floats | None = None,
    ) -> Floats:
        """The ratio at each point, with a row for each tier.

        A caller that already knows the ground's elevation there passes it as ``ground_m``.
        """

        def fill(out: Floats, *points: Any) -> None:
            self._by_tier(self._sums(len(self.limits.tables), *points), out)

        return self._run(fill, len(self._tier_rows), east_m, north_m, height_m, ground_m)

    def readings(self, east_m: Floats, north_m: Floats, height_m: Floats | None = None) -> Floats:
        """The rows E, H and S at each point, and then a row of ratios for each tier."""

        def fill(out: Floats, *points: Any) -> None:
            sums = self._sums(len(self.limits.tables) + 3, *points)
            np.sqrt(sums[-3:-1], out=out[:2])
            out[2] = sums[-1]
            self._by_tier(sums, out[3:])

        found = self._run(fill, 3 + len(self._tier_rows), east_m, north_m, height_m, None)
        if not all(group.radiator.gives_h for group in self._groups):
            found[1] = np.nan
        return found

    def shares(self, east_m: Floats, north_m: Floats, height_m: Floats | None = None) -> Floats:
        """Each source's term in the public ratio. It is 0 if off air in the worst mode."""
        index_of = {source: index for index, source in enumerate(self.sources)}
        public = self._tier_rows[0]

        def fill(out: Floats, *points: Any) -> None:
            terms = np.zeros((len(self.sources), len(public), out.shape[1]))
            for group in self._groups:
                weights = np.array([source.weights[public] for source in group.sources])
                indices = np.array([index_of[source] for source in group.sources], np.int64)
                add_terms(terms, group.peak_fields(*points), weights, indices)
            by_slot = np.zeros((self._slot_count, *terms.shape[1:]))
            for term, slots in zip(terms, self._slots, strict=True):
                by_slot[slots] += term
            for term, slots, operator in zip(terms, self._slots, self._operators, strict=True):
                if slots != [_ALWAYS]:
                    choices = np.array(self._choices[operator])
                    term *= np.isin(choices[by_slot[choices].argmax(axis=0)], slots)
            out[:] = terms[:, terms.sum(axis=0).argmax(axis=0), np.arange(out.shape[1])]

        return self._run(fill, len(self.sources), east_m, north_m, height_m, None)

    def regions(self, east_m: Floats, north_m: Floats, height_m: Floats | None = None) -> Ints:
        """The innermost field region of clause 2 that each point is in, for any source."""
        ground_m = self.ground_m(east_m, north_m)
        found: list[Ints] = []
        for group in self._groups:
            rise_m = ground_m - group.place.ground_m
            low_m, high_m = group.heights_m[[0, -1]] if height_m is None else (height_m, height_m)
            points = (*group.offsets_m(east_m, north_m), low_m + rise_m, high_m + rise_m)
            regions = [source.emission.region(*points) for source in group.sources]
            found = [np.min(regions + found, axis=0)]
        return np.asarray(found[0])

    def ground_m(self, east_m: Floats, north_m: Floats) -> Floats:
        return self.ground.elevation_m(east_m, north_m) if self.ground else np.zeros(len(east_m))

    def radii_m(self, masts_m: Floats, highest_m: float | None = None) -> Floats:
        """Discs around the masts that hold all points over the limit which are nearest to them."""
        ceilings = np.array([group.ceiling(highest_m) for group in self._groups])
        places_m = np.array([(group.place.east_m, group.place.north_m) for group in self._groups])
        left = 1 - self._background
        return np.array(
            [reach.disc_radius_m(ceilings, np.hypot(*(places_m - at).T), left) for at in masts_m]
        )

    def ceiling_on(
        self, east_m: Floats, north_m: Floats, ground_m: Floats
    ) -> Callable[[Floats, Floats], Floats]:
        """A bound on the ratios on each vertical line, between any two heights above its ground."""
        bounds = [group.ceiling_on(east_m, north_m, ground_m) for group in self._groups]
        return lambda *span_m: np.sum([each(*span_m) for each in bounds], axis=0) + self._background

    def step_m(self, east_m: Floats, north_m: Floats, *, highest_m: float | None = None) -> Floats:
        """How close samples must lie around each point, to miss no lobe of any source.

        With ``highest_m`` it holds up to that height, and for all points further out too.
        """
        step_m = np.full(len(east_m), np.inf)
        for group in self._within(east_m, north_m):
            step_m = np.minimum(step_m, group.step_m(east_m, north_m, highest_m))
        return step_m

    def column_step_m(self, east_m: Floats, north_m: Floats, highest_m: float) -> Floats:
        """How close vertical lines of this height must stand, to miss no lobe of any source."""
        step_m = np.full(len(east_m), np.inf)
        for group in self._within(east_m, north_m):
            step_m = np.minimum(step_m, group.column_step_m(east_m, north_m, highest_m))
        return step_m

    def rise_step_m(
        self, east_m: Floats, north_m: Floats, ground_m: Floats, low_m: Floats, high_m: Floats
    ) -> Floats:
        """How close samples must lie on a vertical line, between two heights above its ground."""
        step_m = np.full(len(east_m), np.inf)
        for group in self._within(east_m, north_m):
            step_m = np.minimum(step_m, group.rise_step_m(east_m, north_m, ground_m, low_m, high_m))
        return np.asarray(np.minimum(step_m, _WIDEST_RISE_M))

    def beside_jumps_m(self) -> Floats:
        """The ends of lines on each side of those in plan across which the ratio jumps."""
        return np.unique(np.concatenate([own.beside_screens_m() for own in self._groups]), axis=0)

    def hidden_ratios(self, east_m: Floats, north_m: Floats, half_m: Floats) -> Floats:
        """What the terrain may hide in a square around each point, from samples at its corners.

        Gives the least and the greatest ratio, by tier. They are 0 and infinity where the ground
        climbs through a whole lobe, and NaN where the corners tell all.
        """
        assert self.ground
        low_m, high_m, uneven = self.ground.relief_m(east_m, north_m, half_m)
        upward = np.zeros(len(east_m))
        for group in self._within(east_m, north_m):
            bottom_m, top_m = np.full(len(east_m), group.heights_m[0]), group.heights_m[-1]
            step_m = group.rise_step_m(east_m, north_m, low_m, bottom_m, top_m + high_m - low_m)
            upward = np.maximum(upward, (high_m - low_m) / step_m)
        found = np.full((2, len(self._tier_rows), len(east_m)), np.nan)
        found[..., upward > 1] = [[[0]], [[np.inf]]]
        on = uneven & (upward <= 1)
        across = 2 * half_m[on] / self.step_m(east_m[on], north_m[on])
        found[..., on] = extremes(
            lambda x_m, y_m, ground_m: self.ratios(x_m, y_m, None, ground_m),
            np.array([east_m[on], north_m[on]]),
            half_m[on],
            np.array([low_m[on], high_m[on]]),
            np.array([across, upward[on]]),
        )
        return found

    def _within(self, east_m: Floats, north_m: Floats) -> list[Group]:
        """The groups that can matter somewhere in these points' bounding box."""
        if len(east_m) == 0:
            return []
        west, east, south, north = east_m.min(), east_m.max(), north_m.min(), north_m.max()

        def outside_m(group: Group) -> float:
            x, y = group.place.east_m, group.place.north_m
            return math.hypot(max(west - x, x - east, 0), max(south - y, y - north, 0))

        return [group for group in self._groups if outside_m(group) <= group.matters_m]

    def _sums(self, rows: int, *points: Any) -> Floats:
        totals = np.zeros((self._slot_count, rows, len(points[0])))
        for group in self._groups:
            add_terms(totals, group.peak_fields(*points), group.weights, group.slots)
        for slots in self._choices.values():
            totals[_ALWAYS] += totals[slots].max(axis=0)
        return np.asarray(totals[_ALWAYS])

    def _by_tier(self, sums: Floats, out: Floats) -> None:
        for tier, rows in enumerate(self._tier_rows):
            out[tier] = sums[rows[0]] if len(rows) == 1 else sums[rows].max(axis=0)
        if self._background:
            out += self._background

    def _run(
        self,
        fill: Callable[..., None],
        rows: int,
        east_m: Floats,
        north_m: Floats,
        height_m: Floats | None,
        ground_m: Floats | None,
    ) -> Floats:
        out = np.empty((rows, len(east_m)))
        if self.ground is None:
            ground_m = None
        elif ground_m is None:
            ground_m = self.ground_m(east_m, north_m)
        points = (east_m, north_m, height_m, ground_m)
        in_chunks(
            lambda part: fill(out[:, part], *(None if p is None else p[part] for p in points)),
            len(east_m),
        )
        return out
