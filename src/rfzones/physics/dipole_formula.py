"""The field of parallel dipoles with sinusoidal currents, in plain NumPy and double precision.

With s along the axis, ρ from it, and e = exp(-jβR), a dipole's exact field is a sum over three
nodes: its ends, each of weight I, and its centre, of weight -2I cos βl.

    E_axial  = -j30     Σ w e/R
    E_radial = +j30/ρ   Σ w (s - s_node) e/R
    H_around = +j/(4πρ) Σ w e

These are formulas 4.1.1-1, 4.1.2 and 4.2.1-1. Dipoles on one line share ρ, and a node where
they touch is summed once. A panel has its own axes: s along the dipoles, u out of the screen,
and v. The factor j, common to all terms, is left out.

dipole_kernel.py does the same for nearly all points. This takes the few that it would round badly.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rfzones.arrays import Floats, Ints, Reals

EXACT, AXIAL_E, FAR_FIELD = range(3)  # all of E and H; 4.1.1-1 with 4.1.2; 4.3.3-1
NO_SCREEN = -1.0
THIN_M = 1e-3  # No point is taken nearer to an axis than this, so that none gives 0/0.


class Layout(NamedTuple):
    """Panels hold lines, and lines hold nodes. A ``first`` has an extra entry for the end."""

    frames: Floats  # for each panel: its axes s, u, v and its origin, in east, north, up
    first_line: Ints
    lines: Floats  # u, v
    first_node: Ints
    nodes: Reals  # s, current, phase in turns
    wavelength_m: float
    formula: int
    behind: float  # the share of the mirrored field that passes the screen, or NO_SCREEN
    arm_m: float


def squared_fields(layout: Layout, points_m: Floats) -> Floats:
    """Rows E² and H², at points that are rows of east, north and up.

    Panels that face a point add as vectors. The others give their mirrored field, and add by size.
    """
    facing = np.zeros((2, len(points_m), 3), complex)
    leaking, faced = np.zeros((2, len(points_m))), np.zeros(len(points_m), bool)
    for panel, frame in enumerate(layout.frames):
        s, u, v = frame[:3] @ (points_m - frame[3]).T
        in_front = (u >= 0) | (layout.behind == NO_SCREEN)
        fields = _of_panel(layout, panel, s, np.where(in_front, u, -u), v) @ frame[:3]
        facing += fields * in_front[:, None]
        leaking += np.linalg.norm(fields, axis=2) * ~in_front
        faced |= in_front
    if layout.formula == FAR_FIELD:  # A panel that faces the point hides those that do not.
        leaking *= ~faced
    return np.asarray(np.maximum(np.linalg.norm(facing, axis=2), layout.behind * leaking) ** 2)


def _of_panel(
    layout: Layout, panel: int, s: Floats, u: Floats, v: Floats
) -> NDArray[np.complex128]:
    """E and H, by point and by the panel's axis."""
    first, end = layout.first_line[panel : panel + 2]
    starts = layout.first_node[first : end + 1]
    line_u, line_v = layout.lines[first:end].repeat(np.diff(starts), axis=0).T
    node_s, weight_a, lead_turns = layout.nodes[starts[0] : starts[-1]].T
    ds, dv = s[:, None] - node_s, v[:, None] - line_v
    du = _off_the_axis(u[:, None] - line_u, dv)
    rho2 = du**2 + dv**2
    r = np.sqrt(rho2 + ds**2)
    waves = weight_a * np.exp(1j * math.tau * (lead_turns - r / layout.wavelength_m))

    fields = np.zeros((2, len(s), 3), complex)
    fields[0, :, 0] = -30 * (waves / r).sum(axis=1)
    if layout.formula == FAR_FIELD:
        fields[0] = fields[0, :, :1] * _element(layout, s, u - abs(layout.lines[0, 0]), v)
        return fields
    radial, around = 30 * waves * ds / (r * rho2), waves / (4 * math.pi * rho2)
    if layout.formula != AXIAL_E:
        fields[0, :, 1], fields[0, :, 2] = (radial * du).sum(axis=1), (radial * dv).sum(axis=1)
    fields[1, :, 1], fields[1, :, 2] = -(around * dv).sum(axis=1), (around * du).sum(axis=1)
    return fields


def _element(layout: Layout, s: Floats, u: Floats, v: Floats) -> Floats:
    """2·F_Φ of formula 4.3.3-1 along the unit vector of Φ, from the middle of the dipoles."""
    u, arm_rad = _off_the_axis(u, v), math.tau * layout.arm_m / layout.wavelength_m
    rho2 = u**2 + v**2
    size = 2 * (np.cos(arm_rad * s / np.sqrt(rho2 + s**2)) - math.cos(arm_rad))
    return np.column_stack([size, -size * s * u / rho2, -size * s * v / rho2])


def _off_the_axis(u: Floats, v: Floats) -> Floats:
    return np.where(u**2 + v**2 < THIN_M**2, THIN_M, u)
