"""Opens a raster so that it cannot lead to any other file or address, and finds places on it."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from rasterio.errors import RasterioError
from rasterio.windows import Window

from rfzones.arrays import Floats
from rfzones.errors import located, refusal
from rfzones.geo.crs import WGS84, in_degrees, to_pixels
from rfzones.geo.frame import Frame
from rfzones.read.gis.ascii_grid import plain_grid
from rfzones.read.gis.systems import system
from rfzones.read.text.files import check_file

# Formats that hold their own pixels. VRT, WMS and their like may name a server.
_DRIVERS = {
    ".tif": "GTiff",
    ".tiff": "GTiff",
    ".asc": "AAIGrid",
    ".hgt": "SRTMHGT",
    ".bil": "EHdr",
    ".flt": "EHdr",
    ".dem": "USGSDEM",
    ".dt1": "DTED",
    ".dt2": "DTED",
}
_LARGEST_FILE_BYTES = 10**12  # only a window is read


@contextmanager
def open_raster(path: Path) -> Iterator[Any]:
    """Yield the dataset. Errors in the block name the file."""
    with located(path.name):
        check_file(path, _LARGEST_FILE_BYTES)
        if not (driver := _DRIVERS.get(path.suffix.lower())):
            raise refusal("raster_kind", kinds=", ".join(_DRIVERS))
        # GDAL opens a mask beside the file with any driver.
        if any(Path(f"{path}{suffix}").exists() for suffix in (".msk", ".MSK")):
            raise refusal("raster_mask_file")
        try:
            with (
                plain_grid(path) if driver == "AAIGrid" else nullcontext(path.absolute()) as file,
                warnings.catch_warnings(action="ignore"),
                rasterio.Env(GTIFF_REPORT_COMPD_CS=True),  # or an older GeoTIFF's unit is hidden
                rasterio.open(file, driver=driver, OVERVIEW_LEVEL="NONE") as data,
            ):
                if data.transform.is_identity or data.transform.is_degenerate:
                    raise refusal("raster_not_placed")
                yield data
        except (RasterioError, OSError) as error:
            raise refusal("raster_unreadable", cause=str(error.__cause__ or error)) from None


def declared_crs(data: Any) -> str:
    """The definition of the CRS that the raster itself declares."""
    if not data.crs:
        raise refusal("raster_not_placed")
    return system(data.crs.to_wkt(), Path()) or WGS84


class RasterView:
    """A raster as seen from a site, whose surroundings stay in one piece across 180°.

    On a raster that goes round the Earth, columns run on past its edges.
    """

    def __init__(self, data: Any, crs: str, frame: Frame) -> None:
        self._data, self._crs, self._frame = data, crs, frame
        origin = np.array([frame.lon]), np.array([frame.lat])
        column, _ = to_pixels(crs, ~data.transform, *origin, near_column=data.width / 2)
        self._site_column = float(column[0])
        turn = round(360 / abs(data.transform.a)) if in_degrees(crs) and data.transform.a else 0
        self._turn_columns = turn if 0 < turn <= data.width else 0

    def pixels(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        """The column and row at each place."""
        return to_pixels(self._crs, ~self._data.transform, lon, lat, self._site_column)

    def window(self, bounds_m: tuple[Floats, Floats]) -> Any:
        """The part of the raster within a box of the frame. It may be empty."""
        east_m, north_m = np.meshgrid(*np.linspace(*bounds_m, 9).T)
        column, row = self.pixels(*self._frame.to_lon_lat(east_m.ravel(), north_m.ravel()))
        first, last = -self._turn_columns, self._data.width + self._turn_columns
        left, right = np.clip(np.floor([column.min() - 1, column.max() + 2]), first, last)
        top, bottom = np.clip([row.min() - 1, row.max() + 2], 0, self._data.height).astype(int)
        return Window(int(left), top, int(right - left), bottom - top)

    def read(self, bands: list[int], part: Any, step: int = 1) -> Any:
        """The masked values in a window, with one cell for about each ``step`` along a side."""
        columns = np.arange(part.col_off, part.col_off + part.width)
        columns = columns % self._turn_columns if self._turn_columns else columns
        pieces = [
            self._data.read(
                bands,
                window=Window(run[0], part.row_off, len(run), part.height),
                out_shape=(-(-part.height // step), -(-len(run) // step)),
                masked=True,
            )
            for run in np.split(columns, np.flatnonzero(np.diff(columns) < 0) + 1)
        ]
        if len(pieces) == 1:
            return pieces[0]
        masks = [np.ma.getmaskarray(piece) for piece in pieces]
        return np.ma.MaskedArray(np.dstack([piece.data for piece in pieces]), np.dstack(masks))
