"""A smooth change of coordinates as a cubic, which is far quicker than PROJ."""

import numpy as np

from rfzones.arrays import Floats
from rfzones.geo.shapes import Mover

_HALF_M = 5000  # The cubic serves this far east and north of the origin.


def fitted(move: Mover, tolerance: float) -> Mover:
    """The same as ``move`` to within ``tolerance``. It is ``move`` itself where no cubic is."""
    nodes, trials = (
        np.reshape(np.meshgrid(*[np.linspace(-1, 1, count)] * 2), (2, -1)) for count in (6, 11)
    )
    origin = np.array(move(*np.zeros((2, 1))))
    with np.errstate(invalid="ignore"):
        known, wanted = (np.array(move(*(_HALF_M * at))) - origin for at in (nodes, trials))
        weights = known @ np.linalg.pinv(_powers(*nodes))
        if not abs(weights @ _powers(*trials) - wanted).max() <= tolerance:
            return move

    def quickly(east_m: Floats, north_m: Floats) -> tuple[Floats, Floats]:
        east_m, north_m = np.broadcast_arrays(east_m, north_m)
        found = origin + weights @ _powers(east_m.ravel() / _HALF_M, north_m.ravel() / _HALF_M)
        x, y = found.reshape(2, *east_m.shape)
        far = np.maximum(abs(east_m), abs(north_m)) > _HALF_M
        if far.any():
            x[far], y[far] = move(east_m[far], north_m[far])
        return x, y

    return quickly


def _powers(x: Floats, y: Floats) -> Floats:
    """There is no constant, so the origin stays exact."""
    xx, yy = x * x, y * y
    return np.array([x, y, xx, x * y, yy, xx * x, xx * y, x * yy, yy * y])
