"""A vertical section along a beam."""

from typing import Any

import numpy as np
import shapely
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from rfzones.arrays import Floats
from rfzones.figures.style import COLOURS, INK, Plot, plain_numbers, plotting
from rfzones.figures.subject import Subject
from rfzones.planning.floors import Floors
from rfzones.planning.height_scan import HeightScan
from rfzones.wording import Wording

_LEVELS = (0.03, 0.1, 0.3, 1, 3, 10)
_OUTLINES: dict[str, dict[str, Any]] = {
    "public": {"color": INK, "linestyle": "-"},
    "occupational": {"color": COLOURS["occupational"], "linestyle": "--"},
}
_BUILDING: dict[str, Any] = {
    "facecolor": "#ffffffb0",
    "edgecolor": INK,
    "hatch": "----",
    "linewidth": 0.8,
}


def section(subject: Subject, say: Wording, floors: Floors | None = None) -> Plot:
    """The public ratio of the whole station, by `full`."""
    station = subject.station.by("full")
    foot_m, radiator = subject.source.place.ground_m, subject.source.emission.radiator

    def ratios(exposure: Any, out_m: Floats, up_m: Floats) -> Floats:
        """NaN below the ground. Heights are from the antenna's foot."""
        places_m = subject.along_m(out_m)
        ground_m = exposure.ground_m(*places_m)
        above_m = (up_m[:, None] + foot_m - ground_m).ravel()
        east_m, north_m, under_m = (np.tile(row, len(up_m)) for row in (*places_m, ground_m))
        found = exposure.ratios(east_m, north_m, np.maximum(above_m, 0), under_m)
        return np.where(above_m < 0, np.nan, found).reshape(-1, len(up_m), len(out_m))

    # The frame holds all that is over the limit around this antenna, but no separate zone.
    reach_m = 2 * HeightScan(station).discs.radii_m.max()
    out_m = np.geomspace(0.5, reach_m, 400)
    up_m = np.geomspace(0.5, radiator.top_m + reach_m, 600)
    over = ratios(station.exposure, out_m, up_m)[0] > 1
    own = np.flatnonzero((ratios(subject.alone(station), out_m, up_m)[0] > 1).any(axis=0))
    last = own.max(initial=0)
    row, column = np.nonzero(over[:, : last + over[:, last:].any(axis=0).argmin()])
    far_m = 1.15 * max(out_m[column].max(initial=0), 40)
    top_m = 1.2 * max(up_m[row].max(initial=0), radiator.top_m, 20)
    out_m = np.linspace(-0.2 * far_m, far_m, 600)
    ground_m = station.exposure.ground_m(*subject.along_m(out_m)) - foot_m
    up_m = np.linspace(ground_m.min(), max(top_m, 1.1 * ground_m.max()), 400)
    found = ratios(station.exposure, out_m, up_m)

    with plotting(2.7) as figure:
        axes = figure.subplots()
        shades = colormaps["Blues"](np.linspace(0.06, 0.8, len(_LEVELS)))
        filled = axes.contourf(out_m, up_m, found[0], _LEVELS, colors=shades, extend="max")
        plain_numbers(figure.colorbar(filled, label=say("tier.public_ratio"), pad=0.02).ax.yaxis)
        keys: list[Artist] = []
        for tier, layer in zip(station.site.limits.tiers, found, strict=True):
            style = _OUTLINES[tier]
            if np.nanmin(layer) < 1 < np.nanmax(layer):
                axes.contour(
                    out_m,
                    up_m,
                    layer,
                    [1],
                    colors=style["color"],
                    linestyles=style["linestyle"],
                    linewidths=1.1,
                )
                keys.append(Line2D([], [], label=say(f"tier.{tier}_limit"), **style))
        axes.fill_between(out_m, ground_m, up_m[0] - top_m / 30, color="#999999", linewidth=0)
        keys += axes.plot(
            [0, 0], [0, radiator.top_m], color=INK, linewidth=2.5, label=say("map.antennas")
        )
        if floors and _buildings(axes, subject, floors, out_m, ground_m):
            keys.append(Patch(label=say("map.buildings"), **_BUILDING))
        axes.set(
            xlim=out_m[[0, -1]], ylim=(up_m[0] - top_m / 30, up_m[-1]), ylabel=say("figure.height")
        )
        axes.set_xlabel(say("figure.distance", id=subject.id[:40], bearing=subject.bearing_deg))
        figure.legend(handles=keys, loc="outside lower center", ncols=4)
    return figure


def _buildings(
    axes: Axes, subject: Subject, floors: Floors, out_m: Floats, ground_m: Floats
) -> bool:
    """Those that the section cuts or passes close to."""
    line = shapely.linestrings(*subject.along_m(out_m[[0, -1]]))
    corridor = line.buffer(np.ptp(out_m) / 40, cap_style="flat")
    cut = np.flatnonzero(
        shapely.intersects(floors.footprints, corridor) & (floors.storeys.roof_m > 0)
    )
    for index in cut:
        corners = shapely.points(shapely.get_coordinates(floors.footprints[index] & corridor))
        along_m = out_m[0] + shapely.line_locate_point(line, corners)
        corner_m = along_m.min(), float(np.interp(along_m.mean(), out_m, ground_m))
        axes.add_patch(
            Rectangle(
                corner_m, np.ptp(along_m), floors.storeys.roof_m[index], zorder=3, **_BUILDING
            )
        )
    return bool(len(cut))
