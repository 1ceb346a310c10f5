"""Clause 4.3.3: faces of dipoles with their images in the reflector, and no ground."""

import math

import numpy as np

from rfzones.arrays import Floats
from rfzones.model.antennas import Rooftop
from rfzones.model.notice import Notices, caution
from rfzones.physics.dipole_array import DipoleArray, Panel, panel_frame
from rfzones.physics.dipole_formula import EXACT, FAR_FIELD
from rfzones.physics.dipoles import Dipole, loop_current_a, phasor, radiated_power_w, with_images
from rfzones.physics.radiator import Emission, emission

_NEVER_LESS = 1.002  # covers the error of the sum over a sphere


@emission.register
def _rooftop(array: Rooftop, as_printed: bool) -> Emission:
    """Formula 4.3.3-1, with r′ in its second term and -βr in its first.

    Unless it is taken as printed, each dipole's field is exact, and the faces' coupling counts.
    """
    panels, total_w = [], 0.0
    sizes_a, phases_deg = array.sizes_a, array.dipole_phases_deg
    for azimuth_deg, size_a, phase_deg in zip(array.azimuth_deg, sizes_a, phases_deg, strict=True):
        driven = _face(array, size_a, phase_deg)
        face_w = radiated_power_w(driven, with_images(driven), array.wavelength_m)
        if array.currents_a is None:
            assert array.power_kw is not None
            resistance_ohm, face_w = face_w, 1000 * array.power_kw / len(array.azimuth_deg)
            driven = _face(array, size_a * loop_current_a(face_w, resistance_ohm), phase_deg)
        frame = panel_frame(
            azimuth_deg,
            upright=array.polarization == "vertical",
            out_m=array.face_offset_m,
            up_m=array.height_m,
        )
        panels.append(Panel(frame, with_images(driven)))
        total_w += face_w

    def radiator_with(front_to_back_db: float) -> DipoleArray:
        formula = FAR_FIELD if as_printed else EXACT
        return DipoleArray(
            panels, array.wavelength_m, formula=formula, front_to_back_db=front_to_back_db
        )

    strength = 1.0
    if len(panels) > 1 and not as_printed:
        # Where faces overlap their fields add or cancel, so the currents that suit each face
        # alone give too much power or too little.
        together_w = radiator_with(math.inf).sphere_power_w(
            array.wavelength_m, array.azimuth_deg[0]
        )
        if array.currents_a is None:
            strength = _NEVER_LESS * total_w / together_w
        else:
            total_w = together_w
    # What passes a reflector stays that of a face with its share of the power.
    radiator = radiator_with(array.front_to_back_db + 10 * math.log10(strength))
    largest_a = max(abs(dipole.current_a) for panel in panels for dipole in panel.dipoles)
    return Emission(
        radiator,
        strength,
        array.wavelength_m,
        radiator.aperture_m,
        notices=power_doubts(array, total_w),
        derived={"radiated_kw": total_w / 1000, "loop_current_a": largest_a * math.sqrt(strength)},
    )


def power_doubts(array: Rooftop, radiated_w: float) -> Notices:
    """A warning, if the given currents do not radiate the given power."""
    if not array.power_kw or abs(radiated_w / (1000 * array.power_kw) - 1) <= 0.1:
        return ()
    kilowatts = {"radiated": radiated_w / 1000, "given": array.power_kw}
    return (caution("currents_differ", id=array.id, **kilowatts),)


def _face(array: Rooftop, size_a: Floats, phase_deg: Floats) -> list[Dipole]:
    """The lowest row first, each from left to right as seen looking along the beam."""
    arm_m = array.arm_length_m or array.wavelength_m / 4
    dipoles = []
    for row, column in np.ndindex(array.rows, array.columns):
        up_m = (row - (array.rows - 1) / 2) * (array.row_spacing_m or 0)
        right_m = (column - (array.columns - 1) / 2) * (array.column_spacing_m or 0)
        s_m, v_m = (up_m, right_m) if array.polarization == "vertical" else (right_m, up_m)
        current_a = phasor(size_a.item(row, column), phase_deg.item(row, column))
        dipoles.append(Dipole(s_m, array.reflector_distance_m, v_m, arm_m, current_a))
    return dipoles
