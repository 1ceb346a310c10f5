"""A site set out on its local grid."""

from collections.abc import Hashable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from threading import Lock
from typing import Any

import numpy as np

from rfzones import caps
from rfzones.arrays import Floats, Ints
from rfzones.compiled import for_each
from rfzones.exposure.envelope import Envelope
from rfzones.exposure.source import Place, Source, source
from rfzones.exposure.total import Exposure
from rfzones.geo.frame import Frame, from_polar, to_polar
from rfzones.geo.ground import Ground
from rfzones.geo.shapes import uncrossed
from rfzones.model.antennas import Channel
from rfzones.model.land import Areas
from rfzones.model.limits import Tier
from rfzones.model.site import Site
from rfzones.model.structures import Structure
from rfzones.model.wires import WireStructure
from rfzones.physics import METHODS, Method
from rfzones.physics.scene import Neighbour
from rfzones.results.zones import Layout, Outline
from rfzones.zones.discs import Discs, nearest
from rfzones.zones.trace import Field

_POINTS_AT_ONCE = 8192  # each has a term for every source
_ground = lru_cache(maxsize=1)(Ground)  # A station's methods share one.


@dataclass(frozen=True)
class Surroundings:
    """Other stations, which add to a site's sums although their own zones are not sought."""

    channels: tuple[Channel, ...] = ()
    operators: tuple[Hashable, ...] = ()  # who runs each of the site's channels, and each of these
    background: float = 0  # a bound on the ratio from all that are too faint to list
    faint: bool = False  # These are too weak for any check to be made for their sake.
    ground_m: tuple[float, ...] = ()  # at their feet, which the site's terrain may not reach


_ALONE = Surroundings()


class Station:
    """A site's channels as sources in a frame of metres, centred on the first antenna.

    A mast is a distinct position. ``mast_of`` gives each channel's, as an index into ``masts_m``.
    """

    def __init__(self, site: Site, surroundings: Surroundings = _ALONE) -> None:
        self.site, self._surroundings = site, surroundings
        self.method = METHODS[site.method]
        self._siblings, self._making = {site.method: self}, Lock()
        self._discs: dict[float | None, Discs] = {}
        channels = [*site.channels, *surroundings.channels]
        self.frame = Frame(channels[0].lon, channels[0].lat)
        self.ground = _ground(site.terrain, self.frame) if site.terrain else None
        lon, lat = np.array([(channel.lon, channel.lat) for channel in channels]).T
        east_m, north_m = self.frame.to_local(lon, lat)
        ground_m = self.ground.elevation_m(east_m, north_m) if self.ground else np.zeros(len(lon))
        if surroundings.ground_m:
            ground_m[len(site.channels) :] = surroundings.ground_m
        places = np.column_stack([east_m, north_m, self.frame.turn_deg(lon, lat), ground_m])

        def modelled(index: int) -> Source:
            channel, place = channels[index], Place(*places[index].tolist())
            return source(channel, place, site, _neighbours(site, channel))

        indices = range(len(channels))
        sources = for_each(modelled, indices) if self.method.solves else [*map(modelled, indices)]
        self.exposure = Exposure(
            sources, site.limits, self.ground, surroundings.operators, surroundings.background
        )
        self.sources = sources[: len(site.channels)]

        ids_at: dict[tuple[float, float], dict[str, None]] = {}
        for own in self.sources:
            ids_at.setdefault((own.place.east_m, own.place.north_m), {})[own.channel.id] = None
        self.masts_m = np.array(list(ids_at))
        self.mast_of = nearest(self.masts_m, *places[: len(self.sources), :2].T)[0]
        self.mast_ids = [list(ids) for ids in ids_at.values()]

    def by_method(self, method: str) -> "Station":
        """The same station with its fields computed by another method."""
        if method not in self._siblings:
            with self._making:  # `warm_up` may be at it on another thread.
                if method not in self._siblings:
                    other = Station(replace(self.site, method=method), self._surroundings)
                    other._siblings, other._making = self._siblings, self._making
                    self._siblings[method] = other
        return self._siblings[method]

    @property
    def _worth_checking(self) -> Sequence[Source]:
        return self.sources if self._surroundings.faint else self.exposure.sources

    @cached_property
    def serving(self) -> list[Method]:
        """The methods that have a model of their own for some channel, the most exact last."""
        channels = [source.channel for source in self._worth_checking]
        return [method for method in METHODS.values() if any(map(method.serves, channels))]

    @property
    def methods(self) -> list[Method]:
        """Those that serve, and its own in any case."""
        return [m for m in METHODS.values() if m is self.method or m in self.serving]

    @property
    def more_exact(self) -> list["Station"]:
        """The station by each method that is more exact than its own, the most exact last."""
        return [
            self.by_method(method.name)
            for method in self.method.more_exact
            if method in self.serving
        ]

    @property
    def checks(self) -> list["Station"]:
        """Those of ``more_exact`` that could give a higher field somewhere."""
        if all(source.emission.never_low for source in self._worth_checking):
            return []
        nearest = self.method.checked_by
        if nearest is None or nearest not in self.serving:
            return []
        return [self.by_method(nearest.name), *self.by_method(nearest.name).checks]

    @property
    def aloft(self) -> "Station":
        """The station by its own method, or by the next if that one holds only near the ground."""
        return self if self.method.holds_aloft else self.by_method(self.method.more_exact[0].name)

    @cached_property
    def judges(self) -> list["Station"]:
        """The station by each method that holds aloft and could give the highest field."""
        return list(self.each_judge())

    def each_judge(self) -> Iterator["Station"]:
        """The cheapest comes first, and the others are set up only if they are asked for."""
        first = next(self.by_method(m.name) for m in self.serving if m.holds_aloft)
        yield first._with(first.exposure.quickened())
        yield from (each._with(each.exposure.quickened()) for each in first.checks)

    @cached_property
    def most_exact(self) -> "Station":
        """The station that floors and height limits are judged by.

        It bears the name of the most exact method, and each ratio is the largest of the judges'.
        """
        exposures = [judge.exposure for judge in self.judges]
        named = self.by_method(self.serving[-1].name)
        return named._with(Envelope(exposures) if exposures[1:] else exposures[0])

    def warm_up(self) -> None:
        """Solve any wires and build their tables now, and not on first use."""
        self.most_exact.exposure.ratios(np.array([1.0, 1e4]), np.ones(2), np.full(2, 1e2))

    def scaled(self, factor: float) -> "Station":
        """The same with every power multiplied by ``factor``, but by its own method alone."""
        return self._with(self.exposure.scaled(factor))

    def held_to(self, tier: Tier) -> "Station":
        """The same with this tier's ratios alone, which searches then take for the public's."""
        return self._with(self.exposure.of_tier(tier))

    def _with(self, exposure: Exposure) -> "Station":
        other = copy(self)
        other.exposure, other._discs = exposure, {}
        return other

    @cached_property
    def layout(self) -> Layout:
        towers_m, aims, wires_m = [], [], [np.zeros((0, 2, 2))]
        for own in self.sources:
            place = own.place
            for east_m, north_m in own.channel.towers_m:
                towers_m.append((place.east_m + east_m, place.north_m + north_m))
            for beam_deg in own.channel.beams_deg:
                aims.append((place.east_m, place.north_m, round(beam_deg) - place.turn_deg))
            if own.emission.wires:
                placed = own.emission.wires.placed(place.east_m, place.north_m, -place.turn_deg)
                wires_m.append(_in_plan_m(placed))
        apart_m = np.reshape(sorted(set(towers_m)), (-1, 2))
        lines_m = np.unique(np.concatenate(wires_m), axis=0)
        structures = [self._outline(structure) for structure in self.site.structures]
        return Layout(
            self.frame, self.masts_m, self.mast_ids, apart_m, sorted(set(aims)), lines_m, structures
        )

    def _outline(self, structure: Structure) -> Outline:
        east_m, north_m = self.frame.to_local(np.array(structure.lon), np.array(structure.lat))
        own = Neighbour(structure, float(east_m), float(north_m))
        lines_m = _in_plan_m(own.wires())
        if own.swings:  # the circle that its hook can reach
            jib_m = np.ptp(lines_m[..., 1])
            ring_m = np.column_stack(from_polar(jib_m, np.arange(0, 361, 5))) + own[1:]
            lines_m = np.stack([ring_m[:-1], ring_m[1:]], axis=1)
        return Outline(structure, (own.east_m, own.north_m), lines_m)

    def discs(self, highest_m: float | None = None) -> Discs:
        """Discs that hold all that is over the limit, up to a height or at those of clause 5."""
        if highest_m not in self._discs:
            radii_m = self.exposure.radii_m(self.masts_m, highest_m)
            self._discs[highest_m] = Discs(self.masts_m, radii_m)
        return self._discs[highest_m]

    def field(self, scale: float = 1) -> Field:
        """The ratios at the clause 5 heights, with every power multiplied by ``scale``."""
        exposure = self.exposure if scale == 1 else self.exposure.scaled(scale)
        discs = self.discs() if scale == 1 else Discs(self.masts_m, exposure.radii_m(self.masts_m))
        hidden = exposure.hidden_ratios if self.ground else None
        return Field(exposure.ratios, exposure.step_m, discs, hidden)

    def shapes_of(self, areas: Areas) -> Any:
        """An array of the areas' shapes, in this frame."""
        return uncrossed(self.frame.shape_to_local(areas.features.geometry.to_numpy()))

    def strongest_mast(self, east_m: Floats, north_m: Floats) -> Ints:
        """At each point, the mast that adds most to the public ratio."""
        strongest = np.zeros(len(east_m), np.int64)
        for start in range(0, len(east_m) if len(self.masts_m) > 1 else 0, _POINTS_AT_ONCE):
            part = slice(start, start + _POINTS_AT_ONCE)
            terms = self.exposure.shares(east_m[part], north_m[part])[: len(self.sources)]
            by_mast = np.zeros((len(self.masts_m), terms.shape[1]))
            np.add.at(by_mast, self.mast_of, terms)
            strongest[part] = by_mast.argmax(axis=0)
        return strongest

    def told_from_mast(self, east_m: float, north_m: float) -> tuple[str, float, float]:
        """The id of the strongest mast at a point, and the point's distance and bearing from it."""
        (mast,) = self.strongest_mast(np.array([east_m]), np.array([north_m]))
        distance_m, bearing_deg = to_polar(*((east_m, north_m) - self.masts_m[mast]))
        return self.mast_ids[mast][0], float(distance_m), float(bearing_deg)


def _neighbours(site: Site, channel: Channel) -> tuple[Neighbour, ...]:
    """The site's structures, as they stand from one antenna."""
    if not site.structures:
        return ()
    lon, lat = np.array([(each.lon, each.lat) for each in site.structures]).T
    # Rounding lets the solver see a symmetry, or a structure right on the antenna's foot.
    offsets_m = np.round(Frame(channel.lon, channel.lat).to_local(lon, lat), 4).T.tolist()
    return tuple(
        Neighbour(structure, *at_m)
        for structure, at_m in zip(site.structures, offsets_m, strict=True)
        if np.hypot(*at_m) <= caps.STRUCTURE_DISTANCE_M
    )


def _in_plan_m(structure: WireStructure) -> Floats:
    """By wire that is not upright, its two ends' east and north."""
    ends_m = np.array([(wire.start_m[:2], wire.end_m[:2]) for wire in structure.wires], float)
    return np.asarray(ends_m[np.ptp(ends_m, axis=1).any(axis=1)].round(3))


def station_of(site: Site) -> Station:
    """Kept, so that many calls on one site find its resistances once."""
    return _kept(site, site.files, site.text)


@lru_cache(maxsize=8)
def _kept(site: Site, *origin: Hashable) -> Station:
    """Equal sites may come from different files, and a report names its own."""
    return Station(site)
