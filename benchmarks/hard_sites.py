"""Made-up sites of high power, fine patterns and fine terrain, which cost the most to search."""

import json
from pathlib import Path

import numpy as np
import rasterio
from pyproj import Transformer
from rasterio.transform import from_origin

LON, LAT, UTM = 116.3, 39.9, "EPSG:32650"
_PLACE = f'[[antenna]]\nid = "a"\nlon = {LON}\nlat = {LAT}\n'
_ON_DEM = 'terrain = "dem.tif"\n'
_MAST = """type = "tv_fm"\nfrequency_mhz = 600\nerp_kw = 1000\nheight_m = 150
pattern = "uhf.csv"\nazimuth_deg = 0"""
_ROOFTOP = """type = "rooftop_array"\nfrequency_mhz = 600\npower_kw = 10\nheight_m = 30
azimuth_deg = [0, 90, 180, 270]\nrows = 16\nrow_spacing_m = 0.3
reflector_distance_m = 0.125\nface_offset_m = 0.3"""
_CURTAIN = """type = "sw_curtain"\nfrequency_mhz = 15\npower_kw = 500
array = "HR 4/4/1"\nazimuth_deg = 60"""
_DEM_HALF_M, _PARCEL_HALF_M = 2000, 800


def hard_jobs(folder: Path) -> dict[str, tuple[object, ...]]:
    """Writes the inputs. Gives each job's command line, but for its output."""
    middle_m = Transformer.from_crs("EPSG:4326", UTM, always_xy=True).transform(LON, LAT)
    _write_dem(folder / "dem.tif", *middle_m)
    _write_pattern(folder / "uhf.csv")
    _write_parcel(folder / "parcel.geojson", *middle_m)
    mast, rooftop, curtain = (folder / f"{name}.toml" for name in ("mast", "rooftop", "curtain"))
    mast.write_text(_ON_DEM + _PLACE + _MAST)
    rooftop.write_text(_PLACE + _ROOFTOP)
    curtain.write_text(_ON_DEM + _PLACE + _CURTAIN)
    return {
        "A 1 MW UHF mast on a 1 m DEM": ("map", mast),
        "A parcel of 1.6 km round it": ("assess", mast, "--parcels", folder / "parcel.geojson"),
        "Four UHF rooftop faces of 16 rows": ("map", rooftop),
        "A 500 kW curtain on a 1 m DEM": ("map", curtain),
    }


def _write_dem(path: Path, east_m: float, north_m: float) -> None:
    """Hills of 60 m with knolls and gullies, and the 5 cm of noise that a laser survey has."""
    random = np.random.default_rng(0)
    x_m = np.arange(-_DEM_HALF_M, _DEM_HALF_M, dtype="f4")
    y_m = x_m[:, None]
    grid_m = 500 + 0.05 * random.standard_normal((len(x_m), len(x_m)), "f4")
    for size_m, length_m in ((30, 400), (8, 110), (1.5, 25)):
        east_rad, north_rad = random.uniform(0, 2 * np.pi, 2).tolist()
        grid_m += size_m * np.sin(x_m / length_m + east_rad) * np.sin(y_m / length_m + north_rad)
    corner = from_origin(east_m - _DEM_HALF_M, north_m + _DEM_HALF_M, 1, 1)
    with rasterio.open(path, "w", "GTiff", *grid_m.shape, 1, UTM, corner, "float32") as file:
        file.write(grid_m, 1)


def _write_pattern(path: Path) -> None:
    """32 bays a wavelength apart, tilted by 1°, with their nulls filled. Both cuts go by 0.1°."""
    azimuths_deg, depressions_deg = np.arange(3600) / 10, np.arange(-900, 901) / 10
    around = 0.9 + 0.1 * np.cos(4 * np.radians(azimuths_deg))
    turns = np.sin(np.radians(depressions_deg)) - np.sin(np.radians(1))
    stack = abs(np.exp(2j * np.pi * np.outer(turns, np.arange(32))).mean(axis=1))
    down = np.hypot(stack * np.cos(np.radians(depressions_deg)), 0.02)
    rows = ["azimuth,field", *map("{:.1f},{:.4f}".format, azimuths_deg, around)]
    rows += ["depression,field", *map("{:.1f},{:.4f}".format, depressions_deg, down / down.max())]
    path.write_text("\n".join(rows))


def _write_parcel(path: Path, east_m: float, north_m: float) -> None:
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])
    ring_m = (east_m, north_m) + _PARCEL_HALF_M * corners
    ring = np.transpose(Transformer.from_crs(UTM, "EPSG:4326", always_xy=True).transform(*ring_m.T))
    geometry = {"type": "Polygon", "coordinates": [ring.tolist()]}
    feature = {"type": "Feature", "properties": {"name": "parcel"}, "geometry": geometry}
    path.write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
