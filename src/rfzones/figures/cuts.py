"""An antenna's pattern, as the field formulas really see it."""

from typing import Any

import numpy as np

from rfzones.figures.style import METHOD_LINES, Plot, plotting
from rfzones.figures.subject import Subject
from rfzones.wording import Wording

_FLOOR_DB = -40


def cuts(subject: Subject, say: Wording, file_title: str = "") -> Plot:
    """With ``file_title``, azimuths are that file's own and not true bearings."""
    radiator = subject.alone(subject.station.by("full")).sources[0].emission.radiator
    elevations_deg = np.linspace(0 if radiator.over_ground else -90, 90, 3601)
    bearings_deg = np.linspace(0, 360, 1441)
    ahead, behind = (
        radiator.far_field(np.array(subject.bearing_deg + turn), elevations_deg)
        for turn in (0, 180)
    )
    strongest_deg = elevations_deg[ahead >= 0.99999 * ahead.max()]
    peak_deg = round(float(strongest_deg[abs(strongest_deg).argmin()]), 1) + 0.0
    around = radiator.far_field(bearings_deg, np.array(peak_deg))
    peak = max(ahead.max(), behind.max(), around.max())

    def level_db(field: np.ndarray) -> np.ndarray:
        return np.asarray(20 * np.log10(np.maximum(field / peak, 10 ** (_FLOOR_DB / 20))))

    with plotting(3.1 if file_title else 2.6) as figure:
        if file_title:
            figure.suptitle(file_title, fontsize=10)
        polar: Any = figure.add_subplot(1, 2, 1, projection="polar")
        polar.plot(np.radians(bearings_deg), level_db(around), **METHOD_LINES["standard"])
        polar.set(theta_zero_location="N", theta_direction=-1, rlim=(_FLOOR_DB, 2))
        polar.set_rgrids(
            [-30, -20, -10, 0],
            ["−30", "−20", "−10", "0 dB"],
            angle=202,
            fontsize=7,
        )
        polar.set_title(
            say("figure.azimuth_cut" if file_title else "figure.bearing_cut", elevation=peak_deg)
        )
        axes = figure.add_subplot(1, 2, 2)
        axes.plot(
            level_db(ahead), elevations_deg, label=say("figure.ahead"), **METHOD_LINES["standard"]
        )
        if not np.allclose(ahead, behind, atol=0.01 * peak):
            axes.plot(
                level_db(behind), elevations_deg, label=say("figure.behind"), **METHOD_LINES["full"]
            )
            figure.legend(*axes.get_legend_handles_labels(), loc="outside lower right", ncols=2)
        axes.set(
            xlim=(_FLOOR_DB, 2),
            ylim=elevations_deg[[0, -1]],
            yticks=np.arange(elevations_deg[0], 91, 30),
        )
        axes.set(xlabel=say("figure.relative_field"), ylabel=say("figure.elevation"))
        axes.set_title(say("figure.vertical_cut", bearing=subject.bearing_deg))
    return figure
