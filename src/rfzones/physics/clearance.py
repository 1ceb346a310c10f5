"""How near upright lines come to straight wires."""

import numpy as np

from rfzones.arrays import Floats
from rfzones.compiled import kernel


def upright_clearance_m(
    wires_m: Floats, east_m: Floats, north_m: Floats, low_m: Floats, high_m: Floats
) -> Floats:
    """Each line's distance from the nearest wire. ``wires_m`` is by wire, end and axis."""
    lines_m = np.array(np.broadcast_arrays(east_m, north_m, low_m, high_m), float)
    nearest_m2 = np.full(lines_m.shape[1], np.inf)
    _come_closer(nearest_m2, lines_m, wires_m)
    return np.asarray(np.sqrt(nearest_m2))


@kernel
def _come_closer(nearest_m2: Floats, lines_m: Floats, wires_m: Floats) -> None:
    """``lines_m`` has rows of east, north, low and high.

    Start where the wire comes closest in plan. The line's nearest point to that is its nearest
    to the whole wire, and the wire's nearest point to it completes the pair.
    """
    for wire in wires_m:
        x0, y0, z0 = wire[0, 0], wire[0, 1], wire[0, 2]
        dx, dy, dz = wire[1, 0] - x0, wire[1, 1] - y0, wire[1, 2] - z0
        per_plan_m2, per_m2 = 1 / max(dx * dx + dy * dy, 1e-18), 1 / (dx * dx + dy * dy + dz * dz)
        for i in range(len(nearest_m2)):
            x, y = lines_m[0, i] - x0, lines_m[1, i] - y0
            in_plan = x * dx + y * dy
            along = min(max(in_plan * per_plan_m2, 0.0), 1.0)
            z = min(max(z0 + along * dz, lines_m[2, i]), lines_m[3, i]) - z0
            along = min(max((in_plan + z * dz) * per_m2, 0.0), 1.0)
            apart_m2 = (x - along * dx) ** 2 + (y - along * dy) ** 2 + (z - along * dz) ** 2
            nearest_m2[i] = min(nearest_m2[i], apart_m2)
