"""The height limits, as the data that heights.js reads."""

from typing import Any

import numpy as np
import shapely
from pyproj import CRS

from rfzones.geo.crs import WGS84, mover
from rfzones.model.building_rules import EXPOSURE
from rfzones.results.heights import DEEPEST, GroundGrid, HeightControl, HeightTree
from rfzones.wording import Wording
from rfzones.write.heights import band_looks, band_name, band_words, heights_sentence
from rfzones.write.page.canvas import Canvas, packed

_PLACES = 41  # along each side. Between them, the plane and the frame agree to centimetres.
_CAPTIONS = 2  # on the largest parts of each band
_LEAST_HALF_M = 3000


def heights_content(
    control: HeightControl, canvas: Canvas, say: Wording, crs: CRS | None = None
) -> dict[str, Any]:
    """A place can be typed in ``crs`` too, if that is projected."""
    site, looks, kinds = control.site, band_looks(control.steps_m, control.kinds), []
    for height_m, governed_by, *_ in control.totals:
        own = [
            b for b in control.bands if (b.max_height_m, b.governed_by) == (height_m, governed_by)
        ]
        shape = shapely.multipolygons([band.shape for band in own])
        largest = sorted(own, key=lambda band: -band.shape.area)[:_CAPTIONS]
        kinds.append(
            {
                "height": height_m,
                "words": band_words(control.steps_m, height_m, say),
                "by": say.governor(site, governed_by),
                "look": looks[band_name(height_m, governed_by)]._asdict(),
                "captions": [_widest(band.shape, canvas) for band in largest],
                "rings": canvas.areas([canvas.frame.shape_to_lon_lat(shape)])[0],
            }
        )
    return {
        "heights": {
            "summary": heights_sentence(control, say),
            "notes": say.on_building_rules(site),
            "firstStep": control.steps_m[1],
            "top": control.steps_m[-1],
            "bounds": [canvas.local_lat_lng(*corner_m) for corner_m in control.bounds_m],
            "bands": kinds,
            "deepest": DEEPEST,
            "trees": [_tree(tree, say.governor(site, tree.governed_by)) for tree in control.trees],
            "places": _places(control, canvas, crs if crs and crs.is_projected else None),
            "ground": control.ground and _ground(control.ground),
        }
    }


def _widest(shape: shapely.Polygon, canvas: Canvas) -> tuple[list[float], float]:
    """The centre of the largest circle that the shape holds, and its radius in metres."""
    radius = shapely.maximum_inscribed_circle(shape, shape.area / shape.length / 2)
    return canvas.local_lat_lng(*radius.coords[0]), round(radius.length, 1)


def _tree(tree: HeightTree, name: str) -> dict[str, Any]:
    """A cell's kind is 0 for no limit, 1 for the top or more, and else 2 and its antenna."""
    least_m = tree.heights_m.min(axis=1)
    kinds = np.select([np.isinf(least_m), least_m >= tree.top_m], [0, 1], 2 + tree.antenna)
    elevations_m = np.zeros(0) if tree.elevation_m is None else tree.elevation_m[kinds > 1]
    return {
        "name": name,
        "isRule": tree.governed_by != EXPOSURE,
        "square": [tree.west_m, tree.south_m, tree.side_m],
        "top": tree.top_m,
        "ids": tree.antenna_ids,
        "depths": packed(tree.depth),
        "kinds": packed(kinds.astype(np.uint16)),
        "decimetres": packed(np.floor(10 * tree.heights_m[kinds > 1] + 1e-6).astype(np.uint16)),
        "elevations": packed(np.floor(elevations_m).astype(np.int16)),
    }


def _places(control: HeightControl, canvas: Canvas, crs: CRS | None) -> dict[str, Any]:
    """Even points of the plane, each in the frame, in degrees, and in any projected system."""
    corners_m = [abs(at) + t.side_m for t in control.trees for at in (t.west_m, t.south_m)]
    half_m = max(*corners_m, _LEAST_HALF_M)
    local_m = canvas.to_local(*np.meshgrid(*[np.linspace(-half_m, half_m, _PLACES)] * 2))
    lon_lat = canvas.frame.to_lon_lat(*local_m)
    systems = [local_m, lon_lat, *([mover(WGS84, crs)(*lon_lat)] if crs else [])]
    return {
        "box": [-half_m, -half_m, half_m, half_m],
        "crs": crs and crs.name,
        "systems": [[packed(axis) for axis in axes] for axes in systems],
    }


def _ground(ground: GroundGrid) -> dict[str, Any]:
    return {
        "box": np.ravel(ground.bounds_m).tolist(),
        "metres": packed(ground.elevation_m.astype(np.float32)),
    }
