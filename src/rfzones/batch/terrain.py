"""Gives an inventory its ground: a foot's elevation for each row, and a window for each task."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import tee
from typing import Protocol

import numpy as np

from rfzones.batch.task import Task
from rfzones.errors import InputError
from rfzones.geo.frame import Frame
from rfzones.geo.ground import Ground
from rfzones.model.antennas import Channel
from rfzones.model.inventory import Inventory, Reject
from rfzones.model.notice import caution
from rfzones.model.terrain import Terrain

_AT_A_FOOT_M = 10
_WINDOW_RADII = 1.5  # A search's square reaches past its disc.
_LEAST_WINDOW_M = 300  # so that the edge of any undeclared NoData nearby is seen


class Windows(Protocol):
    """What is needed of a DEM. `read.gis.dem.Dem` offers it."""

    def around_each(
        self, wanted: Iterable[tuple[Sequence[Channel], float]]
    ) -> Iterator[Terrain | InputError]: ...


def set_on_ground(inventory: Inventory, dem: Windows) -> Inventory:
    """Each row gets the elevation at its foot. One that the DEM has none for is rejected."""
    at = {(entry.channel.lon, entry.channel.lat): entry.channel for entry in inventory.entries}
    windows = dem.around_each(([channel], _AT_A_FOOT_M) for channel in at.values())
    feet = {
        place: found if isinstance(found, InputError) else _elevation_m(found, Frame(*place))
        for found, place in zip(windows, at, strict=True)
    }
    entries, rejects = [], list(inventory.rejects)
    for entry in inventory.entries:
        place = entry.channel.lon, entry.channel.lat
        if isinstance(foot := feet[place], InputError):
            rejects.append(
                Reject(entry.row, entry.channel.id, entry.site, foot.problems[0], place, {})
            )
        else:
            entries.append(replace(entry, ground_m=foot))
    return replace(inventory, entries=entries, rejects=rejects)


def with_windows(dem: Windows, tasks: Iterable[Task]) -> Iterator[Task]:
    """Each is read only when its task is taken, so that few are in memory."""
    tasks, asking = tee(tasks)
    wanted = ((t.members, max(_WINDOW_RADII * t.radius_m, _LEAST_WINDOW_M)) for t in asking)
    for found, task in zip(dem.around_each(wanted), tasks, strict=True):
        if isinstance(found, InputError):
            yield replace(task, error=str(found))
            continue
        notices = found.notices
        if not np.ptp(found.elevation_m):  # No edge is in sight to tell NoData by.
            level_m = float(found.elevation_m[0, 0])
            notices += (caution("terrain_level", file=found.name, elevation=level_m),)
        yield replace(task, rules=replace(task.rules, terrain=found, notices=notices))


def _elevation_m(terrain: Terrain, frame: Frame) -> float:
    return float(Ground(terrain, frame).elevation_m(np.zeros(1), np.zeros(1))[0])
