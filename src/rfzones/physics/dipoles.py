"""Sets of parallel dipoles: their images, their nodes, and the power they radiate."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

Lines = dict[tuple[float, float], dict[float, complex]]  # (u, v) → s → weight
gauss_rule = cache(np.polynomial.legendre.leggauss)


class Dipole(NamedTuple):
    """A dipole along the s axis. ``current_a`` is its loop current; a positive phase leads."""

    s_m: float
    u_m: float
    v_m: float
    arm_m: float
    current_a: complex


def phasor(size: float, phase_deg: float) -> complex:
    return cmath.rect(size, math.radians(phase_deg))


def with_images(dipoles: Sequence[Dipole], *, ground: bool = False) -> list[Dipole]:
    """Add the images in the screen u = 0 and, if asked, in the ground v = 0.

    The dipoles lie parallel to both, so each mirror reverses the current.
    """
    found = [*dipoles, *(d._replace(u_m=-d.u_m, current_a=-d.current_a) for d in dipoles)]
    if ground:
        found += [d._replace(v_m=-d.v_m, current_a=-d.current_a) for d in found]
    return found


def exact_nodes(dipoles: Iterable[Dipole], wavelength_m: float) -> Lines:
    """The points whose waves add up to the exact field: each dipole's ends and its centre.

    Ends that touch are merged, and the centre of a half-wave dipole has no weight.
    """
    lines: Lines = defaultdict(lambda: defaultdict(complex))
    for s_m, u_m, v_m, arm_m, current_a in dipoles:
        centre = -2 * math.cos(2 * math.pi * arm_m / wavelength_m)
        for offset_m, weight in ((-arm_m, 1.0), (0.0, centre), (arm_m, 1.0)):
            if abs(weight) > 1e-12:
                lines[u_m, v_m][round(s_m + offset_m, 10)] += weight * current_a
    return lines


def centre_nodes(dipoles: Iterable[Dipole]) -> Lines:
    """Each dipole as a point source, as formula 4.3.3-1 takes it."""
    lines: Lines = defaultdict(lambda: defaultdict(complex))
    for dipole in dipoles:
        lines[dipole.u_m, dipole.v_m][dipole.s_m] += dipole.current_a
    return lines


def radiated_power_w(
    driven: Sequence[Dipole], everything: Iterable[Dipole], wavelength_m: float
) -> float:
    """The power that ``driven`` give up in the field of ``everything``, themselves included.

    This is the induced-EMF integral -Re ∫ E·I* ds, so every mutual resistance is in it. Only
    the smooth part sin(βR)/R of the field takes power, so Gauss's rule suffices.
    """
    beta = 2 * math.pi / wavelength_m
    lines = exact_nodes(everything, wavelength_m)
    places_m = np.array([(s, u, v) for (u, v), nodes in lines.items() for s in nodes])
    weights = np.array([weight for nodes in lines.values() for weight in nodes.values()])
    longest_m = max(dipole.arm_m for dipole in driven)
    roots, spans = gauss_rule(10 + int(2 * beta * longest_m))
    along = np.concatenate([-(roots + 1) / 2, (roots + 1) / 2])
    spans = np.tile(spans / 2, 2)
    power_w = 0.0
    for s_m, u_m, v_m, arm_m, current_a in driven:
        rho_m = np.hypot(places_m[:, 1] - u_m, places_m[:, 2] - v_m)
        r_m = np.hypot((s_m + arm_m * along)[:, None] - places_m[:, 0], rho_m)
        in_phase_a = (weights * current_a.conjugate()).real
        field = 30 * beta * (np.sinc(2 * r_m / wavelength_m) * in_phase_a).sum(axis=1)
        power_w += arm_m * float((spans * np.sin(beta * arm_m * (1 - abs(along))) * field).sum())
    return power_w


def loop_current_a(power_w: float, resistance_ohm: float) -> float:
    """RMS current at the antinode, formulas 4.1.1-2 and 4.2.1-3."""
    return math.sqrt(power_w / resistance_ohm)
