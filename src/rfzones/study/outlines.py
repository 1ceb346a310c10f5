"""Antennas as they stand in plan, for measuring distances from them."""

from collections.abc import Iterable

import numpy as np
import shapely
from shapely import Geometry

from rfzones.arrays import Floats
from rfzones.exposure.source import Source
from rfzones.geo.frame import from_polar, to_polar


def wires_in_plan(sources: Iterable[Source]) -> Geometry:
    return shapely.union_all([_in_plan(source) for source in sources])


def solved_points_m(sources: Iterable[Source]) -> Floats:
    """A row of east and north for each end of a solved segment, structures' included."""
    found = [np.zeros((0, 2))]
    for source in sources:
        if segments := source.emission.segments:
            place = source.place
            out_m, bearing_deg = to_polar(*segments.ends_m.reshape(-1, 3).T[:2])
            offsets_m = np.column_stack(from_polar(out_m, bearing_deg - place.turn_deg))
            found.append(offsets_m + np.array([place.east_m, place.north_m]))
    return np.unique(np.concatenate(found).round(4), axis=0)


def _in_plan(source: Source) -> Geometry:
    """The antenna's wires from above, or else a disc that holds it."""
    place, model = source.place, source.emission
    if model.wires is None:
        foot = shapely.Point(place.east_m, place.north_m)
        return foot.buffer(1.01 * model.radiator.radius_m) if model.radiator.radius_m else foot
    placed = model.wires.placed(place.east_m, place.north_m, -place.turn_deg)
    ends_m = np.round([(wire.start_m[:2], wire.end_m[:2]) for wire in placed.wires], 3)
    ends_m = np.unique(ends_m, axis=0)
    upright = ~np.ptp(ends_m, axis=1).any(axis=1)
    return shapely.GeometryCollection(
        [*shapely.points(ends_m[upright, 0]), *shapely.linestrings(ends_m[~upright])]
    )
