"""`batch` on made-up inventories of one density, by size and by number of workers."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.measure import RFZONES, cost, table

KM2_EACH = 200  # about as dense as Florida's FM stations
MW_SHARE = 0.01  # That is one to 20,000 km², or 480 in an area the size of China.


def station_table(count: int, path: Path) -> None:
    random = np.random.default_rng(count)
    side_deg = np.sqrt(count * KM2_EACH) / 105
    lon, lat = random.uniform(-side_deg / 2, side_deg / 2, (2, count)) + np.array([[110], [28]])
    rows = ["id,lon,lat,type,frequency_mhz,erp_kw,power_kw,height_m"]
    for at in range(count):
        keys = f"tv_fm,100,{10 ** random.uniform(-2, 2):.4g},,80"
        if at % round(1 / MW_SHARE) == 0:
            frequency_mhz, power_kw = (
                0.531 + 0.009 * random.integers(120),
                10 ** random.uniform(0, 2),
            )
            keys = f"mw_tower,{frequency_mhz:.3f},,{power_kw:.3g},{random.choice([76, 120])}"
        rows.append(f"s{at},{lon[at]:.6f},{lat[at]:.6f},{keys}")
    path.write_text("\n".join(rows))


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
