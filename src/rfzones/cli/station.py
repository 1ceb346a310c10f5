"""The commands about one station, and those to start with."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from rfzones.cli import options as opt
from rfzones.cli import terminal
from rfzones.errors import refusal
from rfzones.examples import example_companions, example_file, example_files

if TYPE_CHECKING:
    from rfzones.read.tables.options import TableOptions
    from rfzones.study.station import Station
    from rfzones.wording import Wording


def example(
    name: Annotated[str, Argument(metavar="[NAME]", help="Which example.")] = "mixed",
    output: Annotated[
        Path | None,
        Option(
            "-o",
            "--output",
            metavar="FILE",
            help="Write it to a new file, with the files that go with it.",
        ),
    ] = None,
    names: Annotated[bool, Option("--list", help="List the examples.")] = False,
    lang: opt.Lang = None,
) -> None:
    """Print a commented site file to start from."""
    if names:
        texts = {stem: path.read_text("utf-8") for stem, path in example_files().items()}
        terminal.show_table(
            [[stem, text.partition("\n")[0][2:]] for stem, text in texts.items()], 2
        )
        return
    path = example_file(name)
    if output is None:
        print(path.read_text("utf-8"), end="")
        return
    copies = {output: path}
    for file in example_companions(path):
        beside = output.parent / file.name
        if not (beside.is_file() and beside.read_bytes() == file.read_bytes()):
            copies[beside] = file
    for target in filter(Path.exists, copies):
        raise refusal("example_exists", file=target)
    for target, source in copies.items():
        target.write_bytes(source.read_bytes())


def prepare(say: "Wording" = opt.WORDING) -> None:
    """Compile the formulas for this machine, so that no later run waits for it."""
    from rfzones.jobs.preparing import compile_all

    compile_all()
    terminal.show(say("terminal.prepared"))


def map_zones(
    output: opt.Folder,
    crs: opt.Crs = None,
    formats: opt.Formats = None,
    basemap: opt.Basemap = "street",
    station: "Station" = opt.STATION,
    extent: Annotated[
        float | None, Option(metavar="METRES", help="The raster's least half-width.")
    ] = None,
    cell: Annotated[float | None, Option(metavar="METRES", help="The raster's cell size.")] = None,
    height_steps: opt.HeightSteps = None,
    say: "Wording" = opt.WORDING,
) -> None:
    """Map a station's protection zones and height limits."""
    from rfzones.compiled import meanwhile
    from rfzones.read.sites.building_rules import height_steps_m

    steps_m = height_steps_m(height_steps)
    # The writers take half a second to import, and the zones use only one core.
    with terminal.Progress(say) as progress, meanwhile(station.warm_up):
        from rfzones.jobs.exporter import Exporter
        from rfzones.jobs.mapping import map_station
        from rfzones.write.heights import BandTable, heights_sentence

        exporter = Exporter(station.site, station.frame, crs, formats or [], basemap, say)
        zones, control, written = map_station(
            station, output, exporter, progress.stage, extent, cell, steps_m
        )
    terminal.warn(written, say)
    terminal.show(f"{station.site.name} · {say.rules(station.site)}")
    labelled = [(say.zone(tier), zones.by_tier[tier]) for tier in station.site.limits.tiers]
    labelled += [(say.zone(tier, method), zone) for (method, tier), zone in zones.larger.items()]
    rows = [
        [label, say.length(zone.max_distance_m), say.area(zone.area_m2)] for label, zone in labelled
    ]
    bands = BandTable.of(control, say)
    for height_m, governed_by, area_m2, reach_m in control.totals:
        rows.append([bands.label(height_m, governed_by), say.length(reach_m), say.area(area_m2)])
    terminal.show_table([["", say("terminal.reach"), say("terminal.area")], *rows])
    terminal.show(heights_sentence(control, say))
    terminal.show_files(output, written.files, say)


def probe(
    points: Annotated[
        Path | None,
        Option(metavar="TABLE", help="With lon, lat; east_m, north_m; or distance_m, azimuth_deg."),
    ] = None,
    azimuth: Annotated[
        str | None, Option(metavar="DEGREES", help="The grid's bearings. By default the beams'.")
    ] = None,
    distances: Annotated[
        str | None, Option(metavar="METRES", help="Such as 50,100,200, or 50:500:50 for steps.")
    ] = None,
    heights: Annotated[
        str | None, Option(metavar="METRES", help="Above the ground, such as 1.7,10,20.")
    ] = None,
    antenna: opt.Antenna = None,
    by_channel: Annotated[
        bool, Option("--by-channel", help="Add each channel's E, H and S.")
    ] = False,
    output: opt.TableOut = None,
    table_options: "TableOptions" = opt.TABLE,
    station: "Station" = opt.STATION,
    say: "Wording" = opt.WORDING,
) -> None:
    """Give the fields and ratios at the points of a table, or by distance and height."""
    from rfzones.jobs import tables
    from rfzones.study.grids import prediction_grids
    from rfzones.write.grids import grid_columns, grid_sheets

    axes = {"distances": distances, "heights": heights, "azimuth": azimuth}
    if points:
        if any(typed is not None for typed in (*axes.values(), antenna)):
            raise refusal("points_and_grid")
        readings, columns = tables.probe(station, points, table_options, by_channel)
        terminal.deliver_table(columns, readings, output, [points], say)
        return
    distances_m, heights_m, azimuths_deg = (tables.figures_of(*item) for item in axes.items())
    found = prediction_grids(station, distances_m, heights_m, azimuths_deg, antenna)
    columns, sheets = (
        [*grid_columns(found, by_channel).items()],
        grid_sheets(found, by_channel, say),
    )
    terminal.deliver_table(columns, found, output, [], say, sheets)


def show_limits(
    frequency: Annotated[str, Argument(metavar="FREQUENCY_MHZ", help="Such as 97.4, or 1008kHz.")],
    limits: opt.Limits = None,
    limit_share: opt.LimitShare = 1,
    say: "Wording" = opt.WORDING,
) -> None:
    """Show the limits at a frequency, and which of them govern."""
    from rfzones.model.limits import QUANTITIES
    from rfzones.read.sites.limit_sets import limit_set, share_of
    from rfzones.read.text import values

    frequency_mhz = values.number("frequency_mhz", frequency)
    chosen, share = limit_set(limits or "gy5054", Path())[0], share_of(limit_share)
    chosen.check_covers(frequency_mhz)
    terminal.show(f"{chosen.name} · {frequency_mhz:g} MHz")
    header = [
        say("column.exposure"),
        say("column.clause"),
        *(say(f"quantity.{q}") for q in QUANTITIES),
    ]
    rows = list(say.limit_rows(chosen, frequency_mhz, share))
    terminal.show_table([header, *rows], 2)
    governing = (quantity[0].upper() for quantity in chosen.strictest("public", frequency_mhz))
    terminal.show(say("terminal.governing", quantities=say.listed(governing)))
    if any(cell.startswith("(") for row in rows for cell in row[2:]):
        terminal.show(say("report.reference_only"))
    terminal.show(say.section("source").get(chosen.id, chosen.source))
