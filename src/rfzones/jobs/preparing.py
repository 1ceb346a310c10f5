"""rfzones prepare."""

from pathlib import Path

import numpy as np

from rfzones.examples import example_file
from rfzones.read.sites.site import read_site, read_site_dict
from rfzones.study.station import Station

# With the example's tower, curtain and stack, these need every compiled formula.
_OTHERS = [
    {"type": "tv_fm", "frequency_mhz": 100, "erp_kw": 1, "height_m": 50},
    {"type": "sw_curtain", "frequency_mhz": 10, "power_kw": 1, "array": "HR 1/1/0.5"}
    | {"azimuth_deg": 0},
    # So short a tower is solved in double precision.
    {"type": "mw_tower", "frequency_mhz": 0.531, "power_kw": 1, "height_m": 5},
]


def compile_all() -> None:
    """numba compiles each formula on its first use and keeps it, so this uses each one."""
    antennas = [keys | {"id": keys["type"], "lon": 116, "lat": 40} for keys in _OTHERS]
    others = read_site_dict({"soil": "average", "antenna": antennas}, Path())
    at_m = np.array([10.0, 1000.0])
    for station in map(Station, (read_site(example_file("mixed")), others)):
        for each in (station, station.most_exact):
            each.exposure.ratios(at_m, at_m)
            each.exposure.step_m(at_m, at_m)
