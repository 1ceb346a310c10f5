"""The figures and the 3D view of `rfzones plot`."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rfzones.app import basemaps
from rfzones.app.messages import warnings_of
from rfzones.app.places import lon_lat_of
from rfzones.app.work.bench import Answer, Bench
from rfzones.geo.frame import to_polar
from rfzones.study.views import sightline


def figure(bench: Bench) -> Iterator[Answer]:
    from rfzones.jobs import drawing  # The picture's worker never needs matplotlib.

    kind, station, say = bench.request["kind"], bench.station, bench.say
    bench.stage("figures")
    land = replace(bench.land, parcels=None)
    if kind == drawing.VIEW:
        file = bench.order.folder / f"{kind}.html"
        notices = drawing.save_view(station, land, file, say).notices
    else:
        antenna_id = bench.request.get("antenna")
        bearing_deg = _bearing_deg(bench, antenna_id)
        drawn = drawing.draw(station, kind, say, land, antenna_id, bearing_deg)
        file, notices = bench.order.folder / f"{kind}.png", drawn.result.notices
        drawing.save(drawn, file)
    yield {"file": file, "warnings": warnings_of(notices, say)}


def _bearing_deg(bench: Bench, antenna_id: str | None) -> float | None:
    """The true bearing from the antenna to the place that was clicked, if one was."""
    if not bench.request.get("towards"):
        return None
    shifted = basemaps.chosen(bench.draft, bench.say).shifted
    lon, lat = np.array(lon_lat_of(bench.request["towards"], shifted))[:, None]
    east_m, north_m = bench.station.frame.to_local(lon, lat)
    place = sightline(bench.station, antenna_id, 0).source.place
    _, (on_grid_deg,) = to_polar(east_m - place.east_m, north_m - place.north_m)
    return round(float(on_grid_deg + place.turn_deg) % 360, 1)
