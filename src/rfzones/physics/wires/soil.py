"""The soil's share of the matrix and of the field, beyond its mirror image.

That remainder is smooth along a wire, so it is taken at a few samples and interpolated between
them. Put the other way, the currents act on the soil as short elements at those samples.
"""

import math

import numpy as np
from numpy.polynomial.legendre import legvander

from rfzones import caps
from rfzones.arrays import Floats, Ints
from rfzones.compiled import called, inlined, kernel
from rfzones.physics.dipoles import gauss_rule
from rfzones.physics.fast_trig import sin_cos
from rfzones.physics.wires import sommerfeld
from rfzones.physics.wires.mesh import Mesh, Phasors
from rfzones.physics.wires.sommerfeld import COLUMNS, FIRST_ROW, KNEE, ROWS

_LONGEST_STRETCH_RAD = 12
_MOST_SAMPLES = 10_000
_LOWEST_WAVELENGTHS = 0.001  # A lower wire is sampled as if it were this high.
_ROWS_AT_ONCE = 512
# Rows of the scratch array. The wave, exp(-jR)(1+R)/R², takes two.
_R, _ROW, _COLUMN, _COS, _SIN, _WAVE, _SCRATCH = 0, 1, 2, 3, 4, 5, 7


class SoilReflection:
    def __init__(self, mesh: Mesh, permittivity: complex) -> None:
        self.mirror_share = sommerfeld.mirror_share(permittivity)
        self._table = sommerfeld.remainder_table(permittivity)
        self._mesh = mesh
        self._stretches = _stretches(mesh)
        self._samples = np.vstack([samples for _, samples, _ in self._stretches])
        caps.check(len(self._samples), _MOST_SAMPLES, "too_much_near_soil")
        self._samples[:, :3] *= mesh.beta

    def impedances_ohm(self, rows: Ints) -> Phasors:
        """What it adds to these rows of the matrix."""
        mesh = self._mesh
        by_end, first = np.zeros((2 * len(mesh.wire), len(self._samples))), 0
        for ends, samples, moments_m in self._stretches:
            by_end[ends, first : first + len(samples)] = moments_m
            first += len(samples)
        moments = mesh.beta * mesh.by_basis(by_end)
        # The moments are real, so the real and imaginary parts are multiplied side by side.
        tested = np.zeros((len(rows), 2 * len(self._samples)))
        for start in range(0, len(self._samples), _ROWS_AT_ONCE):
            part = slice(start, start + _ROWS_AT_ONCE)
            coupling = _couple(self._table, self._samples[part], self._samples)
            tested += moments[rows, part] @ coupling.view(float)
        by_basis = moments @ tested.view(complex).T.copy().view(float)
        return np.asarray(30j * by_basis.view(complex).T)

    def moments_a_m(self, end_currents_a: Phasors) -> Phasors:
        """The element at each sample."""
        currents_a = end_currents_a.ravel()
        return np.concatenate([currents_a[ends] @ shares for ends, _, shares in self._stretches])

    def add_fields(self, fields: Phasors, points_m: Floats, moments_a_m: Phasors) -> None:
        """Add to the six rows of E and H at points that are given as three rows."""
        beta = self._mesh.beta
        _add_fields(fields, beta * points_m, self._table, self._samples, beta**2 * moments_a_m)

    def ceiling_v_per_m(self, distance_m: Floats, highest_m: float, moments_a_m: Phasors) -> Floats:
        """A bound on its E and Z₀H, from the largest entry further out and nearer to grazing."""
        beta, s = self._mesh.beta, sommerfeld
        x, y, z, _, _, rise = self._samples.T
        rho = np.maximum(beta * distance_m[:, None] - np.hypot(x, y), 1e-9)
        r = np.hypot(rho, z)
        row = np.maximum(sommerfeld.row_at(r), 0).astype(int)
        steepness = 1 - rho / (rho + z + beta * highest_m)
        column = np.ceil(np.sqrt(steepness) * (COLUMNS - 1)).astype(int)
        size = abs(self._table).transpose(2, 0, 1)
        of_level = np.maximum.reduce([
            np.hypot(size[s.E_RHO_RHO], size[s.E_RHO_Z]),
            size[s.E_PHI_PHI],
            np.hypot(size[s.H_RHO_PHI], size[s.H_Z_PHI]),
            size[s.H_PHI_RHO],
        ])  # fmt: skip
        of_upright = np.maximum(np.hypot(size[s.E_RHO_Z], size[s.E_Z_Z]), size[s.H_PHI_Z])
        largest = np.maximum.accumulate(np.array([of_level, of_upright])[:, ::-1], axis=1)
        level, upright = np.maximum.accumulate(largest[:, ::-1], axis=2)[:, row, column]
        each = (level * np.sqrt(np.maximum(1 - rise**2, 0)) + upright * abs(rise)) * (1 + r) / r**2
        return np.asarray(30 * beta**2 * each @ abs(moments_a_m))


def _stretches(mesh: Mesh) -> list[tuple[slice, Floats, Floats]]:
    """Cut the runs into stretches, over each of which one polynomial follows the remainder."""
    height_m = np.maximum(mesh.ends_m[..., 2].min(axis=1), _LOWEST_WAVELENGTHS * mesh.wavelength_m)
    change_rad = mesh.length_m / 2 * (mesh.beta + 1 / height_m)
    stretches, first, total_rad = [], 0, 0.0
    run_ends = set(mesh.first_segment.tolist())
    for segment, own_rad in enumerate(change_rad.tolist(), 1):
        total_rad += own_rad
        if segment in run_ends or total_rad > _LONGEST_STRETCH_RAD:
            count = math.ceil(total_rad + 2.5 * total_rad ** (1 / 3))
            stretches.append(_stretch(mesh, first, segment, count))
            first, total_rad = segment, 0.0
    return stretches


def _stretch(mesh: Mesh, first: int, last: int, count: int) -> tuple[slice, Floats, Floats]:
    """Its ends, its samples' places and directions, and each sample's moment for 1 A at each end.

    That moment is the integral of the current times the sample's Lagrange polynomial.
    """
    length_m = mesh.length_m[first:last, None]
    places, weights = gauss_rule(count)
    start_m, end_m = mesh.ends_m[first, 0], mesh.ends_m[last - 1, 1]
    points_m = start_m + np.outer((1 + places) / 2, end_m - start_m)
    samples = np.hstack([points_m, np.tile(mesh.direction[first], (count, 1))])

    on_segment, segment_weights = gauss_rule(count // 2 + 3)
    along_m = length_m * (1 + on_segment) / 2
    place = 2 * (np.cumsum(length_m, axis=0) - length_m + along_m) / length_m.sum() - 1
    to_lagrange = (np.arange(count) + 0.5)[:, None] * legvander(places, count - 1).T * weights
    lagrange = legvander(place, count - 1) @ to_lagrange
    currents = np.sin(mesh.beta * np.stack([length_m - along_m, along_m], axis=1))
    currents *= (length_m / 2 * segment_weights / np.sin(mesh.beta * length_m))[:, None]
    return slice(2 * first, 2 * last), samples, (currents @ lagrange).reshape(-1, count)


@called
def _locate(w: Floats, x: float, y: float, z: float, samples: Floats) -> None:
    """Fill the scratch rows for one point and every sample. Short loops keep the processor busy."""
    for n in range(len(samples)):
        dx, dy, depth = x - samples[n, 0], y - samples[n, 1], z + samples[n, 2]
        rho = math.sqrt(dx * dx + dy * dy)
        w[_R, n] = math.sqrt(rho * rho + depth * depth)
        w[_COLUMN, n] = math.sqrt(depth / (depth + rho)) * (COLUMNS - 1)
        w[_COS, n], w[_SIN, n] = dx / rho if rho > 0 else 1.0, dy / rho if rho > 0 else 0.0
    for n in range(len(samples)):
        r = w[_R, n]
        sin, cos = sin_cos(r * (1 / math.tau))
        fading = (1 + r) / (r * r)
        w[_WAVE, n], w[_WAVE + 1, n], w[_ROW, n] = fading * cos, -fading * sin, r / (r + KNEE)
    for n in range(len(samples)):  # This is sommerfeld.row_at.
        w[_ROW, n] = max(ROWS - 1 - math.log(w[_ROW, n]) * ((ROWS - 1) / FIRST_ROW), 0.0)


@inlined
def _element(
    table: Floats, w: Floats, samples: Floats, n: int, entry: Floats
) -> tuple[complex, complex, complex, complex, complex, complex]:
    """E/-j30 and 4πH that the soil returns from a unit element, but for the factor _WAVE."""
    i, j = max(min(int(w[_ROW, n]), ROWS - 2), 0), max(min(int(w[_COLUMN, n]), COLUMNS - 2), 0)
    out, up = w[_ROW, n] - i, w[_COLUMN, n] - j
    for k in range(16):
        near = table[i, j, k] + up * (table[i, j + 1, k] - table[i, j, k])
        far = table[i + 1, j, k] + up * (table[i + 1, j + 1, k] - table[i + 1, j, k])
        entry[k] = near + out * (far - near)

    # The image's moment has the level parts reversed.
    cos, sin, p_x, p_y = w[_COS, n], w[_SIN, n], -samples[n, 3], -samples[n, 4]
    p_rho, p_phi, p_z = cos * p_x + sin * p_y, cos * p_y - sin * p_x, samples[n, 5]
    s = sommerfeld
    e_rho = _times(entry, s.E_RHO_RHO, p_rho) + _times(entry, s.E_RHO_Z, p_z)
    e_z = _times(entry, s.E_RHO_Z, p_rho) + _times(entry, s.E_Z_Z, p_z)
    h_phi = _times(entry, s.H_PHI_RHO, p_rho) + _times(entry, s.H_PHI_Z, p_z)
    e_x, e_y = _turned(e_rho, _times(entry, s.E_PHI_PHI, p_phi), cos, sin)
    h_x, h_y = _turned(_times(entry, s.H_RHO_PHI, p_phi), h_phi, cos, sin)
    return e_x, e_y, e_z, h_x, h_y, _times(entry, s.H_Z_PHI, p_phi)


@inlined
def _times(entry: Floats, component: int, factor: float) -> complex:
    return complex(factor * entry[2 * component], factor * entry[2 * component + 1])


@inlined
def _turned(rho: complex, phi: complex, cos: float, sin: float) -> tuple[complex, complex]:
    x = complex(cos * rho.real - sin * phi.real, cos * rho.imag - sin * phi.imag)
    return x, complex(sin * rho.real + cos * phi.real, sin * rho.imag + cos * phi.imag)


@kernel
def _couple(table: Phasors, tests: Floats, samples: Floats) -> Phasors:
    """E/-j30 along each test element, from each sample."""
    coupling = np.empty((len(tests), len(samples)), np.complex128)
    parts, w, entry = table.view(np.float64), np.empty((_SCRATCH, len(samples))), np.empty(16)
    for m in range(len(tests)):
        _locate(w, tests[m, 0], tests[m, 1], tests[m, 2], samples)
        for n in range(len(samples)):
            e_x, e_y, e_z, _, _, _ = _element(parts, w, samples, n, entry)
            along = tests[m, 3] * e_x + tests[m, 4] * e_y + tests[m, 5] * e_z
            coupling[m, n] = complex(w[_WAVE, n], w[_WAVE + 1, n]) * along
    return coupling


@kernel
def _add_fields(
    fields: Phasors, points: Floats, table: Phasors, samples: Floats, moments: Phasors
) -> None:
    parts, w, entry = table.view(np.float64), np.empty((_SCRATCH, len(samples))), np.empty(16)
    total = np.empty(6, np.complex128)
    for at in range(points.shape[1]):
        _locate(w, points[0, at], points[1, at], points[2, at], samples)
        total[:] = 0
        for n in range(len(samples)):
            field = _element(parts, w, samples, n, entry)
            wave = complex(w[_WAVE, n], w[_WAVE + 1, n]) * moments[n]
            for k in range(6):
                total[k] += wave * field[k]
        for k in range(3):
            fields[k, at] += -30j * total[k]
            fields[3 + k, at] += total[3 + k] / (4 * math.pi)
