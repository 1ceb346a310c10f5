"""A layer of polygons on its way to a file, and the look that all formats share."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import geopandas as gpd
import numpy as np
import shapely
from pyproj import CRS

from rfzones.errors import refusal
from rfzones.geo.crs import WGS84, mover
from rfzones.geo.shapes import cut_at_antimeridian, moved, uncrossed
from rfzones.model.limits import TIERS
from rfzones.model.site import Site
from rfzones.results.zones import Zones
from rfzones.wording import Wording
from rfzones.write.records import provenance, zone_figures


class Look(NamedTuple):
    colour: str
    opacity: float

    @property
    def rgb(self) -> tuple[int, ...]:
        return tuple(bytes.fromhex(self.colour[1:]))


# From the Okabe-Ito palette and its darker kin, which colour-blind readers can tell apart.
LOOKS = {
    "public": Look("#e69f00", 0.3),
    "occupational": Look("#b2182b", 0.4),
    "over": Look("#7b1fa2", 0.8),
    "roof_over": Look("#cc79a7", 0.8),
    "over_rule": Look("#01665e", 0.8),
    "within": Look("#0072b2", 0.45),
    "unknown": Look("#777777", 0.5),
    "no_building": Look("#7b1fa2", 0.45),
    "limited": Look("#0072b2", 0.1),
    "no_limit": Look("#009e73", 0.2),
    "gained": Look("#d55e00", 0.55),
    "lost": Look("#009e73", 0.45),
}

# In a Shapefile, whose names have ten bytes.
SHORT_NAMES = {
    "max_distance_m": "max_dist_m",
    "public_ratio": "pub_ratio",
    "worst_floor": "worst_fl",
    "first_floor_over": "first_over",
    "last_floor_over": "last_over",
    "floors_over": "fl_over",
    "floors_over_occupational": "fl_ovr_occ",
    "occupational_over": "occ_over",
    "max_height_m": "max_hgt_m",
    "max_elevation_m": "max_elev_m",
    "exposure_height_m": "expo_hgt_m",
    "rule_height_m": "rule_hgt_m",
    "height_limit": "hgt_limit",
    "governed_by": "governed_b",
    "background_e_v_per_m": "backgr_v_m",
    "total_e_v_per_m": "total_v_m",
    "governing_channel": "channel",
    "area_in_zone_m2": "in_zone_m2",
    "area_in_occupational_zone_m2": "in_occ_m2",
}


@dataclass(frozen=True)
class ExportLayer:
    """Features, with all that a format needs to style and label them."""

    name: str
    features: Any  # a GeoDataFrame in WGS 84, whose longitudes may run past ±180°
    category: str  # the field whose values choose the look
    labels: Mapping[str, str]  # each such value in words
    title: str
    looks: Mapping[str, Look] = field(default_factory=lambda: LOOKS)  # of each such value
    caption: str | None = None  # the field whose text is written on each feature
    aliases: Mapping[str, str] = field(default_factory=dict)  # the fields' names in words

    @property
    def has_points(self) -> bool:
        return bool((self.features.geom_type == "Point").any())

    def in_crs(self, crs: CRS | str = WGS84) -> Any:
        crs = CRS.from_user_input(crs)
        shapes = self.features.geometry.to_numpy()
        if crs.is_geographic and not self.has_points:
            shapes = cut_at_antimeridian(shapes)
        if crs != WGS84:
            shapes = moved(shapes, mover(WGS84, crs))
            if not np.isfinite(shapely.get_coordinates(shapes)).all():
                raise refusal("crs_out_of_reach", crs=crs.name)
            shapes = uncrossed(shapes)
        return gpd.GeoDataFrame(self.features.drop(columns="geometry"), geometry=shapes, crs=crs)


def records(features: Any) -> list[dict[str, Any]]:
    """Each feature's fields as plain values, with None for what is missing."""
    table = features.drop(columns="geometry")
    columns = [
        table[name].astype(object).where(table[name].notna(), None).tolist() for name in table
    ]
    return [dict(zip(map(str, table), row, strict=True)) for row in zip(*columns, strict=True)]


def zone_features(zones: Zones) -> Any:
    rows = [{"exposure": tier} | zone_figures(zone) for tier, zone in zones.existing.items()]
    shapes = [zones.layout.frame.shape_to_lon_lat(zone.shape) for zone in zones.existing.values()]
    return features_of(rows, shapes, provenance(zones.site))


def zones_layer(features: Any, site: Site, say: Wording) -> ExportLayer:
    labels = {str(tier): say(f"tier.{tier}_zone") for tier in TIERS}
    return ExportLayer("zones", features, "exposure", labels, site.name)


def features_of(
    rows: list[dict[str, Any]],
    shapes: list[Any],
    shared: dict[str, Any],
    typical: dict[str, Any] | None = None,
) -> Any:
    """A GeoDataFrame. With no rows it still has the fields of the ``typical`` row, or a zone's."""
    typical = typical or {"exposure": "", "area_m2": 0.0, "max_distance_m": 0.0}
    table = [row | shared | row for row in rows or [typical]]
    features = gpd.GeoDataFrame(table, geometry=shapes or [None], crs=WGS84)
    return features if rows else features.iloc[:0]
