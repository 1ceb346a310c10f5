"""Inputs that invite too lax an answer, with right values worked by hand or by brute force."""

import geopandas as gpd
import numpy as np
import pytest
import shapely
from pytest import approx

import rfzones
from rfzones import evaluate
from rfzones.model.land import Storeys
from rfzones.planning.height_bands import control_heights
from rfzones.planning.storey_scan import worst_ratios
from rfzones.study.station import Station
from tests.support import (
    DATA,
    LOCAL,
    STACK,
    curtain,
    dem_file,
    mast,
    mast_reach_m,
    moved,
    on_bearing,
    rooftop,
    site,
    tower,
    warning_keys,
    zoning,
)


def layer(*box_m, **fields):
    return gpd.GeoDataFrame(fields, geometry=[shapely.box(*box_m)], crs=LOCAL)


def test_a_block_beside_a_stack_stands_in_its_beam():
    found = site(mast(**STACK))
    block = rfzones.assess_buildings(found, layer(40, -10, 60, 10, height=[90])).iloc[0]
    assert (block.verdict, block.public_ratio) == ("over", approx(2.7, abs=0.05))
    assert rfzones.assess_parcels(found, layer(40, -10, 60, 10)).max_height_m[0] == approx(
        84, abs=0.5
    )


def test_a_floor_is_its_whole_storey_and_a_roof_the_2_m_above_it():
    """At head height alone, the floors have 0.71 and the roof 0.98."""
    antenna = mast(frequency_mhz=600, erp_kw=0.13, height_m=30, bays=4, bay_spacing_m=0.45)
    block = rfzones.assess_buildings(site(antenna), layer(12, -3, 20, 3, height=[29.1])).iloc[0]
    assert (block.verdict, block.public_ratio) == ("roof_over", approx(0.92, abs=0.01))
    assert block.roof_ratio == approx(1.16, abs=0.01)


@pytest.mark.parametrize(
    ("roof_m", "verdict"), [(16.3, "within"), (16.4, "roof_over"), (18.4, "over")]
)
def test_the_verdicts_change_where_the_roof_and_then_the_top_floor_meet_the_limit(roof_m, verdict):
    """With F = 1 the limit is a sphere. 80 m from this mast it comes down to 18.31 m."""
    block = rfzones.assess_buildings(site(mast()), layer(80, -5, 90, 5, height=[roof_m])).iloc[0]
    assert block.verdict == verdict
    assert block.roof_ratio == approx(
        mast_reach_m(10) ** 2 / (80**2 + (98 - roof_m) ** 2), rel=1e-5
    )


def test_a_parcel_counts_the_larger_zone_as_a_building_does():
    found, land = site(curtain()), layer(-10, 140, 10, 160, floors=[1])
    parcels = rfzones.assess_parcels(found, land)
    assert parcels.area_in_zone_m2[0] == approx(400, abs=0.1)
    assert "with 400 m² in it against 0 m²" in " ".join(parcels.attrs["warnings"])
    assert rfzones.assess_buildings(found, land).in_zone[0]


def test_downhill_a_high_point_can_stand_in_the_beam():
    """500 m out and 135 m up, it is 85 m above the curtain's foot."""
    found = site(curtain(), method="full", terrain=dem_file(lambda e, n: 500 - 0.1 * n))
    assert evaluate(found, 0, 500, 135).public_ratio == approx(1.89, abs=0.005)


def test_on_a_hill_the_field_over_ground_is_searched_to_its_own_top():
    hill = dem_file(lambda e, n: np.where(n > 100, 3000, 10))
    level, high = (
        rfzones.height_limit(site(curtain(), terrain=dem), 0, 600) for dem in (None, hill)
    )
    assert high == approx(level, abs=0.01) and np.isfinite(level)


def test_a_second_face_does_not_hide_the_first():
    alone, both = (
        on_bearing(site(rooftop(**keys), method="full"), 15, 172, 20).public_ratio
        for keys in ({}, {"azimuth_deg": [0, 90], "power_kw": 2})
    )
    assert (alone, both) == approx((1.06, 1.06), abs=0.005)


@pytest.mark.parametrize("phases_deg", [None, [0] * 4 + [180] * 4 + [0] * 4 + [180] * 4])
def test_four_faces_radiate_the_power_fed_in(phases_deg):
    """Taken each alone they give 1,773 W or 227 W. What passes the reflectors comes on top."""
    faces = {"azimuth_deg": [0, 90, 180, 270], "polarization": "vertical", "phases_deg": phases_deg}
    sines, weights = np.polynomial.legendre.leggauss(200)
    found = site(rooftop(**faces, height_m=2000), method="full")
    out_m, up_m = 1900 * np.sqrt(1 - sines[:, None] ** 2), 2000 + 1900 * sines[:, None]
    density = on_bearing(found, out_m, np.arange(0.25, 360, 0.5), up_m).s_w_per_m2
    assert 1000 <= 2 * np.pi * 1900**2 * weights @ density.mean(axis=1) < 1040


def test_a_reversible_curtain_has_its_zone_on_both_sides_but_not_their_sum():
    north, south, either = (
        zoning(curtain(**keys), method="full").by_tier["public"].shape
        for keys in ({}, {"azimuth_deg": 180}, {"array": "HRR 4/4/1"})
    )
    assert (either ^ (north | south)).area < 0.003 * either.area


def test_a_reversed_beam_may_be_slewed_either_way():
    on_beam = on_bearing(site(curtain(slew_deg=20)), 300, 20).e_v_per_m
    found = site(curtain(array="HRRS 4/4/1", slew_deg=20))
    assert on_bearing(found, 300, [20, 160, 200]).e_v_per_m == approx([on_beam] * 3)


def test_one_curtain_cannot_have_two_sizes(caplog):
    channels = [{"frequency_mhz": 9.5, "modes": ["a"]}, {"frequency_mhz": 11.9, "modes": ["b"]}]
    assert warning_keys(curtain(channel=channels))[0] == "two_sizes"
    assert "design_frequency_mhz" in caplog.text
    sized = zoning(curtain(channel=channels, design_frequency_mhz=9.5))
    assert sized.by_tier["public"].max_distance_m == approx(91.3, abs=0.05)
    assert "two_sizes" not in [notice.key for notice in sized.notices]


def test_gb_8702_limits_b_which_is_stricter_than_its_h():
    zones = rfzones.protection_zones(
        rfzones.load_site(DATA / "mw-150kw.toml", limits="gb8702-2014")
    )
    assert zones.max_distance_m[0] == approx(106.8, abs=0.05)
    at_16_mhz = rfzones.limits_at(16, limits="gb8702-2014")["public"]
    assert at_16_mhz["h_a_per_m"] == approx(0.1671 / 4, rel=1e-3)


@pytest.mark.parametrize("mean_power_factor", [0.6, 1, 1.5])
@pytest.mark.parametrize("antenna", [tower(), curtain(frequency_mhz=6)])
def test_nerve_stimulation_counts_the_peak_of_the_envelope(antenna, mean_power_factor):
    """At 100% modulation that is twice the carrier's field, against ICNIRP 2010's 83 V/m."""
    carrier_v_per_m = evaluate(site(antenna), 0, 400).e_v_per_m
    found = site(antenna | {"mean_power_factor": mean_power_factor}, limits="icnirp-2020")
    assert evaluate(found, 0, 400).public_ratio == approx(2 * carrier_v_per_m / 83)


@pytest.mark.parametrize(("cell_m", "warned"), [(500, True), (200, True), (50, False)])
def test_a_dem_whose_cells_are_wider_than_the_zone(cell_m, warned):
    found = zoning(tower(), terrain=dem_file(lambda e, n: 0 * e + 50, cell_m=cell_m))
    assert ("terrain_coarse" in [notice.key for notice in found.notices]) == warned


@pytest.mark.parametrize("cell_m", [4, 20])
def test_a_spire_and_a_cliff_that_reach_into_the_beam_have_their_zones(cell_m):
    """Both are one pixel thick, far from the mast, and the level ground has no zone there."""
    spire_m = 610 + cell_m / 2 - 610 % cell_m, 400 + cell_m / 2

    def ground_m(east_m, north_m):
        spire = np.hypot(east_m - spire_m[0], north_m - spire_m[1]) < 1
        return 10 + 290 * spire + 400 * ((east_m < -700) & (abs(north_m) < 20))

    stack = {"erp_kw": 500, "height_m": 300, "bays": 16, "bay_spacing_m": 1.5}
    dem = dem_file(ground_m, half_m=900, cell_m=cell_m)
    zone = zoning(mast(**stack), method="full", terrain=dem).by_tier["public"].shape
    assert shapely.contains_xy(zone, *spire_m)
    assert shapely.contains_xy(zone, -700 + cell_m * (0.5 - 290 / 400), [-8, 0, 8]).all()
    assert zone.area < 100 * cell_m + cell_m**2


def mesas(tips_m, tops_m, width_m, cell_m):
    """Each has a corner toward the origin, and rises by a trace beyond. With no width, a spire."""

    def ground_m(east_m, north_m):
        found_m = np.zeros_like(east_m)
        for tip_m, top_m in zip(tips_m, tops_m, strict=True):
            beyond_m = (np.stack([east_m, north_m], -1) - tip_m) * np.sign(tip_m)
            on = ((beyond_m >= 0) & (beyond_m <= width_m)).all(axis=-1)
            found_m[on] = top_m + 0.0002 * beyond_m[on].sum(axis=-1)
        return 10 + found_m

    return dem_file(ground_m, half_m=800, cell_m=cell_m)


@pytest.mark.parametrize(
    ("width_m", "ratio", "beyond_m"),
    [(0, 1.01, (23, 37)), (12, 1.001, (23, 37)), (0, 1.01, (3, 9))],
    ids=["spire", "mesa", "spire beside the boundary"],
)
def test_high_ground_that_only_just_passes_the_limit_has_its_zone(width_m, ratio, beyond_m):
    level_reach_m = np.sqrt(mast_reach_m(100) ** 2 - (200 - 20) ** 2)
    out_m = level_reach_m + np.random.default_rng(0).uniform(*beyond_m, 30)
    turns = np.radians(np.arange(30) * 12 + 3)
    tips_m = 4 * np.floor(out_m * [np.sin(turns), np.cos(turns)] / 4).T + 2
    below_m = np.sqrt(mast_reach_m(100) ** 2 / ratio - (tips_m**2).sum(axis=1))
    dem = mesas(tips_m, 200 - 20 - below_m, width_m, cell_m=4)
    zone = zoning(mast(erp_kw=100, height_m=200), method="full", terrain=dem).by_tier["public"]
    assert shapely.dwithin(zone.shape, shapely.points(tips_m), 0.2).all()


def test_the_corner_of_a_mesa_that_only_just_misses_a_step_is_in_the_band_below():
    tips_m = np.array([(east, north) for east in (-45, 5, 55) for north in range(305, 760, 50)])
    level_m = rfzones.height_limit(site(curtain(), method="full"), *tips_m.T)
    tips_m, level_m = tips_m[level_m < 150], level_m[level_m < 150]
    made = site(curtain(), method="full", terrain=mesas(tips_m, level_m - 9.9, 10, cell_m=10))
    assert len(tips_m) > 20 and (evaluate(made, *tips_m.T, 10 + 2).public_ratio > 1).all()
    bands = control_heights(Station(made)).bands
    lowest = shapely.union_all([band.shape for band in bands if band.max_height_m < 10])
    assert shapely.contains_xy(lowest, *tips_m.T).all()


def test_a_floor_gets_the_field_on_a_corner_that_just_passes_a_screens_plane():
    """The field jumps there. The curtain stands far off, where the site's frame is turned."""
    keys = {"array": "HR 3/2/0.5", "frequency_mhz": 8, "design_frequency_mhz": 10, "power_kw": 53}
    far_off = curtain(**keys, azimuth_deg=290.6, **moved(5000, 0))
    station = Station(site(mast(erp_kw=0.001), far_off, method="full"))
    edge = shapely.LineString([(4957.4, -34.6), (4988.5, -30.6)])
    for east_m in np.linspace(0, 0.9, 4):
        side = shapely.affinity.translate(edge, east_m)
        footprints = np.array([side.buffer(-25, single_sided=True)])
        storeys = Storeys(np.array([9]), np.array([3.0]), np.array([27.0]))
        found, _ = worst_ratios(station, footprints, storeys)
        places_m = shapely.get_coordinates(side.segmentize(0.02)).T.copy()
        for floor, ratio in enumerate(found):
            heights_m = np.full(places_m.shape[1], 3.0 * floor + 3)
            assert ratio >= 0.99 * station.exposure.ratios(*places_m, heights_m)[0].max()


def test_a_lobe_on_the_rising_field_of_another_source_sets_the_height_limit():
    """Each lobe is only a ripple there, so the samples that pass over it may keep rising."""
    stack = {"frequency_mhz": 600, "bays": 6, "bay_spacing_m": 0.33, "erp_kw": 2, "height_m": 90}
    made = site(mast(**stack), mast(id="b", erp_kw=3, height_m=110, **moved(0, 60)), method="full")
    east_m, north_m = np.random.default_rng(0).uniform(-25, 25, (2, 1500))
    limit_m = rfzones.height_limit(made, east_m, north_m)
    heights_m = np.linspace(limit_m - 8, limit_m + 2, 300)
    points_m = (axis.ravel() for axis in np.broadcast_arrays(east_m, north_m, heights_m))
    assert np.isfinite(limit_m).all() and limit_m.min() > 8
    assert Station(made).most_exact.exposure.ratios(*points_m)[0].max() <= 1.001


def test_a_parcel_is_limited_by_the_tip_of_a_spire_on_it():
    dem = dem_file(lambda e, n: 10 + 9 * (np.hypot(e - 97, n - 21) < 0.5), half_m=300, cell_m=2)
    parcels = rfzones.assess_parcels(site(mast(), terrain=dem), layer(95, -40, 160, 60))
    over_m = 100 - np.sqrt(mast_reach_m(10) ** 2 - 97**2 - 21**2) - 9
    assert parcels.max_height_m[0] == approx(over_m - 2 - 0.05, abs=0.05)
