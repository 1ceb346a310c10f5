import numpy as np
import pytest
from pytest import approx

from benchmarks.plain_curtain import plain_e_v_per_m
from rfzones import evaluate
from rfzones.physics import dipole_array
from rfzones.physics.curtain import peak_gain
from rfzones.read.sites.site import read_site
from rfzones.read.tables.stations import read_stations
from rfzones.study.station import Station
from tests.support import (
    DATA,
    curtain,
    decibels,
    mast,
    mhz,
    moved,
    on_bearing,
    refusal,
    site,
    site_of,
    warning_keys,
    zoning,
)

ON_BEAM_M = [50, 150, 300, 800]
SMALL = {"array": "HR 2/2/0.5", "frequency_mhz": mhz(40)}


@pytest.mark.parametrize(
    ("keys", "method", "quantity", "expected", "rounding"),
    [
        ({}, "standard", "e_v_per_m", [26.16, 13.21, 6.887, 1.189], 5e-4),
        ({}, "full", "e_v_per_m", [37.00, 18.67, 9.740, 1.682], 5e-4),
        ({}, "full", "h_a_per_m", [0.1371, 0.0745, 0.0398, 0.0069], 8e-3),
        (SMALL, "standard", "e_v_per_m", [30.61, 6.972, 1.881, 0.2703], 5e-4),
    ],
)
def test_reference_fields_on_the_beam(keys, method, quantity, expected, rounding):
    found = evaluate(site(curtain(**keys), method=method), 0, ON_BEAM_M)
    assert getattr(found, quantity) == approx(expected, rel=rounding)


@pytest.mark.parametrize(
    ("keys", "expected"), [({}, (2302.5, 22.28, 7.4)), (SMALL, (543.1, 16.39, 17.3))]
)
def test_resistance_gain_and_elevation(keys, expected):
    model = Station(site(curtain(**keys))).sources[0].emission
    resistance_ohm = model.derived["radiation_resistance_ohm"]
    assert (resistance_ohm, *peak_gain(model.radiator, resistance_ohm, 0)) == approx(
        expected, abs=0.051
    )


@pytest.mark.parametrize(("least_single_nodes", "share"), [(999, 1e-6), (24, 1e-5)])
def test_the_kernel_is_formula_4_2_1_in_double_and_in_single_precision(
    least_single_nodes, share, monkeypatch
):
    monkeypatch.setattr(dipole_array, "_LEAST_SINGLE_NODES", least_single_nodes)
    x_m, y_m = np.random.default_rng(1).uniform([-800, 0.1], [800, 1500], (5000, 2)).T.copy()
    exposure = Station(site(curtain(radiation_resistance_ohm=2302.5))).exposure
    e_v_per_m, h_a_per_m = exposure.readings(x_m, y_m)[:2]
    assert abs(e_v_per_m - plain_e_v_per_m(x_m, y_m)).max() < share * 67 / mhz(30) ** 0.5
    assert np.isnan(h_a_per_m).all()


def test_the_standard_zone_is_too_small_and_says_so():
    found = zoning(curtain(azimuth_deg=60))
    assert found.by_tier["public"].max_distance_m == approx(57.6, abs=0.05)
    assert found.larger["full", "public"].max_distance_m == approx(241.0, abs=0.05)
    told = dict(found.notices[0].values)
    assert (told["own"], told["reach"]) == approx((57.6, 241.0), abs=0.05)
    assert told["bearing"] == approx(60, abs=3)
    assert {method for method, _ in zoning(curtain(), method="full").larger} == {"solved"}


def test_a_ring_that_both_methods_share_hides_no_shortfall():
    bays = {"bays": 16, "bay_spacing_m": 1.5, "bay_element": "cosine", "electrical_tilt_deg": 8}
    found = zoning(curtain(power_kw=50), mast(erp_kw=200, height_m=70, **bays))
    assert (found.notices[0].key, ("full", "public") in found.larger) == ("zone_wider_public", True)


def test_a_gap_on_one_side_is_not_told_by_the_farthest_reach_that_both_methods_share():
    farther = mast(erp_kw=200, modes=["day"], **moved(0, -3000))
    told = zoning(curtain(modes=["night"]), farther).warnings[0]
    assert "on some bearings" in told and "241.0 m, against 57.6 m" in told


def test_a_weak_antenna_down_the_beam_is_not_blamed_for_the_shortfall():
    told = dict(zoning(curtain(), mast(erp_kw=0.01, **moved(0, 200))).notices[0].values)
    assert told["id"] == "sw" and told["reach_there"] > 200


@pytest.mark.parametrize(("given_db", "expected_db"), [(None, -12), (20, -20)])
def test_behind_the_screen_is_the_mirrored_field_less_the_ratio(given_db, expected_db):
    front, back = evaluate(site(curtain(front_to_back_db=given_db)), 17, [120, -120]).e_v_per_m
    assert decibels(back / front) == approx(expected_db)


@pytest.mark.parametrize("frequency_mhz", [8, 10, 13])
def test_slew_turns_the_beam_clockwise(frequency_mhz):
    """With sixteen columns the dipoles' own pattern pulls the beam back by under a degree."""
    keys = {"array": "HRS 16/2/0.5", "design_frequency_mhz": 10, "frequency_mhz": frequency_mhz}
    bearings_deg = np.arange(60, 140, 0.1)
    fields = on_bearing(
        site(curtain(**keys, azimuth_deg=90, slew_deg=20)), 1e5, bearings_deg
    ).e_v_per_m
    assert bearings_deg[fields.argmax()] == approx(110, abs=1)


def test_off_design_the_rows_keep_their_height_in_metres():
    """One row at height h has a null where sin(elevation) = λ/2h."""
    keys = {"array": "HR 1/1/1", "design_frequency_mhz": mhz(30), "frequency_mhz": mhz(24)}
    elevations = np.radians(np.arange(15, 35, 0.01))
    found = evaluate(site(curtain(**keys)), 0, 1e5 * np.cos(elevations), 1e5 * np.sin(elevations))
    assert np.sin(elevations[found.e_v_per_m.argmin()]) == approx(24 / 60, abs=1e-3)


@pytest.mark.parametrize(
    ("typed", "layout"),
    [
        ("HRS4/4/1.0", (4, 4, 1)),
        ("AHR(S)4/2/0.5", (4, 2, 0.5)),
        ("CHR1/1/0.3", (1, 1, 0.3)),
        ("hr ２/2/.5", (2, 2, 0.5)),
    ],
)
def test_the_industrys_designations(typed, layout):
    assert site(curtain(array=typed)).channels[0].layout == layout


def test_a_curtain_with_no_screen_is_refused():
    assert "HR 4/4/1" in refusal(curtain(array="H 4/4/1"))


def test_a_stand_in_is_the_curtain_less_the_difference_in_gain():
    own, other = (
        evaluate(site(curtain(**SMALL, gain_dbi=g)), 0, 200).e_v_per_m for g in (None, 10)
    )
    assert decibels(other / own) == approx(10 - 16.39, abs=0.01)
    assert warning_keys(curtain(gain_dbi=10)) == ["stand_in"]


def test_use_out_of_range_is_warned_of():
    assert warning_keys(curtain(design_frequency_mhz=5, slew_deg=40)) == ["off_design", "slew"]


def test_every_curtain_on_air_gives_finite_fields(samples):
    inventory = read_stations(samples / "stations/sw_world.csv", read_site(DATA / "mixed.toml"))
    assert len(inventory.entries) == 299
    for entry in inventory.entries:
        exposure = Station(site_of(entry.channel, method="full")).exposure
        found = exposure.readings(np.repeat([0.0, 3, -200], 3), np.tile([0.0, 8, 500], 3))
        assert np.isfinite(found).all()
        assert found[0].max() > 0
