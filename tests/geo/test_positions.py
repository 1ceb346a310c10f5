import numpy as np
import pytest
from pyproj import CRS
from pytest import approx

from rfzones.geo import china
from rfzones.geo.crs import cgcs2000_zone, doubts
from tests.support import mast, refusal, site, warning_keys, write

PROJECTED = {"lon": None, "lat": None}


def position(antenna, crs):
    (channel,) = site(antenna, crs=crs).channels
    return channel.lon, channel.lat


def test_gcj02_and_bd09():
    """The pairs are the published examples of the coordtransform library."""
    assert china.wgs84_to_gcj02(np.array(116.404), np.array(39.915)) == approx(
        (116.41024, 39.91640), abs=5e-6
    )
    assert position(mast(lon=116.4102445, lat=39.9164043), "GCJ-02") == approx(
        (116.404, 39.915), abs=1e-6
    )
    from_baidu = position(mast(lon=116.4103695, lat=39.9213370), "bd09")
    assert from_baidu == approx(position(mast(lon=116.404, lat=39.915), "gcj02"), abs=1e-6)
    assert position(mast(lon=2, lat=48), "gcj02") == (2, 48)


@pytest.mark.parametrize(
    ("crs", "easting_m"),
    [("EPSG:4548", 500_000), (4527, 39_500_000), ("cgcs2000", 39_500_000), ("市.prj", 500_000)],
)
def test_gauss_kruger_positions(crs, easting_m):
    write("市.prj", CRS(4548).to_wkt("WKT1_ESRI"))
    antenna = mast(**PROJECTED, easting_m=easting_m, northing_m=4_429_529.03)
    assert position(antenna, crs) == approx((117, 40), abs=1e-7)


def test_metres_stay_metres_in_a_system_of_feet():
    """The origin of New York Long Island is at 74° W, 40°10′ N, with an easting of 300 km."""
    assert position(mast(**PROJECTED, easting_m=300_000, northing_m=0), 2263) == approx(
        (-74, 40 + 1 / 6), abs=2e-5
    )


@pytest.mark.parametrize(
    ("keys", "crs", "message"),
    [
        ({"lon": 39.9, "lat": 116.3}, None, "swapped"),
        ({"lon": "39°54′N", "lat": "76°18′E"}, None, "swapped"),
        ({"lon": 500_000, "lat": 4_429_529}, None, "projected"),
        (PROJECTED | {"easting_m": 500_000, "northing_m": 4_429_529}, None, "no projected crs"),
        (PROJECTED | {"easting_m": 4_429_529, "northing_m": 500_000}, 4548, "X is the northing"),
        (PROJECTED | {"easting_m": 500_000, "northing_m": 4_429_529}, 4527, "zone's number"),
        ({}, 4548, "give easting_m"),
        ({}, "EPSG:99999", "not a known system"),
        ({}, "+proj=longlat +nadgrids=http://127.0.0.1:9/a.gsb", "names an address"),
    ],
)
def test_implausible_positions(keys, crs, message):
    assert message in refusal(mast(**keys), crs=crs)


def test_a_swap_that_stays_on_earth():
    assert "maybe_swapped" in warning_keys(mast(lon=43.8, lat=87.6))
    assert "swapped" in refusal(mast(lon=87.6, lat=43.8), mast(id="b", lon=43.8, lat=87.6))


@pytest.mark.parametrize(
    ("lon", "code"), [(117, 4527), (115.5, 4527), (115.49, 4526), (75, 4513), (135, 4533)]
)
def test_the_3_degree_zone(lon, code):
    assert cgcs2000_zone(lon).to_epsg() == code


@pytest.mark.parametrize(
    ("code", "keys"),
    [
        (4527, []),
        (4490, []),
        (32650, []),
        (2436, ["datum"]),
        (2384, ["datum"]),
        (4513, ["crs_area"]),
    ],
)
def test_doubtful_systems(code, keys):
    assert [found.key for found in doubts(CRS(code), 117, 40)] == keys
