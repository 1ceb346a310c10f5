"""Clause 4.1: a tower and its ground image make one upright dipole."""

from collections.abc import Sequence

from rfzones.model.antennas import MwArray, MwTower
from rfzones.model.notice import caution
from rfzones.physics.dipole_array import DipoleArray, Panel, panel_frame
from rfzones.physics.dipole_formula import AXIAL_E, EXACT
from rfzones.physics.dipoles import Dipole, loop_current_a, phasor, radiated_power_w
from rfzones.physics.radiator import Emission, emission

_VALID_WAVELENGTHS = (0.18, 0.5)  # the commentary's range for a sinusoidal current


@emission.register
def _tower(tower: MwTower, as_printed: bool) -> Emission:
    dipole = Dipole(0, 0, 0, tower.height_m, 1 + 0j)
    return _towers(tower, [dipole], as_printed, tower.radiation_resistance_ohm)


@emission.register
def _array(array: MwArray, as_printed: bool) -> Emission:
    dipoles = [
        Dipole(0, t.north_m, t.east_m, t.height_m, phasor(t.current_ratio, t.phase_deg))
        for t in array.towers
    ]
    return _towers(array, dipoles, as_printed, None)


def _towers(
    channel: MwTower | MwArray, dipoles: Sequence[Dipole], as_printed: bool, given_ohm: float | None
) -> Emission:
    """Formulas 4.1.1-1 and 4.1.2. As printed, they leave out the radial E.

    The standard reads R from a curve that it does not print. Here it is half the power of the
    whole dipoles at 1 A, since only the half above the ground radiates.
    """
    wavelength_m = channel.wavelength_m
    computed_ohm = radiated_power_w(dipoles, dipoles, wavelength_m) / 2
    resistance_ohm = given_ohm or computed_ohm
    current_a = loop_current_a(1000 * channel.power_kw, resistance_ohm)
    radiator = DipoleArray(
        [Panel(panel_frame(0, upright=True), dipoles)],
        wavelength_m,
        formula=AXIAL_E if as_printed else EXACT,
        over_ground=True,
    )
    low, high = _VALID_WAVELENGTHS
    notices = [
        caution("tower_height", id=channel.id, wavelengths=height)
        for height in sorted({dipole.arm_m / wavelength_m for dipole in dipoles})
        if not low <= round(height, 3) <= high
    ]
    if resistance_ohm > 1.1 * computed_ohm:
        notices.append(
            caution("resistance_high", id=channel.id, given=resistance_ohm, computed=computed_ohm)
        )
    return Emission(
        radiator,
        current_a**2,
        wavelength_m,
        radiator.aperture_m,
        notices=tuple(notices),
        derived={"radiation_resistance_ohm": resistance_ohm, "loop_current_a": current_a},
    )
