"""The height-control layer and the antennas, as layers and as a record."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from rfzones.model.antennas import Channel
from rfzones.model.building_rules import EXPOSURE
from rfzones.model.site import Site
from rfzones.results.heights import HeightControl
from rfzones.wording import Wording
from rfzones.write.layer import ExportLayer, Look, features_of
from rfzones.write.records import provenance

# From the lowest band to the highest. Purple and green stay apart for colour-blind readers.
_OF_EXPOSURE = [(63, 0, 125), (128, 125, 186), (205, 205, 232)]
_OF_RULES = [(0, 68, 60), (53, 151, 143), (175, 225, 218)]


def band_name(height_m: float, governed_by: str) -> str:
    """A name that will do for a CAD layer too."""
    return f"{'exposure' if governed_by == EXPOSURE else 'rule'}_{height_m:g}m"


def band_looks(steps_m: Sequence[float], kinds: Iterable[tuple[float, str]]) -> dict[str, Look]:
    """By name, the look of each pair of a height and what governs it."""
    looks, last = {}, max(len(steps_m) - 2, 1)
    for height_m, governed_by in kinds:
        ramp = _OF_EXPOSURE if governed_by == EXPOSURE else _OF_RULES
        place = 2 * steps_m.index(height_m) / last
        rgb = (round(np.interp(place, [0, 1, 2], part)) for part in zip(*ramp, strict=True))
        looks[band_name(height_m, governed_by)] = Look(f"#{bytes(rgb).hex()}", 0.5)
    return looks


def band_words(steps_m: Sequence[float], height_m: float, say: Wording) -> str:
    """The lowest band allows nothing everywhere in it, though parts of it may allow a little."""
    return say.height_limit(height_m) if height_m else say("limit.under", height=steps_m[1])


@dataclass(frozen=True)
class BandTable:
    """How bands of one set of steps become a layer."""

    site: Site
    steps_m: Sequence[float]
    has_elevations: bool
    say: Wording

    @staticmethod
    def of(control: HeightControl, say: Wording) -> "BandTable":
        return BandTable(control.site, control.steps_m, bool(control.site.terrain), say)

    def row(self, height_m: float, by: str, area_m2: float, top_m: float | None) -> dict[str, Any]:
        elevation = {"max_elevation_m": top_m} if self.has_elevations else {}
        return {"max_height_m": height_m, "governed_by": by, **elevation} | {
            "height_limit": self.label(height_m, by),
            "band": band_name(height_m, by),
            "area_m2": round(area_m2, 2),
        }

    def layer(
        self,
        rows: list[dict[str, Any]],
        shapes: list[Any],
        shared: dict[str, Any],
        kinds: Sequence[tuple[float, str]],
    ) -> ExportLayer:
        """``kinds`` are the pairs of a height and what governs it that the legend has."""
        typical = self.row(0.0, EXPOSURE, 0.0, 0.0)
        return ExportLayer(
            "height_limits",
            features_of(rows, shapes, provenance(self.site) | shared, typical),
            "band",
            {band_name(*kind): self.label(*kind) for kind in kinds},
            self.site.name,
            looks=band_looks(self.steps_m, kinds),
            caption="height_limit",
        )

    def label(self, height_m: float, by: str) -> str:
        limit = band_words(self.steps_m, height_m, self.say)
        return self.say("limit.by", limit=limit, by=self.say.governor(self.site, by))


def bands_layer(control: HeightControl, say: Wording) -> ExportLayer:
    table = BandTable.of(control, say)
    rows = [
        table.row(band.max_height_m, band.governed_by, band.shape.area, band.max_elevation_m)
        for band in control.bands
    ]
    shapes = [control.layout.frame.shape_to_lon_lat(band.shape) for band in control.bands]
    return table.layer(rows, shapes, {"method": control.heights_by}, control.kinds)


def antennas_layer(site: Site, say: Wording) -> ExportLayer:
    carried: dict[tuple[str, float, float], list[Channel]] = {}
    for channel in site.channels:
        carried.setdefault((channel.id, channel.lon, channel.lat), []).append(channel)
    rows = [
        {
            "id": antenna_id,
            "type": channels[0].type,
            "height_m": float(channels[0].as_keys().get("height_m", np.nan)),
            "beams_deg": "; ".join({f"{at:g}": 0 for own in channels for at in own.beams_deg}),
            "channels": "; ".join(f"{c.frequency_mhz:g} MHz, {say.power(c)}" for c in channels),
        }
        for (antenna_id, _, _), channels in carried.items()
    ]
    labels = {channel.type: say(f"type.{channel.type}") for channel in site.channels}
    return ExportLayer(
        "antennas",
        features_of(rows, [shapely.Point(place) for _, *place in carried], provenance(site)),
        "type",
        labels,
        site.name,
        looks=dict.fromkeys(labels, Look("#d7191c", 1)),
        caption="id",
    )


def heights_record(control: HeightControl) -> dict[str, Any]:
    return {
        "steps_m": list(control.steps_m),
        "heights_by": control.heights_by,
        "bands": [
            {"max_height_m": height_m, "governed_by": governed_by}
            | {"area_m2": round(area_m2, 2), "max_distance_m": round(reach_m, 1)}
            for height_m, governed_by, area_m2, reach_m in control.totals
        ],
    }


def heights_sentence(control: HeightControl, say: Wording) -> str:
    """What the layer comes to, so that a station with no zone does not read as an all-clear."""
    lowest_m = control.bands[0].max_height_m if control.bands else None
    reach_m = max((band.max_distance_m for band in control.bands), default=0)
    return limits_sentence(control.steps_m, control.steps_m[-1], lowest_m, reach_m, say)


def limits_sentence(
    steps_m: Sequence[float], top_m: float, lowest_m: float | None, reach_m: float, say: Wording
) -> str:
    if lowest_m is None:
        return say("limit.none_under", top=top_m)
    return say("limit.summary", top=top_m, reach=reach_m, lowest=band_words(steps_m, lowest_m, say))
