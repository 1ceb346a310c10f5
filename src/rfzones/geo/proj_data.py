"""Keeps other programs' PROJ settings, and the network, out of our transformations."""

import os
from importlib.util import find_spec
from pathlib import Path

from rfzones.errors import SetupError

_VARIABLES = ("PROJ_LIB", "PROJ_DATA", "GDAL_DATA")
_BUNDLES = {"pyproj": "proj_dir", "rasterio": "proj_data", "pyogrio": "proj_data"}


def prefer_bundled() -> None:
    """PostGIS, ArcGIS and QGIS point these variables at databases of another PROJ version.

    Wheels carry their own, so the variables can only do harm. Conda's packages need them.
    """
    os.environ["PROJ_NETWORK"] = "OFF"
    if all(_has_bundle(package, folder) for package, folder in _BUNDLES.items()):
        for variable in _VARIABLES:
            os.environ.pop(variable, None)


def broken(cause: object) -> SetupError:
    return SetupError(
        f"The database of coordinate systems cannot be used ({cause}). If another program has "
        f"set {' or '.join(_VARIABLES)}, unset it and run again."
    )


def _has_bundle(package: str, folder: str) -> bool:
    spec = find_spec(package)
    return bool(spec and spec.origin and (Path(spec.origin).parent / folder).is_dir())
