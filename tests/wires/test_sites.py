"""Solved currents in whole sites: the new antennas, structures and soil, and the default check."""

from pathlib import Path

import geopandas as gpd
import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import rfzones
from rfzones import caps
from rfzones.study.station import Station
from rfzones.study.zoning import find_zones
from tests import strategies as some
from tests.support import (
    HERE,
    LOCAL,
    curtain,
    decibels,
    dem_file,
    mast,
    moved,
    on_bearing,
    read_csv,
    read_json,
    rooftop,
    run,
    site_of,
    tower,
    write,
)
from tests.wires import decks

TOWER = tower(frequency_mhz=1, power_kw=50, height_m=76)
MAST = {"id": "m", "type": "mast", "height_m": 70, **moved(0, 200)}
CRANE = {"id": "c", "type": "crane", "height_m": 40, "jib_m": 40, "hook_height_m": 3}
CRANE |= moved(0, 200)


def made(*antennas, **top):
    return rfzones.site_from_dict({"antenna": list(antennas), **top})


def wire(text, **keys):
    deck = str(write("a.nec", text))
    return {"id": "w", "type": "wire", **HERE, "deck": deck, "power_kw": 10} | keys


def keys_of(result):
    return [notice.key for notice in result.notices]


def yard(*bounds_m, **fields):
    return gpd.GeoDataFrame(fields, geometry=[shapely.box(*bounds_m)], crs=LOCAL)


@pytest.mark.parametrize("method", ["standard", "full", "solved"])
def test_a_top_loaded_mast_agrees_with_nec2c_by_every_method(method):
    ribs = {"wires": 6, "length_m": 35, "angle_deg": 45, "radius_m": 0.02}
    keys = tower(frequency_mhz=0.603, power_kw=10, height_m=76, radius_m=0.02, top_load=ribs)
    at = on_bearing(made(keys, method=method), np.array([10, 20, 50, 300]), 0)
    assert abs(decibels(at.e_v_per_m / [36, 10.9, 8.76, 3.07])).max() < 0.5
    assert keys_of(at) == ([] if method == "solved" else ["no_formula"])


def test_a_deck_turns_with_its_azimuth_and_the_site_outranks_its_frequency():
    north, east = (made(wire(decks.ell(30, 50), azimuth_deg=turn)) for turn in (0, 90))
    under_top = on_bearing(north, 45, 0, 27).e_v_per_m
    assert on_bearing(east, 45, 90, 27).e_v_per_m == approx(under_top)
    assert on_bearing(east, 45, 270, 27).e_v_per_m < under_top / 10
    assert north.channels[0].frequency_mhz == 1.1
    assert made(wire(decks.ell(30, 50), frequency_mhz=0.9)).channels[0].frequency_mhz == 0.9


@pytest.mark.parametrize(("mhz", "heights_m"), [(1, [1.5]), (7, [4]), (100, range(2, 21, 2))])
def test_a_deck_is_observed_at_the_heights_of_its_band(mhz, heights_m):
    site = made(wire(decks.dipole(70 / mhz, 30), frequency_mhz=mhz))
    each = on_bearing(site, 40, 0, np.array(heights_m)).e_v_per_m
    assert on_bearing(site, 40, 0).e_v_per_m == approx(each.max())


def test_an_earthed_mast_gets_its_own_patch_and_a_default_run_warns_of_it():
    """nec2c gives 0.419 A/m five metres beyond the mast, and 0.029 without it."""
    solved = made(TOWER, structure=[MAST], method="solved")
    assert abs(decibels(on_bearing(solved, 205, 0).h_a_per_m / 0.419)) < 0.5
    default = made(TOWER, structure=[MAST])
    at = on_bearing(default, 205, 0)
    assert at.h_a_per_m == approx(0.029, rel=0.03)
    assert keys_of(at) == ["points_over_public", "points_over_occupational"]
    zones = find_zones(Station(default))
    assert zones.larger["solved", "public"].shape.contains(shapely.Point(0, 205))
    assert "solved method" in zones.warnings[0]
    assert rfzones.height_limit(default, 0, 205) == 0
    limit = rfzones.max_power(default, yard(-100, -100, 100, 100))
    assert limit.scale_by["solved"] < limit.scale / 100


def test_a_crowd_of_points_hides_no_patch():
    site, grid_m = made(TOWER, structure=[MAST]), np.meshgrid(*[np.linspace(-300, 300, 301)] * 2)
    solved = rfzones.evaluate(made(TOWER, structure=[MAST], method="solved"), *grid_m).public_ratio
    found = rfzones.evaluate(site, *grid_m)
    missed = (found.public_ratio <= 1) & (solved > 1) & (solved > 1.05 * found.public_ratio)
    counts = [dict(n.values)["count"] for n in found.notices if n.key == "points_over_public"]
    assert sum(counts) == approx(missed.sum(), rel=0.02)


def test_a_swinging_crane_covers_every_bearing_of_its_jib():
    bearings_deg = np.array([0, 15, 52, 100, 165, 200, 283])
    east_m, north_m = 41 * np.sin(np.radians(bearings_deg)), 41 * np.cos(np.radians(bearings_deg))
    swinging = made(TOWER, structure=[CRANE], method="solved")
    worst = rfzones.evaluate(swinging, east_m, 200 + north_m).public_ratio
    for at, bearing_deg in enumerate(bearings_deg):
        fixed = made(TOWER, structure=[CRANE | {"azimuth_deg": bearing_deg}], method="solved")
        ratios = rfzones.evaluate(fixed, east_m, 200 + north_m).public_ratio
        assert (worst >= 0.97 * ratios).all()
        assert worst[at] < 1.2 * ratios[at]


def test_a_far_hill_as_high_as_a_swinging_jib_costs_no_fine_cells_under_it(monkeypatch):
    monkeypatch.setattr(caps, "MESH_CELLS", 400_000)
    dem = dem_file(lambda east_m, _: 10 + 150 * (east_m > 1500))
    station = Station(made(TOWER, structure=[CRANE], method="solved", terrain=dem))
    zone = find_zones(station).by_tier["public"].shape
    at_m = np.random.default_rng(0).uniform([-60, 140], [60, 260], (20_000, 2))
    over_m = at_m[station.exposure.ratios(*at_m.T.copy())[0] > 1.001]
    assert len(over_m) > 10 and shapely.dwithin(zone, shapely.points(over_m), 0.1).all()


def test_a_structure_stays_put_when_the_antenna_turns():
    pole = {"id": "m", "type": "mast", "height_m": 10, **moved(60, 30)}
    site = made(wire(decks.dipole(9.6, 12), azimuth_deg=140), structure=[pole], method="solved")
    beside, mirrored = rfzones.evaluate(site, [60.6, -60.6], [30, -30], 1).h_a_per_m
    assert beside > 3 * mirrored


def test_soil_raises_e_under_a_curtain_as_nec2c_does_and_a_mast_does_not_undo_that():
    """Over dry soil nec2c has E 3.0 dB above perfect ground's, 200 m ahead."""
    small = curtain(array="HR 2/2/0.5", frequency_mhz=7.495)
    perfect, dry, with_mast = (
        on_bearing(made(small, method="solved", **top), 200, 0).e_v_per_m
        for top in ({}, {"soil": "dry"}, {"soil": "dry", "structure": [MAST | moved(300, 0)]})
    )
    assert decibels(dry / perfect) == approx(3.0, abs=0.5)
    assert with_mast >= dry


def test_a_default_run_finds_the_zone_behind_a_curtain_and_tells_of_full_first():
    """nec2c finds the public limit passed out to 24 m behind the screen."""
    zones = find_zones(Station(made(curtain())))
    behind = zones.larger["solved", "public"].shape & shapely.LineString([(0, 0), (0, -99)])
    assert behind.length == approx(24, abs=2)
    assert "full method: it reaches 241.0 m" in zones.warnings[0]


def test_the_check_is_silent_where_it_agrees_and_skipped_where_there_are_no_wires():
    assert keys_of(find_zones(Station(made(tower())))) == []
    assert [check.site.method for check in Station(made(mast(), method="full")).more_exact] == []


def test_an_antenna_too_large_to_solve_keeps_full_with_a_caution():
    huge = curtain(array="HR 12/8/1")
    at = on_bearing(made(huge, method="solved"), 500, 0)
    assert at.e_v_per_m == on_bearing(made(huge, method="full"), 500, 0).e_v_per_m
    assert "not_solved" in keys_of(at)
    assert "not_solved" in keys_of(on_bearing(made(huge), 500, 0))


def test_floors_take_the_larger_of_full_and_solved():
    """Beside upright dipoles `full` is far too low, and on the beam it is a little high."""
    face = rooftop(polarization="vertical", rows=2, row_spacing_m=1)
    for east_m, north_m, larger in ((12, 0, "solved"), (0, 12, "full")):
        house = yard(east_m, north_m, east_m + 0.1, north_m + 0.1, height=[24])
        found = rfzones.assess_buildings(made(face), house).public_ratio[0]
        line = np.meshgrid([east_m, east_m + 0.1], [north_m, north_m + 0.1], np.arange(0, 24, 0.05))
        expected = rfzones.evaluate(made(face, method=larger), *line).public_ratio.max()
        assert found == approx(expected, rel=0.02)
    parcel = yard(20, 20, 30, 30)
    assert rfzones.assess_parcels(made(face), parcel).height_by[0] == "solved"
    assert rfzones.assess_parcels(made(mast(), method="solved"), parcel).height_by[0] == "full"


@pytest.mark.parametrize("antenna", [curtain(array="HRR 2/2/0.5", slew_deg=20), rooftop()])
def test_the_table_for_floors_reads_up_to_a_percent_high(antenna):
    exposure = Station(made(antenna, method="solved")).exposure
    points_m = np.random.default_rng(0).uniform([-400, -400, 0], [400, 400, 200], (5000, 3)).T
    exact, quick = (each.ratios(*points_m.copy())[0] for each in (exposure, exposure.quickened()))
    shares = (quick / exact)[exact > np.median(exact)]
    assert 0.999 < shares.min() <= shares.max() < 1.02


@settings(max_examples=8)
@given(st.one_of(some.towers, some.top_loaded, some.wires), some.structures, some.soils)
def test_among_structures_the_ceiling_holds_and_no_zone_is_missed(antenna, structure, soil):
    station = Station(site_of(antenna, method="solved", structures=(structure,), soil=soil))
    random, radiator = np.random.default_rng(0), station.sources[0].emission.radiator
    out_m, turn = 10 ** random.uniform(-0.5, 3.5, 6000), random.uniform(0, 2 * np.pi, 6000)
    points_m = out_m * np.array([np.sin(turn), np.cos(turn)])
    points_m[:, ::2] += np.reshape(station.layout.structures[0].foot_m, (2, 1))
    e2, h2 = radiator.peak_fields(*points_m, random.uniform(0, 80, 6000), np.zeros(1))
    assert (np.maximum(e2, 377**2 * h2) <= radiator.ceiling(np.hypot(*points_m), 80)).all()
    zone = find_zones(station).by_tier["public"]
    over_m = points_m[:, station.exposure.ratios(*points_m)[0] > 1.001]
    shapely.prepare(zone.shape)
    assert shapely.dwithin(zone.shape, shapely.points(over_m.T), 0.3).all()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("0 0 0 0 0 1", "0 0 -2 0 0 1", "line 1: the wire goes 2 m below the ground"),
        ("GE 1", "GW 4 3 0 0 5 0 0 9 0.01\nGE 1", "line 4: the wire overlaps"),
        ("EX 0 1 1 0 1 0\n", "", "nothing feeds the wires"),
        ("GE 1", "ZZ 1\nGE 1", 'line 4: "ZZ" is no NEC card'),
        ("FR 0 1 0 0 1.1\n", "", "frequency_mhz is missing"),
        ("0 0 1.1", "0 0 2900", "a.nec: line"),
    ],
)
def test_a_bad_deck_is_refused_with_its_line(old, new, words):
    with pytest.raises(rfzones.InputError) as caught:
        rfzones.protection_zones(made(wire(decks.ell(30, 50).replace(old, new))))
    assert words in str(caught.value)
    assert len(caught.value.problems) == 1
    assert caught.value.words("zh") != str(caught.value)


@pytest.mark.parametrize(
    ("top", "path"),
    [
        ({"soil": "clay"}, ("soil",)),
        ({"soil": {"permittivity": 15}}, ("soil", "conductivity_s_per_m")),
        ({"structure": [CRANE | {"hook_height_m": 50}]}, ("structure", 0, "hook_height_m")),
        ({"structure": [MAST, MAST]}, ("structure", 1, "id")),
        ({"structure": [MAST | {"lat": 41}]}, ("structure", 0, "lon")),
        ({"structure": [MAST | {"type": "tree"}]}, ("structure", 0, "type")),
        (
            {"antenna": [tower(top_load={"wires": 3, "length_m": 90, "angle_deg": 30})]},
            ("antenna", 0, "top_load", "length_m"),
        ),
        (
            {"antenna": [tower(top_load={"wires": 3, "length_m": 9})]},
            ("antenna", 0, "top_load", "angle_deg"),
        ),
    ],
)
def test_a_bad_key_is_named(top, path):
    with pytest.raises(rfzones.InputError) as caught:
        rfzones.site_from_dict({"antenna": [TOWER]} | top)
    assert [problem.path for problem in caught.value.problems] == [path]


def test_a_structure_inside_the_antenna_is_refused():
    with pytest.raises(rfzones.InputError, match=r'"mw", with the structures "m".*overlaps'):
        rfzones.protection_zones(made(TOWER, structure=[MAST | HERE]))


def test_a_site_with_decks_is_saved_to_another_folder():
    guys = {"id": "g", "type": "wire", "deck": write("g.nec", decks.guy(40, 30)), **moved(90, 0)}
    soil = {"permittivity": 13, "conductivity_s_per_m": "4 mS/m"}
    site = made(wire(decks.ell(30, 50)), structure=[guys, CRANE], soil=soil)
    rfzones.save_site(site, "elsewhere/site.toml")
    assert rfzones.load_site("elsewhere/site.toml") == site
    assert site.soil.conductivity_s_per_m == 0.004
    assert '"../g.nec"' in Path("elsewhere/site.toml").read_text("utf-8")


def test_an_example_brings_its_deck_and_is_drawn_and_reported(chinese_font):
    run("example", "mw-t", "-o", "t.toml")
    lines = (f"{key} = {value!r}" for key, value in MAST.items())
    write("t.toml", "\n".join([Path("t.toml").read_text("utf-8"), "[[structure]]", *lines]))
    run("map", "t.toml", "-o", "out")
    assert read_json("out/summary.json")["inputs"]["files"] == ["t.toml", "mw-t.nec"]
    run("report", "t.toml", "-o", "report.html", "--lang", "zh")
    assert "mw-t的导线模型及电流分布" in Path("report.html").read_text("utf-8")


def test_the_drawn_current_is_that_of_a_quarter_wave_tower():
    """A thin one has 36.6 Ω, so 10 kW takes 16.5 A. A real one's resistance is a little higher."""
    site = made(tower(height_m=49, power_kw=10, radius_m=0.01))
    assert rfzones.plot(site, "wires").result.currents_a.max() == approx(16.5, rel=0.05)
    with pytest.raises(rfzones.InputError, match="no solved wires"):
        rfzones.plot(made(mast()), "wires")


def test_a_station_table_takes_decks_and_top_loads_and_sets_a_bad_deck_aside():
    write("l.nec", decks.ell(30, 50))
    rows = [
        "id,type,lon,lat,frequency_mhz,power_kw,height_m,deck,top_load,radius_m",
        "l,wire,116.3,39.9,,10,,l.nec,",
        "ribs,mw_tower,117.3,39.9,0.603,10,76,,"
        '"{wires=6, length_m=35, angle_deg=45, radius_m=0.02}",0.02',
        "bad,wire,118.3,39.9,2900,10,,l.nec,",
    ]
    run("batch", write("a.csv", "\n".join(rows)), "-o", "out", "--workers", 1, status=2)
    ell, ribs, bad = read_csv("out/sites.csv")
    alone = rfzones.protection_zones(made(wire(decks.ell(30, 50)))).max_distance_m[0]
    assert float(ell["public_max_distance_m"]) == approx(alone, rel=0.005)
    assert float(ribs["public_max_distance_m"]) == approx(32, rel=0.05)  # nec2c's H is 0.1 there.
    assert bad["status"] == "incomplete"
