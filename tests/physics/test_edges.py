"""The ends of the kernels' tables and blocks, the axes, and the doubts that a model raises."""

import numpy as np
import pytest
from pytest import approx

from rfzones.model.notice import Rank
from rfzones.model.pattern import Cut, Pattern
from rfzones.physics.beam_kernel import FOCUS, _look_up
from rfzones.physics.beams import Beam
from rfzones.physics.dipole_array import DipoleArray, Panel, panel_frame
from rfzones.physics.dipoles import Dipole, radiated_power_w
from tests.physics.test_steps import ANTENNAS, e2_at, emission_of
from tests.support import STACK, curtain, mast, mhz, rooftop, tower, write

HALF_WAVE_OHM = 73.13


def told(antenna):
    """Each doubt's rank and figures. Every one must name its antenna."""
    doubts = {one.key: (one.rank, dict(one.values)) for one in emission_of(antenna).notices}
    for _, values in doubts.values():
        assert values.pop("id") == antenna["id"]
    return doubts


@pytest.mark.parametrize("name", ["stack", "spokes", "faces"])
def test_a_point_has_the_same_field_wherever_it_falls_in_a_block(name):
    radiator = emission_of(ANTENNAS[name]).radiator
    points_m, heights_m = np.random.default_rng(0).uniform(5, 90, (3, 257)), np.array([0.0, 7, 31])
    alone = [
        max(e2_at(radiator, [east_m], north_m, base_m + up_m)[0] for up_m in heights_m)
        for east_m, north_m, base_m in points_m.T
    ]
    for count in (63, 64, 65, 128, 129, 257):
        found = radiator.peak_fields(*points_m[:, :count].copy(), heights_m)
        assert found[0] == approx(alone[:count], rel=1e-9)


def test_a_pattern_is_read_to_both_ends_of_its_cuts():
    write("v.csv", "depression,field\n-90,0.3\n-45,0.4\n0,1\n45,0.8\n90,0.6")
    radiator = emission_of(mast(pattern="v.csv"), "standard").radiator
    assert e2_at(radiator, 0, 0, [150, 50]) == approx([0.3**2, 0.6**2])
    write("h.csv", "azimuth,field\n0,1\n90,0.8\n180,0.2\n270,0.5")
    radiator = emission_of(mast(pattern="h.csv")).radiator
    assert e2_at(radiator, [-1e-9, 0, 1e-9], -10, 100) == approx(0.2**2 / 100)
    # Compiled code checks no index, so a read past either end would pass unseen but for the NaNs.
    table = np.array([np.nan, 1, 2, 4, np.nan])[1:-1]
    assert [_look_up.py_func(table, share) for share in (-0.5, 0.0, 0.75, 1.0)] == [0, 1, 3, 4]


def test_toward_the_axis_a_null_of_the_horizontal_cut_is_filled():
    write("h.csv", "azimuth,field\n0,1\n90,0.1\n180,0.1\n270,0.1")
    radiator = emission_of(mast(pattern="h.csv")).radiator
    down = np.radians([70, 82.5, 87, 90, -82.5])
    e2 = e2_at(radiator, 0, -50 * np.cos(down), 100 - 50 * np.sin(down))
    assert 50 * np.sqrt(e2) == approx([0.1, 0.5, 0.8, 1, 0.5])


def test_on_a_towers_axis_the_field_is_that_of_its_two_ends():
    """Formula 4.1.1-1 for a quarter-wave tower, on the axis and a little way off it."""
    radiator = emission_of(tower(height_m=50)).radiator
    east_m, north_m = np.array([[0, 1e-4, 0, 0.01, -0.01], [0, 0, -1e-4, 0.01, 0]])
    assert e2_at(radiator, east_m, north_m, 80) == approx((30 / 30 - 30 / 130) ** 2, rel=1e-4)


@pytest.mark.parametrize("bearing_deg", [0, 45, 90, 200, 315])
def test_right_beside_a_tower_h_is_the_current_over_the_circumference(bearing_deg):
    radiator, out_m = emission_of(tower(height_m=50)).radiator, np.array([0.002, 0.02, 0.2])
    east_m, north_m = (out_m * of(np.radians(bearing_deg)) for of in (np.sin, np.cos))
    h2 = radiator.peak_fields(east_m, north_m, np.zeros(3), np.array([25.0]))[1]
    assert np.sqrt(h2) == approx(0.5**0.5 / (2 * np.pi * out_m), rel=1e-3)


def test_given_currents_that_do_not_match_the_power_are_questioned():
    """A half-wave dipole and its image half a wavelength away have 73.13 + 12.53 ohms."""
    one = rooftop(frequency_mhz=mhz(2), rows=1, reflector_distance_m=0.5, currents_a=[4])
    radiated_kw = 4**2 * (HALF_WAVE_OHM + 12.53) / 1000
    assert emission_of(one).derived == approx(
        {"radiated_kw": radiated_kw, "loop_current_a": 4}, rel=1e-3
    )
    for share in (0.91, 1.09):
        assert told(one | {"power_kw": radiated_kw / share}) == {}
    for share in (0.89, 1.11):
        values = {"radiated": radiated_kw, "given": radiated_kw / share}
        assert told(one | {"power_kw": radiated_kw / share}) == {
            "currents_differ": (Rank.CAUTION, approx(values, rel=1e-3))
        }


@pytest.mark.parametrize(
    ("antenna", "key", "rank", "values"),
    [
        (mast(), "no_pattern", Rank.NOTE, {}),
        (mast(**STACK, gain_dbd=9), "erp_holds_gain", Rank.NOTE, {}),
        (mast(**STACK, gain_dbi=9), "erp_holds_gain", Rank.NOTE, {}),
        (mast(**STACK, efficiency_percent=80), "erp_holds_gain", Rank.NOTE, {}),
        (mast(pattern="spokes.csv"), "no_azimuth", Rank.CAUTION, {}),
        (
            mast(relative_field=0.5, frequency_mhz=3001),
            "above_broadcast",
            Rank.CAUTION,
            {"frequency": 3001},
        ),
        (
            # Isotropic bays half a wavelength apart gain as much as their number.
            mast(
                frequency_mhz=mhz(3),
                erp_kw=None,
                power_kw=1,
                gain_dbd=5.8,
                bays=10,
                bay_spacing_m=1.5,
            ),
            "gain_below_bays",
            Rank.ALERT,
            {"given": 5.8, "implied": 7.85},
        ),
        (tower(height_m=102), "tower_height", Rank.CAUTION, {"wavelengths": 0.51}),
        (tower(height_m=35), "tower_height", Rank.CAUTION, {"wavelengths": 0.175}),
        (
            tower(height_m=50, radiation_resistance_ohm=40.5),
            "resistance_high",
            Rank.CAUTION,
            {"given": 40.5, "computed": HALF_WAVE_OHM / 2},
        ),
        (curtain(design_frequency_mhz=mhz(44)), "off_design", Rank.CAUTION, {"ratio": 44 / 30}),
        (curtain(design_frequency_mhz=mhz(17)), "off_design", Rank.CAUTION, {"ratio": 17 / 30}),
        (curtain(slew_deg=-31), "slew", Rank.CAUTION, {"slew": -31}),
        (curtain(array="HR 1/2/0.5", slew_deg=1), "slew", Rank.CAUTION, {"slew": 1}),
    ],
)
def test_each_doubt_names_its_antenna_and_its_figures(antenna, key, rank, values):
    assert told(antenna) == {key: (rank, approx(values, rel=1e-3))}


@pytest.mark.parametrize(
    "antenna",
    [
        mast(relative_field=0.5, frequency_mhz=3000),
        mast(pattern="spokes.csv", azimuth_deg=0),
        tower(height_m=100),
        tower(height_m=36),
        tower(height_m=50, radiation_resistance_ohm=40),
        curtain(array="HR 2/2/0.5", slew_deg=30),
        rooftop(polarization="vertical", azimuth_deg=[10, 120, 230]),
    ],
)
def test_just_inside_each_range_there_is_no_doubt(antenna):
    assert told(antenna) == {}


@pytest.mark.parametrize(
    ("antenna", "has_height"),
    [
        (mast(), False),
        (ANTENNAS["spokes"], False),
        (ANTENNAS["rings"], True),
        (mast(**STACK), True),
    ],
)
def test_only_an_antenna_with_a_height_needs_the_check_by_the_full_method(antenna, has_height):
    standard, full = (emission_of(antenna, method) for method in ("standard", "full"))
    assert (standard.never_low, standard.far_field_only) == (not has_height, True)
    assert full.far_field_only == (not has_height)


@pytest.mark.parametrize(
    ("antenna", "aperture_m"),
    [
        (mast(**STACK), 12 * 2.3),
        (mast(frequency_mhz=mhz(3)), 3 / 1.15),
        (mast(frequency_mhz=mhz(3), gain_dbd=10), 30 / 1.15),
        (mast(frequency_mhz=mhz(3), pattern="rings.csv"), 0.886 * 3 / np.radians(12)),
        (tower(), 120),
        (rooftop(frequency_mhz=mhz(2)), np.hypot(1, 2.25)),
    ],
)
def test_the_aperture_that_sets_the_far_field(antenna, aperture_m):
    assert emission_of(antenna).aperture_m == approx(aperture_m, rel=0.005)


def test_a_curtains_given_resistance_sets_its_current_and_a_high_one_is_questioned():
    computed_ohm = emission_of(curtain()).derived["radiation_resistance_ohm"]
    assert told(curtain(radiation_resistance_ohm=1.09 * computed_ohm)) == {}
    high = curtain(radiation_resistance_ohm=(given_ohm := 1.11 * computed_ohm))
    assert told(high) == {
        "resistance_high": (Rank.CAUTION, approx({"given": given_ohm, "computed": computed_ohm}))
    }
    assert emission_of(high).derived == approx(
        {"radiation_resistance_ohm": given_ohm, "loop_current_a": (100_000 / given_ohm) ** 0.5}
    )


@pytest.mark.parametrize(("rows", "columns"), [(24, 1), (1, 24), (8, 8)])
def test_the_sum_over_a_sphere_resolves_the_lobes_of_a_tall_or_a_wide_array(rows, columns):
    """The induced EMF gives the same power with no sampling of lobes."""
    dipoles = [
        Dipole(0.9 * (row - rows / 2), 0, 0.8 * (column - columns / 2), 0.25, 1 + 0j)
        for row, column in np.ndindex(rows, columns)
    ]
    array = DipoleArray([Panel(panel_frame(20, upright=True), dipoles)], 1.0)
    assert array.sphere_power_w(1.0, 20) == approx(radiated_power_w(dipoles, dipoles, 1), rel=0.002)


def test_close_in_a_weak_back_lobe_is_that_of_all_bays_in_phase_at_the_nearest_range():
    around = Cut((0, 180, 360), (1, 0.5, 1))
    ahead, behind = Cut((-90, -8, 0, 8, 90), (0, 0, 1, 0, 0)), Cut((-90, 90), (0.25, 0.25))
    beam = Beam(200, True, Pattern("back", None, around, ahead, behind), wavelength_m=3)
    expected = FOCUS * 0.25**2 / (100**2 + (beam.bottom_m - 90) ** 2)
    assert e2_at(beam, [0], -100, 90) == approx(expected)
