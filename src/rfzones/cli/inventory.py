"""The batch command."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from rfzones.cli import options as opt
from rfzones.cli import terminal
from rfzones.cli.groups import group
from rfzones.errors import need_extra

if TYPE_CHECKING:
    from rfzones.read.tables.options import TableOptions
    from rfzones.wording import Wording

_REJECTS_SHOWN = 10


def _terrain(
    terrain: Annotated[
        str | None, Option(metavar="FILE", help="A DEM that covers every station.")
    ] = None,
    terrain_unit: Annotated[
        str | None, Option(metavar="UNIT", help="Of its heights, if it does not say.")
    ] = None,
    terrain_nodata: Annotated[
        str | None, Option(metavar="VALUE", help='A further value that means NoData, or "none".')
    ] = None,
    terrain_crs: Annotated[
        str | None, Option(metavar="CRS", help="The DEM's CRS, if it has none or a wrong one.")
    ] = None,
) -> dict[str, str]:
    from rfzones.model.terrain import TERRAIN_KEYS

    typed = zip(TERRAIN_KEYS, (terrain, terrain_unit, terrain_nodata, terrain_crs), strict=True)
    return {key: value for key, value in typed if value is not None}


_TERRAIN = group(_terrain)


def batch(
    table: Annotated[
        Path, Argument(metavar="TABLE", help="CSV or XLSX, with a row for each channel.")
    ],
    output: opt.Folder,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Your own Dask scheduler.")
    ] = None,
    workers: Annotated[
        int | None, Option(min=1, max=256, help="Local workers. By default one for each core.")
    ] = None,
    table_crs: Annotated[
        str, Option(metavar="CRS", help="What the table's positions are in.")
    ] = "wgs84",
    table_options: "TableOptions" = opt.TABLE,
    crs: opt.Crs = None,
    basemap: Annotated[
        str,
        Option(metavar="NAME", help="street, satellite, tianditu, gaode, none or an XYZ address."),
    ] = "street",
    method: opt.Method = None,
    limits: opt.Limits = None,
    limit_share: opt.LimitShare = 1,
    high_rise: Annotated[bool, Option("--high-rise", help="Observe TV and FM up to 50 m.")] = False,
    soil: Annotated[
        str, Option(metavar="NAME", help="Under curtains: perfect, wet, average or dry.")
    ] = "perfect",
    terrain: dict[str, str] = _TERRAIN,
    heights: Annotated[
        bool, Option("--heights", help="Add the bands of permitted height. It is much slower.")
    ] = False,
    height_steps: opt.HeightSteps = None,
    say: "Wording" = opt.WORDING,
) -> None:
    """Map every station of a table. The exit status is 2 if any row was rejected."""
    need_extra("cluster", "distributed")
    from rfzones.jobs.inventory import open_inventory, run_batch

    settings = {"crs": table_crs, "limit_share": limit_share, "high_rise": high_rise, "soil": soil}
    with terminal.Progress(say) as progress:
        progress.stage("reading")
        asked = open_inventory(
            *(table, table_options, settings | terrain, crs, basemap, say),
            method=method,
            limits=limits,
            heights=heights,
            height_steps=height_steps,
        )
        counts, written = run_batch(asked, output, progress.count, scheduler, workers)
    for reject in asked.inventory.rejects[:_REJECTS_SHOWN]:
        terminal.tell(say("terminal.rejected_row", file=table, row=reject.row, cause=reject.cause))
    terminal.warn(written, say)
    terminal.show_table([[say(f"terminal.{name}"), f"{count:,}"] for name, count in counts.items()])
    terminal.show_files(output, written.files, say)
    if counts["rejected"]:
        raise Exit(2)
