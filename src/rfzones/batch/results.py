"""Each site's outcome, put together from the parts that its tasks gave."""

from dataclasses import dataclass

import shapely
from shapely import MultiPolygon

from rfzones.batch.plan import PlannedSite
from rfzones.batch.store import Store
from rfzones.geo.shapes import polygons_of
from rfzones.model.limits import TIERS
from rfzones.model.notice import Notice


@dataclass(frozen=True)
class Outcome:
    site: PlannedSite
    shapes: dict[str, MultiPolygon]  # in degrees, for the tiers that have a zone
    area_m2: dict[str, float]
    max_distance_m: dict[str, float]
    by_full_m: float | None
    notices: list[Notice]
    error: str

    @property
    def incomplete(self) -> bool:
        return bool(self.site.lost_rows or self.error)


def outcome(site: PlannedSite, store: Store) -> Outcome:
    parts = [store.get(*part) for part in site.parts]
    shapes, area_m2, reach_m = {}, {}, {}
    for tier in map(str, TIERS):
        having = [part for part in parts if tier in part.shapes]
        if having:
            pieces = shapely.from_wkb([part.shapes[tier] for part in having])
            shapes[tier] = pieces[0] if len(pieces) == 1 else polygons_of(shapely.union_all(pieces))
            area_m2[tier] = round(sum(part.figures[tier][0] for part in having), 4)
            reach_m[tier] = round(max(part.figures[tier][1] for part in having), 3)
    by_full_m = max((round(part.by_full_m, 3) for part in parts if part.by_full_m), default=None)
    notices = [found for part in parts for found in part.notices]
    error = next((part.error for part in parts if part.error), "")
    return Outcome(site, shapes, area_m2, reach_m, by_full_m, notices, error)
