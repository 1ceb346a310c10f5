"""`batch` on made-up inventories of one density, on two workers. Arguments are other sizes."""

import shutil
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from playwright.sync_api import sync_playwright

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


def _overview_s(page_file: Path) -> tuple[float, float]:
    """The seconds until the page shows every site, and then until a search shows one's zone."""
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        started = time.perf_counter()
        page.goto(page_file.as_uri())
        page.wait_for_selector("canvas.leaflet-tile-loaded")
        opened = time.perf_counter()
        page.fill(".search", "s777")
        page.keyboard.press("Enter")
        page.wait_for_selector(".leaflet-popup table")
        return opened - started, time.perf_counter() - opened


def _row(count: int, workers: int, *options: object) -> tuple[object, ...]:
    with TemporaryDirectory() as name:
        stations, out = Path(name, "a.csv"), Path(name, "out")
        station_table(count, stations)
        words = "batch", stations, "-o", out, "--workers", workers, "--basemap", "none", *options
        run = cost(*RFZONES, *words)
        # With every group kept, a second run does only what workers cannot share.
        serial_s = cost(*RFZONES, *words).seconds
        disk_mb = sum(path.stat().st_size for path in out.rglob("*")) / 1e6
        page_mb, page_s = (out / "map.html").stat().st_size / 1e6, _overview_s(out / "map.html")
    return (
        " ".join(map(str, [f"{count:,}", *options])),
        *(f"{run.seconds:.0f}", f"{1000 * run.seconds / count:.1f}"),
        *(f"{serial_s / run.seconds:.0%}", f"{run.peak_mb:.0f}", f"{disk_mb:.0f}"),
        *(f"{page_mb:.1f}", "{:.1f} + {:.1f}".format(*page_s)),
    )


def main() -> None:
    counts = [int(word) for word in sys.argv[1:]] or [10_000, 100_000]
    heads = "Stations", "Seconds", "ms a station", "Serial", "Peak MB", "Disk MB", "Page MB"
    table((*heads, "Page, s"), *(_row(count, 2) for count in counts), _row(800, 2, "--heights"))


if __name__ == "__main__":
    main()
