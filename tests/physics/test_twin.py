"""The compiled field of dipoles, held to its plain twin wherever rounding could hurt."""

import numpy as np
import pytest

from rfzones.model.units import Z0_OHM
from rfzones.physics.dipole_formula import FAR_FIELD, squared_fields
from tests.physics.test_steps import FACES, emission_of
from tests.support import curtain, rooftop, tower

UHF = {"frequency_mhz": 600, "rows": 16, "row_spacing_m": 0.3, "reflector_distance_m": 0.125}
ANTENNAS = {
    "tower": tower(power_kw=1000),
    "curtain": curtain(array="HR 8/4/1", azimuth_deg=20, slew_deg=20, power_kw=2000),
    "faces": rooftop(**FACES, power_kw=50, polarization="vertical"),
    "tall faces": rooftop(**UHF, azimuth_deg=[0, 90, 180, 270], power_kw=50, face_offset_m=0.3),
}
LEAST_LIMIT_V_PER_M = 12  # of any limit set


def points_m(layout, random):
    """All around out to 20 km, and beside and on the axes of the lines."""
    ways = random.normal(size=(1500, 3))
    around_m = layout.frames[0, 3] + ways * 10 ** random.uniform(-1, 4, (1500, 1))
    line = random.integers(layout.first_line[1], size=1500)
    beside_m = ways[:, 1:] * 10 ** random.uniform(-4, 0.5, (1500, 1))
    along_m = ways[:, 0] * 10 ** random.uniform(-1, 3, 1500)
    on_panel_m = np.column_stack([along_m, layout.lines[line] + beside_m])
    return np.vstack([around_m, on_panel_m @ layout.frames[0, :3] + layout.frames[0, 3]])


@pytest.mark.parametrize("method", ["standard", "full"])
@pytest.mark.parametrize("name", ANTENNAS)
def test_the_error_is_under_a_ten_thousandth_of_the_limit_or_of_a_stronger_field(name, method):
    model = emission_of(ANTENNAS[name], method)
    layout = model.radiator._layout
    at_m = points_m(layout, np.random.default_rng(0))
    found, plain = (
        np.sqrt(model.strength * squares) * [[1], [Z0_OHM]]
        for squares in (
            model.radiator.peak_fields(*at_m.T.copy(), np.zeros(1)),
            squared_fields(layout, at_m),
        )
    )
    rows = slice(2 if model.radiator.gives_h and layout.formula != FAR_FIELD else 1)
    scale = np.maximum(plain[rows].max(axis=0), LEAST_LIMIT_V_PER_M)
    assert (abs(found - plain)[rows] / scale).max() < 1e-4
