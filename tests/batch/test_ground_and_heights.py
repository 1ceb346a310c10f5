"""Terrain, height limits and far MW stations in an inventory, against closed forms and `map`."""

from pathlib import Path

import geopandas as gpd
import numpy as np
import pytest
import shapely
from pytest import approx

import rfzones
from rfzones.batch.earshot import Earshot
from tests.batch.test_batch import row, table
from tests.support import (
    GEOD,
    LOCAL,
    dem_file,
    mast,
    mast_reach_m,
    moved,
    read_csv,
    read_json,
    run,
    site,
    write,
)

REACH_M = mast_reach_m(10)


def batch(path, *options, status=0):
    result = run("batch", path, "-o", "out", "--workers", 1, *options, status=status)
    return {found["site"]: found for found in read_csv("out/sites.csv")}, result


def test_on_a_slope_the_zone_reaches_uphill_and_a_row_off_the_dem_is_rejected():
    """The plane 20 m above this slope meets the sphere round the antenna at these distances."""
    dem = dem_file(lambda east_m, _: 500 + east_m / 2)
    rows = table(row("on", 0), row("off", 9000))
    sites, result = batch(rows, "--terrain", dem, "--method", "full", "--lang", "zh", status=2)
    uphill_m = max(np.roots([1.25, -80, 80**2 - REACH_M**2]))
    assert float(sites["on"]["public_max_distance_m"]) == approx(uphill_m, abs=0.1)
    assert sites["off"]["status"] == "incomplete" and "位于 DEM 范围之外" in result.err

    # Another DEM under the same name is not mistaken for the first.
    dem_file(lambda east_m, _: 0 * east_m)
    sites, _ = batch(rows, "--terrain", dem, "--method", "full", status=2)
    assert float(sites["on"]["public_max_distance_m"]) == approx((REACH_M**2 - 80**2) ** 0.5, 1e-3)
    assert "is level at 0 m" in sites["on"]["warnings"]


def test_a_neighbour_beyond_the_window_stands_on_its_own_ground():
    """Its thin beam meets this hilltop only from its true height in the valley."""
    write("thin.csv", "depression,field\n-90,0\n-2,0\n0,1\n2,0\n90,0")
    dem = dem_file(lambda east_m, _: np.where(east_m > 1000, 200 + east_m / 100, 500), half_m=3000)
    antennas = mast(id="a", erp_kw=1), mast(id="b", erp_kw=300, height_m=290, **moved(2500, 0))
    lines = ["site,id,type,lon,lat,frequency_mhz,erp_kw,height_m,pattern"]
    both = site(antennas[0], antennas[1] | {"pattern": "thin.csv"}, terrain=dem)
    for own, pattern in zip(both.channels, ("", "thin.csv"), strict=True):
        keys = own.id, own.id, own.type, own.lon, own.lat, 100, own.erp_kw, own.height_m, pattern
        lines.append(",".join(map(str, keys)))
    sites, _ = batch(write("a.csv", "\n".join(lines)), "--terrain", dem)
    share = (mast_reach_m(300) / (2500 - mast_reach_m(1))) ** 2
    reach_m = float(sites["a"]["public_max_distance_m"])
    assert reach_m == approx(mast_reach_m(1) / (1 - share) ** 0.5, rel=0.003)


def test_no_band_is_above_the_limit_of_all_the_stations_together():
    places_m = (0, 200, 700)
    dem = dem_file(lambda east_m, north_m: 500 + 15 * np.sin(east_m / 90) + north_m / 20)
    rows = table(*(row(f"s{at_m}", at_m, height_m=60) for at_m in places_m))
    sites, _ = batch(rows, "--heights", "--terrain", dem)
    bands = gpd.read_file("out/height_limits.gpkg", layer="height_limits").to_crs(LOCAL)
    assert len(gpd.read_file("out/height_limits.geojson")) == len(bands)
    assert set(bands.site) == set(sites) and sites["s700"]["heights_checked_to_m"] == "150.0"
    assert bands.area.sum() == approx(bands.union_all().area, rel=1e-5)

    masts = (mast(id=str(at_m), height_m=60, **moved(at_m, 0)) for at_m in places_m)
    at_m = np.random.default_rng(0).uniform([-200, -200], [900, 200], (4000, 2))
    limit_m = rfzones.height_limit(site(*masts, terrain=dem), *at_m.T)
    point, band = bands.sindex.query(shapely.points(at_m), "within")
    banded_m = np.full(len(at_m), 150.0)
    banded_m[point] = bands.max_height_m[band]
    assert (banded_m <= limit_m).all() and (banded_m == 150).mean() > 0.5
    ground_m = 500 + 15 * np.sin(at_m[point, 0] / 90) + at_m[point, 1] / 20
    assert (bands.max_elevation_m[band] <= ground_m + limit_m[point] + 0.2).all()

    batch(rows)
    assert not list(Path("out").glob("height_limits.*"))


def test_from_python_steps_imply_the_bands_and_mw_hears_of_the_other_law():
    rows = "type,lon,lat,frequency_mhz,power_kw,height_m\nmw_tower,116,40,1.008,50,76"
    written = rfzones.write_batch(write("a.csv", rows), "out", workers=1, height_steps_m=[30, 60])
    assert set(gpd.read_file("out/height_limits.geojson").max_height_m) <= {0, 30}
    assert any("Order 295" in warning for warning in written.warnings)
    assert read_json("out/summary.json")["terrain"] is None


def test_a_key_about_terrain_is_refused_without_it():
    run("batch", table(row("a", 0)), "-o", "out", "--terrain-unit", "ft", status=2)


def test_far_mw_stations_add_to_a_zone_though_none_is_listed():
    """Each gives about 300√P/d V/m, and under 0.1% of the limit. Together they give 2%."""
    header = "site,type,lon,lat,frequency_mhz,erp_kw,power_kw,height_m"
    lon, lat, _ = GEOD.fwd([116] * 40, [40] * 40, 9 * np.arange(40), [150e3] * 40)
    towers = [f"mw{x},mw_tower,{x},{y},0.999,,100,75" for x, y in zip(lon, lat, strict=True)]
    sites, _ = batch(write("a.csv", "\n".join([header, "fm,tv_fm,116,40,100,10,,80", *towers])))
    of_towers = 40 * 3140 / 150e3 / 40  # A quarter-wave tower gives 314 mV/m at 1 km for 1 kW.
    ratio = (REACH_M / float(sites["fm"]["public_max_distance_m"])) ** 2 + of_towers
    assert ratio == approx(1, abs=0.0012)


@pytest.mark.parametrize("radius_m", [0, 500, 80_000])
def test_each_mast_hears_all_that_are_in_range_and_no_other(radius_m):
    random = np.random.default_rng(0)
    points_m, range_m = random.uniform(0, 6e5, (400, 3)), 10 ** random.uniform(4.5, 5.8, 400)
    earshot = Earshot(points_m, range_m)
    for mast_index in range(0, 400, 7):
        apart_m = np.linalg.norm(points_m - points_m[mast_index], axis=1)
        heard, found_m = earshot.heard_at(mast_index, radius_m)
        assert heard.tolist() == np.flatnonzero(apart_m <= range_m + radius_m).tolist()
        assert found_m == approx(apart_m[heard])
