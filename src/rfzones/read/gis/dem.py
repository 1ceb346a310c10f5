"""Reads the part of an elevation model (DEM) that lies around a site."""

import glob
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from hashlib import file_digest, sha256
from pathlib import Path
from typing import Any

import numpy as np
from pyproj import CRS
from rasterio.fill import fillnodata

from rfzones import caps
from rfzones.arrays import Flags, Ints
from rfzones.errors import InputError, Problems, located, problem, refusal
from rfzones.geo.crs import WGS84, cgcs2000_zone, doubts, metres_per_unit
from rfzones.geo.frame import Frame
from rfzones.model.antennas import Channel
from rfzones.model.notice import Notice, Notices, caution
from rfzones.model.terrain import Terrain
from rfzones.read.gis.dem_voids import suspects
from rfzones.read.gis.rasters import RasterView, declared_crs, open_raster
from rfzones.read.gis.systems import SHIFTED, Positions, as_crs, system
from rfzones.read.text import values
from rfzones.read.text.decoding import shown
from rfzones.read.text.files import named_in_file
from rfzones.read.text.units import folded

_MARGINS_M = (30_000, 10_000, 3_000)  # around the antennas: the widest that fits in memory
_ON_EARTH_M = (-450, 9000)  # beyond these, a value is a NoData mark that the file did not declare
# The US survey foot differs from the foot by 2 mm in a kilometre, so they count as one.
_KIND_OF_FOOT = "(us|ussurvey|survey|intl?|international)?"
_METRES_PER_UNIT = {
    "(m|met(er|re)s?|米)(a[gm]?sl|above.*)?": 1,
    f"{_KIND_OF_FOOT}(ft|foot|feet|英尺){_KIND_OF_FOOT}": 0.3048,
    "dm|decimet(er|re)s?|分米": 0.1,
    "cm|centimet(er|re)s?|厘米": 0.01,
    "mm|millimet(er|re)s?|毫米": 0.001,
}
_NO_UNIT = ("", "no", "none", "unknown", "unspecified", "undefined")


@dataclass(frozen=True)
class _Settings:
    """What the site file says about its DEM. None leaves the matter to the DEM itself."""

    metres_per_unit: float | None = None
    nodata: float | None = None  # NaN says that every value is a true height
    crs: str | None = None


@dataclass(frozen=True)
class _Facts:
    """What holds for the whole of a DEM, once the site file's word is taken."""

    path: Path
    crs: str
    horizontal: CRS
    metres_per_unit: float
    nodata: float | None
    notices: Notices


class Dem:
    """The DEM that a site's top-level keys name. ``site_crs`` is what positions were typed in."""

    def __init__(self, top: Mapping[str, Any], folder: Path, site_crs: str) -> None:
        self._settings, self._site_crs = _settings(top, folder), site_crs
        with located("", "terrain"):
            self.path = named_in_file(values.text("terrain", top["terrain"]), folder)

    def around(self, channels: Sequence[Channel]) -> Terrain:
        with self._opened() as (data, facts):
            return _read(data, facts, channels, _MARGINS_M)

    def around_each(
        self, wanted: Iterable[tuple[Sequence[Channel], float]]
    ) -> Iterator[Terrain | InputError]:
        """The ground within a margin of each set of channels, or else why it cannot be had."""
        with self._opened() as (data, facts):
            for channels, margin_m in wanted:
                found: Terrain | InputError
                try:
                    found = _read(data, facts, channels, (margin_m,))
                except InputError as error:
                    found = error
                yield found

    def digest(self) -> str:
        """It changes with the settings, with the file, and with any file of the same stem."""
        total = sha256(repr((self._settings, self._site_crs)).encode())
        for path in sorted(self.path.parent.glob(f"{glob.escape(self.path.stem)}.*")):
            if path.is_file():
                with path.open("rb") as file:
                    total.update(file_digest(file, sha256).digest())
        return total.hexdigest()

    @contextmanager
    def _opened(self) -> Iterator[tuple[Any, _Facts]]:
        path, settings, notices = self.path, self._settings, list[Notice]()
        with located("", "terrain"), open_raster(path) as data:
            if data.count >= 3 and data.dtypes[0] == "uint8":
                raise refusal("dem_is_picture")
            if sum(kind.name != "alpha" for kind in data.colorinterp) > 1:
                notices.append(caution("dem_bands", file=path.name, count=data.count))
            crs = _crs(data, path.name, settings.crs, self._site_crs, notices)
            scale = settings.metres_per_unit or _declared_scale(data, path, crs)
            yield data, _Facts(path, crs, as_crs(crs), scale, settings.nodata, tuple(notices))


def _settings(top: Mapping[str, Any], folder: Path) -> _Settings:
    problems, scale, nodata, crs = Problems(), None, None, None
    if "terrain_unit" in top and not (scale := _scale_of(str(top["terrain_unit"]))):
        unit = shown(top["terrain_unit"])
        problems.add("", problem("dem_unit_key", "terrain_unit", unit=unit))
    if "terrain_nodata" in top:
        with problems.at():
            typed = top["terrain_nodata"]
            is_none = folded(str(typed)) in ("none", "false", "nan", "无")
            nodata = math.nan if is_none else values.number("terrain_nodata", typed)
    if "terrain_crs" in top:
        with problems.at("terrain_crs", "terrain_crs"):
            crs = system(values.text("terrain_crs", top["terrain_crs"]), folder)
            if crs in SHIFTED:
                raise refusal("dem_crs_shifted", name=crs)
    problems.raise_any()
    return _Settings(scale, nodata, crs)


def _read(
    data: Any, facts: _Facts, channels: Sequence[Channel], margins_m: Sequence[float]
) -> Terrain:
    frame, path, crs = Frame(channels[0].lon, channels[0].lat), facts.path, facts.crs
    notices = [*facts.notices, *doubts(facts.horizontal, frame.lon, frame.lat)]
    view = RasterView(data, crs, frame)
    lon, lat = np.array([(channel.lon, channel.lat) for channel in channels]).T
    places_m = np.array(frame.to_local(lon, lat))
    for margin_m in margins_m:
        part = view.window((places_m.min(axis=1) - margin_m, places_m.max(axis=1) + margin_m))
        if part.width * part.height <= caps.DEM_CELLS:
            break
    caps.check(part.width * part.height, caps.DEM_CELLS, "too_many_dem_cells")
    column, row = view.pixels(lon, lat)
    column, row = column - part.col_off, row - part.row_off
    on = (column >= 0) & (column < part.width) & (row >= 0) & (row < part.height)
    _refuse_antennas(channels, ~on, "antenna_off_dem" if data.crs else "antenna_off_bare_dem")

    stored, cells = view.read([1], part)[0], (row.astype(int), column.astype(int))
    elevation_m = stored.data.astype(np.float32)
    elevation_m *= data.scales[0]  # in place, since the grid may fill 200 MB
    elevation_m += data.offsets[0]
    elevation_m *= facts.metres_per_unit
    known = _known(stored, elevation_m, facts.nodata, cells, path.name, notices)
    _refuse_antennas(channels, ~known[cells], "antenna_on_nodata")
    if not known.all():
        elevation_m[~known] = elevation_m[known].max()  # kept where nothing known is near
        elevation_m = fillnodata(elevation_m, known.astype(np.uint8), 100)
    to_pixel = tuple(~data.window_transform(part))[:6]
    return Terrain(path, elevation_m, known, crs, to_pixel, tuple(notices))


def _crs(data: Any, file: str, given: str | None, site_crs: str, notices: list[Notice]) -> str:
    """The CRS that the site file gives, or else the DEM's own, or else the likely one."""
    if given is None and data.crs:
        return declared_crs(data)
    west, south, east, north = data.bounds
    in_degrees = max(abs(west), abs(east)) <= 361 and max(abs(south), abs(north)) <= 91
    if given is None:
        if not (in_degrees or site_crs == "cgcs2000" or Positions(site_crs).projected):
            raise refusal("dem_needs_crs")
        given = "" if in_degrees else site_crs
        notices.append(caution("dem_no_crs_degrees" if in_degrees else "dem_no_crs", file=file))
    if given != "cgcs2000" or in_degrees:
        return WGS84 if given in ("", "cgcs2000") else given
    zone = (west + east) / 2 // 1e6  # its number stands before the easting
    if not 25 <= zone <= 45:
        raise refusal("dem_needs_crs")
    return cgcs2000_zone(3 * zone).to_wkt()


def _declared_scale(data: Any, path: Path, crs: str) -> float:
    """Metres for each unit of height, by the band, the vertical CRS and an old-style .prj file."""
    units = [data.units[0] or ""]
    for definition in filter(None, (data.crs, crs)):
        units += [axis.unit_name for axis in CRS.from_user_input(definition).axis_info[2:]]
    with suppress(OSError):
        text = path.with_suffix(".prj").read_text("latin-1")
        units += re.findall(r"(?im)^\s*Zunits\s+(\S+)", text)
    units = [unit for unit in units if folded(unit) not in _NO_UNIT]
    scales = {_scale_of(unit) for unit in units}
    if None in scales or len(scales) > 1:
        raise refusal("dem_unit_unclear", units=", ".join(map(shown, dict.fromkeys(units))))
    horizontal = as_crs(crs)
    if not scales and horizontal.is_projected and abs(metres_per_unit(horizontal) - 1) > 0.01:
        raise refusal("dem_unit_missing", unit=horizontal.axis_info[0].unit_name)
    return next(iter(scales), None) or 1


def _scale_of(unit: str) -> float | None:
    matches = (
        scale for name, scale in _METRES_PER_UNIT.items() if re.fullmatch(name, folded(unit))
    )
    return next(matches, None)


def _known(
    stored: Any,
    elevation_m: Any,
    nodata: float | None,
    antenna_cells: tuple[Ints, Ints],
    file: str,
    notices: list[Notice],
) -> Flags:
    """Which cells hold a true height."""
    known: Flags = ~np.ma.getmaskarray(stored)
    known &= (elevation_m >= _ON_EARTH_M[0]) & (elevation_m <= _ON_EARTH_M[1])
    if nodata is not None:
        known &= ~np.isclose(stored.data, nodata, rtol=1e-6, atol=0)
        return known
    for found in list(suspects(stored.data, elevation_m, known, antenna_cells)):
        key = "dem_mark_void" if found.void.any() else "dem_mark_kept"
        notices.append(caution(key, file=file, value=found.value, step=found.step_m))
        known &= ~found.void
    return known


def _refuse_antennas(channels: Sequence[Channel], faulty: Flags, key: str) -> None:
    problems = Problems()
    for index in np.flatnonzero(faulty).tolist():
        problems.add("", problem(key, id=shown(channels[index].id)))
    problems.raise_any()
