"""A batch's layers and tables, written a few hundred sites at a time."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from pyproj import CRS

from rfzones.model.building_rules import EXPOSURE
from rfzones.model.inventory import Reject
from rfzones.model.limits import TIERS
from rfzones.model.site import METHODS, Site
from rfzones.results.inventory import SiteZones
from rfzones.wording import ENGLISH, Wording
from rfzones.write.csv import Column, write_csv
from rfzones.write.geojson import feature_file
from rfzones.write.heights import BandTable
from rfzones.write.layer import ExportLayer, features_of, zones_layer
from rfzones.write.ogr import append_to_geopackage, style_geopackage
from rfzones.write.qgis import write_qml
from rfzones.write.records import provenance

_SITE_COLUMNS = (
    "site",
    "lon",
    "lat",
    "channels",
    "status",
    *(f"{tier}_{what}" for tier in TIERS for what in ("area_m2", "max_distance_m")),
    *(f"public_max_distance_by_{method}_m" for method in METHODS[1:2]),
    "rows",
    "rejected_rows",
    "warnings",
    # These came later, and a script may count the columns before them.
    *(f"public_max_distance_by_{method}_m" for method in METHODS[2:]),
)
_HEIGHT_COLUMNS = ("lowest_band_m", "bands_max_distance_m", "heights_checked_to_m")
_OF_A_SITE = {"site": "", "status": ""}

Add = Callable[[Sequence[SiteZones]], None]


@contextmanager
def site_files(
    folder: Path, rules: Site, crs: CRS, bands: BandTable | None, say: Wording
) -> Iterator[Add]:
    """Yields a function that adds sites to the layers and to sites.csv."""
    makers = [partial(_zones_layer, rules, say), *([partial(_bands_layer, bands)] if bands else [])]
    rows: list[dict[str, Any]] = []
    with ExitStack() as stack:
        layers = [stack.enter_context(_growing_layer(folder, make, crs)) for make in makers]

        def add(sites: Sequence[SiteZones]) -> None:
            rows.extend(_row(found, rules) for found in sites)
            for add_to_layer in layers:
                add_to_layer(sites)

        yield add
    names = _SITE_COLUMNS + (_HEIGHT_COLUMNS if bands else ())
    write_csv(folder / "sites.csv", [(name, [row.get(name) for row in rows]) for name in names])


@contextmanager
def _growing_layer(
    folder: Path, make: Callable[[Sequence[SiteZones]], ExportLayer], crs: CRS
) -> Iterator[Add]:
    empty = make([])
    package = folder / f"{empty.name}.gpkg"
    append_to_geopackage(empty, package, crs)
    with feature_file(folder / f"{empty.name}.geojson", empty.name) as add_features:

        def add(sites: Sequence[SiteZones]) -> None:
            layer = make(sites)
            # Fields are appended by their place, and not by their name.
            layer = replace(layer, features=layer.features[empty.features.columns])
            append_to_geopackage(layer, package, crs)
            add_features(layer)

        yield add
    style_geopackage(empty, package)
    write_qml(empty, folder)


def write_rejected(path: Path, rejects: Sequence[Reject]) -> None:
    """With each row's own cells, so that it can be mended and pasted back."""
    names = ("row", "id", "site", "cause")
    columns: list[Column] = [
        (name, [getattr(reject, name) for reject in rejects]) for name in names
    ]
    for title in dict.fromkeys(title for reject in rejects for title in reject.cells):
        columns.append(
            (f"input_{title}" if title in names else title, [r.cells.get(title) for r in rejects])
        )
    write_csv(path, columns)


def _zones_layer(rules: Site, say: Wording, sites: Sequence[SiteZones]) -> ExportLayer:
    rows = [
        {
            "exposure": tier,
            "area_m2": found.area_m2[tier],
            "max_distance_m": found.max_distance_m[tier],
            "site": found.name,
            "status": _status(found),
            "station": found.name,
        }
        for found in sites
        for tier in found.shapes
    ]
    shapes = [shape for found in sites for shape in found.shapes.values()]
    return zones_layer(features_of(rows, shapes, _OF_A_SITE | provenance(rules)), rules, say)


def _bands_layer(table: BandTable, sites: Sequence[SiteZones]) -> ExportLayer:
    rows = [
        table.row(band.max_height_m, EXPOSURE, band.area_m2, band.max_elevation_m)
        | {"site": found.name, "status": _status(found), "station": found.name}
        | {"method": found.heights_by}
        for found in sites
        for band in found.bands
    ]
    shapes = [band.shape for found in sites for band in found.bands]
    return table.layer(rows, shapes, _OF_A_SITE, [(m, EXPOSURE) for m in table.steps_m[:-1]])


def _status(found: SiteZones) -> str:
    return "incomplete" if found.incomplete else "complete"


def _row(found: SiteZones, rules: Site) -> dict[str, Any]:
    row: dict[str, Any] = {
        "site": found.name,
        "channels": len(found.entries),
        "status": _status(found),
    }
    if found.entries:
        row |= {"lon": found.entries[0].channel.lon, "lat": found.entries[0].channel.lat}
    for tier in rules.limits.tiers if found.entries and not found.error else ():
        row[f"{tier}_area_m2"] = found.area_m2.get(tier, 0)
        row[f"{tier}_max_distance_m"] = found.max_distance_m.get(tier, 0)
    for method, reach_m in found.longer_by_m.items():
        row[f"public_max_distance_by_{method}_m"] = reach_m
    if found.bands:
        row["lowest_band_m"] = found.bands[0].max_height_m
        row["bands_max_distance_m"] = round(found.bands_reach_m, 1)
    return row | {
        "heights_checked_to_m": found.checked_to_m,
        "rows": " ".join(entry.row for entry in found.entries),
        "rejected_rows": " ".join(found.lost_rows),
        "warnings": " ".join([found.error, *ENGLISH.warnings(found.notices)]).strip()[:30_000],
    }
