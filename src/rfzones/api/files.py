"""The commands that write files, as functions."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rfzones.api.calls import PathLike, exporter, land_sources, log, logged, quiet, source, station
from rfzones.errors import need_extra
from rfzones.model.site import Site
from rfzones.results import Written
from rfzones.wording import wording

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


def write_map(
    site: Site,
    folder: PathLike,
    *,
    crs: str | None = None,
    formats: Sequence[str] = (),
    basemap: str = "street",
    lang: str | None = None,
    extent_m: float | None = None,
    cell_m: float | None = None,
    height_steps_m: Sequence[float] | None = None,
) -> Written:
    """Write all that `rfzones map` does.

    Parameters
    ----------
    site
        The station.
    folder
        The folder for the result.
    crs
        The exports' system: an EPSG code, ``"cgcs2000"`` or a ``.prj`` file. By default WGS 84.
    formats
        More formats: ``"gpkg"``, ``"kml"`` and ``"dxf"``.
    basemap, lang
        As the options of those names.
    extent_m, cell_m
        The raster's least half-width and its cell's side, in metres.
    height_steps_m
        The heights of the bands, as for `height_bands`.

    Returns
    -------
    Written
        ``files`` has the names of the files.

    Examples
    --------
    >>> "zones.kml" in rfzones.write_map(rfzones.example_site(), "zones", formats=["kml"]).files
    True
    """
    from rfzones.jobs.mapping import map_station
    from rfzones.read.sites.building_rules import height_steps_m as checked

    files = exporter(site, crs, formats, basemap, lang)
    options = extent_m, cell_m, checked(height_steps_m)
    *_, written = map_station(station(site), Path(folder), files, quiet, *options)
    return logged(site, written)


def write_assessment(
    site: Site,
    folder: PathLike,
    *,
    buildings: "GeoDataFrame | PathLike | None" = None,
    parcels: "GeoDataFrame | PathLike | None" = None,
    targets: "GeoDataFrame | PathLike | None" = None,
    table: dict[str, str] | None = None,
    layer: dict[str, Any] | None = None,
    crs: str | None = None,
    formats: Sequence[str] = (),
    basemap: str = "street",
    lang: str | None = None,
) -> Written:
    """Write all that `rfzones assess` does.

    Parameters
    ----------
    site, folder, crs, formats, basemap, lang
        As for `write_map`.
    buildings, parcels, targets
        At least one of them.
    table, layer
        How to read them, as for `assess_targets`.

    Returns
    -------
    Written
        ``files`` has the names of the files.

    Examples
    --------
    >>> block = shapely.box(116.302, 39.9, 116.303, 39.901)
    >>> flats = geopandas.GeoDataFrame({"floors": [6]}, geometry=[block], crs=4326)
    >>> site = rfzones.example_site("mw-10kw")
    >>> "floors.csv" in rfzones.write_assessment(site, "floors", buildings=flats).files
    True
    """
    from rfzones.jobs.assessing import assess

    land = land_sources(buildings, parcels, targets, table=table, layer=layer)
    files = exporter(site, crs, formats, basemap, lang)
    return logged(site, assess(station(site), land, Path(folder), files, quiet)[1])


def write_report(
    site: Site,
    path: PathLike,
    *,
    buildings: "GeoDataFrame | PathLike | None" = None,
    parcels: "GeoDataFrame | PathLike | None" = None,
    layer: dict[str, Any] | None = None,
    measurements: PathLike | None = None,
    table: dict[str, str] | None = None,
    targets: "GeoDataFrame | PathLike | None" = None,
    boundary: Any = None,
    before: Site | None = None,
    basemap: PathLike = "none",
    lang: str | None = None,
) -> Written:
    """Write the chapter for an impact report, as `rfzones report` does.

    Parameters
    ----------
    site, buildings, parcels, targets, layer, lang
        As for `write_assessment`.
    boundary
        The station's fence, as for `max_power`.
    before
        The station before it is rebuilt. It is judged by the limits and the method of ``site``.
    basemap
        As the option of that name. By default there is none, and no network is used.
    path
        A ``.docx`` or an ``.html`` file.
    measurements, table
        A survey's table, and the keywords of `compare_survey` as a dictionary. Those hold for a
        list of targets too.

    Returns
    -------
    Written
        ``files`` has the name of the file. ``warnings`` has those too that the report leaves out.

    Examples
    --------
    >>> rfzones.write_report(rfzones.example_site("mw-10kw"), "report.docx", lang="en").files
    ['report.docx']
    """
    from rfzones.jobs import reporting

    land = land_sources(buildings, parcels, targets, boundary, table=table, layer=layer)
    earlier = None if before is None else station(before).site
    others = source(measurements), land.table, earlier, str(basemap)
    _, written = reporting.write_report(
        station(site), land, *others, Path(path), wording(lang), quiet
    )
    return logged(site, written)


def write_view(
    site: Site,
    path: PathLike,
    *,
    buildings: "GeoDataFrame | PathLike | None" = None,
    layer: dict[str, Any] | None = None,
    lang: str | None = None,
) -> Written:
    """Write the 3D view, as `rfzones plot --kind 3d` does.

    Parameters
    ----------
    site, buildings, layer, lang
        As for `write_assessment`.
    path
        An ``.html`` file.

    Returns
    -------
    Written
        ``files`` has the name of the file.

    Examples
    --------
    >>> rfzones.write_view(rfzones.example_site("tv-tower"), "view.html").files
    ['view.html']
    """
    from rfzones.jobs.assessing import LandSources
    from rfzones.jobs.drawing import save_view
    from rfzones.read.gis.land import LayerOptions

    land = LandSources(source(buildings), None, LayerOptions(**layer or {}))
    return logged(site, save_view(station(site), land, Path(path), wording(lang)))


def write_batch(
    stations: PathLike,
    folder: PathLike,
    *,
    settings: dict[str, Any] | None = None,
    table: dict[str, str] | None = None,
    crs: str | None = None,
    basemap: str = "street",
    lang: str | None = None,
    scheduler: str | None = None,
    workers: int | None = None,
    heights: bool = False,
    height_steps_m: Sequence[float] | None = None,
) -> Written:
    """Map every station of a table, as `rfzones batch` does. Rejected rows are a warning.

    Parameters
    ----------
    stations
        A CSV file or a workbook, with a row for each channel.
    folder, crs, basemap, lang
        As for `write_map`.
    settings
        A site file's top-level keys: ``method``, ``limits``, ``limit_share``, ``high_rise``,
        ``soil``, ``terrain`` with its further keys, and the ``crs`` of the table's positions.
    table
        The keywords of `compare_survey`, as a dictionary.
    scheduler, workers
        The address of your own Dask scheduler, or else how many local workers to start.
    heights, height_steps_m
        Whether to add the bands of permitted height, and their steps as for `height_bands`.
        Steps imply the bands.

    Returns
    -------
    Written
        ``files`` has the names of the files.

    Examples
    --------
    >>> rows = "type,lon,lat,frequency_mhz,erp_kw,height_m\\ntv_fm,116,40,97.4,10,80"
    >>> _ = Path("stations.csv").write_text(rows)
    >>> "sites.csv" in rfzones.write_batch("stations.csv", "province", workers=1).files
    True
    """
    need_extra("cluster", "distributed", "scipy")
    from rfzones.jobs.inventory import open_inventory, run_batch
    from rfzones.read.tables.options import TableOptions

    options, say = TableOptions(**table or {}), wording(lang)
    batch = open_inventory(
        *(Path(stations), options, settings or {}, crs, basemap, say),
        heights=heights,
        height_steps=height_steps_m,
    )
    _, written = run_batch(batch, Path(folder), quiet, scheduler, workers)
    log(written.notices)
    return written
