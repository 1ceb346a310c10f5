"""An elevation model, around a site."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from rasterio.fill import fillnodata

from rfzones import caps
from rfzones.arrays import Flags
from rfzones.errors import InputError, Problems
from rfzones.geo.frame import Frame
from rfzones.model.antennas import Antenna
from rfzones.model.terrain import Terrain
from rfzones.read.rasters import open_raster, pixels, window
from rfzones.read.text import shown

_MARGINS_M = (30_000, 10_000, 3_000)  # around the antennas: the widest that fits in memory
_ON_EARTH_M = (-450, 9000)  # beyond these, a value is a NoData mark that the file did not declare
_FEET = ("ft", "foot", "feet", "us survey foot")


def read_terrain(path: Path, channels: Sequence[Antenna]) -> Terrain:
    frame = Frame(channels[0].lon, channels[0].lat)
    lon, lat = np.array([(channel.lon, channel.lat) for channel in channels]).T
    places_m = np.array(frame.to_local(lon, lat))
    with open_raster(path) as (data, crs):
        for margin_m in _MARGINS_M:
            bounds_m = places_m.min(axis=1) - margin_m, places_m.max(axis=1) + margin_m
            part = window(data, crs, frame, bounds_m)
            if part.width * part.height <= caps.DEM_CELLS:
                break
        caps.check(part.width * part.height, caps.DEM_CELLS, "cells", "Resample it to be coarser.")
        if data.count >= 3 and data.dtypes[0] == "uint8":
            raise InputError("is a picture, not heights. Give a DEM with one band in metres.")
        column, row = pixels(data, crs, lon, lat)
        on = (column >= 0) & (column < data.width) & (row >= 0) & (row < data.height)
        _refuse(channels, ~on, "is outside the DEM. Check its position, or give a wider DEM.")
        stored = data.read(1, window=part, masked=True)
        scale = 0.3048 if (data.units[0] or "").lower() in _FEET else 1
        elevation_m = (stored.data.astype(np.float32) * data.scales[0] + data.offsets[0]) * scale
        known = ~np.ma.getmaskarray(stored)
        known &= (elevation_m >= _ON_EARTH_M[0]) & (elevation_m <= _ON_EARTH_M[1])
        void = ~known[(row - part.row_off).astype(int), (column - part.col_off).astype(int)]
        _refuse(channels, void, "stands on NoData. Fill the DEM there.")
        if not known.all():
            elevation_m[~known] = elevation_m[known].max()  # kept where nothing known is near
            elevation_m = fillnodata(elevation_m, known.astype(np.uint8), 100)
        return Terrain(path.name, elevation_m, known, crs, tuple(~data.window_transform(part))[:6])


def _refuse(channels: Sequence[Antenna], faulty: Flags, what: str) -> None:
    problems = Problems()
    for index in np.flatnonzero(faulty).tolist():
        problems.add("", f"antenna {shown(channels[index].id)} {what}")
    problems.raise_any()
