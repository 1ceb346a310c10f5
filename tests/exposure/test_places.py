"""Sources away from the origin, in turned frames and on hills, as the searches see them."""

from dataclasses import dataclass

import numpy as np
import pytest
from pytest import approx

from rfzones.exposure import reach
from rfzones.exposure.source import Place, ceiling_by_any_method, source
from rfzones.exposure.total import Exposure
from tests.support import STACK, curtain, mast, mast_reach_m, site, tower, write

REACH_M = mast_reach_m(10)
FAR = Place(7000, -4000)


@dataclass
class Hills:
    """Level ground at ``level_m``, whose every square is said to hold the whole relief."""

    level_m: float
    lowest_m: float
    highest_m: float
    uneven: bool = True

    def elevation_m(self, east_m, north_m):
        return np.full(len(east_m), float(self.level_m))

    def relief_m(self, east_m, north_m, half_m):
        found = self.lowest_m, self.highest_m, self.uneven
        return tuple(np.full(len(half_m), value) for value in found)


def placed(antennas, places, method="full", **options):
    found = site(*antennas, method=method)
    sources = [source(*pair, found) for pair in zip(found.channels, places, strict=True)]
    return Exposure(sources, found.limits, **options)


def columns(*values):
    return [np.array(axis, float) for axis in np.broadcast_arrays(*map(np.atleast_1d, values))]


@pytest.mark.parametrize("turn_deg", [0, 1, -25])
@pytest.mark.parametrize(
    "antenna", [mast(pattern="h.csv", azimuth_deg=50), mast(**STACK), curtain(azimuth_deg=50)]
)
def test_moving_turning_and_raising_an_antenna_takes_everything_along(antenna, turn_deg):
    write("h.csv", "azimuth,field\n0,1\n4,0.1\n90,0.6\n180,0.1\n356,0.1")
    home = placed([antenna], [Place()])
    away = placed([antenna], [Place(7000, -4000, turn_deg, 300)], ground=Hills(300, 300, 300))
    out_m, bearing_deg, up_m = np.random.default_rng(0).uniform(0, [[400], [360], [120]], (3, 200))
    here, there = (
        (place.east_m + out_m * np.sin(turn), place.north_m + out_m * np.cos(turn))
        for place, turn in (
            (Place(), np.radians(bearing_deg)),
            (FAR, np.radians(bearing_deg - turn_deg)),
        )
    )
    for height_m in (None, up_m):
        assert np.allclose(away.ratios(*there, height_m), home.ratios(*here, height_m), rtol=1e-6)
        assert (away.regions(*there, height_m) == home.regions(*here, height_m)).all()
    for top_m in (None, 90):
        assert away.step_m(*there, highest_m=top_m) == approx(home.step_m(*here, highest_m=top_m))
    assert away.rise_step_m(*there, away.ground_m(*there), up_m, up_m + 9) == approx(
        home.rise_step_m(*here, 0 * up_m, up_m, up_m + 9)
    )
    assert away.radii_m(np.array([[7000, -4000]])) == approx(home.radii_m(np.zeros((1, 2))))


@pytest.mark.parametrize("place", [FAR, Place(-7000, 4000)])
@pytest.mark.parametrize("bearing_deg", range(0, 360, 45))
def test_a_source_is_left_out_of_the_steps_only_where_it_is_faint(place, bearing_deg):
    """Its term falls to 0.003 at 18.3 times its reach."""
    exposure, turn = placed([mast()], [place]), np.radians(bearing_deg)

    def steps_m(*reaches):
        out_m = REACH_M * np.array(reaches)
        at_m = place.east_m + out_m * np.sin(turn), place.north_m + out_m * np.cos(turn)
        rise_m = exposure.rise_step_m(*at_m, *columns(0 * out_m, 0, 200))
        return exposure.step_m(*at_m)[0], rise_m[0]

    assert steps_m(18, 60) == approx([18 * REACH_M / 4] * 2)
    assert steps_m(40, -40) == approx([40 * REACH_M / 4, 1000])
    assert steps_m(21, 60) == (np.inf, 1000)


def test_the_finest_source_sets_the_step():
    antennas, places = [mast(), mast(id="b", frequency_mhz=90)], [Place(), Place(300, 0)]
    exposure, points_m = placed(antennas, places), columns([40, 280], 0)
    assert exposure.step_m(*points_m) == approx([10, 5])
    assert exposure.rise_step_m(*points_m, *columns([0, 0], 0, 200)) == approx([10, 5])
    assert len(exposure.step_m(*columns([], []))) == 0


@pytest.mark.parametrize("highest_m", [None, 35])
def test_steps_allow_for_the_lowest_and_the_highest_ground(highest_m):
    exposure = placed([mast(**STACK)], [Place(ground_m=500)], ground=Hills(500, 420, 530))
    points_m = columns([30, 60, 120, 400], 0)
    low_m, high_m = (2, 20) if highest_m is None else (0, highest_m)
    expected_m = exposure.sources[0].emission.radiator.step_m(*points_m, low_m - 80, high_m + 30)
    assert exposure.step_m(*points_m, highest_m=highest_m) == approx(expected_m)


@pytest.mark.parametrize(
    ("antenna", "ground_m", "range_m"),
    [(mast(), 560, 50), (mast(), 440, np.hypot(40, 150)), (tower(), 600, 40), (tower(), 400, 40)],
)
def test_a_rise_step_counts_the_ground_under_the_point(antenna, ground_m, range_m):
    """A field over ground also follows the ground, so the tower is beside the point on any hill."""
    exposure = placed([antenna], [Place(ground_m=500)], ground=Hills(ground_m, 400, 600))
    assert exposure.rise_step_m(*columns(0, 40, ground_m, 0, 10)) == approx(range_m / 4)


def test_what_uneven_ground_may_hide():
    def hidden(*relief, out_m=200):
        exposure = placed([mast()], [Place(7000, -4000, 0, 500)], ground=Hills(500, *relief))
        return exposure.hidden_ratios(*columns(7000, out_m - 4000, 10))[:, 0, 0]

    def ratio(below_m, out_m=300):
        return REACH_M**2 / (out_m**2 + below_m**2)

    assert hidden(490, 530, out_m=300) == approx([ratio(90), ratio(50)])
    assert hidden(620, 650, out_m=300) == approx([ratio(52), ratio(22)])
    # The middle is within the limit, but the highest ground may be on the square's near side.
    assert ratio(50, 107) < 1 < ratio(50, 97) <= hidden(525, 530, out_m=107)[1] < 1.4
    assert np.isnan(hidden(490, 530, False)).all()
    # The step is a quarter of the least range, which is 50 m once the top height is 30 m below.
    assert np.isfinite(hidden(537.6, 550, out_m=40)).all()
    assert hidden(537.4, 550, False, out_m=40).tolist() == [0, np.inf]
    assert np.isfinite(hidden(628, 640.4, out_m=40)).all()
    assert hidden(628, 640.6, out_m=40).tolist() == [0, np.inf]


def test_the_background_adds_to_every_ratio_and_widens_the_discs_but_is_not_scaled():
    exposure, points_m = placed([mast()], [Place()], background=0.75), columns(2 * REACH_M, 0, 100)
    without = placed([mast()], [Place()]).ratios(*points_m)
    assert exposure.ratios(*points_m) == approx(without + 0.75)
    assert exposure.readings(*points_m)[3] == approx(1)
    assert exposure.scaled(3).ratios(*points_m)[0] == approx(1.5)
    assert 2 <= exposure.radii_m(np.zeros((1, 2)))[0] / REACH_M < 2.2


def test_modes_exclude_each_other_only_within_one_operator_at_any_scale():
    antennas = [
        mast(id=f"m{erp_kw}", erp_kw=erp_kw, frequency_mhz=90 + erp_kw, modes=[mode])
        for erp_kw, mode in ((1, "day"), (2, "night"), (8, "day"), (4, "night"))
    ]
    exposure = placed(antennas, [Place()] * 4, operators="aabb", ground=Hills(60, 0, 60))
    points_m = columns(REACH_M, 0, 40)
    assert exposure.shares(*points_m)[:, 0] == approx([0, 0.2, 0.8, 0])
    assert exposure.scaled(2).ratios(*points_m)[0] == approx(2)


@pytest.mark.parametrize("apart_m", [100, 260, 330, 5000])
def test_discs_hold_the_zone_of_masts_that_add_up(apart_m):
    masts_m = np.array([7000, -4000]) + np.outer([0, apart_m], [0.6, 0.8])
    exposure = placed([mast(), mast(id="b", erp_kw=20)], [Place(*at_m) for at_m in masts_m])
    radii_m, along_m = exposure.radii_m(masts_m, 200), np.arange(-400.5, apart_m + 400)
    ranges_m = abs(np.array([along_m, along_m - apart_m]))
    over = [1, 2] @ (REACH_M / ranges_m) ** 2 > 1
    assert (ranges_m.min(axis=0) <= radii_m[ranges_m.argmin(axis=0)])[over].all()
    assert (radii_m < 1.1 * np.sqrt([1, 2] if apart_m > 1000 else 3) * REACH_M * 1.01).all()


def test_a_curtains_discs_grow_with_the_hills_and_the_height_asked_for():
    def radius_m(highest_m, hill_m):
        ground = Hills(500, 500, 500 + hill_m)
        exposure = placed([curtain()], [Place(ground_m=500)], ground=ground)
        return exposure.radii_m(np.zeros((1, 2)), highest_m)[0]

    assert radius_m(None, 0) < radius_m(None, 30) == radius_m(34, 0) < radius_m(np.inf, 0)


def test_a_bound_that_falls_as_a_power_is_read_exactly_between_its_entries():
    bounds = np.array([9 / reach.DISTANCES_M, 400 / reach.DISTANCES_M**2])
    found = reach.ceilings_between(
        np.log(bounds), np.array([0, 1, 1, 0]), np.array([7, 33, 0, 3e7])
    )
    assert found == approx([9 / 7, 400 / 33**2, 400 / 0.05**2, 9 / 3e7])
    assert 40 <= reach.beyond_m(bounds[1], 0.25) < 44


@pytest.mark.parametrize("antenna", [mast(), mast(**STACK), tower(), curtain()])
@pytest.mark.parametrize("limits", ["gy5054", "gb8702-2014"])
def test_the_bound_by_any_method_is_above_the_bound_and_the_ratio_by_each(antenna, limits):
    standard, out_m = site(antenna, limits=limits), reach.DISTANCES_M[60:130]
    bound = ceiling_by_any_method(standard.channels[0], standard)[60:130]
    for method in ("standard", "full"):
        found = site(antenna, limits=limits, method=method)
        own = source(found.channels[0], Place(), found)
        assert (bound >= own.ceiling(out_m, own.heights_m[-1])).all()
        assert (1.000001 * bound >= Exposure([own], found.limits).ratios(0 * out_m, out_m)).all()
