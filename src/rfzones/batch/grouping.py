"""Which transmitters must be mapped together, and which others add to their sums."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from rfzones.arrays import Floats, Ints
from rfzones.batch.earshot import Earshot
from rfzones.errors import InputError
from rfzones.exposure import reach
from rfzones.exposure.source import ceiling_by_any_method
from rfzones.geo.crs import WGS84, transformer
from rfzones.model.antennas import Channel, MwTower, TvFm
from rfzones.model.site import Site

# These are shares of the public limit.
_MOST_LEFT_OUT = 1e-3  # by all the transmitters that are in no sum, together
_FAINTEST = 3e-5  # Past the radio horizon, a weaker one is taken as not there.
_BACKGROUND_STEP = 2e-4  # It is rounded up, so that a distant edit seldom changes it.
_HORIZON_M = 200_000
_MOST_FAINT = 32  # summed one by one, beside those that alone could pass _MOST_LEFT_OUT
_WORTH_CHECKING = 0.02  # A check tells of a zone that is 5% longer, and no less.
_DISC_MARGIN = 1.1
_GEOCENTRIC = "EPSG:4978"


@dataclass(frozen=True)
class Cluster:
    """Channels, by their indices, whose zones cannot touch those of any other cluster."""

    members: list[int]
    neighbours: list[int]  # They add to the members' sums.
    background: float  # a bound on the terms of all others, less what may be left out
    faint: bool  # The neighbours together are too weak for a check of theirs to tell anything.
    radius_m: float  # No zone of its own reaches further from a member.


def geocentric_m(lon: Floats, lat: Floats) -> Floats:
    """Places as points in space.

    A chord is never longer than the way over the ground, so bounds taken on it stay safe.
    """
    return np.column_stack(transformer(WGS84, _GEOCENTRIC).transform(lon, lat, 0 * lon))


class Masts:
    """An inventory's distinct positions, each with a bound on all that it radiates.

    With ``aloft`` the bounds hold at any height, as terrain and height limits need.
    """

    def __init__(self, channels: Sequence[Channel], rules: Site, aloft: bool = False) -> None:
        at: dict[tuple[float, float], list[int]] = {}
        for index, channel in enumerate(channels):
            at.setdefault((channel.lon, channel.lat), []).append(index)
        self.channels = list(at.values())
        self.points_m = geocentric_m(*np.array(list(at)).T)
        self._ceilings = np.zeros((len(at), len(reach.DISTANCES_M)), np.float32)
        for ceiling, indices in zip(self._ceilings, self.channels, strict=True):
            for index in indices:
                with suppress(InputError):  # Its own task meets the fault again, and reports it.
                    bound = ceiling_by_any_method(channels[index], rules, aloft)
                    ceiling += np.minimum(bound, 1e30)
        self._logs = np.log(np.maximum(self._ceilings, 1e-30))
        self._is_even = np.array([all(_is_even(channels[i]) for i in own) for own in self.channels])

        heard_m = reach.DISTANCES_M[np.count_nonzero(self._ceilings[:, :-1] >= _FAINTEST, axis=1)]
        self._earshot = Earshot(self.points_m, np.maximum(heard_m, _HORIZON_M))
        self.radii_m = np.zeros(len(at))
        for mast in np.argsort(self._earshot.cell):
            heard, apart_m = self._earshot.heard_at(mast, 0)
            halfway = reach.ceilings_between(self._logs, heard, apart_m / 2)
            loud = np.flatnonzero(halfway >= _MOST_LEFT_OUT)
            halfway[loud] = 0
            self.radii_m[mast] = _DISC_MARGIN * reach.disc_radius_m(
                self._ceilings[heard[loud]], apart_m[loud], max(0.99 - halfway.sum(), 0.1)
            )

    def clusters(self) -> list[Cluster]:
        # Of two discs that touch, the larger finds the other.
        near = KDTree(self.points_m).query_ball_point(self.points_m, 2 * self.radii_m)
        pairs = np.array([np.arange(len(near)).repeat(list(map(len, near))), np.concatenate(near)])
        apart_m = np.linalg.norm(np.subtract(*self.points_m[pairs]), axis=1)
        pairs = pairs[:, apart_m <= self.radii_m[pairs].sum(axis=0)]
        _, labels = connected_components(coo_array((np.ones(pairs.shape[1]), tuple(pairs))), False)
        order = np.argsort(labels, kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)
        by_cell = np.argsort(self._earshot.cell[[masts[0] for masts in groups]])
        found = {index: self._cluster(groups[index]) for index in by_cell.tolist()}
        return [found[index] for index in range(len(groups))]

    def _cluster(self, masts: Ints) -> Cluster:
        """Lists the strong neighbours, and those of the faint whose bounds would err the most."""
        others, bound, apart_m = self._bounds_at(masts)
        spread_m = np.linalg.norm(self.points_m[masts] - self.points_m[masts[0]], axis=1)
        width_m = 2 * (spread_m + self.radii_m[masts]).max()
        slack = bound * np.where(self._is_even[others], 2 * width_m / (apart_m + 2 * width_m), 1)
        listed = np.flatnonzero(bound >= _MOST_LEFT_OUT)
        slack[listed] = 0
        if slack.sum() >= _MOST_LEFT_OUT:
            order = np.argsort(-slack, kind="stable")[:_MOST_FAINT]
            from_here_on = slack.sum() - np.cumsum(slack[order]) + slack[order]
            listed = np.concatenate([listed, order[from_here_on >= _MOST_LEFT_OUT]])
        of_listed = float(bound[listed].sum())
        bound[listed] = 0
        return Cluster(
            self._channels_of(masts),
            self._channels_of(others[listed]),
            _BACKGROUND_STEP * math.ceil(max(bound.sum() - _MOST_LEFT_OUT, 0) / _BACKGROUND_STEP),
            of_listed < _WORTH_CHECKING,
            float(self.radii_m[masts].max()),
        )

    def _bounds_at(self, masts: Ints) -> tuple[Ints, reach.Bounds, Floats]:
        """The masts that are heard in these discs, a bound on each there, and its distance."""
        each = [self._earshot.heard_at(mast, self.radii_m[mast]) for mast in masts]
        others = np.concatenate([heard for heard, _ in each])
        apart_m = np.concatenate([to_mast_m for _, to_mast_m in each])
        apart_m -= self.radii_m[masts].repeat([len(heard) for heard, _ in each])
        if len(masts) > 1:  # Each counts once, from the nearest disc.
            order = np.argsort(apart_m)
            others, firsts = np.unique(others[order], return_index=True)
            apart_m = apart_m[order[firsts]]
        bound = reach.ceilings_between(self._logs, others, apart_m)
        bound[apart_m < 0] = 0  # Only its own masts stand in a cluster's discs.
        return others, bound, np.maximum(apart_m, 0)

    def _channels_of(self, masts: Ints) -> list[int]:
        return sorted(index for mast in masts for index in self.channels[mast])


def _is_even(channel: Channel) -> bool:
    """Whether it sends the same all round and at all times, so that its bound is near the truth."""
    plain = isinstance(channel, TvFm) and not (channel.pattern or channel.bays)
    return (plain or isinstance(channel, MwTower)) and not channel.modes
