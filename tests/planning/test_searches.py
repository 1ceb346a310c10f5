"""Each search on its own, where the worst point lies between samples and has a closed form."""

from functools import partial

import numpy as np
import pytest
import shapely
from pytest import approx

from rfzones.model.land import Storeys
from rfzones.planning import height_map
from rfzones.planning.climb import climb, worst_nearby
from rfzones.planning.height_map import map_heights
from rfzones.planning.height_scan import HeightScan
from rfzones.planning.parcel_scan import max_heights_m
from rfzones.planning.samples import sampled
from rfzones.planning.storey_scan import worst_ratios
from rfzones.study.station import Station
from tests.support import STACK, curtain, dem_file, mast, mast_reach_m, moved, site, write

REACH_M = mast_reach_m(10)
RIDGE = "azimuth,field\n0,1\n" + "\n".join(f"{angle},0.2" for angle in range(20, 360, 20))


def station(*antennas, **top):
    return Station(site(*antennas, method="full", **top))


def ridge(**keys):
    """A mast whose field is 1 on the bearing 3 east to 4 north, and falls sharply on both sides."""
    write("ridge.csv", RIDGE)
    return station(mast(pattern="ridge.csv", azimuth_deg=np.degrees(np.arctan2(3, 4)), **keys))


def across_the_ridge(*ranges_m):
    """Boxes whose south edges the ridge crosses at these ranges, each at another share of it."""
    east_m, north_m = np.outer([0.6, 0.8], ranges_m)
    west_m = east_m - np.random.default_rng(0).uniform(5, 20, len(ranges_m))
    return shapely.box(west_m, north_m, west_m + 31, north_m + 12)


def storeys(roofs_m, storey_m=3.0):
    roofs_m = np.array(roofs_m, float)
    counts = np.ceil(np.nan_to_num(roofs_m, nan=1) / storey_m).astype(np.int64)
    return Storeys(counts, np.full(len(roofs_m), storey_m), roofs_m)


def points_of(batches):
    return np.concatenate([np.column_stack([one.east_m, one.north_m]) for one in batches])


def widest_gap_m(points_m, probes_m):
    tree = shapely.STRtree(shapely.points(points_m))
    return tree.query_nearest(shapely.points(probes_m), return_distance=True)[1].max()


def test_a_climb_reaches_the_top_or_the_nearest_edge_of_its_own_shape():
    def score(points_m):
        return -np.hypot(points_m[0] - 11.37, points_m[1] + 4.21)

    shapes = shapely.box([0, 0, 12], [-9, -3, -9], 20, 9)
    start_m = np.array([[9.5, 10, 13], [-2.4, -2, -5.5]])
    scores, at_m = climb(score, shapes, start_m, np.ones((2, 3)))
    assert at_m == approx(np.array([[11.37, 11.37, 12], [-4.21, -3, -4.21]]), abs=1 / 256)
    assert scores == approx([0, -1.21, -0.63], abs=0.005)


def test_a_closer_look_moves_up_and_down_but_keeps_to_its_heights():
    start_m = np.array([[80.0] * 3, [1.5] * 3, [97, 94, 105]])
    span_m, shapes = np.array([[90, 90, 103], [110, 96, 110]]), shapely.box([80] * 3, -9, 90, 9)
    ratios, at_m = worst_nearby(station(mast()).exposure, shapes, start_m, np.ones(3), span_m)
    assert at_m == approx(np.array([[80] * 3, [0] * 3, [100, 96, 103]]), abs=0.02)
    assert ratios == approx(REACH_M**2 / (80**2 + np.array([0, 4, 3]) ** 2))


def test_samples_cover_the_outline_and_the_inside_of_each_shape_and_nothing_else():
    """With no lobes the spacing is a sixth of a quarter of the range to the nearest mast."""
    ring = shapely.box(48, -20, 90, 31) - shapely.box(60, -5, 75, 9)
    sliver = shapely.Polygon([(-72, 0), (-130, 41), (-130, 41.2)])
    shapes = np.array([ring, None, sliver, shapely.box(1000, 524, 1030, 540)])
    found = station(mast(), mast(id="b", **moved(1010, 500)))
    (samples,) = sampled(found, shapes, 30)
    assert samples.shapes.tolist() == [0, 2, 3]
    assert samples.spacing_m == approx([2, 3, 1], rel=1e-4)
    each_m = np.split(points_of([samples]), samples.starts[1:])
    for shape, points_m, spacing_m in zip(shapes[[0, 2, 3]], each_m, (2, 3, 1), strict=True):
        assert shapely.dwithin(shape, shapely.points(points_m), 1e-6).all()
        outline_m = shapely.get_coordinates(shapely.segmentize(shape, 0.2))
        assert widest_gap_m(points_m, outline_m) <= 0.501 * spacing_m
        boxed_m = np.random.default_rng(0).uniform(shape.bounds[:2], shape.bounds[2:], (2000, 2))
        inside_m = boxed_m[shapely.contains_xy(shape, *boxed_m.T)]
        assert widest_gap_m(points_m, inside_m) <= 0.75 * spacing_m
    assert widest_gap_m(points_of([samples]), [(48, 0), (1010, 524)]) < 1e-3


def test_a_large_shape_is_split_until_the_part_by_the_mast_is_sampled_finely():
    """This lobe is 4.4° wide, so a step is 2.2°, and samples must lie a third of that apart."""
    write("thin.csv", RIDGE.replace("\n20,", "\n6,0.2\n20,") + "\n354,0.2")
    shapes = np.array([shapely.box(900, 900, 910, 910), shapely.box(60, -400, 500, 30)])
    batches = list(sampled(station(mast(pattern="thin.csv")), shapes, 30))
    owners = np.concatenate([np.repeat(one.shapes, one.counts) for one in batches])
    points_m = points_of(batches)[owners == 1]
    assert shapely.intersects_xy(shapes[1], *points_m.T).all()
    near_m, anywhere_m = ((60, -20), (70, 20)), ((60, -400), (500, 30))
    for box_m in (near_m, anywhere_m):
        for probe_m in np.random.default_rng(0).uniform(*box_m, (40, 2)):
            gap_m = np.sqrt(((points_m - probe_m) ** 2).sum(axis=1).min())
            assert gap_m < 0.75 * np.hypot(*probe_m) * np.radians(2.2) / 3


def test_samples_are_closer_for_a_taller_building_and_on_a_slope():
    def spacing_m(highest_m, antenna, **top):
        shapes = np.array([shapely.box(40, -9, 60, 9)])
        return next(sampled(station(antenna, **top), shapes, highest_m)).spacing_m[0]

    # From 20 m up, the lowest bay is 67.35 m above. From 80 m up, one bay is at 45°.
    step_rad = 299.792458 / 98 / (12 * 2.3) / 3
    assert spacing_m(20, mast(**STACK)) == approx(step_rad * (67.35 + 40**2 / 67.35) / 6)
    assert spacing_m(80, mast(**STACK)) == approx(step_rad * 80 / 6)
    slope = dem_file(lambda east_m, north_m: 900 + 3 * north_m, half_m=200)
    assert spacing_m(70, mast(), terrain=slope) == approx(50 / 4 / 3 / 6, rel=1e-3)
    # Here the ground is 30 m above the antenna, so the nearest point of a building is its foot.
    slope = dem_file(lambda east_m, north_m: 900 + 3 * east_m, "above.tif", half_m=200)
    assert spacing_m(70, mast(height_m=90), terrain=slope) == approx(50 / 4 / 3 / 6, rel=1e-3)


def test_a_floor_that_is_barely_over_between_samples_is_found():
    ranges_m = REACH_M * np.array([0.9997] * 6 + [1.0003, 0.7])
    floors, roofs = worst_ratios(
        ridge(height_m=10.4), across_the_ridge(*ranges_m), storeys([17] * 8)
    )
    slabs_m = np.array([0, 3, 6, 9, 12, 15, 17, 19])
    gaps_m = 10.4 - np.clip(10.4, slabs_m[:-1], slabs_m[1:])
    expected = REACH_M**2 / (ranges_m[:, None] ** 2 + gaps_m**2)
    found = np.column_stack([floors.reshape(8, 6), roofs])
    assert ((found > 1) == (expected > 1)).all()
    assert found[:7] == approx(expected[:7], rel=2e-4)
    # Floors that are plainly over get no closer look, but for the worst.
    assert found[7] == approx(expected[7], rel=0.02)
    assert found[7].max() == approx(expected[7].max(), rel=2e-4)


def test_each_building_keeps_its_own_storeys_and_roof():
    shapes = shapely.box([200, 210, 220, 230], -5, 240, 5)
    found = Storeys(
        np.array([2, 1, 3, 1]), np.array([4, 3, 5, 3.0]), np.array([9.5, np.nan, 14, 2])
    )
    floors, roofs = worst_ratios(station(mast()), shapes, found)
    out_m, top_m = np.array([[200, 200, 210, 220, 220, 220, 230], [4, 9.5, 3, 5, 10, 14, 2]])
    assert floors == approx(REACH_M**2 / (out_m**2 + (100 - top_m) ** 2))
    out_m, top_m = np.array([[200, 210, 220, 230], [11.5, np.nan, 16, 4]])
    assert roofs == approx(REACH_M**2 / (out_m**2 + (100 - top_m) ** 2), nan_ok=True)


def test_above_the_antenna_a_level_is_worst_on_its_own_slab():
    shapes = shapely.box([40, 30], -5, 50, 5)
    floors, roofs = worst_ratios(station(mast(erp_kw=0.1, height_m=3)), shapes, storeys([11, 5]))
    out_m, below_m = np.array([[40, 40, 40, 40, 30, 30, 40, 30], [0, 0, 3, 6, 0, 0, 8, 2]])
    assert [*floors, *roofs] == approx(REACH_M**2 / 100 / (out_m**2 + below_m**2))


def test_a_parcels_limit_is_that_of_its_worst_point_between_samples():
    """The last few are over the limit only in a spot that no sample falls in."""
    ranges_m = REACH_M * np.array([0.7, 0.8, 0.9, 0.95, 0.99, 0.998, 0.999, 0.9995, 0.9997])
    shapes = np.array([None, *across_the_ridge(*ranges_m, 1.0005 * REACH_M)])
    unknown, *found_m, free = max_heights_m(HeightScan(ridge()), shapes)
    short_m = 98 - np.sqrt(REACH_M**2 - ranges_m**2) - found_m
    assert (short_m > -0.001).all() and (short_m < 0.101).all()
    assert np.isnan(unknown) and free == np.inf


def test_a_low_spot_between_samples_counts_under_a_higher_beam():
    write("ridge.csv", RIDGE)
    write("thin.csv", "depression,field\n-90,0\n-45,0\n-6,0\n0,1\n6,0\n45,0\n90,0")
    low = mast(pattern="ridge.csv", azimuth_deg=np.degrees(np.arctan2(3, 4)), height_m=30)
    high = mast(id="b", pattern="thin.csv", height_m=400, erp_kw=30, frequency_mhz=1000)
    scan, range_m = HeightScan(station(low, high)), 0.9995 * REACH_M
    found_m = max_heights_m(scan, across_the_ridge(*[range_m] * 5))
    assert found_m == approx(28 - np.sqrt(REACH_M**2 - range_m**2) - 0.05, abs=0.06)


def test_a_line_that_barely_enters_the_limit_and_one_that_barely_misses_it():
    out_m = REACH_M * np.array([0.6, 0.99, 0.999, 0.9999, 1.001, 1.03, 1.2])
    for height_m in (100, 107, 113):
        scan = HeightScan(station(mast(height_m=height_m)))
        over_m, peak, peak_m = scan.crossings(0.6 * out_m, -0.8 * out_m)
        short_m = height_m - np.sqrt(REACH_M**2 - out_m[:4] ** 2) - over_m[:4]
        assert (short_m > -1e-6).all() and (short_m < 0.002).all()
        assert np.isinf(over_m[4:]).all()
        assert peak[4:] == approx([1.001**-2, 1.03**-2, 0], abs=1e-4)
        assert peak_m[4:6] == approx(height_m, abs=0.7)


@pytest.mark.parametrize("ground_m", [200, 520])
def test_the_scan_reaches_the_beam_from_a_valley_and_from_a_hill(ground_m):
    dem = dem_file(lambda east_m, north_m: np.where(east_m > 40, ground_m, 500), half_m=300)
    scan = HeightScan(station(mast(), terrain=dem))
    expected_m = 600 - np.sqrt(REACH_M**2 - 100**2) - ground_m - 2
    assert scan.max_height_m(np.array([100.0]), np.zeros(1)) == approx(expected_m, abs=0.01)
    found_m = max_heights_m(scan, np.array([shapely.box(100, -7, 120, 9)]))
    assert found_m == approx(expected_m - 0.05, abs=0.05)
    assert scan.clear_above_m(np.array(ground_m)) >= 600 + REACH_M - ground_m


def test_on_a_slope_a_closer_look_follows_the_ground():
    """The plane 10 m above this slope passes 90/√1.25 m from the antenna."""
    dem = dem_file(lambda east_m, north_m: 500 + north_m / 2, half_m=200)
    exposure, shapes = station(mast(), terrain=dem).exposure, shapely.box([-20], 10, 20, 60)
    start_m, span_m = np.array([[1.0], [35], [8]]), np.array([[0], [10]])
    ratios, at_m = worst_nearby(exposure, shapes, start_m, np.ones(1), span_m)
    assert at_m[:, 0] == approx([0, 36, 10], abs=0.02)
    assert ratios == approx(1.25 * REACH_M**2 / 90**2, rel=1e-5)


@pytest.mark.filterwarnings("ignore:invalid value")
def test_a_field_that_is_not_a_number_never_counts_as_safe(monkeypatch):
    found, shapes = station(mast()).most_exact, shapely.box([110], -5, 112, 5)
    sound = found.exposure.ratios

    def broken(east_m, north_m, height_m, ground_m=None):
        return np.where(height_m > 22, np.nan, sound(east_m, north_m, height_m, ground_m))

    monkeypatch.setattr(found.exposure, "ratios", broken)
    floors, roofs = worst_ratios(found, shapes, storeys([24]))
    assert (floors[:7] < 1).all() and floors[7] > 1 and roofs[0] > 1
    assert HeightScan(found).crossings(np.array([110.0]), np.zeros(1)).over_m == approx(
        22, abs=0.01
    )


@pytest.mark.parametrize("azimuth_deg", [0, 90, 180, 270])
def test_the_height_map_grows_until_it_holds_the_tip_of_a_thin_beam(azimuth_deg, monkeypatch):
    """The rough grid that sizes the map passes on both sides of this beam."""
    monkeypatch.setattr(height_map, "covering", partial(height_map.covering, pixels=60))
    rows = [f"{angle},0.01" for angle in (0.3, *range(20, 360, 20), 359.7)]
    write("thin.csv", "\n".join(["azimuth,field", "0,1", *rows]))
    found = map_heights(station(mast(pattern="thin.csv", azimuth_deg=azimuth_deg)))
    turn = np.radians([azimuth_deg])
    column, row = np.rint(found.grid.from_local(100 * np.sin(turn), 100 * np.cos(turn))).astype(int)
    assert found.heights_m[row, column] == approx(98 - np.sqrt(REACH_M**2 - 100**2), abs=2)
    assert np.isinf([found.heights_m[[0, -1]], found.heights_m.T[[0, -1]]]).all()


def test_the_scan_meets_the_peak_that_mirrors_a_dipole_behind_its_screen():
    """The lowest row is 9 m up and 7.5 m out. Its mirror image is over the limit only close by."""
    keys = {"array": "HR 4/4/0.3", "frequency_mhz": 10, "power_kw": 10, "front_to_back_db": 12}
    behind = station(curtain(**keys, azimuth_deg=0))
    east_m = np.linspace(2, 13, 12)
    over_m = HeightScan(behind).crossings(east_m, np.full(12, -7.4)).over_m
    assert ((over_m > 7) & (over_m < 9)).all()
