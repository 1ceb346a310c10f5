"""`assess --buildings` against reading and writing the same layer with geopandas."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import geopandas as gpd
import numpy as np
import shapely

from benchmarks.measure import RFZONES, cost, table

# Each channel has its own beam, since the bays' spacing in wavelengths differs.
TOWER = """[[antenna]]\nid = "a"\ntype = "tv_fm"\nlon = 121.45\nlat = 31.03\nheight_m = 120
erp_kw = 50\nbays = 8\nbay_spacing_m = 2.6\nelectrical_tilt_deg = 1\nnull_floor_db = 20\n"""
TOWER += "".join(f"[[antenna.channel]]\nfrequency_mhz = {88 + 2 * at}\n" for at in range(10))
COPY = "import sys, geopandas; geopandas.read_file(sys.argv[1]).to_file(sys.argv[2])"


def _city(count: int, path: Path) -> None:
    """Blocks of 30 by 15 m and 20 floors, 60 m apart, around the tower."""
    side = int(np.ceil(np.sqrt(count)))
    x_m, y_m = 60 * (np.array(np.divmod(np.arange(count), side)) - side / 2) + 15
    fields = {"name": [f"楼{at}" for at in range(count)], "floors": 20}
    shapes = shapely.box(x_m, y_m, x_m + 30, y_m + 15)
    local = "+proj=aeqd +lon_0=121.45 +lat_0=31.03 +datum=WGS84"
    gpd.GeoDataFrame(fields, geometry=shapes, crs=local).to_crs(4326).to_file(path)


def main() -> None:
    rows = []
    with TemporaryDirectory() as name:
        site, layer, copy, out = (
            Path(name, file) for file in ("a.toml", "a.geojson", "b.geojson", "out")
        )
        site.write_text(TOWER)
        for count in (5_000, 50_000):
            _city(count, layer)
            base = min(cost(sys.executable, "-c", COPY, layer, copy) for _ in range(2))
            run = min(
                cost(*RFZONES, "assess", site, "--buildings", layer, "-o", out) for _ in range(2)
            )
            ratio = f"{run.seconds / base.seconds:.1f}"
            rows.append(
                (
                    f"{count:,}",
                    f"{run.seconds:.1f}",
                    f"{base.seconds:.1f}",
                    ratio,
                    f"{run.peak_mb:.0f}",
                )
            )
    table(("Buildings", "`assess`, s", "geopandas, s", "Ratio", "Peak MB"), *rows)


if __name__ == "__main__":
    main()
