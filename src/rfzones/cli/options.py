"""The arguments and options that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from rfzones.cli.groups import group

if TYPE_CHECKING:
    from rfzones.read.gis.land import LayerOptions
    from rfzones.read.tables.options import TableOptions
    from rfzones.study.station import Station
    from rfzones.wording import Wording

SiteFile = Annotated[Path, Argument(metavar="SITE", help="The site file (TOML).")]
Folder = Annotated[Path, Option("-o", "--output", metavar="DIR", help="The folder for the result.")]
FolderOrWorkbook = Annotated[
    Path,
    Option(
        "-o", "--output", metavar="DIR", help="The folder, or an .xlsx file for the tables alone."
    ),
]
TableOut = Annotated[
    Path | None,
    Option(
        "-o", "--output", metavar="FILE", help="A .csv or .xlsx file, instead of standard output."
    ),
]
Method = Annotated[str | None, Option(metavar="NAME", help="standard, full or solved.")]
Limits = Annotated[
    str | None,
    Option(metavar="NAME", help="gy5054, gb8702-2014, icnirp-2020, fcc or a limits file."),
]
HeightSteps = Annotated[
    str | None,
    Option(
        metavar="LIST", help="The bands' heights in metres. By default 0,10,18,24,36,54,80,100,150."
    ),
]
LimitShare = Annotated[
    float, Option(help="The share of the public power density that one project may take.")
]
Crs = Annotated[
    str | None,
    Option(
        "--crs",
        metavar="CRS",
        help="Of the exports: an EPSG code, cgcs2000 or a .prj file. By default WGS 84.",
    ),
]
Formats = Annotated[
    list[str] | None, Option("--format", metavar="LIST", help="More formats: shp, gpkg, kml, dxf.")
]
Basemap = Annotated[
    str,
    Option(
        metavar="NAME",
        help="street, satellite, tianditu, gaode, none, an XYZ address, "
        "or your own GeoTIFF or vector layer.",
    ),
]
Buildings = Annotated[
    Path | None, Option(metavar="FILE", help="Polygons with heights or floor counts.")
]
Parcels = Annotated[Path | None, Option(metavar="FILE", help="Polygons of land.")]
Targets = Annotated[
    Path | None,
    Option(metavar="TABLE", help="A list of sensitive targets, or a layer of buildings to list."),
]
Boundary = Annotated[
    Path | None, Option(metavar="FILE", help="The polygons that must hold the public zone.")
]
LayerName = Annotated[
    str | None,
    Option(
        "--layer", metavar="NAMES", help='Which layers, CAD layers or files of a ZIP; "*" for all.'
    ),
]
LayerCrs = Annotated[
    str | None, Option(metavar="CRS", help="The layer's CRS, if it has none or a wrong one.")
]
Lang = Annotated[str | None, Option(metavar="zh|en", help="By default, the locale's.")]
Antenna = Annotated[str | None, Option(metavar="ID", help="By default the first.")]


def station(site_file: SiteFile, method: Method = None, limits: Limits = None) -> "Station":
    from rfzones.read.sites.site import read_site

    site = read_site(site_file, method, limits)
    from rfzones.study.station import Station  # only now, so that bad input is refused at once

    return Station(site)


def _wording(lang: Lang = None) -> "Wording":
    from rfzones.wording import wording

    return wording(lang)


def _layer(
    layer: LayerName = None,
    layer_crs: LayerCrs = None,
    height_field: Annotated[
        str | None, Option(metavar="NAME", help="The field of heights above the ground.")
    ] = None,
    floors_field: Annotated[
        str | None, Option(metavar="NAME", help="The field of floor counts.")
    ] = None,
    floor_height: Annotated[float, Option(metavar="METRES", help="The height of one floor.")] = 3,
) -> "LayerOptions":
    from rfzones.read.gis.land import LayerOptions

    return LayerOptions(layer, layer_crs, height_field, floors_field, floor_height)


def _table(
    encoding: Annotated[
        str | None, Option(metavar="NAME", help="The table's encoding, such as gbk or big5.")
    ] = None,
    decimal: Annotated[str | None, Option(metavar="point|comma", help="Its decimal mark.")] = None,
    angles: Annotated[
        str | None,
        Option(metavar="LAYOUT", help="Its positions: degrees, ddd.mmss, dddmmss, dddmm."),
    ] = None,
    sheet: Annotated[str | None, Option(metavar="NAME", help="The only sheet to read.")] = None,
) -> "TableOptions":
    from rfzones.read.tables.options import TableOptions

    return TableOptions(encoding, decimal, angles, sheet)


STATION, WORDING, LAYER, TABLE = group(station), group(_wording), group(_layer), group(_table)
