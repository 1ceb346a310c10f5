"""The compiled field of parallel dipoles. dipole_formula.py is its plain twin: read that first.

Points go through in blocks that stay in the L1 cache, and every innermost loop runs over a
block with no branch or library call, so that it compiles to vector instructions.

A panel's sums have the precision of its nodes. Each range is counted from that of the panel's
origin, so that phases hold in single precision however far off a point is.
"""

import math
from typing import Any

import numpy as np

from rfzones.arrays import Floats, Ints, Reals
from rfzones.compiled import inlined, kernel
from rfzones.physics.dipole_formula import AXIAL_E, FAR_FIELD, NO_SCREEN, THIN_M
from rfzones.physics.fast_trig import sin_cos

BLOCK = 64

# Rows of the scratch block that is always in double precision. A complex value takes two.
_EAST, _NORTH, _UP, _ON_PANEL, _FRONT = 0, 1, 2, 3, 6
_E, _H = 7, 13  # the panels that face the point: east, north and up
_E_BEHIND, _H_BEHIND, _FACED = 19, 20, 21  # the other panels, by size; how many face it
_E2, _H2, _ROWS = 22, 23, 24  # in all, but for the factors in _UNITS
_UNITS = (30.0**2, (4 * math.pi) ** -2)

# Rows of the block for one panel.
_S, _U, _V, _R0, _TURNS0 = range(5)  # the point, and its range and phase from the origin
_DU, _DV, _RHO2, _NEARER = range(5, 9)  # from one line; the last is its share of r₀² - r²
_TURNS, _FADING = 9, 10  # one node's phase and size
_RADIAL, _AROUND = 11, 13  # one line's sums
_ES, _EU, _EV, _HU, _HV = range(15, 25, 2)  # the panel's field, on its own axes
_LEAST_RHO2, _PANEL_ROWS = 25, 26


@inlined
def _enter_panel(w: Floats, own: Reals, frame: Floats, screened: bool, per_m: float) -> None:
    """Put the points on a panel's axes. One behind its screen is mirrored to the front."""
    for axis in range(3):
        to_east, to_north, to_up = frame[axis, 0], frame[axis, 1], frame[axis, 2]
        origin = to_east * frame[3, 0] + to_north * frame[3, 1] + to_up * frame[3, 2]
        for i in range(BLOCK):
            along = to_east * w[_EAST, i] + to_north * w[_NORTH, i] + to_up * w[_UP, i]
            w[_ON_PANEL + axis, i] = along - origin
    for i in range(BLOCK):
        s, u, v = w[_ON_PANEL, i], w[_ON_PANEL + 1, i], w[_ON_PANEL + 2, i]
        behind = screened & (u < 0)
        w[_FRONT, i] = 0.0 if behind else 1.0
        r = math.sqrt(s * s + u * u + v * v)
        own[_S, i], own[_U, i], own[_V, i] = s, -u if behind else u, v
        own[_R0, i], own[_TURNS0, i] = r, np.rint(r * per_m) - r * per_m
    for row in range(_RADIAL, _LEAST_RHO2):
        for i in range(BLOCK):
            own[row, i] = 0


@inlined
def _enter_line(own: Reals, u_m: float, v_m: float, thin_m: float) -> None:
    for i in range(BLOCK):
        du, dv = own[_U, i] - u_m, own[_V, i] - v_m
        nearer = u_m * (own[_U, i] + du) + v_m * (own[_V, i] + dv)
        rho2 = du * du + dv * dv
        moved = thin_m if rho2 < thin_m * thin_m else du
        own[_DU, i], own[_DV, i], own[_RHO2, i] = moved, dv, moved * moved + dv * dv
        own[_NEARER, i] = nearer + (du - moved) * (du + moved)
        own[_LEAST_RHO2, i] = rho2 if rho2 < own[_LEAST_RHO2, i] else own[_LEAST_RHO2, i]


@inlined
def _add_node(own: Reals, s_m: float, current_a: float, lead_turns: float, per_m: float) -> None:
    for i in range(BLOCK):  # This is apart from the next loop, which would wait on each root.
        along = own[_S, i] - s_m
        r = math.sqrt(own[_RHO2, i] + along * along)
        both = r + own[_R0, i]
        scale = per_m / (r * both)
        nearer = (own[_NEARER, i] + s_m * (own[_S, i] + along)) * r * scale  # (r₀ - r)/λ
        own[_TURNS, i] = own[_TURNS0, i] + lead_turns + nearer
        own[_FADING, i] = current_a / per_m * both * scale
    for i in range(BLOCK):
        sin, cos = sin_cos(own[_TURNS, i])
        fading = own[_FADING, i]
        radial = fading * (own[_S, i] - s_m)
        own[_ES, i] -= fading * cos
        own[_ES + 1, i] -= fading * sin
        own[_RADIAL, i] += radial * cos
        own[_RADIAL + 1, i] += radial * sin
        own[_AROUND, i] += current_a * cos
        own[_AROUND + 1, i] += current_a * sin


@inlined
def _leave_line(own: Reals) -> None:
    """Add the line's sums to the panel's field, and clear them for the next."""
    for i in range(BLOCK):
        inverse = np.reciprocal(own[_RHO2, i])
        to_u, to_v = own[_DU, i] * inverse, own[_DV, i] * inverse
        for part in range(2):
            radial, around = own[_RADIAL + part, i], own[_AROUND + part, i]
            own[_RADIAL + part, i] = own[_AROUND + part, i] = 0
            own[_EU + part, i] += to_u * radial
            own[_EV + part, i] += to_v * radial
            own[_HU + part, i] -= to_v * around
            own[_HV + part, i] += to_u * around


@inlined
def _apply_element(own: Reals, centre_u_m: float, arm_turns: float) -> None:
    """Formula 4.3.3-1: turn the sum Σ I e/r into 2·F_Φ times it, along the unit vector of Φ."""
    _, cos_arm = sin_cos(arm_turns)
    for i in range(BLOCK):
        s, u, v = np.float64(own[_S, i]), own[_U, i] - centre_u_m, np.float64(own[_V, i])
        u = THIN_M if u * u + v * v < THIN_M * THIN_M else u
        rho2 = u * u + v * v
        cos_phi = s / math.sqrt(rho2 + s * s)
        element = 2 * (sin_cos(arm_turns * cos_phi)[1] - cos_arm)  # F_Φ's sin Φ cancels
        across = -element * s / rho2
        for part in range(2):
            total = own[_ES + part, i]
            own[_ES + part, i] = element * total
            own[_EU + part, i] = across * u * total
            own[_EV + part, i] = across * v * total


@inlined
def _squares(own: Reals, across: float, i: int) -> tuple[float, float]:
    """The panel's E² and H². ``across`` weighs the part of E that is not along the dipoles."""
    e2, h2 = own[_EU, i] * own[_EU, i], own[_HU, i] * own[_HU, i]
    for row in range(1, 4):
        e2 += own[_EU + row, i] * own[_EU + row, i]
        h2 += own[_HU + row, i] * own[_HU + row, i]
    return across * e2 + (own[_ES, i] * own[_ES, i] + own[_ES + 1, i] * own[_ES + 1, i]), h2


@inlined
def _leave_only_panel(w: Floats, own: Reals, across: float, behind: float) -> None:
    """With nothing to add it to, its field need not be turned onto common axes."""
    for i in range(BLOCK):
        e2, h2 = _squares(own, across, i)
        share = 1.0 if w[_FRONT, i] else behind * behind
        w[_E2, i], w[_H2, i] = share * e2, share * h2


@inlined
def _leave_panel(w: Floats, own: Reals, frame: Floats, across: float) -> None:
    """Add the panel's field as a vector where it faces the point, and by size for the rest."""
    for axis in range(3):
        of_s, of_u, of_v = frame[0, axis], frame[1, axis], frame[2, axis]
        for part in range(2):
            for i in range(BLOCK):
                e = of_u * own[_EU + part, i] + of_v * own[_EV + part, i]
                h = of_u * own[_HU + part, i] + of_v * own[_HV + part, i]
                w[_E + 2 * axis + part, i] += w[_FRONT, i] * (
                    of_s * own[_ES + part, i] + across * e
                )
                w[_H + 2 * axis + part, i] += w[_FRONT, i] * h
    for i in range(BLOCK):
        e2, h2 = _squares(own, across, i)
        w[_E_BEHIND, i] += (1 - w[_FRONT, i]) * math.sqrt(e2)
        w[_H_BEHIND, i] += (1 - w[_FRONT, i]) * math.sqrt(h2)
        w[_FACED, i] += w[_FRONT, i]


@inlined
def _clear_sums(w: Floats) -> None:
    for row in range(_E, _E2):
        for i in range(BLOCK):
            w[row, i] = 0


@inlined
def _square_up(w: Floats, behind: float, hides: bool) -> None:
    """Take the stronger of the two sums, and clear them for the next points."""
    for i in range(BLOCK):
        e2 = h2 = 0.0
        for row in range(6):
            e2 += w[_E + row, i] * w[_E + row, i]
            h2 += w[_H + row, i] * w[_H + row, i]
        leak = 0.0 if hides & (w[_FACED, i] > 0) else behind
        e, h = leak * w[_E_BEHIND, i], leak * w[_H_BEHIND, i]
        w[_E2, i], w[_H2, i] = max(e2, e * e), max(h2, h * h)
    _clear_sums(w)


@kernel
def peak_fields(
    east_m: Floats,
    north_m: Floats,
    base_m: Floats,
    heights_m: Floats,
    frames: Floats,  # From here on, these are the fields of dipole_formula.Layout.
    first_line: Ints,
    lines: Floats,
    first_node: Ints,
    nodes: Reals,
    wavelength_m: float,
    formula: int,
    behind: float,
    arm_m: float,
) -> Floats:
    """Rows E² and H², the largest over the heights above each base, and the least ρ² met."""
    count = len(east_m)
    found = np.empty((3, count))
    w, own = np.empty((_ROWS, BLOCK)), np.empty((_PANEL_ROWS, BLOCK), nodes.dtype)
    real: Any = nodes.dtype.type
    per_m, thin_m = real(1 / wavelength_m), real(THIN_M)
    across = 0.0 if formula == AXIAL_E else 1.0
    _clear_sums(w)
    for start in range(0, count, BLOCK):
        used = min(BLOCK, count - start)
        for i in range(BLOCK):
            own[_LEAST_RHO2, i] = np.inf
        for level in range(len(heights_m)):
            for i in range(BLOCK):
                point = np.uint64(min(start + i, count - 1))
                w[_EAST, i], w[_NORTH, i] = east_m[point], north_m[point]
                w[_UP, i] = base_m[point] + heights_m[level]
            for panel in range(len(frames)):
                _enter_panel(w, own, frames[panel], behind != NO_SCREEN, 1 / wavelength_m)
                for line in range(first_line[panel], first_line[panel + 1]):
                    _enter_line(own, real(lines[line, 0]), real(lines[line, 1]), thin_m)
                    for at in range(first_node[line], first_node[line + 1]):
                        _add_node(own, nodes[at, 0], nodes[at, 1], nodes[at, 2], per_m)
                    if formula != FAR_FIELD:
                        _leave_line(own)
                if formula == FAR_FIELD:
                    _apply_element(own, abs(lines[0, 0]), arm_m / wavelength_m)
                if len(frames) > 1:
                    _leave_panel(w, own, frames[panel], across)
            if len(frames) > 1:
                _square_up(w, behind, formula == FAR_FIELD)
            else:
                _leave_only_panel(w, own, across, behind)
            for row in range(2):
                peaks, unit = found[row, start:], _UNITS[row]
                for i in range(used):
                    peaks[i] = max(peaks[i] if level else 0.0, unit * w[_E2 + row, i])
        for i in range(used):
            found[2, start + i] = own[_LEAST_RHO2, i]
    return found
