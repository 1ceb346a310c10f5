"""The steps and bounds that the searches trust, held against the fields that they stand for."""

import numpy as np
import pytest
from pytest import approx

from rfzones.physics import METHODS
from tests.support import STACK, curtain, mast, mhz, rooftop, site, tower, write

# Samples at half a step fall within about 7% of a lobe's peak. The height scan needs 20%.
LEAST_SEEN = 0.88
FACES = {"azimuth_deg": [25, 115], "rows": 8, "columns": 4, "column_spacing_m": 1.0}
ANTENNAS = {
    "stack": mast(**STACK, null_floor_db=60),
    "leaning stack": mast(**STACK, null_floor_db=60, mechanical_tilt_deg=35, azimuth_deg=40),
    "rings": mast(pattern="rings.csv", electrical_tilt_deg=7),
    "leaning rings": mast(pattern="rings.csv", mechanical_tilt_deg=20, azimuth_deg=70),
    "spokes": mast(pattern="spokes.csv", azimuth_deg=130),
    "curtain": curtain(array="HR 8/4/1", azimuth_deg=20),
    "reversible": curtain(array="HRRS 4/4/1", slew_deg=15),
    "faces": rooftop(**FACES, height_m=60),
}


def emission_of(antenna, method="full"):
    """The two pattern files have thin and wide lobes, at places with no symmetry."""
    for name, angle, angles_deg, lobes in (
        ("rings", "depression", np.arange(-90, 90.1, 0.25), [(0, 12), (24, 2), (-33, 3), (52, 2)]),
        ("spokes", "azimuth", np.arange(0, 360, 0.25), [(30, 30), (100, 2), (215, 5), (355, 2)]),
    ):
        each = [np.exp(-1.39 * ((angles_deg - at) / width) ** 2) for at, width in lobes]
        fields = np.maximum(each[0], 0.6 * np.max(each[1:], axis=0)).clip(0.001)
        rows = [f"{at},{field:.5f}" for at, field in zip(angles_deg, fields, strict=True)]
        write(f"{name}.csv", "\n".join([f"{angle},field", *rows]))
    return METHODS[method].emission(site(antenna).channels[0])


def e2_at(radiator, east_m, north_m, up_m):
    points_m = (np.array(axis, float) for axis in np.broadcast_arrays(east_m, north_m, up_m))
    return radiator.peak_fields(*points_m, np.zeros(1))[0]


def least_seen(along_m, e2, step_m):
    """The least share of a lobe's peak that samples see, if they straddle it in the worst way."""
    assert np.isfinite(step_m).all() and (step_m > 0).all()
    peaks = 1 + np.flatnonzero((e2[1:-1] > e2[:-2]) & (e2[1:-1] >= e2[2:]))
    peaks = peaks[e2[peaks] > 0.02 * e2.max()]
    before_m = along_m[peaks] - np.linspace(0, 1, 21)[:, None] * step_m[peaks]
    seen = np.maximum(
        *(np.interp(at_m, along_m, e2) for at_m in (before_m, before_m + step_m[peaks]))
    )
    return (seen / e2[peaks]).min(initial=1)


@pytest.mark.parametrize("name", ANTENNAS)
def test_half_a_rise_step_misses_no_lobe(name):
    radiator, up_m = emission_of(ANTENNAS[name]).radiator, np.linspace(0, 400, 4000)
    for place_m in ((4, 9), (30, 45), (-70, -20), (60, 210)):
        east_m, north_m = (np.full(len(up_m), float(at_m)) for at_m in place_m)
        step_m = radiator.rise_step_m(east_m, north_m, up_m, up_m)
        assert least_seen(up_m, e2_at(radiator, east_m, north_m, up_m), step_m / 2) > LEAST_SEEN
        spanning_m = radiator.rise_step_m(east_m, north_m, up_m - 15, up_m + 40)
        assert (spanning_m[140:] <= 1.000001 * step_m[:-140]).all()
        assert (spanning_m[:-390] <= 1.000001 * step_m[390:]).all()


@pytest.mark.parametrize("name", ANTENNAS)
@pytest.mark.parametrize("kind", ["step_m", "local_step_m"])
def test_half_a_step_misses_no_lobe_around_the_antenna_or_away_from_it(name, kind):
    radiator = emission_of(ANTENNAS[name]).radiator
    turn, out_m = np.linspace(0, 2 * np.pi, 4000), np.geomspace(3, 900, 3000)
    lines = [(at_m * turn, at_m * np.sin(turn), at_m * np.cos(turn)) for at_m in (70, 300)]
    lines += [(out_m, out_m * np.sin(bearing), out_m * np.cos(bearing)) for bearing in (0.4, 4)]
    for along_m, east_m, north_m in lines:
        step_m = getattr(radiator, kind)(east_m, north_m, 4, 50)
        for up_m in (4, 50):
            e2 = e2_at(radiator, east_m, north_m, up_m)
            assert least_seen(along_m, e2, step_m / 2) > LEAST_SEEN


@pytest.mark.parametrize("name", ANTENNAS)
def test_a_step_holds_for_all_points_further_out(name):
    out_m = np.geomspace(150, 5000, 200)
    step_m = emission_of(ANTENNAS[name]).radiator.step_m(0.6 * out_m, -0.8 * out_m, 0, 30)
    assert (np.diff(step_m) >= 0).all()


def test_a_stack_is_crossed_in_thirds_of_the_angle_between_its_nulls():
    radiator = emission_of(mast(frequency_mhz=mhz(3), bays=10, bay_spacing_m=2.4)).radiator
    step_rad, east_m, north_m = 3 / 24 / 3, np.array([-30.0]), np.array([40.0])
    assert (radiator.bottom_m, radiator.top_m) == approx((89.2, 110.8))
    for low_m, high_m, gap_m in ((0, 59.2, 30), (80, 95, 0), (130.8, 200, 20)):
        found_m = radiator.rise_step_m(east_m, north_m, np.array([low_m]), np.array([high_m]))
        assert found_m == approx(step_rad * np.hypot(50, gap_m))
    # On the axis the fringes are half a wavelength apart, and the range is held at 1 m.
    assert radiator.rise_step_m(*np.array([[0.0], [0], [95], [95]])) == approx(0.25)


@pytest.mark.parametrize("heights_m", [(2, 20), (0, 95), (130, 170)])
def test_metres_per_radian_is_the_fastest_that_any_bay_sinks(heights_m):
    radiator, out_m = emission_of(mast(**STACK)).radiator, np.array([5.0, 40, 90, 400])
    drop_m = np.subtract.outer(np.linspace(87.35, 112.65, 300), np.linspace(*heights_m, 300))
    angles = [np.arctan2(drop_m.reshape(-1, 1), at_m) for at_m in (out_m - 1e-3, out_m + 1e-3)]
    expected_m = 2e-3 / abs(angles[1] - angles[0]).max(axis=0)
    assert radiator.metres_per_rad(out_m, *heights_m) == approx(expected_m, rel=1e-3)


def test_with_no_lobes_a_step_is_a_quarter_of_the_range():
    radiator = emission_of(mast()).radiator
    east_m, north_m = np.array([[-30.0, 0], [40, 0]])
    assert radiator.step_m(east_m, north_m, 2, 20) == approx([12.5, 0.25])
    assert radiator.clearance_m(east_m, north_m, np.zeros(2), np.full(2, 70)) == approx(
        [np.hypot(50, 30), 30]
    )


def test_near_a_wire_the_steps_follow_the_distance_to_it():
    """A weak tower's zone is a sleeve that is far thinner than a tenth of its wavelength."""
    radiator, out_m = emission_of(tower()).radiator, np.array([0.01, 2, 10, 60])
    places_m, level_m = (0.6 * out_m, -0.8 * out_m), np.full(4, 1.5)
    assert radiator.step_m(*places_m, 1.5, 1.5) == approx([0.05, 0.5, 2.5, 15])
    assert radiator.rise_step_m(*places_m, level_m, level_m) == approx([0.3, 0.5, 2.5, 15])
    above_m = radiator.clearance_m(*places_m, level_m + 68.5, level_m + 90)
    assert above_m == approx(np.hypot(out_m, 10))


@pytest.mark.parametrize(("array", "sides"), [("HR 4/2/1", [1]), ("HRR 4/2/1", [1, -1])])
def test_a_curtain_knows_where_its_wires_are(array, sides):
    """They are 60 m long, 7.5 m before the screen, and 30 m and 45 m up."""
    emission = emission_of(curtain(array=array, azimuth_deg=30))
    radiator, (sin, cos) = emission.radiator, (0.5, 0.75**0.5)
    east_m, north_m, low_m = np.random.default_rng(1).uniform([-60, -60, 0], 60, (80, 3)).T
    right_m, ahead_m = east_m * cos - north_m * sin, east_m * sin + north_m * cos
    to_each_m2 = [
        (abs(right_m) - 30).clip(0) ** 2
        + (ahead_m - 7.5 * side) ** 2
        + (up_m - np.clip(up_m, low_m, low_m + 5)) ** 2
        for side in sides
        for up_m in (30, 45)
    ]
    found_m = radiator.clearance_m(east_m, north_m, low_m, low_m + 5)
    assert found_m == approx(np.sqrt(np.min(to_each_m2, axis=0)))
    extent_m = radiator.bottom_m, radiator.top_m, radiator.radius_m
    assert extent_m == approx((-45, 45, np.hypot(30, 7.5)))
    assert radiator.elevation_step_rad == approx(30 / 90 / 3)
    assert emission.far_field_m == approx(2 * (60**2 + 90**2) / 30)
    assert radiator.over_ground and radiator.gives_h


@pytest.mark.parametrize("name", ANTENNAS)
def test_the_ceiling_holds_on_every_ring_and_is_not_idle(name):
    radiator, random = emission_of(ANTENNAS[name]).radiator, np.random.default_rng(2)
    for out_m in (0.5, 8, 70, 600):
        turn, up_m = random.uniform(0, [[2 * np.pi], [250]], (2, 3000))
        strongest = e2_at(radiator, out_m * np.sin(turn), out_m * np.cos(turn), up_m).max()
        (ceiling,) = radiator.ceiling(np.array([float(out_m)]), 250)
        assert strongest <= ceiling * 1.000001
    assert ceiling < 100 * strongest


@pytest.mark.parametrize("name", ANTENNAS)
def test_the_bound_on_a_vertical_line_holds_between_any_two_heights(name):
    radiator, random = emission_of(ANTENNAS[name]).radiator, np.random.default_rng(0)
    out_m, turn = 10 ** random.uniform(-0.5, 3.5, 3000), random.uniform(0, 2 * np.pi, 3000)
    low_m = random.uniform(0, 200, 3000)
    high_m = low_m + 10 ** random.uniform(-1, 2.5, 3000)
    up_m = np.linspace(low_m, high_m, 30).ravel()
    found = e2_at(radiator, *np.tile([out_m * np.sin(turn), out_m * np.cos(turn)], 30), up_m)
    bound = radiator.ceiling(out_m, np.inf) * radiator.share_of_ceiling(out_m, low_m, high_m)
    assert (found.reshape(30, -1) <= 1.000001 * bound).all()


def test_a_reversible_curtain_takes_the_worse_of_its_two_ways_in_everything():
    either, *ways = (
        emission_of(curtain(**keys), "standard").radiator
        for keys in ({"array": "HRR 4/4/1"}, {}, {"azimuth_deg": 180})
    )
    east_m, north_m, up_m = (
        np.random.default_rng(3).uniform([-40, -15, 0], [40, 15, 80], (300, 3)).T
    )
    for kind, heights_m in (("step_m", (20, 40)), ("rise_step_m", (up_m, up_m + 1))):
        found_m, *each_m = (
            getattr(one, kind)(east_m, north_m, *heights_m) for one in (either, *ways)
        )
        assert found_m == approx(np.minimum(*each_m))
        assert (each_m[0] < each_m[1]).any() and (each_m[0] > each_m[1]).any()
    assert not either.gives_h
