"""The section on the zones, the fence, and how high one may build."""

import numpy as np

from rfzones.figures.plan import Under, heights_plan, zones_plan
from rfzones.model.building_rules import EXPOSURE, BuildingRules
from rfzones.model.site import Site
from rfzones.report import cells
from rfzones.report.document import Document
from rfzones.results.impact import Impact
from rfzones.results.land import ParcelLimits
from rfzones.results.zones import Zone
from rfzones.wording import Wording
from rfzones.write.heights import band_words

_MASTS_IN_A_TABLE = 3
_LEAST_PARCELS, _MOST_PARCELS = 40, 500


def section(document: Document, impact: Impact, under: Under) -> None:
    say = document.say
    document.heading("zones")
    document.subheading(document.words("protection"))
    limit = cells.public_limit(impact.site, say)
    if any(zone.area_m2 for own in impact.by_method.values() for zone in own.values()):
        document.paragraph("zones_text", limit=limit)
        _by_method(document, impact)
    if impact.zones.existing:
        document.paragraph("plan_text")
        document.figure(document.words("plan_figure"), zones_plan(impact, under, say))
        _bearings(document, impact)
    else:
        document.paragraph("no_zone_text", limit=limit)

    document.subheading(document.words("height_limits"))
    _heights(document, impact, under)
    if impact.parcels:
        _parcels(document, impact.parcels)


def governor(governed_by: str, site: Site, say: Wording) -> str:
    """As a reviewer would cite it."""
    cited = say.section("rules") | {EXPOSURE: cells.public_limit(site, say)}
    return cited.get(governed_by) or say.governor(site, governed_by)


def _by_method(document: Document, impact: Impact) -> None:
    """The figures of the other methods stand here, and nowhere else."""

    def figures(zone: Zone) -> list[str]:
        return [cells.metres(zone.max_distance_m), cells.area(zone.area_m2)]

    say, rows = document.say, []
    for tier in impact.site.limits.tiers:
        adopted = figures(impact.zones.by_tier[tier])
        each = {name: figures(own[tier]) for name, own in impact.by_method.items()}
        same = next((name for name in impact.methods if each[name] == adopted), None)
        for name, own in each.items():
            role = "adopted" if name == same else "compared"
            rows.append([say.zone(tier), say(f"method.{name}"), *own, document.words(role)])
        if same is None:
            rows.append(
                [say.zone(tier), document.words("outer"), *adopted, document.words("adopted")]
            )
    header = document.columns("zone", "method", "reach", "area", "role")
    document.table(document.words("zones_table"), header, rows, (1.5, 1.3))


def _bearings(document: Document, impact: Impact) -> None:
    say, mast_ids = document.say, impact.zones.layout.mast_ids
    points = document.words("compass").split(",")
    each = [{*map(cells.metres, own.distance_m.ravel())} for own in impact.reaches.values()]
    if len(mast_ids) == 1 and all(len(distances) == 1 for distances in each):
        document.paragraph("bearings_alike")
        return
    document.paragraph("bearings_text")
    for first in range(0, len(mast_ids), _MASTS_IN_A_TABLE):
        masts = range(first, min(first + _MASTS_IN_A_TABLE, len(mast_ids)))
        header, columns = document.columns("direction", "bearing"), []
        for mast in masts:
            for tier, own in impact.reaches.items():
                header.append(f"{mast_ids[mast][0]}\n" * (len(mast_ids) > 1) + say.zone(tier))
                columns.append(
                    [
                        cells.metres(m) + "*" * bool(runs_on) if m else document.words("no_zone")
                        for m, runs_on in zip(own.distance_m[mast], own.runs_on[mast], strict=True)
                    ]
                )
        rows = [
            [point, f"{at * 360 / len(points):g}°", *own]
            for at, (point, *own) in enumerate(zip(points, *columns, strict=True))
        ]
        document.table(document.words("bearings_table"), header, rows, (0.7, 0.7))
        if any(cell.endswith("*") for row in rows for cell in row):
            document.table_foot("runs_on")


def _heights(document: Document, impact: Impact, under: Under) -> None:
    say, site, heights = document.say, impact.site, impact.heights
    document.paragraph("heights_rule", limit=cells.public_limit(site, say))
    if site.building_rules:
        _rules(document, site, site.building_rules)
    elif site.could_have_building_rules:
        document.paragraph("rules_off")
    if not heights.bands:
        document.paragraph("no_bands", top=heights.steps_m[-1])
        return
    document.paragraph("bands_text", top=heights.steps_m[-1])
    rows = [
        [
            band_words(heights.steps_m, height_m, say),
            governor(governed_by, site, say),
            cells.metres(reach_m),
            cells.area(area_m2),
        ]
        for height_m, governed_by, area_m2, reach_m in heights.totals
    ]
    header = document.columns("band", "governed_by", "reach", "area")
    document.table(document.words("bands_table"), header, rows, (1.8, 2))
    document.table_foot("bands_note")
    document.figure(document.words("heights_figure"), heights_plan(impact, under, say))
    if impact.too_tall:
        rules = governor(site.building_rules.id, site, say) if site.building_rules else ""
        document.paragraph("too_tall", names=cells.named(impact.too_tall, say), rules=rules)


def _rules(document: Document, site: Site, rules: BuildingRules) -> None:
    say, services = document.say, {channel.service for channel in site.channels}
    held = [own for own in rules.clearances if services & set(own.services)]
    name = governor(rules.id, site, say)
    if not held:
        document.paragraph("rules_idle", rules=name)
        return
    document.paragraph("rules_text", rules=name)
    document.items(
        document.words(
            "clearance_ahead" if own.in_front else "clearance",
            antennas=document.words(
                "directional" if own.directional else "antennas_of",
                services=say.listed(say(f"band.{service}") for service in own.services),
            )
            + (document.words("from_power", kw=own.least_power_kw) if own.least_power_kw else ""),
            distance=own.distance_m,
            slope=own.slope_deg,
        )
        for own in held
    )
    document.paragraph("rules_reading", half=site.front_half_angle_deg)


def _parcels(document: Document, found: ParcelLimits) -> None:
    say, notable = document.say, found.verdict != "no_limit"
    document.subheading(document.words("parcels"))
    document.paragraph("parcels_text")
    order = np.lexsort((found.max_height_m, ~notable))
    shown = order[: min(max(int(notable.sum()), _LEAST_PARCELS), _MOST_PARCELS)]
    if len(shown) < len(order):
        document.paragraph("only_worst", shown=len(shown), total=len(order))
    rows = [
        [
            found.parcels.names[at],
            *(cells.area(own[at]) for own in (found.area_m2, *found.area_in_m2.values())),
            cells.metres(found.max_height_m[at])
            if found.verdict[at] == "limited"
            else say(f"verdict.{found.verdict[at]}"),
            governor(found.governed_by[at], found.site, say)
            if found.verdict[at] in ("limited", "no_building")
            else cells.NONE,
        ]
        for at in shown
    ]
    inside = [f"area_in_{tier}" for tier in found.area_in_m2]
    header = document.columns("parcel", "area", *inside, "max_height", "governed_by")
    widths = [1.6, *[1] * (len(header) - 2), 1.6]
    document.table(document.words("parcels_table"), header, rows, widths)
