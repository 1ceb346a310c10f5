"""Zones, verdicts and height limits of random sites, against a scan that shares no search code.

The scan throws points at the field and knows nothing of bounds, lobes or meshes. For a long run:

    RFZONES_SITES=2000 pytest -n 2 tests/planning/test_whole_sites.py
"""

import os

import geopandas as gpd
import numpy as np
import pytest
import shapely

import rfzones
from rfzones.planning.floors import assess_floors
from rfzones.planning.height_bands import control_heights
from rfzones.read.gis.land import LayerOptions, read_buildings
from rfzones.study.station import station_of
from rfzones.study.zoning import find_zones
from tests.random_sites import random_site
from tests.support import LOCAL

SURELY_OVER = 1.001  # Shapes pass through two projections, which moves them by micrometres.
SAMPLING = 0.98  # The manual promises a floor's figure to 2%, and its verdict exactly.


def ratios(station, east_m, north_m, height_m=None):
    points = np.broadcast_arrays(east_m, north_m, *([] if height_m is None else [height_m]))
    found = station.exposure.ratios(*(np.array(axis, float).ravel() for axis in points))
    return found.reshape(len(found), *points[0].shape)


def around_the_masts_m(station, random, count):
    masts_m = station.masts_m[random.integers(len(station.masts_m), size=count)].T
    out_m, turn = 10 ** random.uniform(-0.3, 3.6, count), random.uniform(0, 2 * np.pi, count)
    return masts_m + out_m * np.array([np.sin(turn), np.cos(turn)])


def on_shape_m(shape, random, count):
    """Half of the points are on the outline, where the worst most often is."""
    boxed_m = random.uniform(shape.bounds[:2], shape.bounds[2:], (count, 2))
    along = shapely.line_interpolate_point(
        shape.exterior, random.random(count // 2), normalized=True
    )
    inside_m = boxed_m[shapely.contains_xy(shape, *boxed_m.T)][: count // 2]
    return np.concatenate([shapely.get_coordinates([shape, *along]), inside_m]).T


def shapes_near_the_limit(exact, random):
    """Footprints around places where the ratio is close to 1, and those places' heights."""
    places_m, heights_m = around_the_masts_m(exact, random, 4000), random.uniform(0, 150, 4000)
    doubt = abs(np.log(ratios(exact, *places_m, heights_m)[0] + 1e-12) + 0.25)
    chosen, shapes = np.argsort(doubt)[:120:40], []
    for east_m, north_m in places_m[:, chosen].T:
        width_m, length_m = np.exp(random.uniform(np.log(4), np.log(50), 2))
        shape = shapely.box(0, 0, width_m, length_m)
        if random.random() < 0.3:
            shape -= shapely.box(width_m / 3, length_m / 3, 99, 99)
        shape = shapely.affinity.rotate(shape, random.uniform(0, 360), (0, 0))
        shapes.append(shapely.affinity.translate(shape, east_m, north_m))
    return shapes, heights_m[chosen]


def check_zones(site, pixels_m, random):
    station, zones = station_of(site), rfzones.protection_zones(site).to_crs(LOCAL)
    beside_m = np.tile(pixels_m, 2) + random.normal(0, 2, (2, 2 * pixels_m.shape[1]))
    points_m = np.hstack([around_the_masts_m(station, random, 30_000), pixels_m, beside_m])
    for tier, found in zip(site.limits.tiers, ratios(station, *points_m), strict=True):
        row, over_m = zones[zones.exposure == tier], points_m[:, found > SURELY_OVER]
        shape = row.union_all()
        shapely.prepare(shape)
        missed = shapely.points(over_m[:, ~shapely.contains_xy(shape, *over_m)].T)
        tolerance_m = max(0.1, 0.002 * row.max_distance_m.sum())
        assert shapely.dwithin(shape, missed, tolerance_m).all(), tier


def check_floors(site, exact, shapes, roofs_m, random):
    buildings = gpd.GeoDataFrame({"height": roofs_m}, geometry=shapes, crs=LOCAL)
    station = station_of(site)
    floors = assess_floors(
        station, find_zones(station), read_buildings(buildings, site, LayerOptions())
    )
    for at, (shape, roof_m) in enumerate(zip(shapes, roofs_m, strict=True)):
        found = np.append(floors.ratio[floors.building == at], floors.roof_ratio[at])
        slabs_m = np.append(np.arange(0, roof_m, 3), [roof_m, roof_m + 2])
        east_m, north_m = on_shape_m(shape, random, 300)
        shares = random.uniform(-0.2, 1.2, (len(found), len(east_m))).clip(0, 1)
        heights_m = slabs_m[:-1, None] + shares * np.diff(slabs_m)[:, None]
        scanned, *of_workers = ratios(exact, east_m, north_m, heights_m).max(axis=2)
        told = np.append(
            floors.over_occupational[floors.building == at], floors.roof_over_occupational[at]
        )
        assert all(told[each > SURELY_OVER].all() for each in of_workers)
        assert (found[scanned > SURELY_OVER] > 1).all()
        # Right beside a wire the field has no bound, and no two samples agree.
        if not shape.intersects(shapely.multilinestrings(station.most_exact.layout.lines_m)):
            assert (found >= SAMPLING * np.minimum(scanned, 10))[scanned > 0.3].all()
        if scanned.max() > SURELY_OVER:
            assert floors.verdict[at] in (
                "over",
                "over" if scanned[:-1].max() > SURELY_OVER else "roof_over",
            )


def check_height_limits(site, exact, shapes, random):
    parcels = rfzones.assess_parcels(site, gpd.GeoDataFrame(geometry=shapes, crs=LOCAL))
    for shape, limit_m in zip(shapes, parcels.max_height_m.fillna(np.inf), strict=True):
        if limit_m > 0:
            east_m, north_m = on_shape_m(shape, random, 400)
            shares = random.uniform(-0.02, 1.1, (60, len(east_m))).clip(0, 1)
            heights_m = shares * min(limit_m + 2, 500)
            assert ratios(exact, east_m, north_m, heights_m)[0].max() <= SURELY_OVER

    # A building that is as high as the limit allows must pass.
    limited = parcels[parcels.verdict == "limited"]
    if len(limited):
        built = gpd.GeoDataFrame({"height": limited.max_height_m}, geometry=limited.geometry)
        found = rfzones.assess_buildings(site, built)
        assert found[["public_ratio", "roof_ratio"]].max(axis=None) <= 1

    places_m = np.hstack([on_shape_m(shape, random, 8)[:, -4:] for shape in shapes])
    limits_m = rfzones.height_limit(site, *places_m)
    heights_m = np.linspace(0, np.minimum(limits_m + 2, 500), 3000)
    assert (ratios(exact, *places_m, heights_m)[0].max(axis=0) <= SURELY_OVER)[limits_m > 0].all()


def check_bands(site, exact, shapes, pixels_m, random):
    """The layer and the page's cells, against the field, the limits at points, and parcels."""
    control = control_heights(station_of(site))
    bands, top_m = np.array([band.shape for band in control.bands]), control.steps_m[-1]
    steps_m = np.array([band.max_height_m for band in control.bands])
    assert (shapely.minimum_clearance(bands) > 1e-6).all()  # or another projection may break them
    edges_m = shapely.get_coordinates(bands).T
    near_m = [
        each_m[:, random.permutation(each_m.shape[1])[:400]] for each_m in (edges_m, pixels_m)
    ]
    places_m = np.hstack([around_the_masts_m(exact, random, 800), *near_m])
    places_m += random.normal(0, 0.3, places_m.shape)
    point, band = shapely.STRtree(bands).query(shapely.points(places_m.T), "within")
    assert len(set(point)) == len(point)
    banded_m = np.full(places_m.shape[1], top_m)
    banded_m[point] = steps_m[band]
    celled_m = np.min([tree.at_m(*places_m) for tree in control.trees], axis=0)
    allowed_m = np.minimum(np.maximum(banded_m, celled_m), top_m)
    heights_m = random.uniform(0, 1.1, (40, len(allowed_m))).clip(0, 1) * (allowed_m + 2)
    assert ratios(exact, *places_m, heights_m)[0][:, allowed_m > 0].max(initial=0) <= SURELY_OVER

    limits_m = rfzones.height_limit(site, *places_m)
    assert (allowed_m <= limits_m + 0.01).all()
    # Nor is the layer needlessly strict: away from its edges it mostly has the true step.
    true_step = np.searchsorted(control.steps_m, limits_m[:800], "right") - 1
    assert (banded_m[:800] == np.take(control.steps_m, true_step)).mean() > 0.6
    if site.terrain:
        tops_m = np.array([band.max_elevation_m for band in control.bands])[band]
        ground_m = exact.exposure.ground_m(*places_m[:, point])
        assert (tops_m <= ground_m + limits_m[point] + 0.01).all()

    parcels = rfzones.assess_parcels(site, gpd.GeoDataFrame(geometry=shapes, crs=LOCAL))
    for shape, limit_m in zip(shapes, parcels.max_height_m.fillna(np.inf), strict=True):
        assert steps_m[shapely.intersects(bands, shape)].min(initial=top_m) <= limit_m + 0.1


@pytest.mark.parametrize("seed", range(int(os.environ.get("RFZONES_SITES", 16))))
def test_no_answer_is_laxer_than_the_scan(seed):
    random = np.random.default_rng(seed)
    site, pixels_m = random_site(random)
    exact = station_of(site).most_exact
    check_zones(site, pixels_m, random)
    shapes, heights_m = shapes_near_the_limit(exact, random)
    check_floors(site, exact, shapes, (heights_m + random.uniform(1, 8, 3)).round(1), random)
    check_height_limits(site, exact, shapes, random)


@pytest.mark.parametrize("seed", range(int(os.environ.get("RFZONES_SITES", 6))))
def test_no_band_is_above_the_true_limit(seed):
    random = np.random.default_rng(seed)
    site, pixels_m = random_site(random)
    exact = station_of(site).most_exact
    check_bands(site, exact, shapes_near_the_limit(exact, random)[0], pixels_m, random)
