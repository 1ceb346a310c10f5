"""An antenna among structures, as one Radiator. A crane that swings takes its worst bearing."""

import cmath
import math
from collections.abc import Iterator, Sequence
from copy import copy
from typing import NamedTuple

import numpy as np

from rfzones.arrays import Floats, Ints
from rfzones.physics.radiator import WIDEST_STEP_RAD, Radiator
from rfzones.physics.wires.field import WireField
from rfzones.physics.wires.mesh import Phasors
from rfzones.physics.wires.radiator import SolvedWires, squared
from rfzones.physics.wires.solver import Solution

# A resonant wire returns about 0.26λ/d of the field that strikes it, so the fringes that it
# makes are under 3% deep this far away.
_FRINGE_WAVELENGTHS = 8
_FRINGE_SIZES = 3  # of a structure that is many wavelengths long
_UNDER_JIB_M = 1.0


class Part(NamedTuple):
    """One structure's wires within a solution."""

    wires: range
    foot_m: tuple[float, float]  # east and north of the antenna
    jib_deg: float | None  # of a crane that swings: its bearing in the first solution


class AmongStructures(Radiator):
    """The field with 1 W fed in. Each solution turns the swinging cranes an equal step further.

    The steps of each part follow its own wires, so a far structure costs no samples in between.
    """

    def __init__(
        self, solutions: Sequence[Solution], azimuth_deg: float, parts: Sequence[Part]
    ) -> None:
        first = solutions[0]
        self._wholes = [SolvedWires(solution, azimuth_deg) for solution in solutions]
        self._antenna = SolvedWires(first, azimuth_deg, range(parts[0].wires.start))
        self._parts = [(p, SolvedWires(first, azimuth_deg, p.wires, p.foot_m)) for p in parts]
        self._wavelength_m, self._swing_rad = first.mesh.wavelength_m, math.tau / len(solutions)
        self._cranes = {
            part: [WireField(s.mesh, s.end_currents_a, s.image, part.wires) for s in solutions]
            for part in parts
            if part.jib_deg is not None
        }
        jibs_m = [shape.radius_m for part, shape in self._parts if part in self._cranes]
        self._most_turned_m = max(jibs_m, default=0) * self._swing_rad
        self.over_ground = True
        self.bottom_m, self.top_m = self._wholes[0].bottom_m, self._wholes[0].top_m
        self.radius_m = max(whole.radius_m for whole in self._wholes)
        self.elevation_step_rad = self._antenna.elevation_step_rad
        self.segments = self._wholes[0].segments

    def peak_fields(
        self, east_m: Floats, north_m: Floats, base_m: Floats, heights_m: Floats
    ) -> Floats:
        peaks = np.zeros((2, len(east_m)))
        aims = {part: self._aims(part, east_m, north_m) for part in self._cranes}
        for height_m in heights_m:
            points_m = self._antenna.axes @ [east_m, north_m, np.maximum(base_m + height_m, 0)]
            for index, whole in enumerate(self._wholes):
                fields = whole.fields(points_m)
                np.maximum(peaks, squared(fields), out=peaks)
                for part, (swings, by_swing) in aims.items():
                    near = np.concatenate([by_swing[index - 1], by_swing[index]])
                    turns = swings[near] - index
                    turns[: len(by_swing[index - 1])] %= -len(self._wholes)
                    if len(near):
                        own = points_m.take(near, axis=1), fields.take(near, axis=1)
                        aimed = self._aimed(part, index, turns, *own)
                        peaks[:, near] = np.maximum(peaks[:, near], aimed)
        return peaks

    def _aims(self, part: Part, east_m: Floats, north_m: Floats) -> tuple[Floats, list[Ints]]:
        """How many swings from the first jib each point lies, and the points after each jib."""
        bearing_rad = np.arctan2(east_m - part.foot_m[0], north_m - part.foot_m[1])
        count = len(self._wholes)
        swings = (bearing_rad - math.radians(part.jib_deg or 0)) / self._swing_rad % count
        whole = np.minimum(swings, count - 1).astype(np.uint8)
        ends = np.cumsum(np.bincount(whole, minlength=count))
        return swings, np.split(np.argsort(whole, kind="stable"), ends[:-1])

    def _aimed(
        self, part: Part, index: int, turns: Floats, at_m: Floats, fields: Phasors
    ) -> Floats:
        """E² and H² with the jib turned right at each point, which is under one swing from it.

        The crane keeps the currents of this solution. Without this, its hook would leave a row of
        spots and not a ring.
        """
        crane, foot_m = self._cranes[part][index], self._antenna.axes @ [*part.foot_m, 0]
        sin, cos = np.sin(turns * self._swing_rad), np.cos(turns * self._swing_rad)
        back_m = _clockwise(at_m - foot_m[:, None], -sin, cos) + foot_m[:, None]
        turned, unturned = np.hsplit(crane.at(np.hstack([back_m, at_m])), 2)
        aimed = np.concatenate([_clockwise(rows, sin, cos) for rows in (turned[:3], turned[3:])])
        # Each solution fades out toward the next, so that the field has no jump.
        return np.minimum(2 - 2 * abs(turns), 1) * squared(fields - unturned + aimed)

    def quickened(self) -> Radiator:
        quick = copy(self)
        quick._wholes = [whole.quickened(len(self._antenna.part)) for whole in self._wholes]
        quick._antenna = self._antenna.quickened()
        quick._parts = [(part, shape.quickened()) for part, shape in self._parts]
        return quick

    def far_field(self, bearing_deg: Floats, elevation_deg: Floats) -> Floats:
        return self._wholes[0].far_field(bearing_deg, elevation_deg)

    def ceiling(self, distance_m: Floats, highest_m: float) -> Floats:
        nearest_m = distance_m - self._most_turned_m
        return np.asarray(np.max([one.ceiling(nearest_m, highest_m) for one in self._wholes], 0))

    def step_m(self, east_m: Floats, north_m: Floats, low_m: float, high_m: float) -> Floats:
        step_m = self._antenna.step_m(east_m, north_m, low_m, high_m)
        swinging = [shape for part, shape in self._parts if part in self._cranes]
        for shape, offsets_m in self._from_each(east_m, north_m):
            own_m = shape.step_m(*offsets_m, low_m, high_m)
            if shape in swinging:  # A jib sweeps a disc, whose only thin sleeves are its rims.
                to_rim_m = abs(np.hypot(*offsets_m)[:, None] - shape.ends_out_m).min(axis=1)
                own_m = np.maximum(own_m, np.minimum(WIDEST_STEP_RAD * to_rim_m, _UNDER_JIB_M))
            step_m = np.minimum(step_m, np.minimum(own_m, self._fringe_step_m(shape, offsets_m)))
        return step_m

    def rise_step_m(self, east_m: Floats, north_m: Floats, low_m: Floats, high_m: Floats) -> Floats:
        step_m = self._antenna.rise_step_m(east_m, north_m, low_m, high_m)
        for shape, offsets_m in self._from_each(east_m, north_m):
            step_m = np.minimum(step_m, shape.rise_step_m(*offsets_m, low_m, high_m))
        return step_m

    def clearance_m(self, east_m: Floats, north_m: Floats, low_m: Floats, high_m: Floats) -> Floats:
        found_m = self._antenna.clearance_m(east_m, north_m, low_m, high_m)
        for shape, offsets_m in self._from_each(east_m, north_m):
            found_m = np.minimum(found_m, shape.clearance_m(*offsets_m, low_m, high_m))
        return found_m

    def _from_each(
        self, east_m: Floats, north_m: Floats
    ) -> Iterator[tuple[SolvedWires, tuple[Floats, Floats]]]:
        """Each structure, and the points from its foot. A swinging jib points at every one."""
        for part, shape in self._parts:
            x_m, y_m = east_m - part.foot_m[0], north_m - part.foot_m[1]
            if part.jib_deg is not None:
                out_m, way = np.hypot(x_m, y_m), cmath.rect(1, math.radians(part.jib_deg))
                x_m, y_m = out_m * way.imag, out_m * way.real
            yield shape, (x_m, y_m)

    def _fringe_step_m(self, shape: SolvedWires, offsets_m: tuple[Floats, Floats]) -> Floats:
        """A third of the λ/2 between fringes, and more where they have faded."""
        faded_m = max(_FRINGE_WAVELENGTHS * self._wavelength_m, _FRINGE_SIZES * shape.aperture_m)
        beyond_m = np.hypot(*offsets_m) - faded_m
        return np.asarray(np.maximum(self._wavelength_m / 6, WIDEST_STEP_RAD * beyond_m))


def _clockwise(vectors: Floats | Phasors, sin: Floats, cos: Floats) -> Floats:
    """Vectors that are given as three rows, each turned about the vertical."""
    x, y, z = vectors
    return np.array([x * cos + y * sin, y * cos - x * sin, z])
