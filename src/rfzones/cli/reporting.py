"""The commands that draw and write up: pattern, plot, compare and report."""

import subprocess
from pathlib import Path
from typing import Annotated

from typer import Argument, Context, Option

from rfzones.cli import options as opt
from rfzones.cli import terminal

Picture = Annotated[Path, Option("-o", "--output", metavar="FILE", help="A .png or .svg file.")]
_READINGS = "Points with readings in V/m, A/m, W/m2, uW/cm2 or dBuV/m."


def pattern(
    file: Annotated[Path, Argument(metavar="FILE", help="A pattern file, or a site file.")],
    output: Picture = Path("pattern.png"),
    antenna: opt.Antenna = None,
    lang: opt.Lang = None,
) -> None:
    """Plot the cuts of a pattern file, or of a site's antenna."""
    from rfzones.figures.kinds import figure_of
    from rfzones.jobs import drawing
    from rfzones.wording import wording

    if file.suffix.lower() == ".toml":
        station, say = opt.opened(file, None, None, lang)
        figure = figure_of(station, "pattern", say, antenna)
    else:
        say = wording(lang)
        figure, station = drawing.pattern_file_figure(file, say)
    terminal.warn(station.notices, say)
    drawing.save(figure, output, station.site.files)
    terminal.show_files(output.parent, [output.name], say)


def plot(
    site_file: opt.SiteFile,
    output: Picture,
    kind: Annotated[
        str, Option(metavar="NAME", help="plan, profile, section or pattern.")
    ] = "plan",
    antenna: opt.Antenna = None,
    bearing: Annotated[
        float | None, Option(metavar="DEGREES", help="By default the beam's.")
    ] = None,
    buildings: opt.Buildings = None,
    height_field: opt.HeightField = None,
    floors_field: opt.FloorsField = None,
    floor_height: opt.FloorHeight = 3,
    layer: opt.LayerName = None,
    layer_crs: opt.LayerCrs = None,
    method: opt.Method = None,
    limits: opt.Limits = None,
    lang: opt.Lang = None,
) -> None:
    """Draw one of the report's figures."""
    station, say = opt.opened(site_file, method, limits, lang)
    from rfzones.figures.kinds import figure_of
    from rfzones.jobs import drawing
    from rfzones.jobs.land import Land

    land = Land(layer, layer_crs, height_field, floors_field, floor_height)
    floors = land.buildings(station, buildings)[0] if buildings else None
    figure = figure_of(station, kind, say, antenna, bearing, floors)
    terminal.warn([*station.notices, *land.notices], say)
    drawing.save(figure, output, [*station.site.files, *land.files])
    terminal.show_files(output.parent, [output.name], say)


def compare(
    site_file: opt.SiteFile,
    measurements: Annotated[Path, Option(metavar="TABLE", help=_READINGS)],
    output: opt.TableOut = None,
    picture: Annotated[
        Path | None, Option("--plot", metavar="FILE", help="Draw the differences, as .png or .svg.")
    ] = None,
    method: opt.Method = None,
    limits: opt.Limits = None,
    lang: opt.Lang = None,
) -> None:
    """Set a survey's readings beside the prediction."""
    station, say = opt.opened(site_file, method, limits, lang)
    from rfzones.jobs import tables
    from rfzones.jobs.land import Land

    land, inputs = Land(), [*station.site.files, measurements]
    survey, table = land.survey(station, measurements)
    if picture:
        from rfzones.figures.survey import differences
        from rfzones.jobs import drawing

        drawing.save(differences(survey, say), picture, inputs)
    terminal.deliver_table(tables.comparison(survey, table), output, inputs)
    terminal.warn([*station.notices, *land.notices], say)
    terminal.tell(survey.verdict(say))
    rows = list(table.rows)
    for mark in ("above_prediction", "above_limit"):
        marked = dict.fromkeys(str(rows[point]) for point in survey.point[getattr(survey, mark)])
        if marked:
            terminal.tell(
                say(
                    "terminal.marked",
                    mark=say(f"figure.{mark}"),
                    rows=say.listed(list(marked)[:50]),
                )
            )


def report(
    context: Context,
    site_file: opt.SiteFile,
    output: Annotated[
        Path, Option("-o", "--output", metavar="FILE", help="A .docx or .html file.")
    ],
    buildings: opt.Buildings = None,
    parcels: opt.Parcels = None,
    measurements: Annotated[Path | None, Option(metavar="TABLE", help=_READINGS)] = None,
    height_field: opt.HeightField = None,
    floors_field: opt.FloorsField = None,
    floor_height: opt.FloorHeight = 3,
    layer: opt.LayerName = None,
    layer_crs: opt.LayerCrs = None,
    method: opt.Method = None,
    limits: opt.Limits = None,
    lang: opt.Lang = None,
) -> None:
    """Write the chapter for an environmental impact report."""
    station, say = opt.opened(site_file, method, limits, lang)
    from rfzones.jobs.land import Land
    from rfzones.jobs.reporting import write_report

    land = Land(layer, layer_crs, height_field, floors_field, floor_height)
    paths = opt.given(buildings=buildings, parcels=parcels, measurements=measurements)
    # The report leaves this machine, so it names files without their folders.
    names = {str(path): path.name for path in (site_file, output, *paths.values())}
    command = subprocess.list2cmdline(
        ["rfzones", *(names.get(str(Path(word)), word) for word in context.obj)]
    )
    with terminal.Progress(say) as progress:
        notices = write_report(station, paths, land, output, command, say, progress.stage)
    terminal.warn(notices, say)
    terminal.show_files(output.parent, [output.name], say)
