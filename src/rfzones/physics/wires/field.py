"""The exact field of the solved currents, by the sums over nodes that matrix.py states.

The nodes of a run share ρ, and only its two ends have a jump in current. As in dipole_kernel.py,
points go through in blocks, and every innermost loop compiles to vector instructions.

The sums over a run's nodes are in single precision where that is safe, which is over twice as fast.
Each range is counted from that of the run's start, so that phases hold however far off a point is.
"""

import math
from typing import Any

import numpy as np

from rfzones.arrays import Floats, Ints, Reals
from rfzones.compiled import inlined, kernel
from rfzones.physics.fast_trig import sin_cos
from rfzones.physics.wires.mesh import Mesh, Phasors

_EVEN_A = 0.2  # the root sum of squares of the terms, for 1 W that is sent evenly all round
# The terms of an antenna that is very short for its wavelength are far larger, and nearly cancel.
_MOST_SINGLE_A = 10
_BLOCK = 64
# Rows of the two scratch blocks. A complex value takes two.
_POINT, _ACROSS, _E, _H, _ROWS = 0, 3, 6, 12, 18  # always in double precision
_S, _RHO2, _START_R, _START_TURNS, _TURNS, _INVERSE_R = range(6)  # one run's
_AXIAL, _RADIAL, _AROUND, _RUN_ROWS = 6, 8, 10, 12  # its sums


class WireField:
    """The field of the wires and of their mirror image, which is weighed by ``image``.

    The currents are those of 1 W. With ``part``, only the wires with those indices count.
    """

    def __init__(
        self, mesh: Mesh, end_currents_a: Phasors, image: complex, part: range | None = None
    ) -> None:
        first, last = mesh.first_segment[:-1], mesh.first_segment[1:] - 1
        origin_m, axis = mesh.ends_m[first, 0], mesh.direction[first]
        # The fourth vector leads from the axis to the surface, for points inside the wire.
        aside = np.cross(axis, np.eye(3)[abs(axis).argmin(axis=1)])
        aside *= (mesh.radius_m[first] / np.linalg.norm(aside, axis=1))[:, None]
        runs = np.stack([origin_m, axis, aside], axis=1)

        counts = np.diff(mesh.first_segment)
        offsets_m = mesh.ends_m - origin_m.repeat(counts, axis=0)[:, None]
        s_m = mesh.at_nodes(*np.linalg.norm(offsets_m, axis=2).T)
        angle, (start_a, end_a) = mesh.beta * mesh.length_m, end_currents_a.T
        kinks_a = np.zeros(len(s_m), complex)
        kinks_a[mesh.start_node] += (end_a - start_a * np.cos(angle)) / np.sin(angle)
        kinks_a[mesh.start_node + 1] += (start_a - end_a * np.cos(angle)) / np.sin(angle)
        jumps_a = np.column_stack([start_a[first], -end_a[last]])
        counts = counts + 1
        if part:
            kept = np.isin(mesh.wire[first], part)
            s_m, kinks_a = s_m[kept.repeat(counts)], kinks_a[kept.repeat(counts)]
            runs, jumps_a, counts = runs[kept], jumps_a[kept], counts[kept]
        if image:
            runs, counts = np.vstack([runs, runs * [1, 1, -1]]), np.tile(counts, 2)
            s_m, kinks_a = np.tile(s_m, 2), np.concatenate([kinks_a, -image * kinks_a])
            jumps_a = np.vstack([jumps_a, -image * jumps_a])
        first_node = np.concatenate([[0], np.cumsum(counts)])
        nodes = np.zeros((len(s_m), 5))
        nodes[:, 0], nodes[:, 1], nodes[:, 2] = s_m, kinks_a.real, kinks_a.imag
        for ends, jump_a in zip((first_node[:-1], first_node[1:] - 1), jumps_a.T, strict=True):
            nodes[ends, 3], nodes[ends, 4] = jump_a.real, jump_a.imag
        terms_a = float(np.linalg.norm(kinks_a))
        rounded: Reals = nodes.astype(np.float32) if terms_a < _MOST_SINGLE_A else nodes
        # At this angle from an axis, the rounding is about as large as the true field across it.
        eased_rad2 = 2 * float(np.finfo(rounded.dtype).eps) * max(terms_a / _EVEN_A, 1)
        self._arguments = runs, first_node, rounded, mesh.wavelength_m, eased_rad2

    def at(self, points_m: Floats) -> Phasors:
        """Six rows, E and then H along each axis, at points that are given as three rows."""
        return _fields(np.ascontiguousarray(points_m), *self._arguments)


@inlined
def _enter_run(
    w: Floats, own: Reals, run: Floats, length_m: float, per_m: float, eased_rad2: float
) -> None:
    """Find each point's place along the run and across it. One inside moves to the surface.

    On the axis beyond the run's ends, the sums cancel and leave only their rounding. So the
    division by ρ is eased there, within a small angle.
    """
    x0, y0, z0, ux, uy, uz = run[0, 0], run[0, 1], run[0, 2], run[1, 0], run[1, 1], run[1, 2]
    ax, ay, az = run[2, 0], run[2, 1], run[2, 2]
    radius2 = ax * ax + ay * ay + az * az
    for i in range(_BLOCK):
        x, y, z = w[_POINT, i] - x0, w[_POINT + 1, i] - y0, w[_POINT + 2, i] - z0
        s = x * ux + y * uy + z * uz
        x, y, z = x - s * ux, y - s * uy, z - s * uz
        rho2 = x * x + y * y + z * z
        inside = rho2 < radius2
        rho2 = radius2 if inside else rho2
        inverse = 1 / (rho2 + eased_rad2 * max(-s, s - length_m, 0.0) ** 2)
        w[_ACROSS, i] = inverse * (ax if inside else x)
        w[_ACROSS + 1, i] = inverse * (ay if inside else y)
        w[_ACROSS + 2, i] = inverse * (az if inside else z)
        r = math.sqrt(rho2 + s * s)
        own[_S, i], own[_RHO2, i], own[_START_R, i] = s, rho2, r
        own[_START_TURNS, i] = np.rint(r * per_m) - r * per_m
    for row in range(_AXIAL, _RUN_ROWS):
        for i in range(_BLOCK):
            own[row, i] = 0.0


@inlined
def _add_kink(own: Reals, s_m: float, real_a: float, imag_a: float, per_m: float) -> None:
    for i in range(_BLOCK):  # This is apart from the next loop, which would wait on each root.
        along = own[_S, i] - s_m
        r = math.sqrt(own[_RHO2, i] + along * along)
        both = r + own[_START_R, i]
        inverse = np.reciprocal(r * both)
        nearer = s_m * (own[_S, i] + along) * r * inverse  # r₀ - r, as (r₀² - r²)/(r₀ + r)
        own[_TURNS, i], own[_INVERSE_R, i] = own[_START_TURNS, i] + nearer * per_m, both * inverse
    for i in range(_BLOCK):
        sin, cos = sin_cos(own[_TURNS, i])
        real, imag = real_a * cos - imag_a * sin, real_a * sin + imag_a * cos
        inverse = own[_INVERSE_R, i]
        slant = (own[_S, i] - s_m) * inverse
        own[_AXIAL, i] += real * inverse
        own[_AXIAL + 1, i] += imag * inverse
        own[_RADIAL, i] += real * slant
        own[_RADIAL + 1, i] += imag * slant
        own[_AROUND, i] += real
        own[_AROUND + 1, i] += imag


@inlined
def _add_jump(own: Reals, s_m: float, real_a: float, imag_a: float) -> None:
    """Add the terms in -jd of the node whose kink was added last."""
    for i in range(_BLOCK):
        sin, cos = sin_cos(own[_TURNS, i])
        real, imag = imag_a * cos + real_a * sin, imag_a * sin - real_a * cos
        slant = (own[_S, i] - s_m) * own[_INVERSE_R, i]
        own[_RADIAL, i] += real
        own[_RADIAL + 1, i] += imag
        own[_AROUND, i] += real * slant
        own[_AROUND + 1, i] += imag * slant


@inlined
def _leave_run(w: Floats, own: Reals, run: Floats) -> None:
    """Turn the run's sums into vectors, and add them to E/j30 and 4πH/j."""
    ux, uy, uz = run[1, 0], run[1, 1], run[1, 2]
    for i in range(_BLOCK):
        x, y, z = w[_ACROSS, i], w[_ACROSS + 1, i], w[_ACROSS + 2, i]
        for part in range(2):
            axial, radial = own[_AXIAL + part, i], own[_RADIAL + part, i]
            around = own[_AROUND + part, i]
            w[_E + part, i] += x * radial - ux * axial
            w[_E + 2 + part, i] += y * radial - uy * axial
            w[_E + 4 + part, i] += z * radial - uz * axial
            w[_H + part, i] += (uy * z - uz * y) * around
            w[_H + 2 + part, i] += (uz * x - ux * z) * around
            w[_H + 4 + part, i] += (ux * y - uy * x) * around


@kernel
def _fields(
    points_m: Floats,
    runs: Floats,
    first_node: Ints,
    nodes: Reals,  # s, and the real and imaginary parts of the kink and of the jump
    wavelength_m: float,
    eased_rad2: float,
) -> Phasors:
    count = points_m.shape[1]
    fields = np.empty((6, count), np.complex128)
    w, own = np.empty((_ROWS, _BLOCK)), np.empty((_RUN_ROWS, _BLOCK), nodes.dtype)
    per_m: Any = nodes.dtype.type(1 / wavelength_m)
    for start in range(0, count, _BLOCK):
        for row in range(_E, _ROWS):
            for i in range(_BLOCK):
                w[row, i] = 0
        for axis in range(3):
            for i in range(_BLOCK):
                w[_POINT + axis, i] = points_m[axis, min(start + i, count - 1)]
        for run in range(len(runs)):
            first, end = first_node[run], first_node[run + 1]
            _enter_run(w, own, runs[run], nodes[end - 1, 0], 1 / wavelength_m, eased_rad2)
            for at in range(first, end):
                _add_kink(own, nodes[at, 0], nodes[at, 1], nodes[at, 2], per_m)
                if nodes[at, 3] or nodes[at, 4]:
                    _add_jump(own, nodes[at, 0], nodes[at, 3], nodes[at, 4])
            _leave_run(w, own, runs[run])
        for row in range(6):
            unit = 30j if row < 3 else 1j / (4 * math.pi)
            for i in range(min(_BLOCK, count - start)):
                fields[row, start + i] = unit * complex(w[_E + 2 * row, i], w[_E + 2 * row + 1, i])
    return fields
