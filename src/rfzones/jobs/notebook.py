"""Zones as a GeoDataFrame that shows itself in Jupyter."""

from typing import Any

import geopandas as gpd
import numpy as np
import shapely

from rfzones.study.zoning import Zoning
from rfzones.wording import ENGLISH
from rfzones.write.layer import LOOKS, zone_features, zones_layer


class Zones(gpd.GeoDataFrame):  # type: ignore[misc]
    """Whatever is made from it is a plain GeoDataFrame again."""

    def _repr_html_(self) -> str:
        table = str(self.drop(columns=self.geometry.name).to_html(index=False))
        if self.empty or "exposure" not in self:
            return table
        west, south, east, north = self.total_bounds
        squeeze = np.cos(np.radians(south)) if self.crs and self.crs.is_geographic else 1
        scale = 260 / max((east - west) * squeeze, north - south)
        drawn = shapely.transform(
            self.geometry.to_numpy(), lambda xy: (xy - (west, north)) * (scale * squeeze, -scale)
        )
        paths = [
            shape.svg(0.5, LOOKS.get(tier, LOOKS["unknown"]).colour)
            for shape, tier in zip(drawn, self["exposure"], strict=True)
        ]
        return f'{table}<svg viewBox="-5 -5 270 270" width="270">{"".join(paths)}</svg>'


def zones_frame(zoning: Zoning) -> Any:
    zones = Zones(zones_layer(zone_features(zoning), zoning.site, ENGLISH).in_crs())
    zones.attrs["warnings"] = ENGLISH.warnings(zoning.notices)
    return zones
