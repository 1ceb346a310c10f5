"""One cluster's work. All that a worker needs travels with it, so it needs no shared disk."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from hashlib import sha256
from pathlib import Path

import numpy as np
import shapely
from shapely import MultiPolygon

from rfzones.compiled import THREADS
from rfzones.errors import InputError, SetupError
from rfzones.geo.shapes import polygons_of
from rfzones.model.antennas import Antenna
from rfzones.model.notice import Notice
from rfzones.model.site import Site
from rfzones.study.station import Station
from rfzones.study.zoning import Zoning
from rfzones.zones.bearings import farthest_m, reach_by_bearing_m
from rfzones.zones.discs import nearest


@dataclass(frozen=True)
class Task:
    key: str  # a digest of the rest
    rules: Site
    members: tuple[Antenna, ...]
    sites: tuple[int, ...]  # of each member, counted within this task
    neighbours: tuple[Antenna, ...]
    operators: tuple[int, ...]  # of each member, and then of each neighbour


@dataclass(frozen=True)
class Part:
    """One site's share of one cluster's zones, by tier. Shapes are WKB, in degrees."""

    shapes: dict[str, bytes] = field(default_factory=dict)
    figures: dict[str, tuple[float, float]] = field(default_factory=dict)  # area and reach
    by_full_m: float | None = None  # the public reach, where `full` gives more
    notices: tuple[Notice, ...] = ()
    error: str = ""


@cache
def code_digest() -> str:
    """Results are kept and shared only between identical versions of rfzones."""
    sources = sorted(Path(__file__).parents[1].rglob("*.py"), key=Path.as_posix)
    return sha256("".join(path.read_text("utf-8") for path in sources).encode()).hexdigest()


def run_tasks(tasks: Sequence[Task], digest: str) -> dict[str, list[Part]]:
    if digest != code_digest():
        raise SetupError("A worker has another version of rfzones. Install the same one on all.")
    token = THREADS.set(1)  # Dask already runs a task on each core
    try:
        return {task.key: _run(task) for task in tasks}
    finally:
        THREADS.reset(token)


def _run(task: Task) -> list[Part]:
    own = task.sites
    try:
        zoning = Zoning(
            Station(replace(task.rules, channels=task.members), task.neighbours, task.operators)
        )
        notices = [found for found in zoning.notices if "id" in dict(found.values)]
    except InputError as error:
        return [Part(error=str(error))] * len(set(own))
    station = zoning.station
    places_m = np.array([(source.place.east_m, source.place.north_m) for source in station.sources])
    cells = _cells(zoning) if len(set(own)) > 1 else {}
    full = zoning.longer_by_full.get("public")
    full_m = np.zeros(len(station.masts_m))
    if full:
        strongest = station.by("full").strongest_mast
        full_m = reach_by_bearing_m(full.shape, station.masts_m, 1, strongest)
    parts = []
    for site in range(len(set(own))):
        masts_m = np.unique(places_m[np.equal(own, site)], axis=0)
        share = shapely.union_all([cells[tuple(mast_m)] for mast_m in masts_m]) if cells else None

        def own_part(shape: MultiPolygon, share: object = share) -> MultiPolygon:
            return shape if share is None else polygons_of(shape & share)

        shapes = {str(tier): own_part(zone.shape) for tier, zone in zoning.existing.items()}
        shapes = {tier: shape for tier, shape in shapes.items() if shape.area}
        own_masts = nearest(station.masts_m, *masts_m.T)[0]
        ids = {member.id for member, of in zip(task.members, own, strict=True) if of == site}
        parts.append(
            Part(
                {tier: station.frame.shape_to_lon_lat(shape).wkb for tier, shape in shapes.items()},
                {tier: (shape.area, farthest_m(shape, masts_m)) for tier, shape in shapes.items()},
                float(full_m[own_masts].max()) or None,
                tuple(found for found in notices if dict(found.values)["id"] in ids),
            )
        )
    return parts


def _cells(zoning: Zoning) -> dict[tuple[float, ...], shapely.Geometry]:
    """Where sites share a zone, each takes the ground that is nearest to its own masts."""
    masts_m = zoning.station.masts_m
    box = shapely.box(*np.ravel(zoning.field.discs.grown(4).bounds_m))
    cells = shapely.voronoi_polygons(shapely.multipoints(masts_m), extend_to=box, ordered=True)
    return dict(zip(map(tuple, masts_m), cells.geoms if len(masts_m) > 1 else [box], strict=True))
