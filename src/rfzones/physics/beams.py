"""TV and FM antennas as Radiators: a point with a pattern, or a stack of bays."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from rfzones.arrays import Floats
from rfzones.model.pattern import Pattern
from rfzones.model.units import Z0_OHM
from rfzones.physics import beam_kernel, beam_shape, stack_kernel
from rfzones.physics.beam_kernel import NEAREST_M
from rfzones.physics.beam_shape import Bays
from rfzones.physics.radiator import WIDEST_STEP_RAD, Radiator


@dataclass(unsafe_hash=True)
class Beam(Radiator):
    """E² = F²/d². Equal beams compare equal, so channels that share one compute it once.

    With a ``wavelength_m``, the field close in is that of the stack which has this shape.
    """

    height_m: float
    slant: bool  # d is measured along the ray, and not along the ground
    shape: Pattern | Bays | None = None
    azimuth_deg: float = 0
    electrical_tilt_deg: float = 0
    mechanical_tilt_deg: float = 0
    floor: float = 0  # the least F
    wavelength_m: float = 0

    def __post_init__(self) -> None:
        self._half_m = self._stack_m() / 2
        self.bottom_m, self.top_m = self.height_m - self._half_m, self.height_m + self._half_m
        self.radius_m = self._half_m * abs(math.sin(math.radians(self.mechanical_tilt_deg)))
        # However close in, the fringes between two bays lie half a wavelength apart or more.
        self._finest_m = min(self.wavelength_m / 6 or math.inf, WIDEST_STEP_RAD * NEAREST_M)
        self._azimuth_step_rad = self.elevation_step_rad = WIDEST_STEP_RAD
        if isinstance(self.shape, Bays):
            self.elevation_step_rad = beam_shape.bays_step_rad(self.shape)
        elif self.shape:
            self._azimuth_steps_rad = beam_shape.azimuth_steps_rad(self.shape)
            self._elevation_steps_rad = beam_shape.elevation_steps_rad(self.shape)
            self._azimuth_step_rad = float(self._azimuth_steps_rad.min())
            self.elevation_step_rad = float(self._elevation_steps_rad[0, -1])

    def peak_fields(
        self, east_m: Floats, north_m: Floats, base_m: Floats, heights_m: Floats
    ) -> Floats:
        peaks = np.empty((2, len(east_m)))
        peaks[0] = self._peak_e2(east_m, north_m, base_m, heights_m - self.height_m)
        np.divide(peaks[0], Z0_OHM**2, out=peaks[1])  # formula 4.3.2
        return peaks

    def ceiling(self, distance_m: Floats, highest_m: float) -> Floats:
        return np.asarray(self._strongest / np.maximum(distance_m - self.radius_m, NEAREST_M) ** 2)

    def share_of_ceiling(self, out_m: Floats, low_m: Floats, high_m: Floats) -> Floats:
        """Takes the whole stack at its nearest, with the strongest ray that could get there."""
        if not self.slant:
            return super().share_of_ceiling(out_m, low_m, high_m)
        to_centre_m = self.clearance_m(out_m, np.zeros(1), low_m, high_m)
        clear_m = np.maximum(to_centre_m - self._half_m, 1e-6)
        share = (np.maximum(out_m - self.radius_m, NEAREST_M) / np.maximum(clear_m, NEAREST_M)) ** 2
        if isinstance(self.shape, Pattern):
            wider_deg = np.degrees(self._half_m / clear_m) + abs(self.mechanical_tilt_deg)
            least_deg = self._depression_deg(out_m, high_m) - wider_deg
            most_deg = self._depression_deg(out_m, low_m) + wider_deg
            field = np.maximum(self._peaks.between(least_deg, most_deg), self.floor)
            share *= field**2 * (beam_kernel.MARGIN if self._half_m else 1) / self._strongest
        return np.asarray(np.minimum(share, 1))

    def step_m(self, east_m: Floats, north_m: Floats, low_m: float, high_m: float) -> Floats:
        out_m = self._out_m(east_m, north_m)
        if self.shape is None:
            return WIDEST_STEP_RAD * out_m
        ring_m = self.elevation_step_rad * self.metres_per_rad(out_m, low_m, high_m)
        return np.asarray(np.minimum(self._around_rad * out_m, ring_m))

    def column_step_m(self, east_m: Floats, north_m: Floats, low_m: float, high_m: float) -> Floats:
        return np.asarray(self._around_rad * self._out_m(east_m, north_m))

    @property
    def _around_rad(self) -> float:
        # Tilting the whole antenna slides its vertical lobes past points on every bearing.
        swing = abs(math.sin(math.radians(self.mechanical_tilt_deg)))
        return min(self._azimuth_step_rad, self.elevation_step_rad / max(swing, 1e-9))

    def local_step_m(self, east_m: Floats, north_m: Floats, low_m: float, high_m: float) -> Floats:
        if not isinstance(self.shape, Pattern) or self.mechanical_tilt_deg:
            return self.step_m(east_m, north_m, low_m, high_m)
        out_m = self._out_m(east_m, north_m)
        azimuth_deg = (np.degrees(np.arctan2(east_m, north_m)) - self.azimuth_deg) % 360
        around_m = self._azimuth_steps_rad[np.rint(azimuth_deg).astype(int)] * out_m
        steps_rad = self._steps_between_rad(out_m, low_m, high_m)
        return np.asarray(
            np.minimum(around_m, steps_rad * self.metres_per_rad(out_m, low_m, high_m))
        )

    def rise_step_m(self, east_m: Floats, north_m: Floats, low_m: Floats, high_m: Floats) -> Floats:
        if not isinstance(self.shape, Pattern):
            step_m = super().rise_step_m(east_m, north_m, low_m, high_m)
            return np.maximum(step_m, self._finest_m)
        # The pattern's lobes fan out from the centre. What the stack's height adds is smooth.
        to_centre_m = np.maximum(self.clearance_m(east_m, north_m, low_m, high_m), NEAREST_M)
        steps_rad = self._steps_between_rad(np.sqrt(east_m**2 + north_m**2), low_m, high_m)
        return np.asarray(steps_rad * to_centre_m)

    def clearance_m(self, east_m: Floats, north_m: Floats, low_m: Floats, high_m: Floats) -> Floats:
        gap_m = self.height_m - np.clip(self.height_m, low_m, high_m)
        return np.asarray(np.sqrt(east_m**2 + north_m**2 + gap_m**2))

    def _steps_between_rad(self, out_m: Floats, low_m: ArrayLike, high_m: ArrayLike) -> Floats:
        """The step in elevation for the pattern's lobes that pass between two heights."""
        swing_deg = abs(self.mechanical_tilt_deg)
        least_deg = self._depression_deg(out_m, high_m)
        most_deg = least_deg if low_m is high_m else self._depression_deg(out_m, low_m)
        first, last = (
            (angle_deg + (90.5 + turn_deg - self.electrical_tilt_deg)).clip(0, 180).astype(int)
            for angle_deg, turn_deg in ((least_deg, -swing_deg), (most_deg, swing_deg))
        )
        return np.asarray(self._elevation_steps_rad[first, last])

    def _depression_deg(self, out_m: Floats, at_m: ArrayLike) -> Floats:
        slope = np.subtract(self.height_m, at_m) / np.maximum(out_m, 1e-9)
        return np.asarray(np.arctan(slope) * (180 / math.pi))

    @cached_property
    def _tables(self) -> beam_shape.FieldTables:
        assert self.shape
        return beam_shape.tables(self.shape, self.electrical_tilt_deg)

    @cached_property
    def _peaks(self) -> beam_shape.Peaks:
        return beam_shape.Peaks(self._tables)

    @property
    def _strongest(self) -> float:
        """The greatest F² that any point can get."""
        return beam_kernel.FOCUS if self._half_m else 1

    def _out_m(self, east_m: Floats, north_m: Floats) -> Floats:
        return np.maximum(np.sqrt(east_m**2 + north_m**2) - self.radius_m, NEAREST_M)

    def _stack_m(self) -> float:
        if not (self.wavelength_m and isinstance(self.shape, Pattern)):
            return 0.0
        return beam_kernel.TAPER * beam_shape.aperture_wavelengths(self.shape) * self.wavelength_m

    def _peak_e2(self, *points_m: Floats) -> Floats:
        east_m, north_m, base_m, heights_m = points_m
        if self.shape is None:
            return beam_kernel.peak_plain(east_m, north_m, base_m, heights_m, self.slant)
        return beam_kernel.peak_shaped(
            *(east_m, north_m, base_m, heights_m, self.slant),
            math.radians(self.azimuth_deg),
            math.radians(self.mechanical_tilt_deg),
            self._tables,
            float(self.floor),
            self._half_m,
            float(self.wavelength_m),
        )


class Stack(Beam):
    """Equal bays, summed one by one, so that it holds at any range."""

    shape: Bays

    def step_m(self, east_m: Floats, north_m: Floats, low_m: float, high_m: float) -> Floats:
        return np.maximum(super().step_m(east_m, north_m, low_m, high_m), self._finest_m)

    @property
    def _strongest(self) -> float:
        return self._peak**-2

    @property
    def _peak(self) -> float:
        return beam_shape.bays_peak(self.shape, self.electrical_tilt_deg)

    def _stack_m(self) -> float:
        return (self.shape.number - 1) * self.shape.spacing_wavelengths * self.wavelength_m

    def _peak_e2(self, *points_m: Floats) -> Floats:
        east_m, north_m, base_m, heights_m = points_m
        summed = stack_kernel.peak_stacked(
            *(east_m, north_m, base_m, heights_m),
            math.radians(self.azimuth_deg),
            math.radians(self.mechanical_tilt_deg),
            self.shape.number,
            self.shape.spacing_wavelengths * self.wavelength_m,
            stack_kernel.ELEMENTS.index(self.shape.element),
            math.sin(math.radians(self.electrical_tilt_deg)),
            self.wavelength_m,
            self.floor * self._peak,
        )
        return summed / self._peak**2
