"""RFC 7946, written as it comes, so that no inventory has to fit in memory."""

import json
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain, pairwise, repeat
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from pydantic_core import to_json

from rfzones.write.layer import ExportLayer, records

_DECIMALS = 9  # 0.1 mm


def write_geojson(layer: ExportLayer, path: Path) -> None:
    with feature_file(path, layer.name) as add:
        add(layer)


@contextmanager
def feature_file(path: Path, name: str) -> Iterator[Callable[[ExportLayer], None]]:
    """Yields a function that adds a layer's features to the file."""
    with path.open("w", encoding="utf-8", errors="replace") as file:
        file.write(f'{{"type":"FeatureCollection","name":"{name}","features":[')
        joints = chain(["\n"], repeat(",\n"))

        def add(layer: ExportLayer) -> None:
            file.writelines(next(joints) + text for text in feature_texts(layer.in_crs()))

        yield add
        file.write("\n]}\n")


def feature_texts(features: Any) -> list[str]:
    exact = shapely.orient_polygons(features.geometry.to_numpy())
    short = shapely.transform(exact, lambda points: points.round(_DECIMALS))
    shapes = _geometry_texts(np.where(shapely.is_valid(short), short, exact))
    encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=_plain).encode
    return [
        f'{{"type":"Feature","properties":{encode(_finite(fields))},"geometry":{shape or "null"}}}'
        for fields, shape in zip(records(features), shapes, strict=True)
    ]


def _geometry_texts(shapes: Any) -> Any:
    """Areas have most of the points, and pydantic prints numbers several times as fast as GEOS."""
    areas = shapely.get_type_id(shapes) == shapely.GeometryType.MULTIPOLYGON
    areas &= ~shapely.has_z(shapes) & ~shapely.is_empty(shapes)
    texts = shapely.to_geojson(np.where(areas, None, shapes))
    if areas.any():
        _, points, offsets = shapely.to_ragged_array(shapes[areas])
        rings, parts, wholes = (each.tolist() for each in offsets)
        for at, (first, end) in zip(np.flatnonzero(areas), pairwise(wholes), strict=True):
            coordinates = [
                [points[a:b].tolist() for a, b in pairwise(rings[shell : last + 1])]
                for shell, last in pairwise(parts[first : end + 1])
            ]
            texts[at] = to_json({"type": "MultiPolygon", "coordinates": coordinates}).decode()
    return texts


def _finite(fields: dict[str, Any]) -> dict[str, Any]:
    return {k: None if isinstance(v, float) and math.isinf(v) else v for k, v in fields.items()}


def _plain(value: object) -> object:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else str(value)
