"""How jobs grow to ten times their usual size, and how quickly oversized input is refused."""

import os
import resource
import subprocess
import time
import zipfile
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import openpyxl

from benchmarks.measure import RFZONES, cost, table

PLACE = '[[antenna]]\nid = "a{}"\nlon = {}\nlat = 40\n'
MAST = PLACE + 'type = "tv_fm"\nfrequency_mhz = 100\nerp_kw = 10\nheight_m = 50\n'
ROOF = (
    PLACE
    + """type = "rooftop_array"\nfrequency_mhz = 200\npower_kw = 1\nheight_m = 25
azimuth_deg = 0\nrow_spacing_m = 0.75\nreflector_distance_m = 0.375\nrows = {}"""
)
MAP = ("map", "a.toml", "-o", "out")


def _masts(count: int, *options: object, more: str = "") -> tuple[object, ...]:
    Path("a.toml").write_text(
        "".join(MAST.format(at, 116 + 0.002 * at) + more for at in range(count))
    )
    return (*MAP, *options)


def _roof(rows: int) -> tuple[object, ...]:
    Path("a.toml").write_text(ROOF.format(0, 116, rows))
    return MAP


def _probe(name: str) -> tuple[object, ...]:
    _masts(1)
    return "probe", "a.toml", "--points", name, "-o", "out.csv"


def _csv(rows: int) -> tuple[object, ...]:
    Path("p.csv").write_text(
        "east_m,north_m\n" + "".join(f"{at % 999},{at % 997}\n" for at in range(rows))
    )
    return _probe("p.csv")


def _xlsx(rows: int) -> tuple[object, ...]:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in [("east_m", "north_m"), *((at % 999, at % 997) for at in range(rows))]:
        sheet.append(row)
    book.save("p.xlsx")
    return _probe("p.xlsx")


def _bomb() -> tuple[object, ...]:
    with (
        zipfile.ZipFile("p.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/a.xml", "w", force_zip64=True) as member,
    ):
        for _ in range(500):
            member.write(bytes(10_000_000))
    return _probe("p.xlsx")


GROWING: dict[str, tuple[int, Callable[[int], tuple[object, ...]]]] = {
    "Antennas": (10, _masts),
    "Rooftop dipoles": (4, _roof),
    "Raster cells": (
        250_000,
        lambda cells: _masts(1, "--extent", 500, "--cell", 1000 / cells**0.5),
    ),
    "CSV rows": (20_000, _csv),
    "XLSX rows": (20_000, _xlsx),
}
OVERSIZED: dict[str, Callable[[], tuple[object, ...]]] = {
    "20,000 antennas": lambda: _masts(20_000),
    "A billion dipoles": lambda: _roof(10**9),
    "A terawatt": lambda: _masts(1, more="[[antenna.channel]]\nerp_kw = 1e9\n"),
    "A 1 mm raster cell": lambda: _masts(1, "--cell", 0.001),
    "5,000,000 rows": lambda: _csv(5_000_000),
    "An XLSX of 5 GB unpacked": _bomb,
}


def _refusal_s(words: tuple[object, ...]) -> float:
    started = time.perf_counter()
    done = subprocess.run(
        [*RFZONES, *map(str, words)],
        capture_output=True,
        timeout=20,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9,) * 2),
    )
    if done.returncode != 2 or b"past the limit" not in done.stderr:
        raise SystemExit(f"not refused clearly: {done.stderr!r}")
    return time.perf_counter() - started


def main() -> None:
    with TemporaryDirectory() as folder:
        os.chdir(folder)
        rows = []
        for name, (usual, prepare) in GROWING.items():
            small, large = (cost(*RFZONES, *prepare(size)) for size in (usual, 10 * usual))
            rows.append(
                (
                    name,
                    f"{usual:,}",
                    f"{small.seconds:.1f}",
                    *(f"{b / a:.1f}" for a, b in zip(small, large, strict=True)),
                )
            )
        table(("Job", "Usual size", "Seconds", "Time at ten times", "Memory at ten times"), *rows)
        refusals = [(name, f"{_refusal_s(prepare()):.1f}") for name, prepare in OVERSIZED.items()]
        table(("Input", "Seconds to refuse"), *refusals)


if __name__ == "__main__":
    main()
