"""The larger of what several methods give, at each point."""

from collections.abc import Callable, Sequence

import numpy as np

from rfzones.arrays import Floats
from rfzones.exposure.total import Exposure


class Envelope(Exposure):
    """Its ratios, bounds and steps hold for every one of the exposures."""

    def __init__(self, exposures: Sequence[Exposure]) -> None:
        first = exposures[0]
        super().__init__(first.sources, first.limits, first.ground)
        self._each = exposures
        self._groups = [group for exposure in exposures for group in exposure._groups]

    def ratios(
        self,
        east_m: Floats,
        north_m: Floats,
        height_m: Floats | None = None,
        ground_m: Floats | None = None,
    ) -> Floats:
        each = [exposure.ratios(east_m, north_m, height_m, ground_m) for exposure in self._each]
        return np.asarray(np.max(each, axis=0))

    def ceiling_on(
        self, east_m: Floats, north_m: Floats, ground_m: Floats
    ) -> Callable[[Floats, Floats], Floats]:
        bounds = [each.ceiling_on(east_m, north_m, ground_m) for each in self._each]
        return lambda *span_m: np.max([each(*span_m) for each in bounds], axis=0)

    def radii_m(self, masts_m: Floats, highest_m: float | None = None) -> Floats:
        return np.asarray(np.max([each.radii_m(masts_m, highest_m) for each in self._each], axis=0))
