"""A station's zones, and its field as a map shows it. Places are metres in the station's frame."""

from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely import MultiPolygon

from rfzones.arrays import Floats
from rfzones.geo.frame import Frame
from rfzones.geo.grid import Grid
from rfzones.model.limits import Tier
from rfzones.model.structures import Structure
from rfzones.results import Result


@dataclass(frozen=True)
class Zone:
    """Where one limit is passed. ``max_distance_m`` is from the nearest antenna."""

    shape: MultiPolygon = field(default_factory=MultiPolygon)
    max_distance_m: float = 0.0

    @property
    def area_m2(self) -> float:
        return float(self.shape.area)


@dataclass(frozen=True, eq=False)
class Outline:
    """A structure from above. ``lines_m`` is by line, end, and east and north."""

    structure: Structure
    foot_m: tuple[float, float]
    lines_m: Floats


@dataclass(frozen=True, eq=False)
class Layout:
    """Where the antennas stand. A mast is a distinct position, and may hold several antennas."""

    frame: Frame
    masts_m: Floats
    mast_ids: list[list[str]]
    towers_m: Floats  # those of arrays, which stand apart from their mast
    aims: list[tuple[float, float, float]]  # each beam's east, north and bearing on the frame
    wires_m: Floats  # those of the antennas whose currents were solved, as in Outline
    structures: list[Outline]

    @property
    def feet_m(self) -> Floats:
        """Where each mast, tower and structure stands."""
        return np.vstack([self.masts_m, self.towers_m, *(each.foot_m for each in self.structures)])

    @property
    def metal(self) -> shapely.Geometry:
        """The feet and the wires, from above."""
        parts = shapely.multipoints(self.feet_m), shapely.multilinestrings(self.lines_m)
        return shapely.GeometryCollection([part for part in parts if part])

    @property
    def lines_m(self) -> Floats:
        """The wires of the antennas and of the structures together."""
        return np.concatenate([self.wires_m, *(each.lines_m for each in self.structures)])

    @property
    def points_m(self) -> Floats:
        """The ends of all wires, and the foot of each structure."""
        return np.vstack([self.lines_m.reshape(-1, 2), *(each.foot_m for each in self.structures)])


@dataclass(frozen=True, eq=False)
class Zones(Result):
    """A station's zones by its own method, and by those that check it.

    ``larger`` has the checks' zones that notably outreach the station's own. Maps draw those too.
    """

    layout: Layout
    by_tier: dict[Tier, Zone]
    by_checks: dict[str, dict[Tier, Zone]]  # all the zones of each method that checked ours
    larger: dict[tuple[str, Tier], Zone]
    derived: list[dict[str, float]]  # what was computed for each channel: its resistance, ERP, ...

    @property
    def existing(self) -> dict[Tier, Zone]:
        return {tier: zone for tier, zone in self.by_tier.items() if zone.area_m2}

    @property
    def bounds_m(self) -> tuple[Floats, Floats]:
        """Corners of a box around the masts and all that a map draws."""
        shapes = [zone.shape for zone in (*self.by_tier.values(), *self.larger.values())]
        margin_m, masts_m = 1 if self.existing else 100, self.layout.masts_m
        around_m = masts_m - margin_m, masts_m + margin_m
        points_m = np.vstack([shapely.get_coordinates(shapes), *around_m, self.layout.points_m])
        return points_m.min(axis=0), points_m.max(axis=0)


@dataclass(frozen=True, eq=False)
class RatioRaster(Result):
    """The ratios at the heights of clause 5, with a row of ``ratios`` for each tier."""

    grid: Grid
    ratios: Floats
