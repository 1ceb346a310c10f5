"""Small operations on polygons."""

from collections.abc import Callable
from typing import Any

import numpy as np
import shapely
from shapely import Geometry, MultiPolygon, affinity

from rfzones.arrays import Floats

Mover = Callable[[Floats, Floats], tuple[Floats, Floats]]

_HAIR_M = 0.001


def moved(shape: Any, move: Mover) -> Any:
    """One shape or an array of them, with every vertex passed through ``move``."""
    return shapely.transform(shape, lambda xy: np.column_stack(move(xy[:, 0], xy[:, 1])))


def polygons_of(shape: Geometry) -> MultiPolygon:
    """The areas in any geometry, made valid."""
    if not shape.is_valid:
        shape = shapely.make_valid(shape, method="structure")
    parts = shapely.get_parts(shapely.get_parts(shape))
    return MultiPolygon([part for part in parts if part.area > 0])


def uncrossed(shapes: Any) -> Any:
    """An array of shapes, made valid. Projecting can make rings that touched cross by a hair."""
    shapes = np.array(shapes, object)
    broken = ~shapely.is_valid(shapes) & ~shapely.is_missing(shapes)
    shapes[broken] = shapely.make_valid(shapes[broken], method="structure", keep_collapsed=False)
    return shapes


def without_hairs(shape: Geometry) -> MultiPolygon:
    """Overlays leave spikes of no width, which cross themselves in any other projection."""
    snapped = shapely.set_precision(shape, _HAIR_M)
    return polygons_of(shapely.set_precision(snapped, 0))  # or later overlays would snap too


def pushed_out(shape: MultiPolygon, by_m: Callable[[Floats, Floats], Floats]) -> MultiPolygon:
    """Like a buffer whose width, ``by_m`` at each place, is small and changes slowly."""
    if shape.is_empty:
        return shape
    plain = shape.simplify(by_m(*shapely.get_coordinates(shape).T).min() / 20)
    grown = []
    for rings_m in rings_of(shapely.orient_polygons(plain)):
        outer_m, *holes_m = (_offset_m(ring_m[:-1], by_m(*ring_m[:-1].T)) for ring_m in rings_m)
        grown.append(polygons_of(shapely.Polygon(outer_m, holes_m)))
    return polygons_of(shapely.union_all([shape, *grown]))


def _offset_m(ring_m: Floats, by_m: Floats) -> Floats:
    """Each vertex moves to the right of its sides. A sharp one goes at most twice as far."""
    sides = np.roll(ring_m, -1, axis=0) - ring_m
    normals = sides[:, ::-1] * (1, -1) / np.maximum(np.hypot(*sides.T), 1e-12)[:, None]
    between = normals + np.roll(normals, 1, axis=0)
    length = np.maximum(np.hypot(*between.T), 1e-12)
    return np.asarray(ring_m + between * (by_m * np.minimum(2 / length, 2) / length)[:, None])


def rings_of(shape: Geometry) -> list[list[Floats]]:
    """For each polygon, its outer ring and then its holes."""
    return [
        [shapely.get_coordinates(ring) for ring in shapely.get_rings(polygon)]
        for polygon in shapely.get_parts(shape)
    ]


def cut_at_antimeridian(shapes: Any) -> Any:
    """An array of shapes in degrees, with what lies past ±180° cut off and carried round."""
    shapes = np.array(shapes, object)
    west, _, east, _ = shapely.bounds(shapes).T
    world = shapely.box(-180, -90, 180, 90)
    for index in np.flatnonzero((west < -180) | (east > 180)):
        pieces = [affinity.translate(shapes[index], turn) & world for turn in (-360, 0, 360)]
        shapes[index] = polygons_of(shapely.union_all(pieces))
    return shapes
