"""One cluster's work. All that a worker needs travels with it, so it needs no shared disk."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from rfzones.arrays import Floats, Ints
from rfzones.compiled import THREADS
from rfzones.errors import InputError, SetupError, problem
from rfzones.geo.shapes import polygons_of
from rfzones.model.antennas import Channel
from rfzones.model.notice import Notice, ranked
from rfzones.model.site import Site
from rfzones.planning.height_bands import control_heights
from rfzones.results.heights import HeightControl
from rfzones.results.inventory import SiteBand
from rfzones.results.zones import Zones
from rfzones.study.station import Station, Surroundings
from rfzones.study.zoning import find_zones
from rfzones.zones.bearings import farthest_m, reach_by_bearing_m


@dataclass(frozen=True)
class Task:
    """One cluster's channels, with the limits and the method in a site that has no channels."""

    key: str  # a digest of the rest
    rules: Site
    members: tuple[Channel, ...]
    sites: tuple[int, ...]  # Each member's site, numbered within this task.
    surroundings: Surroundings
    radius_m: float  # how far from a member the ground matters
    steps_m: tuple[float, ...] | None  # of the height limits: () for the usual, and None for none
    error: str = ""  # why it cannot be run


@dataclass(frozen=True)
class Part:
    """One site's share of one cluster's zones, by tier. Shapes are WKB, in degrees."""

    shapes: dict[str, bytes] = field(default_factory=dict)
    figures: dict[str, tuple[float, float]] = field(default_factory=dict)  # area and reach
    longer_by_m: dict[str, float] = field(default_factory=dict)  # as in SiteZones
    notices: tuple[Notice, ...] = ()
    error: str = ""
    bands: Sequence[SiteBand[str]] = ()  # with their WKB in hex
    checked_to_m: float | None = None
    heights_by: str = ""


@cache
def code_digest() -> str:
    """Results are kept and shared only between identical versions of rfzones."""
    sources = sorted(Path(__file__).parents[1].rglob("*.py"), key=Path.as_posix)
    return sha256("".join(path.read_text("utf-8") for path in sources).encode()).hexdigest()


def run_tasks(tasks: Sequence[Task], digest: str) -> dict[str, list[Part]]:
    if digest != code_digest():
        raise SetupError(problem("worker_version"))
    token = THREADS.set(1)  # Dask already runs a task on each core
    try:
        return {task.key: _run(task) for task in tasks}
    finally:
        THREADS.reset(token)


def _run(task: Task) -> list[Part]:
    sites = range(len(set(task.sites)))
    if task.error:
        return [Part(error=task.error) for _ in sites]
    try:
        station = Station(replace(task.rules, channels=task.members), task.surroundings)
        zones = find_zones(station)
        control = None if task.steps_m is None else control_heights(station, task.steps_m)
    except InputError as error:
        return [Part(error=str(error)) for _ in sites]
    longer_m = {
        method: reach_by_bearing_m(
            zone.shape, station.masts_m, 1, station.by_method(method).strongest_mast
        )
        for (method, tier), zone in zones.larger.items()
        if tier == "public"
    }
    cells = _cells(station, control) if len(sites) > 1 and len(station.masts_m) > 1 else None
    members = [np.flatnonzero(np.equal(task.sites, site)) for site in sites]
    return [_part(station, zones, control, own, cells, longer_m) for own in members]


def _part(
    station: Station,
    zones: Zones,
    control: HeightControl | None,
    members: Ints,
    cells: Any,
    longer_m: dict[str, Floats],
) -> Part:
    """One site's share. ``cells`` and each of ``longer_m`` have an entry for each mast."""
    masts, in_degrees = np.unique(station.mast_of[members]), station.frame.shape_to_lon_lat
    ground = None if cells is None else shapely.union_all(cells[masts])

    def own(shape: Any) -> Any:
        return shape if ground is None else polygons_of(shape & ground)

    def figures(shape: Any) -> tuple[float, float]:
        return shape.area, farthest_m(shape, station.masts_m[masts])

    shapes = {
        str(t): shape for t, zone in zones.existing.items() if (shape := own(zone.shape)).area
    }
    bands = [
        SiteBand(
            in_degrees(shape).wkb_hex, band.max_height_m, band.max_elevation_m, *figures(shape)
        )
        for band in (control.bands if control else ())
        if (shape := own(band.shape)).area
    ]
    ids = {station.sources[member].channel.id for member in members}
    found = ranked(zones.notices, control.notices if control else ())
    return Part(
        {tier: in_degrees(shape).wkb for tier, shape in shapes.items()},
        {tier: figures(shape) for tier, shape in shapes.items()},
        {method: float(m[masts].max()) for method, m in longer_m.items() if m[masts].any()},
        tuple(notice for notice in found if _concerns(notice, ids, station.site)),
        bands=bands,
        checked_to_m=control.steps_m[-1] if control else None,
        heights_by=control.heights_by if control else "",
    )


def _concerns(notice: Notice, ids: set[str], site: Site) -> bool:
    """Whether it is about these antennas or the ground under them, and not the whole inventory."""
    values = dict(notice.values)
    of_ground = site.terrain and (notice in site.notices or values.get("file") == site.terrain.name)
    return bool(values.get("id") in ids or of_ground)


def _cells(station: Station, control: HeightControl | None) -> Any:
    """Where sites share a zone, each takes the ground that is nearest to its own masts."""
    masts = shapely.multipoints(station.masts_m)
    discs = station.most_exact.discs(np.inf) if control else station.discs()
    box = shapely.box(*np.ravel(discs.grown(4).bounds_m))
    return shapely.get_parts(shapely.voronoi_polygons(masts, extend_to=box, ordered=True))
