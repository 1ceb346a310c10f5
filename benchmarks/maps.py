"""Whole runs, of the examples and of the hard sites, against importing the GIS libraries."""

import csv
import json
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.hard_sites import hard_jobs
from benchmarks.measure import IMPORT_GIS, RFZONES, SAMPLES, cost, table


def _beijing(folder: Path) -> Path:
    with (SAMPLES / "stations/sw_world.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row.pop("site") == "Beijing"]
    lines = []
    for count, row in enumerate(rows):
        keys = row | {"id": f"{row['id']}-{count}"}
        lines += [
            "[[antenna]]",
            *(f"{key} = {json.dumps(value)}" for key, value in keys.items() if value),
        ]
    path = folder / f"beijing-{len(rows)}-curtains.toml"
    path.write_text("\n".join(lines))
    return path


def main() -> None:
    rows = []
    with TemporaryDirectory() as name:
        folder = Path(name)
        sites = sorted((Path(__file__).parents[1] / "data").glob("*.toml"))
        sites += [_beijing(folder)] if SAMPLES else []
        for job, words in (
            {path.stem: ("map", path) for path in sites} | hard_jobs(folder)
        ).items():
            pairs = [
                (cost(*IMPORT_GIS), cost(*RFZONES, *words, "-o", folder / "out")) for _ in range(3)
            ]
            base, run = (min(costs) for costs in zip(*pairs, strict=True))
            rows.append(
                (
                    job,
                    f"{run.seconds:.2f}",
                    f"{run.seconds / base.seconds:.1f}",
                    f"{run.peak_mb:.0f}",
                )
            )
    table(("Site", "Seconds", "Times the imports", "Peak MB"), *rows)


if __name__ == "__main__":
    main()
