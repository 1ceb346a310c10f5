"""An inventory on the page: an index of all sites, and their details in parts.

The page of a large inventory holds only the index. Each part is a script in a folder beside it,
because a page that is opened from the disk may load scripts, but no data.
"""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from rfzones.model.building_rules import EXPOSURE
from rfzones.model.notice import Rank
from rfzones.results.heights import z_order
from rfzones.results.inventory import SiteZones
from rfzones.wording import Wording
from rfzones.write.heights import band_looks, band_words, limits_sentence
from rfzones.write.page.canvas import Canvas, packed

FOLDER = "map_details"
_MOST_INLINE_CHARACTERS = 2_500_000
_SITES_IN_A_PART = 250
_DRAWN_TO = 0.004  # of a shape's size: the overview is for finding zones, the layer for measuring
_AROUND_DEG = 1e-3  # what is shown of a site with no zone
_ENCODE = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


class Overview:
    """Takes the sites a few at a time. ``steps_m`` are those of any bands of height."""

    def __init__(self, canvas: Canvas, steps_m: Sequence[float], say: Wording) -> None:
        self._canvas, self._steps_m, self._say = canvas, steps_m, say
        self._details: list[str] = []
        self._heights_m: set[float] = set()
        self._names: list[list[str]] = []
        self._figures = [np.zeros((0, 8))]  # place, bounds, reach, and whether it is incomplete

    def add(self, sites: Sequence[SiteZones]) -> None:
        if not (sites := [found for found in sites if found.entries]):
            return
        each = [[*found.shapes.values(), *(band.shape for band in found.bands)] for found in sites]
        shapes = np.array([shape for own in each for shape in own], object)
        rings = iter(self._canvas.areas(_outlines(shapes)))
        for found in sites:
            zones = {tier: next(rings) for tier in found.shapes}
            bands = [[band.max_height_m, next(rings)] for band in found.bands]
            self._heights_m.update(band.max_height_m for band in found.bands)
            self._details.append(_ENCODE({"rings": zones, "bands": bands} | self._words(found)))
            ids = " ".join(dict.fromkeys(entry.channel.id for entry in found.entries))
            self._names.append([found.name] + [ids] * (ids != found.name))

        at = np.array([(s.entries[0].channel.lon, s.entries[0].channel.lat) for s in sites])
        counts = np.array(list(map(len, each)))
        low, high = (at + np.where(counts, 0, sign * _AROUND_DEG)[:, None] for sign in (-1, 1))
        owner, bounds = np.arange(len(sites)).repeat(counts), shapely.bounds(shapes)
        np.minimum.at(low, owner, bounds[:, :2])
        np.maximum.at(high, owner, bounds[:, 2:])
        drawn = [axis for points in (at, low, high) for axis in self._canvas.drawn(*points.T)[::-1]]
        reach_m = [max(s.max_distance_m.get("public", 0), s.bands_reach_m) for s in sites]
        self._figures.append(np.column_stack([*drawn, reach_m, [s.incomplete for s in sites]]))

    def content(self, folder: Path) -> dict[str, Any]:
        """What the page holds. Any parts that it does not are written into ``folder``."""
        figures = np.concatenate(self._figures)
        order = np.argsort(z_order((figures[:, 1] + 360) / 720, (figures[:, 0] + 90) / 720))
        figures, details = figures[order], [self._details[index] for index in order]
        inline = sum(map(len, details)) <= _MOST_INLINE_CHARACTERS
        parts = []
        for index, start in enumerate(range(0, len(details), _SITES_IN_A_PART)):
            own = slice(start, start + _SITES_IN_A_PART)
            part, text = _extent(figures[own]), f"[{','.join(details[own])}]"
            if inline:
                part["details"] = json.loads(text)
            else:
                part["file"] = f"{FOLDER}/{index}.js"
                (folder / FOLDER).mkdir(exist_ok=True)
                script = f"document.currentScript.details = {text};\n"
                (folder / part["file"]).write_text(script, encoding="utf-8", errors="replace")
            parts.append(part)
        sites = {
            "names": [self._names[index] for index in order],
            "figures": packed(figures.astype(np.float32)),
            "perPart": _SITES_IN_A_PART,
            "parts": parts,
            "bands": self._bands(),
        }
        bounds = _extent(figures)["bounds"] if len(figures) else [[-60, -180], [75, 180]]
        return {"sites": sites, "bounds": bounds}

    def _bands(self) -> list[dict[str, Any]]:
        steps_m, say = self._steps_m, self._say
        heights_m = sorted(self._heights_m)
        looks = band_looks(steps_m, [(height_m, EXPOSURE) for height_m in heights_m])
        return [
            {"height": height_m, "words": band_words(steps_m, height_m, say)}
            | {"look": look._asdict(), "by": say("limit.exposure")}
            for height_m, look in zip(heights_m, looks.values(), strict=True)
        ]

    def _words(self, found: SiteZones) -> dict[str, Any]:
        say = self._say
        facts = [[say("map.channels"), str(len(found.entries))]]
        for tier, reach_m in found.max_distance_m.items():
            figures = f"{say.length(reach_m)} · {say.area(found.area_m2[tier])}"
            facts.append([say(f"tier.{tier}_zone"), figures])
        for method, reach_m in found.longer_by_m.items():
            facts.append([say.zone("public", method), say.length(reach_m)])
        if not (found.shapes or found.error):
            facts.append([say("map.not_exceeded"), ""])
        alerts = say.warnings(notice for notice in found.notices if notice.rank is Rank.ALERT)
        words: dict[str, Any] = {"facts": facts, "alerts": alerts}
        if found.checked_to_m:
            lowest_m = found.bands[0].max_height_m if found.bands else None
            words["heights"] = limits_sentence(
                self._steps_m, found.checked_to_m, lowest_m, found.bands_reach_m, say
            )
        return words


def _outlines(shapes: Any) -> Any:
    """The quick way could drop a small island or a thin ring, so it serves only a plain shape."""
    stray = _DRAWN_TO * np.sqrt(shapely.area(shapes))
    holes = shapely.get_num_interior_rings(shapely.get_geometry(shapes, 0))
    plain, outlines = (shapely.get_num_geometries(shapes) == 1) & (holes == 0), shapes.copy()
    for chosen, careful in ((plain, False), (~plain, True)):
        outlines[chosen] = shapely.simplify(
            shapes[chosen], stray[chosen], preserve_topology=careful
        )
    return outlines


def _extent(figures: Any) -> dict[str, Any]:
    bounds = [figures[:, 2:4].min(axis=0).tolist(), figures[:, 4:6].max(axis=0).tolist()]
    return {"bounds": bounds, "reach": float(figures[:, 6].max())}
