"""Solved currents as a Radiator, with the bounds that the search for zones rests on."""

import math
from collections.abc import Callable
from copy import copy

import numpy as np

from rfzones.arrays import Floats
from rfzones.physics.clearance import upright_clearance_m
from rfzones.physics.radiator import FINEST_STEP_M, WIDEST_STEP_RAD, Radiator, Segments
from rfzones.physics.wires.mesh import Phasors
from rfzones.physics.wires.solver import Solution
from rfzones.physics.wires.table import tabled

_PAIRS_AT_ONCE = 100_000
_FINE_ENOUGH_M = 0.3  # a step up a line that passes close to a wire
_LEAST_QUICK_STEP_M = 3.0


class SolvedWires(Radiator):
    """The field with 1 W fed in, with the structure's +Y turned to ``azimuth_deg``.

    As in DipoleArray, ``bottom_m`` counts the image in the ground. With ``part``, its size, steps
    and clearance are those of these wires alone, as seen from ``foot_m`` east and north.
    """

    def __init__(
        self,
        solution: Solution,
        azimuth_deg: float = 0,
        part: range | None = None,
        foot_m: tuple[float, float] = (0, 0),
    ) -> None:
        self.solution, self.over_ground = solution, solution.over_ground
        self.fields: Callable[[Floats], Phasors] = solution.fields  # on the structure's own axes
        mesh = solution.mesh
        sin, cos = math.sin(math.radians(azimuth_deg)), math.cos(math.radians(azimuth_deg))
        self.axes = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])  # right, ahead and up
        self.part = part or range(len(solution.structure.wires))
        wires = [solution.structure.wires[index] for index in self.part]
        self._own_m = np.array([(wire.start_m, wire.end_m) for wire in wires])
        self._screen_m = self._own_m[[wire.in_screen for wire in wires]].reshape(-1, 3)
        self._wires_m = self._own_m @ self.axes - (*foot_m, 0)
        self.radius_m = float(np.hypot(*self._wires_m.T[:2]).max())
        self.top_m = float(self._wires_m[..., 2].max())
        self.bottom_m = -self.top_m if self.over_ground else float(self._wires_m[..., 2].min())
        self._finest_m = mesh.wavelength_m / 10
        self._sleeve_rad, self._least_step_m = WIDEST_STEP_RAD, FINEST_STEP_M
        self._around_rad = self._lobe_step_rad(2 * self.radius_m)
        # Seen from above, the width makes lobes too.
        self.elevation_step_rad = self._lobe_step_rad(self.aperture_m)

    @property
    def aperture_m(self) -> float:
        """The largest dimension of the wires, with their ground image if they have one."""
        right_m, ahead_m, _ = np.ptp(self._own_m.reshape(-1, 3), axis=0)
        return math.hypot(right_m, ahead_m, self.top_m - self.bottom_m)

    @property
    def ends_out_m(self) -> Floats:
        """How far from the foot's vertical each wire ends."""
        return np.unique(np.hypot(*self._wires_m.T[:2]))

    @property
    def segments(self) -> Segments:
        structure, mesh = self.solution.structure, self.solution.mesh
        gaps = [feed.gap for feed in structure.feeds]
        feeds_m = np.array([structure.wires[at].point_m((a + b) / 2) for at, a, b in gaps])
        currents_a = self.solution.end_currents_a
        return Segments(mesh.ends_m @ self.axes, mesh.radius_m, currents_a, feeds_m @ self.axes)

    def peak_fields(
        self, east_m: Floats, north_m: Floats, base_m: Floats, heights_m: Floats
    ) -> Floats:
        peaks = np.zeros((2, len(east_m)))
        for height_m in heights_m:
            fields = self.fields(self.axes @ [east_m, north_m, base_m + height_m])
            np.maximum(peaks, squared(fields), out=peaks)
        return peaks

    def quickened(self, wires: int | None = None) -> "SolvedWires":
        """``wires`` counts the first wires, which stand together. By default all do.

        Its steps are as wide as the lobes allow. Floors and parcels take several samples in each,
        and one at their nearest point to a wire, so they need no fine steps beside it.
        """
        quick, count = copy(self), wires or len(self.solution.structure.wires)
        table = tabled(self.solution, count)
        quick.fields = lambda at_m: table.at(self._off_the_screen(at_m))
        quick._finest_m, quick._sleeve_rad = self.solution.mesh.wavelength_m / 6, 1.0
        quick._least_step_m = min(quick._finest_m, _LEAST_QUICK_STEP_M)
        return quick

    def _off_the_screen(self, points_m: Floats) -> Floats:
        """Move the points that touch a flat screen a little out from it.

        Each of its wires has a sleeve of strong field, a few centimetres thick. A search would
        meet some of those by chance, and so give answers that disagree.
        """
        if not len(self._screen_m) or np.ptp(self._screen_m[:, 1]):
            return points_m
        off_m = min(_FINE_ENOUGH_M, self._finest_m / 10)
        low_m, high_m = self._screen_m.min(axis=0) - off_m, self._screen_m.max(axis=0) + off_m
        touching = ((low_m[:, None] < points_m) & (points_m < high_m[:, None])).all(axis=0)
        moved_m = points_m.copy()
        in_front = points_m[1, touching] >= self._screen_m[0, 1]
        moved_m[1, touching] = np.where(in_front, high_m[1], low_m[1])
        return moved_m

    def ceiling(self, distance_m: Floats, highest_m: float) -> Floats:
        parts = math.ceil(distance_m.size * len(self.solution.mesh.wire) / _PAIRS_AT_ONCE)
        distances_m = np.array_split(distance_m.ravel(), max(parts, 1))
        bounds = [self._ceiling_v_per_m(part_m, highest_m) for part_m in distances_m]
        return np.asarray(np.concatenate(bounds).reshape(distance_m.shape) ** 2)

    def _ceiling_v_per_m(self, distance_m: Floats, highest_m: float) -> Floats:
        """Every current element in phase, each with its near-field terms, at its nearest range.

        A level element at a height h and its image cancel but for their phase and their slant.
        Bounding the field's slope between the two leaves 2h(1 + βz)/ρ of it, at a height z.
        """
        solution, mesh = self.solution, self.solution.mesh
        beta, ends_m = mesh.beta, mesh.ends_m
        highest_m = max(highest_m, 0) if self.over_ground else highest_m
        mean_a = abs(solution.end_currents_a).sum(axis=1) * np.tan(beta * mesh.length_m / 2)
        strength_v = 30.01 * mean_a  # 30β ∫|I| ds, or a little more
        # A point within a wire's radius of its axis is moved by up to twice that.
        reach_m = np.hypot(ends_m[..., 0], ends_m[..., 1]).max(axis=1) + 2 * mesh.radius_m
        out_m = np.maximum(distance_m[:, None] - reach_m, 1e-9)
        low_m, high_m = ends_m[..., 2].min(axis=1) - 2 * mesh.radius_m, ends_m[..., 2].max(axis=1)

        def element(rise_m: Floats) -> Floats:
            range_m2 = out_m**2 + np.maximum(rise_m, 0) ** 2
            return np.asarray((1 + 2 / (beta**2 * range_m2)) / np.sqrt(range_m2))

        each = element(low_m - highest_m)
        if self.over_ground:
            mirrored = element(low_m)
            each += abs(solution.image) * mirrored
            x = 1 / (beta * out_m)
            slope = (1 + x * (3 + x * (6 + 6 * x))) / out_m
            left_m = 2 * (high_m + 2 * mesh.radius_m) * (1 + beta * highest_m)
            level = slope * left_m / out_m + abs(1 - solution.image) * mirrored
            rise = abs(mesh.direction[:, 2])
            each = np.minimum(each, rise * each + np.minimum(level, each) * np.sqrt(1 - rise**2))
        bound = each @ strength_v
        if solution.soil:
            bound += solution.soil.ceiling_v_per_m(distance_m, highest_m, solution.soil_moments_a_m)
        return np.asarray(bound)

    def step_m(self, east_m: Floats, north_m: Floats, low_m: float, high_m: float) -> Floats:
        """A third of the closest lobes, and less beside a wire, whose zone may be a thin sleeve.

        Among the wires, waves may run against each other, and their lobes are λ/2 apart.
        """
        out_m = np.maximum(np.hypot(east_m, north_m) - self.radius_m, 0)
        ring_rad = self._lobe_step_rad(self.top_m - self.bottom_m)
        ring_m = ring_rad * self.metres_per_rad(out_m, low_m, high_m)
        step_m = np.maximum(np.minimum(self._around_rad * out_m, ring_m), self._finest_m)
        gap_m = max(self.bottom_m - high_m, low_m - self.top_m, 0)
        step_m = np.maximum(step_m, gap_m * self.elevation_step_rad / 2)
        close = WIDEST_STEP_RAD * np.maximum(out_m, gap_m) < self._finest_m
        if close.any():
            heights_m = np.array(low_m), np.array(high_m)
            clearance_m = self.clearance_m(east_m[close], north_m[close], *heights_m)
            sleeve_m = np.maximum(self._sleeve_rad * clearance_m, self._least_step_m)
            step_m[close] = np.minimum(step_m[close], sleeve_m)
        return np.asarray(step_m)

    def rise_step_m(self, east_m: Floats, north_m: Floats, low_m: Floats, high_m: Floats) -> Floats:
        step_m = super().rise_step_m(east_m, north_m, low_m, high_m)
        close = step_m < self._finest_m  # Among the wires, only the nearest makes finer detail.
        clearance_m = self.clearance_m(east_m[close], north_m[close], low_m[close], high_m[close])
        sleeve_m = np.maximum(self._sleeve_rad * clearance_m, _FINE_ENOUGH_M)
        step_m[close] = np.minimum(sleeve_m, self._finest_m)
        return step_m

    def clearance_m(self, east_m: Floats, north_m: Floats, low_m: Floats, high_m: Floats) -> Floats:
        return upright_clearance_m(self._wires_m, east_m, north_m, low_m, high_m)

    def _lobe_step_rad(self, span_m: float) -> float:
        """A third of the λ/D between nulls."""
        return min(WIDEST_STEP_RAD, self.solution.mesh.wavelength_m / max(3 * span_m, 1e-9))


def squared(fields: Phasors) -> Floats:
    """Rows E² and H², from the six rows of their components."""
    return np.asarray((fields.real**2 + fields.imag**2).reshape(2, 3, -1).sum(axis=1))
