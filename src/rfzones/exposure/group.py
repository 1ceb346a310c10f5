"""Channels that share an antenna's field shape, place and heights, and so one computation."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from rfzones.arrays import Floats
from rfzones.exposure import reach
from rfzones.exposure.source import Source

_MATTERS = 0.003  # where its term stays below this, a group's lobes cannot move a boundary
_BESIDE_M = 0.001


class Group:
    """The field is computed once, and each channel then weights it by its own power and limits."""

    def __init__(
        self, members: Sequence[tuple[Source, int]], relief_m: tuple[float, float]
    ) -> None:
        """``members`` pairs each source with a slot in which it is summed.

        ``relief_m`` is the elevation of the lowest and of the highest ground.
        """
        self.sources = list(dict.fromkeys(source for source, _ in members))
        self.weights = np.array([source.weights for source, _ in members])
        self.slots = np.array([slot for _, slot in members], np.int64)
        first = self.sources[0]
        self.radiator, self.place = first.emission.radiator, first.place
        self.heights_m = np.array(first.heights_m)
        self._drop_m, self._rise_m = (ground_m - self.place.ground_m for ground_m in relief_m)
        self._ceilings: dict[float, Floats] = {}

    def offsets_m(self, east_m: Floats, north_m: Floats) -> tuple[Floats, Floats]:
        """Points of the site's frame, as metres true east and north of the antenna's foot."""
        place = self.place
        east_m, north_m = east_m - place.east_m, north_m - place.north_m
        if place.turn_deg == 0:
            return east_m, north_m
        sin, cos = math.sin(math.radians(place.turn_deg)), math.cos(math.radians(place.turn_deg))
        return east_m * cos + north_m * sin, north_m * cos - east_m * sin

    def beside_screens_m(self) -> Floats:
        """Lines of the site's frame just before and behind each screen's plane, by their ends."""
        foot_m, ahead = self.radiator.screens.swapaxes(0, 1)[:, :, None]
        along_m = self.matters_m * ahead[..., ::-1] * [(1, -1), (-1, 1)]
        ends_m = np.concatenate([foot_m + side * _BESIDE_M * ahead + along_m for side in (1, -1)])
        turn_rad, place = math.radians(self.place.turn_deg), self.place
        sin, cos = math.sin(turn_rad), math.cos(turn_rad)
        return np.asarray(ends_m @ [(cos, sin), (-sin, cos)] + (place.east_m, place.north_m))

    def peak_fields(
        self, east_m: Floats, north_m: Floats, height_m: Floats | None, ground_m: Floats | None
    ) -> Floats:
        """E² and H² at given heights above the ground, or the largest at those of clause 5."""
        offsets_m = self.offsets_m(east_m, north_m)
        level_m = np.zeros(len(east_m)) if height_m is None else height_m
        heights_m = self.heights_m if height_m is None else np.zeros(1)
        if ground_m is None:
            return self.radiator.peak_fields(*offsets_m, level_m, heights_m)
        true_m = level_m + ground_m - self.place.ground_m
        if not self.radiator.over_ground:
            return self.radiator.peak_fields(*offsets_m, true_m, heights_m)
        # Ground images stand for a plane at the foot's level, which real terrain is not. So a
        # point gets the worse of its height above its own ground and its height above that plane.
        return np.maximum(
            self.radiator.peak_fields(*offsets_m, level_m, heights_m),
            self.radiator.peak_fields(*offsets_m, np.maximum(true_m, -heights_m[0]), heights_m),
        )

    def ceiling(self, highest_m: float | None) -> Floats:
        """A bound on its terms at each of reach.DISTANCES_M, at heights up to ``highest_m``."""
        top_m = (self.heights_m[-1] if highest_m is None else highest_m) + self._rise_m
        if top_m not in self._ceilings:
            terms = [source.ceiling(reach.DISTANCES_M, top_m) for source in self.sources]
            self._ceilings[top_m] = np.sum(terms, axis=0)
        return self._ceilings[top_m]

    def ceiling_on(
        self, east_m: Floats, north_m: Floats, ground_m: Floats
    ) -> Callable[[Floats, Floats], Floats]:
        """A bound on its terms on each vertical line, between any two heights above its ground."""
        out_m = np.hypot(east_m - self.place.east_m, north_m - self.place.north_m)
        at_any_height = reach.ceiling_at(self.ceiling(math.inf), out_m)
        rise_m, adds_fields = ground_m - self.place.ground_m, self.weights[..., :2].any()

        def between(low_m: Floats, high_m: Floats) -> Floats:
            share = self.radiator.share_of_ceiling(out_m, low_m + rise_m, high_m + rise_m)
            return at_any_height * (np.sqrt(share) if adds_fields else share)

        return between

    @cached_property
    def matters_m(self) -> float:
        """The distance beyond which its terms are too small to move a boundary, at any height."""
        return reach.beyond_m(self.ceiling(math.inf), _MATTERS)

    def step_m(self, east_m: Floats, north_m: Floats, highest_m: float | None) -> Floats:
        offsets_m = self.offsets_m(east_m, north_m)
        if highest_m is not None:
            return self.radiator.step_m(*offsets_m, self._drop_m, highest_m + self._rise_m)
        low_m, high_m = self.heights_m[0] + self._drop_m, self.heights_m[-1] + self._rise_m
        return self.radiator.local_step_m(*offsets_m, low_m, high_m)

    def column_step_m(self, east_m: Floats, north_m: Floats, highest_m: float) -> Floats:
        offsets_m = self.offsets_m(east_m, north_m)
        return self.radiator.column_step_m(*offsets_m, self._drop_m, highest_m + self._rise_m)

    def rise_step_m(
        self, east_m: Floats, north_m: Floats, ground_m: Floats, low_m: Floats, high_m: Floats
    ) -> Floats:
        """How far a point may rise without passing a lobe, between two heights above its ground."""
        offsets_m, rise_m = self.offsets_m(east_m, north_m), ground_m - self.place.ground_m
        from_m = low_m + rise_m
        to_m = from_m if high_m is low_m else high_m + rise_m
        step_m = self.radiator.rise_step_m(*offsets_m, from_m, to_m)
        if self.radiator.over_ground and rise_m.any():
            step_m = np.minimum(step_m, self.radiator.rise_step_m(*offsets_m, low_m, high_m))
        return step_m
