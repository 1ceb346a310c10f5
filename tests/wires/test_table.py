"""The tables that floors and parcels read, against the sum over the currents."""

import numpy as np
import pytest

from rfzones.model.units import Z0_OHM
from rfzones.physics.wires.radiator import squared
from rfzones.physics.wires.table import tabled
from rfzones.study.station import Station
from tests.support import curtain, moved, site

MAST = {"id": "metal", "type": "mast", "height_m": 60, **moved(70, 40)}


@pytest.mark.parametrize(
    ("keys", "top"),
    [({}, {}), ({"array": "HR 4/4/0.5", "slew_deg": 25}, {}), ({}, {"structure": [MAST]})],
)
def test_close_to_a_curtain_the_tables_read_up_to_a_hundredth_high_and_never_low(keys, top):
    radiator = Station(site(curtain(**keys), method="solved", **top)).sources[0].emission.radiator
    wires = radiator._antenna if top else radiator
    table = tabled(wires.solution, len(wires.part))
    points_m = np.random.default_rng(0).uniform([-130, -130, 0], [130, 130, 12], (3000, 3)).T
    points_m[2, ::2] *= 10
    read, summed = (
        np.sqrt((squared(fields) * [[1], [Z0_OHM**2]]).max(axis=0))
        for fields in (table.at(points_m), wires.solution.fields(points_m))
    )
    telling = summed > 0.02  # V/m for 1 W, which is a third of the limit at 100 kW
    assert table._alone._table is not None and telling.mean() > 0.3
    assert (read >= summed)[telling].all() and (read <= 1.01 * summed)[telling].all()
