"""The field of many wires from a table, for the millions of points that floors and parcels take.

Outside a sphere around the wires, the field times r·exp(jβr) changes slowly with the bearing, the
elevation and 1/r. It is sampled on those three axes, and interpolated by cubics.
"""

import math
from collections.abc import Callable
from functools import lru_cache
from threading import Lock

import numpy as np
from numpy.typing import NDArray

from rfzones.arrays import Floats, Ints
from rfzones.compiled import in_chunks, inlined, kernel
from rfzones.model.units import Z0_OHM
from rfzones.physics.fast_trig import sin_cos
from rfzones.physics.wires.field import WireField
from rfzones.physics.wires.mesh import Phasors
from rfzones.physics.wires.solver import Solution

ERROR = 0.005  # A table that strays further than this share of the field is not used.
_FAINT = 0.1  # of the strongest field. In a null, the error is held to this level's.
_LEAST_SEGMENTS = 200  # Fewer are summed as quickly as a table is read.
_MOST_SAMPLES = 400_000
_PER_CYCLE = (9, 14)  # samples to the quickest cycle: the first that is accurate is taken
_SPHERE = 1.35  # times the distance to the farthest wire
_NOTABLY_SMALLER = 0.68
_MIRRORED = np.array([[-1], [-1], [1], [1], [1], [-1]])  # what the ground does to E and to H
_TRIALS = 600

Table = NDArray[np.float32]


class TabledField:
    """A solution's field, with that of its first ``wires`` wires from tables where they hold.

    One table holds the wires with their image in the ground, and so has a wide sphere. Within
    that, a table of the wires alone is read twice: at the point, and at its mirror image.
    """

    def __init__(self, solution: Solution, wires: int) -> None:
        self._solution, mesh, currents_a = solution, solution.mesh, solution.end_currents_a
        others = range(wires, len(solution.structure.wires))
        self._rest = WireField(mesh, currents_a, solution.image, others) if others else None
        ends_m = mesh.ends_m[mesh.wire < wires].reshape(-1, 3)
        self._whole = _Sphere(self._own, ends_m, mesh.wavelength_m, solution.over_ground)
        self._alone = None
        if solution.over_ground and not solution.soil and self._whole.is_worthwhile:
            direct = WireField(mesh, currents_a, 0, range(wires))
            alone = _Sphere(direct.at, ends_m, mesh.wavelength_m, over_ground=False)
            self._alone = (
                alone if alone.radius_m < _NOTABLY_SMALLER * self._whole.radius_m else None
            )

    def at(self, points_m: Floats) -> Phasors:
        """As `Solution.fields`, and never weaker by more than a trace."""
        if not (self._whole.is_worthwhile or self._alone):
            return self._solution.fields(points_m)
        points_m = np.array(points_m, float, order="C")
        if self._solution.over_ground:
            points_m[2] = np.maximum(points_m[2], 0)
        fields, near = self._whole.read_beyond(points_m)
        near_m = points_m.take(near, axis=1)
        if self._alone and len(near):
            both_m = np.hstack([near_m, near_m * [[1], [1], [-1]]])
            both, nearer = self._alone.read_beyond(both_m)
            both[:, nearer] = self._alone.exact(both_m.take(nearer, axis=1))
            direct, mirrored = np.hsplit(both, 2)
            fields[:, near] = direct + self._solution.image * _MIRRORED * mirrored
        if self._rest:
            fields += self._rest.at(points_m)
        fields *= 1 + ERROR
        if not self._alone:
            fields[:, near] = self._solution.fields(near_m)
        return fields

    def _own(self, points_m: Floats) -> Phasors:
        fields = self._solution.fields(points_m)
        return fields - self._rest.at(points_m) if self._rest else fields


class _Sphere:
    """The table of an ``exact`` field outside a sphere round some wires, built on first use."""

    def __init__(
        self,
        exact: Callable[[Floats], Phasors],
        ends_m: Floats,
        wavelength_m: float,
        over_ground: bool,
    ) -> None:
        self.exact, self._wavelength_m, self._over_ground = exact, wavelength_m, over_ground
        self.is_worthwhile = len(ends_m) >= 2 * _LEAST_SEGMENTS
        middle_m = (ends_m.min(axis=0) + ends_m.max(axis=0)) / 2
        self._centre_m = (middle_m * [1, 1, not over_ground])[:, None]
        offsets_m = ends_m.T - self._centre_m
        self._width_m = float(np.hypot(*offsets_m[:2]).max())
        self._size_m = float(np.linalg.norm(offsets_m, axis=0).max())
        self.radius_m = _SPHERE * self._size_m + wavelength_m / 2
        self._lowest_rad = 0.0 if over_ground else -math.pi / 2
        self._table: Table | None = None
        self._lock = Lock()

    def read_beyond(self, points_m: Floats) -> tuple[Phasors, Ints]:
        """The fields, and the points at which the table does not hold and they mean nothing."""
        far = ((points_m - self._centre_m) ** 2).sum(axis=0) > self.radius_m**2
        if not far.any() or (table := self._built()) is None:
            return np.zeros((6, len(far)), complex), np.arange(len(far))
        return self._read(table, points_m), np.flatnonzero(~far)

    def _built(self) -> Table | None:
        with self._lock:
            for per_cycle in _PER_CYCLE if self.is_worthwhile and self._table is None else ():
                table = self._sampled(per_cycle)
                if table is not None and self._error(table) <= ERROR:
                    self._table = table
                    break
            self.is_worthwhile = self._table is not None
        return self._table

    def _sampled(self, per_cycle: int) -> Table | None:
        """By nearness, elevation and bearing, the real and imaginary parts of the six rows."""
        beta, size_m = math.tau / self._wavelength_m, self._size_m
        rise_rad = math.pi / 2 - self._lowest_rad
        bearings = math.ceil(per_cycle * (beta * self._width_m + 2))
        elevations = math.ceil(per_cycle * (beta * size_m + 2) * rise_rad / math.tau) + 1
        shells = math.ceil(per_cycle * (0.6 + beta * size_m**2 / self.radius_m / 20)) + 2
        if bearings * elevations * shells > _MOST_SAMPLES:
            return None
        nearness, elevation, bearing = np.meshgrid(
            np.linspace(0, 1, shells).clip(1e-5),
            np.linspace(self._lowest_rad, math.pi / 2, elevations),
            np.linspace(-math.pi, math.pi, bearings, endpoint=False),
            indexing="ij",
        )
        range_m = self.radius_m / nearness.ravel()
        fields = self._summed(self._points_m(range_m, elevation.ravel(), bearing.ravel()))
        slow = (fields * range_m * np.exp(1j * beta * range_m)).T.astype(np.complex64, order="C")
        table = slow.view(np.float32).reshape(*nearness.shape, 12)
        return np.concatenate([table[:, :, -1:], table, table[:, :, :3]], axis=2)

    def _error(self, table: Table) -> float:
        """The worst at some points that crowd toward the horizon, where people are."""
        nearness, up, around = np.random.default_rng(0).random((3, _TRIALS))
        up = up if self._over_ground else 2 * up - 1
        range_m = self.radius_m / nearness.clip(0.001)
        points_m = self._points_m(range_m, up**3 * math.pi / 2, around * math.tau)
        exact, read = (
            range_m * np.linalg.norm(fields.reshape(2, 3, -1), axis=1) * [[1], [Z0_OHM]]
            for fields in (self._summed(points_m), self._read(table, points_m))
        )
        return float((abs(read - exact) / np.maximum(exact, _FAINT * exact.max())).max())

    def _points_m(self, range_m: Floats, elevation_rad: Floats, bearing_rad: Floats) -> Floats:
        level = np.cos(elevation_rad)
        ways = level * np.sin(bearing_rad), level * np.cos(bearing_rad), np.sin(elevation_rad)
        return np.asarray(self._centre_m + range_m * np.array(ways))

    def _summed(self, points_m: Floats) -> Phasors:
        fields = np.empty((6, points_m.shape[1]), complex)

        def fill(part: slice) -> None:
            fields[:, part] = self.exact(points_m[:, part])

        in_chunks(fill, points_m.shape[1], under_lock=True)
        return fields

    def _read(self, table: Table, points_m: Floats) -> Phasors:
        x, y, z = points_m - self._centre_m
        out_m = np.sqrt(x * x + y * y)
        range_m = np.maximum(np.sqrt(out_m * out_m + z * z), self.radius_m)
        shells, elevations, bearings, _ = table.shape
        rise = (np.arctan2(z, out_m) - self._lowest_rad) / (math.pi / 2 - self._lowest_rad)
        places = (
            self.radius_m / range_m * (shells - 1),
            rise * (elevations - 1),
            (np.arctan2(x, y) / math.tau + 0.5) * (bearings - 4) + 1,
        )
        rows = table.reshape(shells, elevations, -1)
        return _interpolate(rows, *places, range_m, self._wavelength_m)


@lru_cache(maxsize=64)
def tabled(solution: Solution, wires: int) -> TabledField:
    return TabledField(solution, wires)


@inlined
def _cubic(place: float, count: int) -> tuple[int, tuple[float, float, float, float]]:
    """The first of the four samples around a place, and Lagrange's weights for them."""
    first = min(max(int(place) - 1, 0), count - 4)
    a = place - first
    b, c, d = a - 1, a - 2, a - 3
    return first, (-b * c * d / 6, a * c * d / 2, -a * b * d / 2, a * b * c / 6)


@kernel
def _interpolate(
    rows: Table, shell: Floats, rise: Floats, turn: Floats, range_m: Floats, wavelength_m: float
) -> Phasors:
    fields = np.empty((6, len(range_m)), np.complex128)
    sums = np.empty(48, np.float32)  # Four bearings lie side by side, and are summed at once.
    for at in range(len(range_m)):
        i, by_shell = _cubic(shell[at], rows.shape[0])
        j, by_rise = _cubic(rise[at], rows.shape[1])
        k, by_turn = _cubic(turn[at], rows.shape[2] // 12)
        for n in range(48):
            sums[n] = 0
        for a in range(4):
            for b in range(4):
                weight, row = np.float32(by_shell[a] * by_rise[b]), rows[i + a, j + b, 12 * k :]
                for n in range(48):
                    sums[n] += weight * row[n]
        sin, cos = sin_cos(range_m[at] / wavelength_m)
        wave = complex(cos / range_m[at], -sin / range_m[at])
        for part in range(6):
            real = imag = 0.0
            for c in range(4):
                real += by_turn[c] * sums[12 * c + 2 * part]
                imag += by_turn[c] * sums[12 * c + 2 * part + 1]
            fields[part, at] = wave * complex(real, imag)
    return fields
