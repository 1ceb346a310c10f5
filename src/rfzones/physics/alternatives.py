"""An antenna that can be switched between settings, such as a reversible curtain."""

from collections.abc import Sequence

import numpy as np

from rfzones.arrays import Floats
from rfzones.physics.radiator import Radiator


class Alternatives(Radiator):
    """Each point gets the strongest field that any one of the settings gives it."""

    def __init__(self, settings: Sequence[Radiator]) -> None:
        self._settings = settings
        self.over_ground, self.gives_h = settings[0].over_ground, settings[0].gives_h
        self.bottom_m = min(setting.bottom_m for setting in settings)
        self.top_m = max(setting.top_m for setting in settings)
        self.radius_m = max(setting.radius_m for setting in settings)
        self.elevation_step_rad = min(setting.elevation_step_rad for setting in settings)
        self.screens = np.concatenate([setting.screens for setting in settings])

    def peak_fields(
        self, east_m: Floats, north_m: Floats, base_m: Floats, heights_m: Floats
    ) -> Floats:
        each = [one.peak_fields(east_m, north_m, base_m, heights_m) for one in self._settings]
        return np.asarray(np.max(each, axis=0))

    def quickened(self) -> Radiator:
        return Alternatives([one.quickened() for one in self._settings])

    def ceiling(self, distance_m: Floats, highest_m: float) -> Floats:
        each = [one.ceiling(distance_m, highest_m) for one in self._settings]
        return np.asarray(np.max(each, axis=0))

    def step_m(self, east_m: Floats, north_m: Floats, low_m: float, high_m: float) -> Floats:
        each = [one.step_m(east_m, north_m, low_m, high_m) for one in self._settings]
        return np.asarray(np.min(each, axis=0))

    def rise_step_m(self, east_m: Floats, north_m: Floats, low_m: Floats, high_m: Floats) -> Floats:
        each = [one.rise_step_m(east_m, north_m, low_m, high_m) for one in self._settings]
        return np.asarray(np.min(each, axis=0))

    def clearance_m(self, east_m: Floats, north_m: Floats, low_m: Floats, high_m: Floats) -> Floats:
        each = [one.clearance_m(east_m, north_m, low_m, high_m) for one in self._settings]
        return np.asarray(np.min(each, axis=0))
