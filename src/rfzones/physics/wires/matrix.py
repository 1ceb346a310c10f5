"""The impedance matrix by Galerkin's method: Z[m, n] = -∫ I_m · E_n along basis m.

The field of a sinusoidal current on a straight wire is a sum over its nodes. Let the current jump
by d at a node, and its slope by βw. With s along the wire from the node, ρ from its axis, and
e = exp(-jβR):

    E_axial  = -j30     Σ w e/R
    E_radial = +j30/ρ   Σ (w s/R - jd) e
    H_around = +j/(4πρ) Σ (w - jd s/R) e

The point charges that go with d are left out, since they cancel wherever wires meet. ρ² includes
the square of the source's radius, which gives the potential on the axis of a tube of charge. That
potential has one value at a joint, so steps in radius need no special care.

Lengths in the kernels are in radians, β times metres.
"""

import math

import numpy as np

from rfzones.arrays import Floats, Ints
from rfzones.compiled import called, inlined, kernel
from rfzones.physics.fast_trig import sin_cos
from rfzones.physics.wires.mesh import Mesh, Phasors

Vector = tuple[float, float, float]
Source = tuple[float, float, float]  # a segment's length, and its cotangent and cosecant

# Gauss's rule of three points on 0 to 1. It is good to 3e-5 where the source lies further from
# the middle of the interval than _NEAR of its length.
_PLACES = (0.5 - math.sqrt(0.15), 0.5, 0.5 + math.sqrt(0.15))
_WEIGHTS = (5 / 18, 8 / 18, 5 / 18)
_NEAR = 1.5
_PLACE, _DIRECTION, _RADIUS = 0, 3, 6  # rows of the table of nodes


def impedances_ohm(mesh: Mesh, rows: Ints, image: complex) -> Phasors:
    """These rows of the matrix. ``image`` weighs the ground's image: 1 if perfect, 0 if none."""
    starts, ends = (
        np.column_stack([mesh.beta * at_m, mesh.direction, mesh.beta * mesh.radius_m])
        for at_m in (mesh.ends_m[:, 0], mesh.ends_m[:, 1])
    )
    nodes = mesh.at_nodes(starts, ends).T.copy()
    lengths = mesh.beta * mesh.length_m
    sources = np.column_stack([lengths, 1 / np.tan(lengths), 1 / np.sin(lengths)])
    bases = mesh.basis_ends, mesh.basis_signs
    matrix = np.zeros((len(rows), len(mesh.basis_ends)), complex)
    direct, mirrored = np.empty((2, 2, 2 * len(sources)), complex)
    scratch = np.empty((2, 2, 2, nodes.shape[1])), np.empty((5, nodes.shape[1])), direct, mirrored
    _fill(matrix, scratch, nodes, mesh.start_node, sources, *bases, rows, complex(image))
    return matrix


@inlined
def _vector(nodes: Floats, row: int, node: int, flip: float) -> Vector:
    """A node's place or direction, mirrored in the ground if ``flip`` is -1."""
    return nodes[row, node], nodes[row + 1, node], flip * nodes[row + 2, node]


@inlined
def _dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inlined
def _moved(point: Vector, way: Vector, distance: float) -> Vector:
    return point[0] + distance * way[0], point[1] + distance * way[1], point[2] + distance * way[2]


@inlined
def _node_field(nodes: Floats, node: int, point: Vector, way: Vector) -> tuple[float, float, float]:
    """R, and the factors of w·e and of -jd·e in E/j30 along ``way``."""
    axis = _vector(nodes, _DIRECTION, node, 1.0)
    offset = _moved(point, _vector(nodes, _PLACE, node, 1.0), -1.0)
    s = _dot(offset, axis)
    across = _moved(offset, axis, -s)
    rho2 = _dot(across, across) + nodes[_RADIUS, node] ** 2
    r = math.sqrt(rho2 + s * s)
    radial = _dot(across, way) / rho2
    return r, (radial * s - _dot(axis, way)) / r, radial


@inlined
def _distance(nodes: Floats, node: int, length: float, point: Vector, to_ends: bool) -> float:
    """From a point to the segment that starts at a node, or to the nearer of its ends."""
    axis = _vector(nodes, _DIRECTION, node, 1.0)
    offset = _moved(point, _vector(nodes, _PLACE, node, 1.0), -1.0)
    s = _dot(offset, axis)
    nearest = (length if 2 * s > length else 0.0) if to_ends else min(max(s, 0.0), length)
    apart = _moved(offset, axis, -nearest)
    return math.sqrt(_dot(apart, apart) + nodes[_RADIUS, node] ** 2)


@called
def _test_nodes(
    sums: Floats, work: Floats, nodes: Floats, start: Vector, way: Vector, length: float
) -> None:
    """Integrate each node's two terms against the current of each end of one test segment.

    ``sums`` is by test end, then w or d, then real or imaginary, then node. The middle of the
    segment comes last, so its distance to each node is left in the first row of ``work``.
    """
    count = nodes.shape[1]
    for turn in range(3):
        g = 2 * turn % 3
        point = _moved(start, way, _PLACES[g] * length)
        for node in range(count):
            work[0, node], work[1, node], work[2, node] = _node_field(nodes, node, point, way)
        for node in range(count):
            work[4, node], work[3, node] = sin_cos(work[0, node] * (-1 / math.tau))
        for end in range(2):
            current = math.sin(length * abs(1 - end - _PLACES[g])) / math.sin(length)
            weight = _WEIGHTS[g] * length * current
            for term in range(2):
                for part in range(2):
                    for n in range(count):
                        so_far = sums[end, term, part, n] if turn else 0.0
                        added = weight * work[1 + term, n] * work[3 + part, n]
                        sums[end, term, part, n] = so_far + added


@inlined
def _end_fields(
    w0: complex, d0: complex, w1: complex, d1: complex, cot: float, csc: float
) -> tuple[complex, complex]:
    """From the terms of a segment's two nodes, E/j30 of 1 A at its start and of 1 A at its end.

    The first is w₁ csc - w₀ cot - jd₀, and the second w₀ csc - w₁ cot + jd₁.
    """
    of_start = complex(
        w1.real * csc - w0.real * cot + d0.imag, w1.imag * csc - w0.imag * cot - d0.real
    )
    of_end = complex(
        w0.real * csc - w1.real * cot - d1.imag, w0.imag * csc - w1.imag * cot + d1.real
    )
    return of_start, of_end


@called
def _test_close_by(
    nodes: Floats, node: int, source: Source, start: Vector, way: Vector, length: float
) -> tuple[complex, complex, complex, complex]:
    """Integrate over a test segment in steps that shrink wherever it comes near the source."""
    source_length, cot, csc = source
    # Along a parallel wire the field is sharp only near the source's ends.
    parallel = abs(_dot(way, _vector(nodes, _DIRECTION, node, 1.0))) > 1 - 1e-12
    start_start = start_end = end_start = end_end = 0j  # the test's end, then the source's
    done, scale = 0.0, 1 / sin_cos(length / math.tau)[0]
    while done < length:
        room = _distance(nodes, node, source_length, _moved(start, way, done), parallel)
        step = max(room / (_NEAR + 0.5), 1e-7 * length)
        step, first, done = min(step, length - done), done, done + step
        for g in range(3):
            s, weight = first + _PLACES[g] * step, _WEIGHTS[g] * step * scale
            point = _moved(start, way, s)
            r0, w0, d0 = _node_field(nodes, node, point, way)
            r1, w1, d1 = _node_field(nodes, node + 1, point, way)
            (sin0, cos0), (sin1, cos1) = sin_cos(r0 / math.tau), sin_cos(r1 / math.tau)
            e0, e1 = complex(cos0, -sin0), complex(cos1, -sin1)
            of_start, of_end = _end_fields(w0 * e0, d0 * e0, w1 * e1, d1 * e1, cot, csc)
            falling = weight * sin_cos((length - s) / math.tau)[0]
            rising = weight * sin_cos(s / math.tau)[0]
            start_start += falling * of_start
            start_end += falling * of_end
            end_start += rising * of_start
            end_end += rising * of_end
    return start_start, start_end, end_start, end_end


@called
def _test_segment(
    by_end: Phasors,
    sums: Floats,
    work: Floats,
    nodes: Floats,
    start_node: Ints,
    sources: Floats,
    test: int,
    flip: float,
) -> None:
    """Fill ``by_end`` with ∫ I · E/j30, for both ends of one segment and each end of all."""
    start = _vector(nodes, _PLACE, start_node[test], flip)
    way, length = _vector(nodes, _DIRECTION, start_node[test], flip), sources[test, 0]
    _test_nodes(sums, work, nodes, start, way, length)
    for end in range(2):
        for at in range(len(sources)):
            node = start_node[at]
            by_end[end, 2 * at], by_end[end, 2 * at + 1] = _end_fields(
                complex(sums[end, 0, 0, node], sums[end, 0, 1, node]),
                complex(sums[end, 1, 0, node], sums[end, 1, 1, node]),
                complex(sums[end, 0, 0, node + 1], sums[end, 0, 1, node + 1]),
                complex(sums[end, 1, 0, node + 1], sums[end, 1, 1, node + 1]),
                sources[at, 1],
                sources[at, 2],
            )
    middle = _moved(start, way, length / 2)
    for at in range(len(sources)):
        node, source = start_node[at], (sources[at, 0], sources[at, 1], sources[at, 2])
        if work[0, node] > _NEAR * length + source[0]:
            continue
        if _distance(nodes, node, source[0], middle, False) < _NEAR * length:
            close = _test_close_by(nodes, node, source, start, way, length)
            for k in range(4):
                by_end[k // 2, 2 * at + k % 2] = close[k]


@kernel
def _fill(
    matrix: Phasors,
    scratch: tuple[Floats, Floats, Phasors, Phasors],
    nodes: Floats,
    start_node: Ints,
    sources: Floats,
    ends: Ints,
    signs: Floats,
    rows: Ints,
    image: complex,
) -> None:
    """One test segment at a time. The image's field is the real one's on the mirrored segment."""
    sums, work, direct, mirrored = scratch
    for test in range(len(sources)):
        tested = False
        for row in range(len(rows)):
            for half in range(2):
                test_end, sign = ends[rows[row], half], signs[rows[row], half]
                if test_end >> 1 != test:
                    continue
                if not tested:
                    _test_segment(direct, sums, work, nodes, start_node, sources, test, 1.0)
                    if image != 0:
                        _test_segment(mirrored, sums, work, nodes, start_node, sources, test, -1.0)
                        _subtract(direct, image, mirrored)
                    tested = True
                _add_to_row(matrix[row], -30j * sign, direct[test_end & 1], ends, signs)


@called
def _subtract(direct: Phasors, image: complex, mirrored: Phasors) -> None:
    for end in range(2):
        for at in range(direct.shape[1]):
            direct[end, at] -= image * mirrored[end, at]


@called
def _add_to_row(row: Phasors, factor: complex, by_end: Phasors, ends: Ints, signs: Floats) -> None:
    for n in range(len(row)):
        one, other = by_end[ends[n, 0]], by_end[ends[n, 1]]
        real = signs[n, 0] * one.real + signs[n, 1] * other.real
        row[n] += factor * complex(real, signs[n, 0] * one.imag + signs[n, 1] * other.imag)
