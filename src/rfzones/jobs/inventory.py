"""rfzones batch."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from rfzones.batch import cluster
from rfzones.batch.gather import gathered
from rfzones.batch.plan import Plan
from rfzones.batch.store import open_store
from rfzones.batch.terrain import set_on_ground
from rfzones.errors import Problems, refusal
from rfzones.geo.crs import doubts
from rfzones.geo.frame import Frame
from rfzones.jobs.exporter import Exporter
from rfzones.model.inventory import Inventory, Reject
from rfzones.model.notice import Notice, Rank, alert, caution, note
from rfzones.model.terrain import TERRAIN_KEYS
from rfzones.phrases import phrase
from rfzones.planning.clearances import remarks_on_rules
from rfzones.read.gis.dem import Dem
from rfzones.read.sites.building_rules import height_steps_m
from rfzones.read.sites.site import names_terrain, rules
from rfzones.read.tables.options import TableOptions
from rfzones.read.tables.stations import read_stations
from rfzones.read.text import toml
from rfzones.results import Written
from rfzones.results.heights import USUAL_STEPS_M
from rfzones.results.inventory import SiteZones
from rfzones.wording import Wording
from rfzones.write.heights import BandTable
from rfzones.write.inventory import site_files, write_rejected
from rfzones.write.page.overview import FOLDER, Overview
from rfzones.write.publish import Staging, publishing
from rfzones.write.records import record

_SETTINGS = ("method", "limits", "limit_share", "high_rise", "crs", "soil", *TERRAIN_KEYS)
_STEMS = ("zones", "height_limits", FOLDER)
_SITES_AT_ONCE = 1000
Progress = Callable[[int, int], None]  # told how many groups are done, and of how many


@dataclass(frozen=True)
class Batch:
    """A table that was read, and what is asked of it. ``steps_m`` is as in `batch.task.Task`."""

    inventory: Inventory
    exporter: Exporter
    dem: Dem | None
    steps_m: tuple[float, ...] | None


def open_inventory(
    table: Path,
    options: TableOptions,
    settings: dict[str, Any],
    crs: str | None,
    basemap: str,
    say: Wording,
    *,
    method: str | None = None,
    limits: str | None = None,
    heights: bool = False,
    height_steps: object = None,
) -> Batch:
    """``settings`` are the top-level keys that a site file would have."""
    problems = Problems()
    top = toml.known_keys(settings, _SETTINGS, problems, "")
    shared = rules(top, table, method, limits, problems, Path())
    problems.raise_any()
    steps_m = height_steps_m(height_steps) or (() if heights else None)
    if "://" not in basemap and Path(basemap).suffix:
        raise refusal("overview_needs_tiles")
    dem = Dem(top, Path(), shared.crs) if names_terrain(top) else None
    inventory = read_stations(table, shared, options)
    if dem:
        inventory = set_on_ground(replace(inventory, files=(*inventory.files, dem.path)), dem)
    places = [(entry.channel.lon, entry.channel.lat) for entry in inventory.entries] or [(105, 35)]
    exporter = Exporter(shared, Frame(*np.median(places, axis=0)), crs, [], basemap, say)
    ends = min(places), max(places)  # A province can be wider than a zone of the CRS.
    of_crs = [notice for place in ends for notice in doubts(exporter.crs, *place)]
    return Batch(replace(inventory, notices=(*inventory.notices, *of_crs)), exporter, dem, steps_m)


def run_batch(
    batch: Batch,
    target: Path,
    progress: Progress,
    scheduler: str | None = None,
    workers: int | None = None,
) -> tuple[dict[str, int], Written]:
    """Gives the counts of rows and sites that the summary holds."""
    inventory, exporter, shared = batch.inventory, batch.exporter, batch.exporter.site
    plan = Plan(inventory, shared, batch.dem.digest() if batch.dem else "", batch.steps_m)
    with (
        publishing(target, [*exporter.inputs, *inventory.files], _STEMS) as staged,
        open_store(target) as store,
    ):
        kept = store.done()
        pending = [task for key, task in plan.tasks.items() if key not in kept]
        done = len(plan.tasks) - len(pending)
        progress(done, len(plan.tasks))
        for results in cluster.run(pending, scheduler, workers, batch.dem):
            store.put(results)
            done += len(results)
            progress(done, len(plan.tasks))

        tally = _Tally(list(inventory.rejects))
        content = _write(batch, (gathered(s, store) for s in plan.sites.values()), staged, tally)
        counts = {
            "rows": len(inventory.entries) + len(inventory.rejects),
            "rejected": len(tally.rejects),
            "sites": len(plan.sites),
            "incomplete": tally.incomplete,
            "computed": sum(
                any(key not in kept for key, _ in s.parts) for s in plan.sites.values()
            ),
        }
        told = [*tally.notices(), *inventory.notices]
        if "occupational" not in shared.limits.tiers:
            told.append(note("no_occupational", limits=shared.limits.name))
        if batch.steps_m is not None:
            channels = tuple(entry.channel for entry in inventory.entries)
            told += remarks_on_rules(replace(shared, channels=channels))
        notices = exporter.write_page(staged.folder, content, told)
        settings = {"high_rise": shared.high_rise, "terrain": batch.dem and batch.dem.path.name}
        staged.records["summary.json"] = record(shared, notices) | settings | counts
        store.keep_only(plan.tasks)
    return counts, Written(shared, notices, staged.names)


def _write(
    batch: Batch, sites: Iterator[SiteZones], staged: Staging, tally: "_Tally"
) -> dict[str, Any]:
    """Writes all but the page and the summary, and gives what the page holds."""
    exporter, bands = batch.exporter, None
    if batch.steps_m is not None:
        steps_m = batch.steps_m or USUAL_STEPS_M
        bands = BandTable(exporter.site, steps_m, bool(batch.dem), exporter.say)
    overview = Overview(exporter.canvas, bands.steps_m if bands else (), exporter.say)
    with site_files(
        staged.folder, exporter.site, exporter.crs, bands, exporter.say
    ) as add_to_files:
        while some := list(islice(sites, _SITES_AT_ONCE)):
            for add in (add_to_files, overview.add, tally.add):
                add(some)
    write_rejected(staged.folder / "rejected.csv", tally.rejects)
    return overview.content(staged.folder)


@dataclass
class _Tally:
    """What the summary says of the sites together."""

    rejects: list[Reject]
    incomplete: int = 0
    gravest: Counter[Rank] = field(default_factory=Counter)  # sites, by their worst warning
    longer: Counter[str] = field(default_factory=Counter)  # sites, by a method that outreaches ours

    def add(self, sites: Sequence[SiteZones]) -> None:
        for found in sites:
            self.incomplete += found.incomplete
            self.gravest.update(notice.rank for notice in found.notices[:1])
            self.longer.update(found.longer_by_m.keys())
            for own in found.entries if found.error else ():
                self.rejects.append(
                    Reject(own.row, own.channel.id, own.site, found.error, None, {})
                )

    def notices(self) -> Iterator[Notice]:
        if self.rejects:
            yield alert("rejected", count=len(self.rejects), sites=self.incomplete)
        for method, count in self.longer.items():
            yield alert("sites_longer", count=count, exact=phrase(f"method.{method}"))
        if self.gravest[Rank.ALERT]:
            yield alert("sites_alerted", count=self.gravest[Rank.ALERT])
        if self.gravest:
            warn = caution if self.gravest[Rank.CAUTION] else note
            yield warn("sites_warned", count=self.gravest.total())
