"""The order of the report, and its conclusions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from rfzones.figures.plan import plan
from rfzones.model.notice import Notice
from rfzones.planning.floors import Floors
from rfzones.planning.parcels import Parcels
from rfzones.planning.survey import Survey
from rfzones.report import findings, inputs, land
from rfzones.report.document import Document
from rfzones.study.zoning import Zoning
from rfzones.wording import Wording


@dataclass
class Extras:
    """What a report may be given beyond its site. Each comes with its rows' names."""

    command: str
    buildings: tuple[Floors, Sequence[str]] | None = None
    parcels: tuple[Parcels, Sequence[str]] | None = None
    survey: tuple[Survey, Sequence[int]] | None = None
    files: list[Path] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)


def compose(zoning: Zoning, extras: Extras, say: Wording) -> Document:
    site, document = zoning.site, Document(say)
    floors = extras.buildings[0] if extras.buildings else None
    document.add("title", f"{site.name}\n{say('report.title')}")
    antenna_count = len({channel.id for channel in site.channels})
    document.paragraph(
        "scope", antennas=antenna_count, channels=len(site.channels), rules=say.rules(site)
    )
    inputs.sources(document, zoning.station)
    inputs.limits(document, site)
    inputs.method(document, zoning.station)

    document.heading("zones")
    document.paragraph("zones_text")
    findings.zones(document, zoning)
    shapes = extras.parcels[0].shapes if extras.parcels else None
    document.figure(say("report.plan_figure"), plan(zoning, say, floors, shapes))
    if zoning.existing:
        findings.bearings(document, zoning)
    findings.shares(document, zoning)
    findings.antennas(document, zoning, floors)

    conclusions = list(_conclusions(zoning, say))
    if extras.buildings:
        conclusions.append(land.buildings(document, *extras.buildings))
    if extras.parcels:
        conclusions.append(land.parcels(document, *extras.parcels))
    if extras.survey:
        conclusions.append(land.measurements(document, *extras.survey))
    document.heading("warnings")
    document.add(
        "bullet", *say.warnings([*zoning.notices, *extras.notices]) or [say("report.no_warnings")]
    )
    document.heading("conclusions")
    document.add("bullet", *conclusions)
    document.paragraph("no_approval")
    inputs.repeat(document, site, [*site.files, *extras.files], extras.command)
    return document


def _conclusions(zoning: Zoning, say: Wording) -> Iterator[str]:
    for tier in zoning.site.limits.tiers:
        zone, name = zoning.zones[tier], say(f"tier.{tier}")
        figures = {"reach": say.length(zone.max_distance_m), "area": say.area(zone.area_m2)}
        yield say("conclusion.zone" if zone.area_m2 else "conclusion.no_zone", tier=name, **figures)
    for tier, zone in zoning.longer_by_full.items():
        figures = {"reach": say.length(zone.max_distance_m), "area": say.area(zone.area_m2)}
        yield say("conclusion.full", tier=say(f"tier.{tier}"), **figures)
