"""The figures by name."""

from rfzones.errors import InputError, suggestion
from rfzones.figures.cuts import cuts
from rfzones.figures.plan import plan
from rfzones.figures.profile import profile
from rfzones.figures.section import section
from rfzones.figures.style import Plot
from rfzones.figures.subject import subject
from rfzones.planning.floors import Floors
from rfzones.study.station import Station
from rfzones.study.zoning import Zoning
from rfzones.wording import Wording

KINDS = ("plan", "profile", "section", "pattern")


def figure_of(
    station: Station,
    kind: str,
    say: Wording,
    antenna_id: str | None = None,
    bearing_deg: float | None = None,
    floors: Floors | None = None,
) -> Plot:
    if kind not in KINDS:
        raise InputError(f'There is no figure "{kind}". {suggestion(kind, KINDS)}')
    if kind == "plan":
        return plan(Zoning(station), say, floors)
    about = subject(station, antenna_id, bearing_deg, floors)
    if kind == "section":
        return section(about, say, floors)
    return profile(about, say) if kind == "profile" else cuts(about, say)
