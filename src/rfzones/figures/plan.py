"""The plans: of the zones, of the targets, of a rebuilding, and of the height limits."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

import numpy as np
import shapely
from matplotlib import colormaps
from matplotlib.colors import to_rgba

from rfzones.figures.sheet import Sheet, sheet
from rfzones.figures.style import COLOURS, GREY, INK, Plot
from rfzones.model.building_rules import EXPOSURE
from rfzones.results.changes import Changes
from rfzones.results.impact import Backdrop, Impact, Square
from rfzones.results.land import Floors
from rfzones.results.targets import TargetFloors
from rfzones.results.zones import Zones
from rfzones.wording import Wording
from rfzones.write.heights import band_words

Under = Callable[[Square], Backdrop]

_ZONES: dict[str, dict[str, Any]] = {
    "public": {"facecolor": to_rgba(COLOURS["public"], 0.3), "edgecolor": "#9a6400"},
    "occupational": {
        "facecolor": to_rgba(COLOURS["occupational"], 0.35),
        "edgecolor": "#7a0f1c",
        "hatch": "////",
    },
}
_LARGER = {"public": "--", "occupational": ":"}
_BLUE, _RED, _GREEN, _PURPLE = "#0072b2", "#c1121f", "#007a58", "#3d0f52"
_OVER = ("over", "roof_over")
_MOST_NAMED = 40  # Past this many targets, those within the limit show only their numbers.
_MOST_NUMBERED = 150


def plan(zones: Zones, say: Wording, floors: Floors | None = None) -> Plot:
    """The zones, and as far as any building that is over the limit."""
    over = floors.footprints[floors.verdict == "over"] if floors else []
    square = Square.around([shapely.multipoints(zones.bounds_m), *over], 1.28)
    with sheet(floors or zones, zones.layout, square, Backdrop(), say) as own:
        _zones(own, zones)
        _buildings(own, floors)
    return own.figure


def range_plan(impact: Impact, under: Under, say: Wording) -> Plot:
    with _sheet(impact, "range", under, say) as own:
        label = say("figure.range", radius=impact.range.radius_m)
        own.areas([impact.range.shape], label, fill=False, edgecolor=_BLUE, linestyle="--", lw=1.3)
        own.areas([impact.zones.by_tier["public"].shape], say.zone("public"), **_ZONES["public"])
        _surroundings(own, impact)
    return own.figure


def zones_plan(impact: Impact, under: Under, say: Wording) -> Plot:
    with _sheet(impact, "zones", under, say) as own:
        _zones(own, impact.zones)
        _parcels(own, impact)
        _surroundings(own, impact)
    return own.figure


def changes_plan(impact: Impact, changes: Changes, under: Under, say: Wording) -> Plot:
    with _sheet(impact, "changes", under, say) as own:
        own.areas([impact.zones.by_tier["public"].shape], say("figure.after"), **_ZONES["public"])
        for name, colour, hatch in (("gained", _RED, "////"), ("lost", _GREEN, "....")):
            style = {"facecolor": to_rgba(colour, 0.15), "edgecolor": colour, "linewidth": 0}
            own.areas(
                [getattr(changes, name)["public"]], say(f"state.{name}"), hatch=hatch, **style
            )
        was = changes.before_shapes["public"]
        own.areas([was], say("map.zone_before"), fill=False, edgecolor=INK, linestyle="--")
        label = say("figure.masts_before")
        own.marks(changes.before_masts_m, "^", label, mfc="white", mec=INK, markersize=8)
        _surroundings(own, impact)
    return own.figure


def heights_plan(impact: Impact, under: Under, say: Wording) -> Plot:
    """Bands that exposure sets are purple, and the others green. Lower limits are darker."""
    control = impact.heights
    steps_m = sorted({band.max_height_m for band in control.bands})
    darkness = dict(zip(steps_m, np.linspace(0.85, 0.2, len(steps_m)), strict=True))
    with _sheet(impact, "heights", under, say) as own:
        for height_m, governed_by, _, _ in control.totals:
            kind = height_m, governed_by
            shapes = [b.shape for b in control.bands if (b.max_height_m, b.governed_by) == kind]
            label, by_rules = band_words(control.steps_m, height_m, say), governed_by != EXPOSURE
            colour = colormaps["Greens" if by_rules else "Purples"](darkness[height_m], 0.8)
            label = say("figure.by_rules", limit=label) if by_rules else label
            own.areas(shapes, label, facecolor=colour, edgecolor=GREY, linewidth=0.3)
        _parcels(own, impact)
        _fence(own, impact)
    return own.figure


def _sheet(impact: Impact, name: str, under: Under, say: Wording) -> AbstractContextManager[Sheet]:
    square = impact.squares[name]
    return sheet(impact, impact.zones.layout, square, under(square), say)


def _zones(own: Sheet, zones: Zones) -> None:
    for tier, zone in zones.existing.items():
        own.areas([zone.shape], own.say.zone(tier), **_ZONES[tier])
    for (method, tier), zone in zones.larger.items():
        label = own.say.zone(tier, method)
        own.areas([zone.shape], label, fill=False, edgecolor=INK, linestyle=_LARGER[tier])


def _surroundings(own: Sheet, impact: Impact) -> None:
    _buildings(own, impact.floors)
    _fence(own, impact)
    if impact.targets:
        _targets(own, impact.targets)
    if (worst := impact.buildings) is not None:
        for at in np.flatnonzero(np.isin(worst.verdict, _OVER))[:10]:
            own.name(worst.targets.names[at], worst.at_m[:2, worst.worst[at]])


def _fence(own: Sheet, impact: Impact) -> None:
    if impact.fence:
        own.areas([impact.fence.shape], own.say("figure.fence"), fill=False, edgecolor=INK, lw=1.4)


def _parcels(own: Sheet, impact: Impact) -> None:
    if impact.parcels:
        style = {"fill": False, "edgecolor": _BLUE, "linestyle": "-.", "linewidth": 0.7}
        own.areas(impact.parcels.shapes, own.say("map.parcels"), **style)


def _buildings(own: Sheet, floors: Floors | None) -> None:
    if floors:
        over, label = np.isin(floors.verdict, _OVER), own.say("map.buildings")
        own.areas(floors.footprints[~over], label, facecolor="white", edgecolor=GREY, linewidth=0.6)
        own.areas(
            floors.footprints[over], own.say("figure.buildings_over"), fc=_PURPLE, linewidth=0
        )


def _targets(own: Sheet, found: TargetFloors) -> None:
    """Each is drawn as all the ground that its row could mean, and named at its middle."""
    shown = shapely.intersection(found.shapes, shapely.box(*np.ravel(own.square.bounds_m)))
    placed = np.flatnonzero(shapely.area(shown) > 0)
    middles_m = shapely.get_coordinates(shapely.point_on_surface(shown[placed]))
    over = np.isin(found.verdict[placed], _OVER)
    for key, chosen, marker, colour in (("", ~over, "o", _GREEN), ("_over", over, "X", _RED)):
        own.areas(found.shapes[placed[chosen]], None, fc=to_rgba(colour, 0.3), ec=colour, lw=1.2)
        label = own.say(f"figure.targets{key}")
        own.marks(middles_m[chosen], marker, label, color=colour, mec="white", ms=7)
    for index in np.argsort(~over, kind="stable")[:_MOST_NUMBERED]:
        at = placed[index]
        name = f" {found.targets.names[at]}" if over[index] or len(placed) <= _MOST_NAMED else ""
        own.name(f"{at + 1}{name}", middles_m[index])
