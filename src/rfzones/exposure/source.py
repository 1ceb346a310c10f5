"""One channel, with its place and the limits that it is held to."""

from dataclasses import dataclass, replace

import numpy as np

from rfzones.arrays import Floats
from rfzones.exposure import reach
from rfzones.model.antennas import Channel
from rfzones.model.limits import LimitTable
from rfzones.model.site import Site
from rfzones.model.units import Z0_OHM
from rfzones.physics import METHODS, Emission
from rfzones.physics.scene import Neighbour, Scene

# Rows of weights that give E², H² and S instead of a ratio.
_FIELDS = [(0, 0, 1, 0), (0, 0, 0, 1), (0, 0, 1 / Z0_OHM, Z0_OHM)]


@dataclass(frozen=True)
class Place:
    """An antenna's foot in the site's frame. True bearings there are the frame's plus the turn."""

    east_m: float = 0
    north_m: float = 0
    turn_deg: float = 0
    ground_m: float = 0


@dataclass(frozen=True, eq=False)
class Source:
    """A channel that is placed, modelled, and ready to be summed.

    ``weights`` has a row for each limit table, and then one each for E², H² and S.
    A row (a, b, c, d) makes the term max(√(a·E²), √(b·H²), c·E², d·H²) of the radiator's fields.
    """

    channel: Channel
    place: Place
    emission: Emission
    heights_m: tuple[float, ...]
    weights: Floats

    def ceiling(self, distance_m: Floats, highest_m: float) -> Floats:
        """A bound on its term in any sum, this far out or further."""
        e2 = self.emission.radiator.ceiling(distance_m, highest_m)
        a, b, c, d = self.weights[: -len(_FIELDS)].max(axis=0)
        return np.asarray(
            np.maximum(np.sqrt(max(a, b / Z0_OHM**2) * e2), max(c, d / Z0_OHM**2) * e2)
        )


def source(
    channel: Channel, place: Place, site: Site, neighbours: tuple[Neighbour, ...] = ()
) -> Source:
    model = METHODS[site.method].emission(channel, Scene(site.soil, neighbours))
    tables = site.limits.tables
    rows = [_weights(table, channel, site.limit_share) for table in tables] + _FIELDS
    factors = [table.power_factor(channel) for table in tables]
    factors += [channel.mean_power_factor] * len(_FIELDS)
    weights = np.array(rows) * model.strength * np.array(factors)[:, None]
    return Source(channel, place, model, observation_heights_m(channel, site.high_rise), weights)


def background_ratio(site: Site, e_v_per_m: Floats) -> Floats:
    """The term of a measured background in the sum that is held to the whole public limit.

    Its frequency is not known, so it counts as a plane wave at the site's least favourable one.
    """
    a, b, c, d = np.transpose(
        [
            _weights(table, channel, 1)
            for table in site.limits.tables
            for channel in site.channels
            if table.tier == "public"
        ]
    )
    per_e, per_e2 = np.sqrt(np.max([a, b / Z0_OHM**2])), np.max([c, d / Z0_OHM**2])
    return np.asarray(np.maximum(per_e * e_v_per_m, per_e2 * e_v_per_m**2))


def ceiling_by_any_method(channel: Channel, site: Site, aloft: bool = False) -> Floats:
    """A bound on a channel's term at each of reach.DISTANCES_M: on level ground, or at any height.

    It holds by the site's method and by the formulas that check it. It takes every current in
    phase, images included, which far from the wires covers their solved currents too. So they
    are solved for it only over soil.
    """
    own = source(channel, Place(), site)
    bound = own.ceiling(reach.DISTANCES_M, np.inf if aloft else own.heights_m[-1])
    checked_by = METHODS[site.method].checked_by
    if checked_by is None or own.emission.never_low or (checked_by.solves and not site.soil):
        return bound
    by_check = ceiling_by_any_method(channel, replace(site, method=checked_by.name), aloft)
    return np.maximum(bound, by_check)


def observation_heights_m(channel: Channel, high_rise: bool) -> tuple[float, ...]:
    """The heights above the ground at which clauses 5.0.1 to 5.0.3 observe this channel."""
    match channel.service:
        case "MW":
            return (1.5,)
        case "SW":
            return (4.0,)
    return tuple(map(float, range(2, 51 if high_rise else 21, 2)))


def _weights(
    table: LimitTable, channel: Channel, share: float
) -> tuple[float, float, float, float]:
    limits = table.at(channel.frequency_mhz, share)
    per_e2 = limits.get("e_v_per_m", np.inf) ** -2
    per_h2 = limits.get("h_a_per_m", np.inf) ** -2
    per_s = 1 / limits.get("s_w_per_m2", np.inf)
    if table.sum == "plain":
        return per_e2, per_h2, per_s / Z0_OHM, per_s * Z0_OHM
    return 0, 0, max(per_e2, per_s / Z0_OHM), max(per_h2, per_s * Z0_OHM)
