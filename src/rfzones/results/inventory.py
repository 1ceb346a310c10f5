"""The zones of one site of a station table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from shapely import MultiPolygon

from rfzones.model.inventory import Entry
from rfzones.model.notice import Notices

Shape = TypeVar("Shape")


class SiteBand(NamedTuple, Generic[Shape]):
    """As a Band, but in degrees, and always set by exposure."""

    shape: Shape
    max_height_m: float
    max_elevation_m: float | None
    area_m2: float
    max_distance_m: float


@dataclass(frozen=True)
class SiteZones:
    """The dictionaries are by tier, and have only the tiers that have a zone."""

    name: str
    entries: Sequence[Entry]
    lost_rows: Sequence[str]  # rejected rows that may belong to it
    shapes: dict[str, MultiPolygon]  # in degrees
    area_m2: dict[str, float]
    max_distance_m: dict[str, float]
    longer_by_m: dict[str, float]  # the public reach by each method that notably outreaches ours
    notices: Notices
    error: str
    bands: Sequence[SiteBand[MultiPolygon]]  # from the lowest up
    checked_to_m: float | None  # Outside its bands, the height limit is this or more.
    heights_by: str  # the method

    @property
    def bands_reach_m(self) -> float:
        return max((band.max_distance_m for band in self.bands), default=0)

    @property
    def incomplete(self) -> bool:
        return bool(self.lost_rows or self.error)
