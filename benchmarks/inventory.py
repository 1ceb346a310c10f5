"""`batch` on made-up inventories of one density, by size and by number of workers."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.measure import RFZONES, cost, table

KM2_EACH = 200  # about as dense as Florida's FM stations


def station_table(count: int, path: Path) -> None:
    random = np.random.default_rng(count)
    side_deg = np.sqrt(count * KM2_EACH) / 105
    lon, lat = random.uniform(-side_deg / 2, side_deg / 2, (2, count)) + np.array([[110], [28]])
    erp_kw = 10 ** random.uniform(-2, 2, count)
    rows = [
        f"s{at},tv_fm,{lon[at]:.6f},{lat[at]:.6f},100,{erp_kw[at]:.4g},80" for at in range(count)
    ]
    path.write_text("\n".join(["id,type,lon,lat,frequency_mhz,erp_kw,height_m", *rows]))


def main() -> None:
    rows, first_s = [], None
    for count, workers in ((1_000, 2), (10_000, 2), (10_000, 1)):
        with TemporaryDirectory() as name:
            station_table(count, Path(name, "a.csv"))
            run = cost(
                *RFZONES,
                "batch",
                Path(name, "a.csv"),
                "-o",
                Path(name, "out"),
                "--workers",
                workers,
            )
            disk_mb = sum(path.stat().st_size for path in Path(name, "out").iterdir()) / 1e6
        first_s = first_s or run.seconds
        figures = (
            f"{run.seconds:.1f}",
            f"{run.seconds / first_s:.1f}",
            f"{run.peak_mb:.0f}",
            f"{disk_mb:.0f}",
        )
        rows.append((f"{count:,}", workers, *figures))
    table(
        ("Stations", "Workers", "Seconds", "Times the first", "Peak MB, all processes", "Disk MB"),
        *rows,
    )


if __name__ == "__main__":
    main()
