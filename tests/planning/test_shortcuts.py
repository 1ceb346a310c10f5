"""What the searches skip on random sites, against a scan that skips nothing."""

import os

import geopandas as gpd
import numpy as np
import pytest
import shapely

import rfzones
from rfzones.planning.column_scan import ColumnScan
from rfzones.study import cross_check
from rfzones.study.station import station_of
from tests.planning.test_whole_sites import (
    SURELY_OVER,
    around_the_masts_m,
    on_shape_m,
    ratios,
    shapes_near_the_limit,
)
from tests.random_sites import random_site
from tests.support import LOCAL, curtain, moved, rooftop, site, tower

SEEDS = range(3, 3 + int(os.environ.get("RFZONES_SITES", 6)))


@pytest.mark.parametrize("seed", SEEDS)
def test_no_ratio_on_a_vertical_line_is_above_its_bound(seed):
    random = np.random.default_rng(seed)
    exact = station_of(random_site(random)[0]).most_exact
    places_m, low_m = around_the_masts_m(exact, random, 600), random.uniform(0, 150, 600)
    high_m = low_m + 10 ** random.uniform(0, 2.5, 600)
    found = ratios(exact, *places_m, np.linspace(low_m, high_m, 25)).max(axis=(0, 1))
    ceiling = exact.exposure.ceiling_on(*places_m, exact.exposure.ground_m(*places_m))
    assert (found <= SURELY_OVER * ceiling(low_m, high_m)).all()


@pytest.mark.parametrize("seed", SEEDS)
def test_a_column_has_its_worst_ratio_wherever_that_is_near_the_limit(seed):
    random, steps_m = np.random.default_rng(seed), np.array([0, 10, 24, 54, 100, 150])
    station = station_of(random_site(random)[0])
    places_m = around_the_masts_m(station, random, 1500)
    ground_m = station.exposure.ground_m(*places_m)
    excess = ColumnScan(station, steps_m).columns(*places_m, ground_m, 0 * ground_m).excess
    close = np.argsort(abs(excess + 0.05).min(axis=0))[:60]
    scanned = ratios(station.most_exact, *places_m[:, close], np.arange(0, 152.1, 0.25)[:, None])[0]
    worst = np.maximum.accumulate(scanned)[4 * (steps_m[1:] + 2)]
    assert (np.exp(excess[:, close]) >= np.minimum(worst, 1.1))[worst > 0.9].all()


@pytest.mark.parametrize("seed", SEEDS)
def test_a_large_parcel_has_no_higher_limit_than_any_part_of_it(seed):
    random = np.random.default_rng(seed)
    found = random_site(random)[0]
    exact = station_of(found).most_exact
    small = shapes_near_the_limit(exact, random)[0]
    large = [shape.buffer(random.uniform(55, 110), quad_segs=1) for shape in small]
    # Without the ground beside the antennas, most of them may be built on.
    large = shapely.difference(large, exact.layout.metal.buffer(random.uniform(5, 40)))
    parcels = rfzones.assess_parcels(found, gpd.GeoDataFrame(geometry=large, crs=LOCAL))
    for shape, limit_m in zip(large, parcels.max_height_m.fillna(np.inf), strict=True):
        places_m = np.hstack([on_shape_m(part, random, 600) for part in shapely.get_parts(shape)])
        assert limit_m <= rfzones.height_limit(found, *places_m).min() + 0.01
        heights_m = random.uniform(0, 1.1, (20, places_m.shape[1])).clip(0, 1) * min(
            limit_m + 2, 500
        )
        assert limit_m == 0 or ratios(exact, *places_m, heights_m)[0].max() <= SURELY_OVER


def test_a_throng_of_points_gets_the_warnings_that_asking_at_each_would_give(monkeypatch):
    found = site(curtain(array="HR 2/2/0.5", azimuth_deg=30), tower(**moved(-150, 0), power_kw=5))
    east_m, north_m = np.random.default_rng(0).uniform(-300, 300, (2, 20_000))
    monkeypatch.setattr(cross_check, "_CROWD", np.inf)
    at_each = rfzones.evaluate(found, east_m, north_m).warnings
    monkeypatch.setattr(cross_check, "_THRONG", 0)
    assert rfzones.evaluate(found, east_m, north_m).warnings == at_each
    assert sum("but over it by" in warning for warning in at_each) >= 2


def test_a_parcel_round_a_weak_array_is_limited_by_the_tips_of_its_reflectors():
    """Only a few centimetres round each tip are over the limit."""
    keys = {"rows": 4, "row_spacing_m": 0.921, "face_offset_m": 0.554, "polarization": "vertical"}
    keys |= {"frequency_mhz": 214.77, "power_kw": 0.078, "height_m": 16.538}
    found = site(rooftop(**keys, azimuth_deg=[22.277, 112.277, 202.277]), limits="icnirp-2020")
    exact = station_of(found).most_exact
    ends_m = exact.sources[0].emission.segments.ends_m.reshape(-1, 3)
    under_m = ends_m[ends_m[:, 2] < ends_m[:, 2].min() + 0.01].T
    west_m, south_m = np.random.default_rng(0).uniform(-40, -3, (2, 8))
    shapes = shapely.box(west_m, south_m, 5.1, 4.2)
    parcels = rfzones.assess_parcels(found, gpd.GeoDataFrame(geometry=shapes, crs=LOCAL))
    assert ratios(exact, *under_m[:2], parcels.max_height_m.max() + 2)[0].max() <= 1
