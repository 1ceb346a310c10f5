"""From a structure and a frequency to its currents at 1 W, checked by a balance of power."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from rfzones.arrays import Floats, Ints
from rfzones.errors import refusal
from rfzones.model.notice import Notices, caution
from rfzones.model.units import Z0_OHM, wavelength_m
from rfzones.model.wires import CurrentFeed, Ground, Soil, Span, SpreadLoad, Wire, WireStructure
from rfzones.physics.dipoles import gauss_rule
from rfzones.physics.wires.circuit import drive_of
from rfzones.physics.wires.field import WireField
from rfzones.physics.wires.matrix import impedances_ohm
from rfzones.physics.wires.mesh import Mesh, Phasors, mesh_of
from rfzones.physics.wires.soil import SoilReflection
from rfzones.physics.wires.symmetry import mirror_of, solve_reciprocal

BALANCE_DB = 0.25  # The thickest wire that is allowed accounts for 0.1 dB.
_MOST_ELEVATIONS = 96  # Past this the lobes are so many that a sample of them gives their mean.


@dataclass(frozen=True, eq=False)
class Solution:
    """The currents with 1 W fed in, on the structure's own axes."""

    structure: WireStructure
    mesh: Mesh
    end_currents_a: Phasors  # at both ends of each segment, along it
    feed_voltages_v: Phasors
    feed_currents_a: Phasors
    stated_w: float  # what the feeds deliver at the voltages or currents that they state
    efficiency: float  # the share of the power that loads, networks and metal do not take
    image: complex  # the weight of the ground's mirror image
    soil: SoilReflection | None

    @property
    def over_ground(self) -> bool:
        return self.structure.ground != "none"

    @property
    def notices(self) -> Notices:
        set_aside = isinstance(self.structure.ground, Soil) and not self.soil
        return (caution("soil_set_aside"),) if set_aside else ()

    @cached_property
    def soil_moments_a_m(self) -> Phasors:
        return self.soil.moments_a_m(self.end_currents_a) if self.soil else np.zeros(0, complex)

    @cached_property
    def _field(self) -> WireField:
        return WireField(self.mesh, self.end_currents_a, self.image)

    def fields(self, points_m: Floats) -> Phasors:
        """Six rows, E and then H along each axis, at points that are given as three rows.

        A point below the ground takes the field at the ground, and one inside a wire that at its
        surface.
        """
        points_m = np.array(points_m, float, order="C")
        if self.over_ground:
            points_m[2] = np.maximum(points_m[2], 0)
        fields = self._field.at(points_m)
        if self.soil:
            self.soil.add_fields(fields, points_m, self.soil_moments_a_m)
        return fields

    @cached_property
    def radiated_w(self) -> float:
        """The power through a far sphere, or through its upper half if there is a ground."""
        ends_m = self.mesh.ends_m.reshape(-1, 3)
        centre_m = (ends_m.min(axis=0) + ends_m.max(axis=0)) / 2 * [1, 1, not self.over_ground]
        size_m = float(np.linalg.norm(ends_m - centre_m, axis=1).max())
        count = min(math.ceil(self.mesh.beta * size_m) + 8, _MOST_ELEVATIONS)
        sines, weights = gauss_rule(count)
        if self.over_ground:
            sines, weights = (sines + 1) / 2, weights / 2
        level = np.outer(np.sqrt(1 - sines**2), np.exp(1j * np.pi * np.arange(2 * count) / count))
        ways = np.array([level.real.ravel(), level.imag.ravel(), sines.repeat(2 * count)])
        range_m = 1000 * max(size_m, self.mesh.wavelength_m)
        e2 = (abs(self.fields(centre_m[:, None] + range_m * ways)[:3]) ** 2).sum(axis=0)
        return float(math.tau * range_m**2 / Z0_OHM * weights @ e2.reshape(count, -1).mean(axis=1))


@lru_cache(maxsize=256)
def solve(structure: WireStructure, frequency_mhz: float) -> Solution:
    """Find the currents, or raise an InputError that says why they cannot be trusted.

    Results are cached by value. Structures that differ only in their drive, as a curtain does
    when it is slewed, share the costly part. Soil is taken as perfect ground if a wire is
    earthed, since the earth system that takes its current is not described.
    """
    if not structure.feeds:
        raise refusal("no_source")
    try:
        with np.errstate(all="ignore"):
            solution = _driven(structure, frequency_mhz)
            balance_db = float(10 * np.log10(solution.radiated_w / np.float64(solution.efficiency)))
    except np.linalg.LinAlgError:
        raise structure.feeds[0].refusal("no_solution") from None
    if not math.isfinite(balance_db):
        raise structure.feeds[0].refusal("no_solution")
    # Soil takes a share that the far field does not show, so there only a gain is a fault.
    if balance_db > BALANCE_DB or (balance_db < -BALANCE_DB and not solution.soil):
        raise refusal("power_balance", db=balance_db)
    return solution


class _Response(NamedTuple):
    mesh: Mesh
    currents_a: Phasors  # of each basis, for 1 V across each gap with the others shorted
    ohm_per_m: Phasors
    image: complex
    soil: SoilReflection | None


def _driven(structure: WireStructure, frequency_mhz: float) -> Solution:
    gaps = structure.gaps
    mesh, responses_a, ohm_per_m, image, soil = _response(
        structure.wires, gaps, structure.spread_loads, structure.ground, frequency_mhz
    )
    probes = [f.probe for f in structure.feeds if isinstance(f, CurrentFeed) and f.probe]
    spans = [*gaps, *probes]
    admittances_s = np.array([mesh.mean_over(span) for span in spans]) @ responses_a
    gaps_v, feeds_v, feeds_a = drive_of(
        structure, frequency_mhz, dict(zip(spans, admittances_s, strict=True))
    )
    ends_a = mesh.end_currents_a(responses_a @ gaps_v)
    fed_w = np.vdot(feeds_a, feeds_v).real
    into_wires_w = np.vdot(admittances_s[: len(gaps)] @ gaps_v, gaps_v).real
    own, shared = _overlaps_m(mesh)
    squares = own * (abs(ends_a) ** 2).sum(axis=1)
    squares += 2 * shared * (ends_a[:, 0] * ends_a[:, 1].conj()).real
    efficiency = float((into_wires_w - ohm_per_m.real @ squares) / fed_w)
    ends_a, feeds_v, feeds_a = (each / np.sqrt(fed_w) for each in (ends_a, feeds_v, feeds_a))
    return Solution(
        structure, mesh, ends_a, feeds_v, feeds_a, float(fed_w), efficiency, image, soil
    )


@lru_cache(maxsize=64)
def _response(
    wires: tuple[Wire, ...],
    gaps: tuple[Span, ...],
    spread_loads: tuple[SpreadLoad, ...],
    ground: Ground,
    frequency_mhz: float,
) -> _Response:
    mesh = mesh_of(wires, gaps, wavelength_m(frequency_mhz), ground != "none")
    ohm_per_m = np.zeros(len(mesh.wire), complex)
    for load in spread_loads:
        segments, shares = mesh.covered(load.span)
        own_ohm_per_m = load.ohm_per_m(frequency_mhz, wires[load.span.wire].radius_m)
        ohm_per_m[segments] += own_ohm_per_m * (shares[:, 1] - shares[:, 0])
    soil = None
    if isinstance(ground, Soil) and not mesh.earthed:
        soil = SoilReflection(mesh, ground.complex_permittivity(frequency_mhz))
    image = soil.mirror_share if soil else complex(ground != "none")

    mirror = mirror_of(mesh, ohm_per_m)
    rows = mirror.rows if mirror else np.arange(len(mesh.basis_ends))
    matrix_ohm = impedances_ohm(mesh, rows, image)
    if soil:
        matrix_ohm += soil.impedances_ohm(rows)
    if spread_loads:
        _add_spread_loads(matrix_ohm, mesh, rows, ohm_per_m)
    drives_v = np.column_stack([mesh.mean_over(gap) for gap in gaps])
    currents_a = (mirror.solve if mirror else solve_reciprocal)(matrix_ohm, drives_v)
    return _Response(mesh, currents_a, ohm_per_m, image, soil)


def _overlaps_m(mesh: Mesh) -> tuple[Floats, Floats]:
    """Over each segment, the integral of one end's current times itself and times the other's."""
    angle = mesh.beta * mesh.length_m
    sin, cos = np.sin(angle), np.cos(angle)
    scale_m = 1 / (2 * mesh.beta * sin**2)
    return (angle - sin * cos) * scale_m, (sin - angle * cos) * scale_m


def _add_spread_loads(matrix_ohm: Phasors, mesh: Mesh, rows: Ints, ohm_per_m: Phasors) -> None:
    """Bases that share a segment are coupled by the voltage that each drops along it."""
    own_m, shared_m = _overlaps_m(mesh)
    ends, signs = mesh.basis_ends, mesh.basis_signs
    for own, other in np.ndindex(2, 2):
        row, column = np.nonzero(ends[rows, own, None] // 2 == ends[:, other] // 2)
        end, segment = ends[rows[row], own], ends[column, other] // 2
        overlap_m = np.where(end == ends[column, other], own_m[segment], shared_m[segment])
        sign = signs[rows[row], own] * signs[column, other]
        matrix_ohm[row, column] += sign * overlap_m * ohm_per_m[segment]
