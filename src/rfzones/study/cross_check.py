"""Where a more exact method finds a limit passed that the chosen method does not."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import shapely

from rfzones.arrays import Flags, Floats, Ints
from rfzones.geo.frame import from_polar
from rfzones.geo.shapes import polygons_of
from rfzones.model.limits import Tier
from rfzones.model.notice import Notice, alert
from rfzones.phrases import Phrase, phrase
from rfzones.results.zones import Zone
from rfzones.study.probes import Probes
from rfzones.study.station import Station
from rfzones.zones.bearings import reach_by_bearing_m
from rfzones.zones.discs import nearest
from rfzones.zones.trace import Field, trace

_LONGER = 0.05
_NOTICEABLE_M = 0.1
_SLEEVE_M = 1.0  # A zone that is narrower than this only hugs a wire.
_ROUGHNESS = 10
_CROWD = 2000  # points
_THRONG = 100_000  # For this many, it is quicker to trace the check's zone first.
_SPARE_POWER = 1.05
_NEAR_LIMIT = 0.5  # Within a third of a lobe, a ratio below this hides none above 1.
_AGREEING = 0.015
_MIXING = 2_097_143  # A prime that turns a cell's level and indices into one number.
_OF_A_CHECK = ("not_solved", "structures_left_out")


def methods_of(station: Station, check: Station) -> dict[str, Phrase]:
    """The two methods, as every warning about their difference names them."""
    return {
        "ours": phrase(f"method.{station.site.method}"),
        "exact": phrase(f"method.{check.site.method}"),
    }


def _against_all(station: Station, check: Station) -> dict[str, Phrase]:
    """The same, where a check is held against the earlier checks too."""
    methods = methods_of(station, check)
    return methods if check is station.checks[0] else methods | {"ours": phrase("method.formulas")}


def doubts_of_checks(station: Station) -> Iterator[Notice]:
    """What a check that solves had to leave out."""
    for check in station.checks:
        for source in check.sources if check.method.solves else ():
            yield from (each for each in source.emission.notices if each.key in _OF_A_CHECK)


def field_as_check(check: Station, scale: float = 1) -> Field:
    """A method that solves is traced to 0.3%, and with no search for sleeves round its wires."""
    field = check.field(scale)
    if not check.method.solves:
        return field

    def step_m(east_m: Floats, north_m: Floats) -> Floats:
        return np.maximum(field.step_m(east_m, north_m), _SLEEVE_M)

    return replace(field, step_m=step_m, roughness=_ROUGHNESS)


def points_over(station: Station, probes: Probes, ratios: Floats) -> Iterator[Notice]:
    """``ratios`` are the station's own at those points, with a row for each tier."""
    (east_m, north_m), known = probes.places_m, ratios.reshape(len(ratios), -1).copy()
    for check in station.checks:
        near = _in_doubt(check, probes, known)
        if check.method.solves:
            near = near[_worth_asking(check, probes.only(near), known[:, near])]
        exact = probes.only(near).ask(check.exposure.ratios)
        least = 1 + _LONGER if check.method.solves else 1
        for tier, own, found in zip(station.site.limits.tiers, known[:, near], exact, strict=True):
            missed = np.flatnonzero((own <= 1) & (found > 1) & (found > least * own))
            if len(missed):
                worst = missed[found[missed].argmax()]
                antenna_id, distance_m, bearing_deg = check.told_from_mast(
                    east_m[near[worst]], north_m[near[worst]]
                )
                yield alert(
                    f"points_over_{tier}",
                    **_against_all(station, check),
                    count=len(missed),
                    ratio=max(found[worst], 1.01),  # Rounding must not show it as within.
                    own=own[worst],
                    id=antenna_id,
                    distance=distance_m,
                    bearing=round(bearing_deg) % 360,
                )
        known[:, near] = np.maximum(known[:, near], exact)
    yield from doubts_of_checks(station)


def _in_doubt(check: Station, probes: Probes, known: Floats) -> Ints:
    """The points that are within a limit so far, and that the check could put over it."""
    east_m, north_m = probes.places_m
    if probes.has_heights or len(east_m) < _THRONG:
        in_discs = check.discs(probes.highest_m).outside_m(east_m, north_m) <= 0
        return np.flatnonzero(in_discs & (known[-1] <= 1))
    shapes = _around_zones(check)
    west_m, south_m, right_m, top_m = shapely.total_bounds(shapes)
    boxed = (east_m >= west_m) & (east_m <= right_m) & (north_m >= south_m) & (north_m <= top_m)
    near, found = np.flatnonzero(boxed), []
    for shape, ratios in zip(shapes, known, strict=True):
        within = near[ratios[near] <= 1]
        found.append(within[shapely.contains_xy(shape, east_m[within], north_m[within])])
    return np.unique(np.concatenate(found))


@lru_cache(maxsize=8)
def _around_zones(check: Station) -> Any:
    """By tier, the check's zone with room to spare, and the sleeves that its search leaves out."""
    zones = shapely.simplify(trace(field_as_check(check, _SPARE_POWER)), _NOTICEABLE_M)
    sleeves = check.layout.metal.buffer(_SLEEVE_M)
    shapes = shapely.union(shapely.buffer(zones, _SLEEVE_M, quad_segs=2), sleeves)
    shapely.prepare(shapes)
    return shapes


def _worth_asking(check: Station, probes: Probes, known: Floats) -> Flags:
    """Of a crowd of points, ask one in each cell of a step's size, and keep the cells that matter.

    ``known`` has the largest ratios so far. A cell matters if the check differs from those,
    and comes near a limit that they keep within.
    """
    count = known.shape[1]
    if count < _CROWD or (probes.has_heights and not probes.all_have_heights):
        return np.ones(count, bool)
    exposure, axes_m = check.exposure, probes.axes_m
    step_m = exposure.step_m(*probes.places_m, highest_m=probes.highest_m)
    if probes.has_heights:
        ground_m, height_m = exposure.ground_m(*probes.places_m), axes_m[2]
        rise_m = exposure.rise_step_m(*probes.places_m, ground_m, height_m, height_m)
        step_m = np.minimum(step_m, rise_m)
    level = np.floor(np.log2(np.clip(step_m, 0.01, 1e6)))
    cell, per_m = level.astype(np.int64), np.exp2(-level)
    for axis_m in axes_m:
        cell = cell * _MIXING + np.floor(axis_m * per_m).astype(np.int64)
    _, firsts, owner = np.unique(cell, return_index=True, return_inverse=True)
    found = probes.only(firsts).ask(exposure.ratios)
    matters = (found > _NEAR_LIMIT) & (abs(found - known[:, firsts]) > _AGREEING * found)
    return np.asarray((matters[:, owner] & (known <= 1)).any(axis=0))


def shortfall(
    station: Station, check: Station, tier: Tier, known: Sequence[Zone], exact: Zone
) -> Notice | None:
    """A warning, if the zone by the ``check`` is notably longer or wider than the ``known``."""
    masts_m, methods = check.masts_m, _against_all(station, check)
    own = Zone(
        polygons_of(shapely.union_all([z.shape for z in known])) if known[1:] else known[0].shape,
        max(zone.max_distance_m for zone in known),
    )
    reaches = {"own": own.max_distance_m, "reach": exact.max_distance_m}
    least_m, least_share = _NOTICEABLE_M, 0.0
    if check.method.solves:
        least_m, least_share = _SLEEVE_M / 2, _LONGER
        # Shrinking the zone and growing it again removes the sleeves.
        body = exact.shape.buffer(-least_m, quad_segs=2).buffer(least_m, quad_segs=2)
        exact = Zone(polygons_of(body))
        if not exact.area_m2:
            return None
    own_m, exact_m = (
        reach_by_bearing_m(zone.shape, masts_m, 360, check.strongest_mast) for zone in (own, exact)
    )
    mast, bearing_deg = np.nonzero(exact_m > (1 + _LONGER) * own_m + _NOTICEABLE_M)
    tips_m = masts_m[mast].T + from_polar(exact_m[mast, bearing_deg], bearing_deg)
    gain_m = (exact_m - own_m)[mast, bearing_deg]
    shapely.prepare(own.shape)
    apart_m = np.maximum(least_share * exact_m[mast, bearing_deg], least_m)
    gain_m[shapely.dwithin(own.shape, shapely.points(tips_m.T), apart_m)] = 0
    if gain_m.any():
        worst = mast[gain_m.argmax()], bearing_deg[gain_m.argmax()]
        there = {"own_there": float(own_m[worst]), "reach_there": float(exact_m[worst])}
        where: dict[str, str | float] = {
            "id": check.mast_ids[worst[0]][0],
            "bearing": int(worst[1]),
        }
        if reaches["reach"] < reaches["own"] + _NOTICEABLE_M:
            return alert(f"zone_longer_in_part_{tier}", **methods, **where, **there)
        return alert(f"zone_longer_{tier}", **methods, **where, **there, **reaches)

    # An outer ring that both methods share can hide a gap that only the exact one fills.
    beyond = exact.shape - own.shape
    for part in sorted(shapely.get_parts(beyond), key=lambda part: -part.area)[:20]:
        if part.area > _NOTICEABLE_M**2:
            radius = shapely.maximum_inscribed_circle(part, _NOTICEABLE_M)
            centre_m = shapely.get_coordinates(radius)[:1].T.copy()
            if 2 * radius.length > _LONGER * nearest(masts_m, *centre_m)[1][0] + least_m:
                antenna_id = check.told_from_mast(*centre_m[:, 0])[0]
                key = f"zone_wider_{tier}"
                return alert(key, **methods, id=antenna_id, area=beyond.area, **reaches)
    return None
