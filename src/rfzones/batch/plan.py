"""From a table's rows to named sites, and the tasks that map them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from hashlib import sha256

import numpy as np
from scipy.spatial import KDTree

from rfzones.batch.grouping import Cluster, Masts, geocentric_m
from rfzones.batch.task import Task, code_digest
from rfzones.model.antennas import Channel
from rfzones.model.inventory import Entry, Inventory, Reject
from rfzones.model.pattern import Pattern
from rfzones.model.site import Site
from rfzones.model.wires import Deck
from rfzones.study.station import Surroundings

_LOST_NEAR_M = 2000  # a rejected row this near to a site's disc may have been part of it


@dataclass
class PlannedSite:
    """A named site's rows, and where its zones will be found once the tasks have run."""

    name: str
    entries: list[Entry] = field(default_factory=list)
    parts: list[tuple[str, int]] = field(default_factory=list)  # a task's key, and its place there
    lost_rows: list[str] = field(default_factory=list)


class Plan:
    """The tasks that map an inventory, by their keys, and the sites that they add up to.

    ``terrain`` is a digest of any DEM. ``steps_m`` is as in Task.
    """

    def __init__(
        self, inventory: Inventory, rules: Site, terrain: str, steps_m: tuple[float, ...] | None
    ) -> None:
        self._entries = entries = inventory.entries
        self._rules, self._steps_m, self._on_terrain = rules, steps_m, bool(terrain)
        judged = rules.limits.tables, rules.method, rules.high_rise, rules.limit_share, rules.soil
        self._settings = sha256(repr((code_digest(), judged, terrain, steps_m)).encode()).digest()
        self.sites: dict[str, PlannedSite] = {}
        self.tasks: dict[str, Task] = {}
        if entries:
            aloft = self._on_terrain or steps_m is not None
            self._masts = Masts([entry.channel for entry in entries], rules, aloft)
            clusters = self._masts.clusters()
            self._names = self._named(
                clusters, {e.site for e in entries} | {r.site for r in inventory.rejects}
            )
            self._digests = [_digest(entry.channel) for entry in entries]
            for name, entry in zip(self._names, entries, strict=True):
                self.sites.setdefault(name, PlannedSite(name)).entries.append(entry)
            for cluster in clusters:
                self._add_task(cluster)
        for name, reject in self._sites_lacking(inventory.rejects):
            self.sites.setdefault(name, PlannedSite(name)).lost_rows.append(reject.row)

    def _named(self, clusters: list[Cluster], taken: set[str]) -> list[str]:
        """A row with no site joins the nearest named one of its cluster, or names the cluster."""
        entries = self._entries
        names = [entry.site for entry in entries]
        points_m = geocentric_m(*np.array([(e.channel.lon, e.channel.lat) for e in entries]).T)
        for members in (cluster.members for cluster in clusters):
            named = [index for index in members if names[index]]
            stem = name = entries[members[0]].channel.id
            count = 1
            while not named and name in taken:
                count += 1
                name = f"{stem} ({count})"
            taken.add("" if named else name)
            for index in (index for index in members if not names[index]):
                names[index] = name
                if named:
                    apart_m = np.linalg.norm(points_m[named] - points_m[index], axis=1)
                    names[index] = names[named[apart_m.argmin()]]
        return names

    def _add_task(self, cluster: Cluster) -> None:
        """Modes exclude each other within a named site, or on one mast of unnamed rows."""
        every = cluster.members + cluster.neighbours
        numbers: dict[object, int] = {}
        sites = tuple(numbers.setdefault(self._names[i], len(numbers)) for i in cluster.members)
        own = list(numbers)
        numbers = {}
        operators = tuple(
            numbers.setdefault(entry.site or (entry.channel.lon, entry.channel.lat), len(numbers))
            for entry in (self._entries[index] for index in every)
        )
        digests = [self._digests[index] for index in every]
        told = self._settings, sites, operators, digests, cluster.background, cluster.faint
        key = sha256(repr(told).encode()).hexdigest()
        members = tuple(self._entries[index].channel for index in cluster.members)
        near = [self._entries[index] for index in cluster.neighbours]
        surroundings = Surroundings(
            *(tuple(entry.channel for entry in near), operators, cluster.background, cluster.faint),
            tuple(entry.ground_m for entry in near if self._on_terrain),
        )
        self.tasks[key] = Task(
            key, self._rules, members, sites, surroundings, cluster.radius_m, self._steps_m
        )
        for place, name in enumerate(own):
            self.sites[str(name)].parts.append((key, place))

    def _sites_lacking(self, rejects: Sequence[Reject]) -> Iterator[tuple[str, Reject]]:
        """Each rejected row, with each site whose sum it may be missing from."""
        tree = KDTree(self._masts.points_m) if self._entries else None
        for reject in rejects:
            names = [reject.site] if reject.site else []
            if tree and reject.position:
                masts, (point_m,) = self._masts, geocentric_m(*np.array([reject.position]).T)
                for mast in tree.query_ball_point(point_m, masts.radii_m.max() + _LOST_NEAR_M):
                    if (
                        np.linalg.norm(masts.points_m[mast] - point_m)
                        <= masts.radii_m[mast] + _LOST_NEAR_M
                    ):
                        names += [self._names[index] for index in masts.channels[mast]]
            yield from ((name, reject) for name in dict.fromkeys(names))


def _digest(channel: Channel) -> bytes:
    keys = channel.type + channel.model_dump_json(exclude_unset=True)
    files = [_file_digest(value) for _, value in channel if isinstance(value, Pattern | Deck)]
    return sha256("".join([keys, *files]).encode()).digest()


@cache
def _file_digest(content: Pattern | Deck) -> str:
    return sha256(repr(content).encode()).hexdigest()
