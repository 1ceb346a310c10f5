"""What compiling adds to the first run, with and without `rfzones prepare`."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import IMPORT_GIS, RFZONES, cost, table

DATA = Path(__file__).parents[1] / "data"


def main() -> None:
    rows, imports_s = [], min(cost(*IMPORT_GIS).seconds for _ in range(3))
    with TemporaryDirectory() as name:
        os.environ["NUMBA_CACHE_DIR"] = str(Path(name, "prepared"))
        prepare_s = cost(*RFZONES, "prepare").seconds
        for site in ("tv-tower", "mw-150kw", "mixed"):
            seconds = []
            for cache in ("prepared", site):
                os.environ["NUMBA_CACHE_DIR"] = str(Path(name, cache))
                run = cost(*RFZONES, "map", DATA / f"{site}.toml", "-o", Path(name, "out"))
                seconds.append(run.seconds)
            rows.append((site, *(f"{s:.1f} s, {s / imports_s:.1f} times" for s in seconds)))
    table(("First `map`, and times the imports", "After `prepare`", "Without it"), *rows)
    print(f"`prepare` takes {prepare_s:.0f} s.\n")


if __name__ == "__main__":
    main()
