"""Puts each site's zones together from the parts that its tasks gave."""

import shapely

from rfzones.batch.plan import PlannedSite
from rfzones.batch.store import Store
from rfzones.geo.shapes import polygons_of
from rfzones.model.limits import TIERS
from rfzones.model.notice import ranked
from rfzones.results.inventory import SiteBand, SiteZones


def gathered(site: PlannedSite, store: Store) -> SiteZones:
    parts = [store.get(*part) for part in site.parts]
    shapes, area_m2, reach_m = {}, {}, {}
    for tier in map(str, TIERS):
        having = [part for part in parts if tier in part.shapes]
        if having:
            pieces = shapely.from_wkb([part.shapes[tier] for part in having])
            shapes[tier] = pieces[0] if len(pieces) == 1 else polygons_of(shapely.union_all(pieces))
            area_m2[tier] = round(sum(part.figures[tier][0] for part in having), 4)
            reach_m[tier] = round(max(part.figures[tier][1] for part in having), 3)
    longer = sorted(pair for part in parts for pair in part.longer_by_m.items())
    bands = [SiteBand(shapely.from_wkb(b.shape), *b[1:]) for part in parts for b in part.bands]
    return SiteZones(
        *(site.name, site.entries, site.lost_rows, shapes, area_m2, reach_m),
        longer_by_m={method: round(length_m, 3) for method, length_m in longer},  # The last stays.
        notices=ranked(*(part.notices for part in parts)),
        error=next((part.error for part in parts if part.error), ""),
        bands=sorted(bands, key=lambda band: band.max_height_m),
        checked_to_m=min((part.checked_to_m for part in parts if part.checked_to_m), default=None),
        heights_by=next((part.heights_by for part in parts if part.heights_by), ""),
    )
