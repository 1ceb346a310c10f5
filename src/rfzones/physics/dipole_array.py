"""Panels of dipoles as a Radiator: the tower, the curtain and the rooftop array alike."""

import cmath
import math
from collections.abc import Sequence
from copy import copy
from typing import NamedTuple

import numpy as np

from rfzones.arrays import Floats, Ints
from rfzones.model.units import Z0_OHM, field_ratio
from rfzones.physics import dipole_kernel
from rfzones.physics.clearance import upright_clearance_m
from rfzones.physics.dipole_formula import EXACT, FAR_FIELD, NO_SCREEN, Layout, squared_fields
from rfzones.physics.dipoles import Dipole, centre_nodes, exact_nodes
from rfzones.physics.radiator import FINEST_STEP_M, WIDEST_STEP_RAD, Radiator

_FINE_ENOUGH_M = 0.3  # a step up a line that passes close to a wire
_LEAST_SINGLE_NODES = 24  # Fewer gain little from single precision.
_SHORTEST_SINGLE_ARM = 0.1  # in wavelengths; the nodes of a shorter dipole nearly cancel
_BESIDE_AXIS_M = 2.0
_TERMS_AT_ONCE = 200_000


class Panel(NamedTuple):
    frame: Floats  # rows s, u, v and the origin, each in east, north, up
    dipoles: Sequence[Dipole]  # images included


def panel_frame(
    azimuth_deg: float, *, upright: bool = False, out_m: float = 0, up_m: float = 0
) -> Floats:
    """A panel's axes and origin, with u on a bearing. Level dipoles have s to its right, v up."""
    sin, cos = math.sin(math.radians(azimuth_deg)), math.cos(math.radians(azimuth_deg))
    right, ahead, up = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
    origin = out_m * ahead + up_m * up
    return np.array([up, ahead, right, origin] if upright else [right, ahead, up, origin])


class DipoleArray(Radiator):
    """With ``front_to_back_db``, each panel has a screen, and its images hold only in front."""

    _per_wavelength = 10  # steps, among the wires
    _sleeve_rad = WIDEST_STEP_RAD  # a step in plan, over the distance from the nearest wire
    _rounding = 5e-5  # the share of a field that single precision may cost beside an axis

    def __init__(
        self,
        panels: Sequence[Panel],
        wavelength_m: float,
        *,
        formula: int = EXACT,
        front_to_back_db: float | None = None,
        over_ground: bool = False,
        gives_h: bool = True,
    ) -> None:
        self.over_ground, self.gives_h = over_ground, gives_h
        self._wavelength_m, self._formula = wavelength_m, formula
        behind = NO_SCREEN
        if front_to_back_db is not None:
            behind = field_ratio(-front_to_back_db)
        arm_m = float(panels[0].dipoles[0].arm_m)
        self._layout = Layout(*self._pack(panels), wavelength_m, formula, behind, arm_m)
        nodes, lines = self._layout.nodes, self._layout.lines
        single = len(nodes) >= _LEAST_SINGLE_NODES and arm_m >= _SHORTEST_SINGLE_ARM * wavelength_m
        self._single = self._layout._replace(nodes=nodes.astype(np.float32)) if single else None
        self._size_m = float(abs(nodes[:, 0]).max() + abs(lines).max())
        self._terms_v = 30 * float(np.linalg.norm(nodes[:, 1])) / 4  # Few err by a whole unit.
        self._level = panels[0].frame[0, 2] == 0
        self._moment_a = sum(self._moment(dipole) for panel in panels for dipole in panel.dipoles)
        self._moment_a *= max(behind, 1)

        ends_m = np.concatenate([_wire_ends_m(panel) for panel in panels])
        self.radius_m = float(np.hypot(ends_m[..., 0], ends_m[..., 1]).max())
        self.bottom_m, self.top_m = float(ends_m[..., 2].min()), float(ends_m[..., 2].max())
        self.elevation_step_rad = self._lobe_step_rad(self.top_m - self.bottom_m)
        real = [d.u_m > 0 or front_to_back_db is None for p in panels for d in p.dipoles]
        in_air = (ends_m[..., 2].max(axis=1) > 0) | (not over_ground)
        self._wires_m = ends_m[np.array(real) & in_air]
        # The field behind a screen mirrors that in front, so it peaks along the images too.
        self._peaks_m = ends_m[in_air]
        if front_to_back_db is not None:
            self.screens = np.array([panel.frame[[3, 1], :2] for panel in panels])

    @property
    def aperture_m(self) -> float:
        """The largest dimension of the wires, with their ground image if they have one."""
        spans_m = np.ptp(self._wires_m.reshape(-1, 3), axis=0)
        return math.hypot(spans_m[0], spans_m[1], self.top_m - self.bottom_m)

    def peak_fields(
        self, east_m: Floats, north_m: Floats, base_m: Floats, heights_m: Floats
    ) -> Floats:
        layout = self._single or self._layout
        found = dipole_kernel.peak_fields(east_m, north_m, base_m, heights_m, *layout)
        peaks = found[:2]
        for part in self._badly_rounded(found[0], found[2]) if self._single else ():
            axes_m = east_m[part], north_m[part], base_m[part] + heights_m[:, None]
            points_m = np.stack(np.broadcast_arrays(*axes_m), axis=-1).reshape(-1, 3)
            exact = squared_fields(self._layout, points_m)
            peaks[:, part] = exact.reshape(2, len(heights_m), -1).max(axis=1)
        if not self.gives_h:
            peaks[1] = 0
        elif self._formula == FAR_FIELD:
            peaks[1] = peaks[0] / Z0_OHM**2  # formula 4.3.2
        return peaks

    def ceiling(self, distance_m: Floats, highest_m: float) -> Floats:
        """Takes every current element in phase, with its near-field terms, at the nearest range."""
        beta = 2 * math.pi / self._wavelength_m
        range_m = np.maximum(distance_m - self.radius_m, 1e-9)
        e_v_per_m = 30.1 * self._moment_a * (1 + 2 / (beta * range_m) ** 2) / range_m
        if self.over_ground and self._level:
            # A level dipole and its ground image cancel but for their phase and their slant.
            z_m, h_m = highest_m, self.top_m
            left_m = beta * z_m * max(h_m, z_m) + 3 * (h_m + 2 * z_m)
            e_v_per_m *= np.minimum(1, left_m / range_m)
        return np.asarray(e_v_per_m**2)

    def quickened(self) -> "DipoleArray":
        """No fringes lie closer than λ/2, and those who ask for this take care of each peak."""
        quick = copy(self)
        quick._per_wavelength, quick._sleeve_rad = 6, 2 * WIDEST_STEP_RAD
        quick._rounding = 3e-4
        return quick

    def step_m(self, east_m: Floats, north_m: Floats, low_m: float, high_m: float) -> Floats:
        finest_m = self._wavelength_m / self._per_wavelength
        out_m = np.maximum(np.hypot(east_m, north_m) - self.radius_m, 0)
        around_m = self._lobe_step_rad(2 * self.radius_m) * out_m
        ring_m = self.elevation_step_rad * self.metres_per_rad(out_m, low_m, high_m)
        step_m = np.maximum(np.minimum(around_m, ring_m), finest_m)
        gap_m = max(self.bottom_m - high_m, low_m - self.top_m, 0)
        step_m = np.maximum(step_m, gap_m * self._lobe_step_rad(2 * self.radius_m) / 2)
        close = WIDEST_STEP_RAD * np.maximum(out_m, gap_m) < finest_m
        if close.any():  # a weak antenna's zone may be a thin sleeve around a wire
            lines_m = east_m[close], north_m[close], np.array(low_m), np.array(high_m)
            clearance_m = upright_clearance_m(self._peaks_m, *lines_m)
            sleeve_m = np.maximum(self._sleeve_rad * clearance_m, FINEST_STEP_M)
            step_m[close] = np.minimum(step_m[close], sleeve_m)
        return np.asarray(step_m)

    def rise_step_m(self, east_m: Floats, north_m: Floats, low_m: Floats, high_m: Floats) -> Floats:
        step_m, finest_m = (
            super().rise_step_m(east_m, north_m, low_m, high_m),
            self._wavelength_m / self._per_wavelength,
        )
        close = step_m < finest_m  # Among the wires, only the nearest one makes finer detail.
        if finest_m > _FINE_ENOUGH_M and close.any():
            lines_m = east_m[close], north_m[close], low_m[close], high_m[close]
            clearance_m = upright_clearance_m(self._peaks_m, *lines_m)
            step_m[close] = np.clip(WIDEST_STEP_RAD * clearance_m, _FINE_ENOUGH_M, finest_m)
        return np.maximum(step_m, min(finest_m, _FINE_ENOUGH_M))

    def clearance_m(self, east_m: Floats, north_m: Floats, low_m: Floats, high_m: Floats) -> Floats:
        return upright_clearance_m(self._wires_m, east_m, north_m, low_m, high_m)

    def _badly_rounded(self, e2: Floats, rho_m2: Floats) -> list[Ints]:
        """The points beside a line's axis, where its terms may cancel and leave their rounding."""
        beside = np.flatnonzero(rho_m2 < _BESIDE_AXIS_M**2)
        if self._formula == FAR_FIELD or not len(beside):
            return []
        nodes, rho_m = self._layout.nodes, np.sqrt(rho_m2[beside]) + 1e-9
        lengths = 3 + self._size_m * (2 * math.pi / self._wavelength_m + 1 / rho_m)
        rounding = lengths * np.finfo(np.float32).eps * self._terms_v / rho_m
        bad = beside[rounding > self._rounding * np.sqrt(e2[beside])]
        return np.array_split(bad, len(bad) * len(nodes) // _TERMS_AT_ONCE + 1) if len(bad) else []

    def _lobe_step_rad(self, span_m: float) -> float:
        """An angle that misses no lobe: a third of the λ/D that lies between two nulls."""
        return min(WIDEST_STEP_RAD, self._wavelength_m / max(3 * span_m, 1e-9))

    def _moment(self, dipole: Dipole) -> float:
        """β ∫|I| ds over the dipole."""
        half_waves, rest = divmod(2 * math.pi * dipole.arm_m / self._wavelength_m, math.pi)
        return 2 * abs(dipole.current_a) * (2 * half_waves + 1 - math.cos(rest))

    def _pack(self, panels: Sequence[Panel]) -> tuple[Floats, Ints, Floats, Ints, Floats]:
        first_line, first_node = [0], [0]
        places: list[tuple[float, float]] = []
        nodes: list[tuple[float, float, float]] = []
        for panel in panels:
            if self._formula == FAR_FIELD:
                lines = centre_nodes(panel.dipoles)
            else:
                lines = exact_nodes(panel.dipoles, self._wavelength_m)
            for place, weights in lines.items():
                places.append(place)
                nodes += [(s, abs(w), cmath.phase(w) / math.tau) for s, w in weights.items()]
                first_node.append(len(nodes))
            first_line.append(len(places))
        return (
            np.array([panel.frame for panel in panels], float),
            np.array(first_line, np.int64),
            np.array(places, float),
            np.array(first_node, np.int64),
            np.array(nodes, float),
        )


def _wire_ends_m(panel: Panel) -> Floats:
    """Both ends of each dipole, in east, north, up."""
    ends = [[(s - arm, u, v), (s + arm, u, v)] for s, u, v, arm, _ in panel.dipoles]
    return np.asarray(np.array(ends) @ panel.frame[:3] + panel.frame[3])
