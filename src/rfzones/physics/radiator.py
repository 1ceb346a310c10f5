"""What every antenna model offers, whatever its formula."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import singledispatch
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rfzones.arrays import Floats, Ints
from rfzones.model.antennas import Channel
from rfzones.model.notice import Notice
from rfzones.model.units import Z0_OHM
from rfzones.model.wires import WireStructure
from rfzones.physics.dipoles import gauss_rule

REGIONS = ("reactive_near", "radiating_near", "far")
WIDEST_STEP_RAD = 0.25  # follows the fall with distance where there are no lobes
FINEST_STEP_M = 0.05


class Radiator(ABC):
    """The shape of a field. Points are in metres east, north and up from the antenna's foot."""

    bottom_m: float
    top_m: float
    radius_m: float  # how far from the foot's vertical any part stands
    elevation_step_rad: float  # samples this far apart miss no lobe
    over_ground: bool = False  # the model holds a ground plane at the foot's level
    gives_h: bool = True
    # The field jumps at a screen's plane. For each, in plan: a point on it, and the way it faces.
    screens: Floats = np.zeros((0, 2, 2))

    @abstractmethod
    def peak_fields(
        self, east_m: Floats, north_m: Floats, base_m: Floats, heights_m: Floats
    ) -> Floats:
        """Rows E² and H², each the largest over ``heights_m`` above each point's base."""

    @abstractmethod
    def ceiling(self, distance_m: Floats, highest_m: float) -> Floats:
        """A bound on E² and on (Z₀H)² this far out or further, at heights up to ``highest_m``."""

    def share_of_ceiling(self, out_m: Floats, low_m: Floats, high_m: Floats) -> Floats:
        """How much of its ceiling at this distance it can reach between two heights."""
        return np.ones(len(out_m))

    @abstractmethod
    def step_m(self, east_m: Floats, north_m: Floats, low_m: float, high_m: float) -> Floats:
        """How close samples must lie, this far out or further, to miss no lobe at these heights."""

    def local_step_m(self, east_m: Floats, north_m: Floats, low_m: float, high_m: float) -> Floats:
        """The same, but only for the lobes around each point."""
        return self.step_m(east_m, north_m, low_m, high_m)

    def column_step_m(self, east_m: Floats, north_m: Floats, low_m: float, high_m: float) -> Floats:
        """The same for whole vertical lines, which cross any lobe that is a cone round the foot."""
        return self.local_step_m(east_m, north_m, low_m, high_m)

    @abstractmethod
    def clearance_m(self, east_m: Floats, north_m: Floats, low_m: Floats, high_m: Floats) -> Floats:
        """Distance to the antenna from the vertical line between two heights."""

    def rise_step_m(self, east_m: Floats, north_m: Floats, low_m: Floats, high_m: Floats) -> Floats:
        """How close samples must lie on a vertical line, to miss no lobe between two heights."""
        out_m = np.maximum(np.sqrt(east_m**2 + north_m**2) - self.radius_m, 0)
        gap_m = np.maximum(np.maximum(self.bottom_m - high_m, low_m - self.top_m), 0)
        return np.asarray(self.elevation_step_rad * np.sqrt(out_m**2 + gap_m**2))

    def quickened(self) -> "Radiator":
        """The same for millions of points. It may take time to set up, and read 1% high."""
        return self

    def metres_per_rad(self, distance_m: Floats, low_m: float, high_m: float) -> Floats:
        """The least radial way over which the elevation changes by a radian.

        At a height difference h, the elevation changes by h/(h² + d²) a metre.
        """
        least_m = max(self.bottom_m - high_m, low_m - self.top_m, 0.01)
        most_m = max(self.top_m - low_m, high_m - self.bottom_m, least_m)
        worst_m = np.clip(distance_m, least_m, most_m)
        return np.asarray(worst_m + distance_m**2 / worst_m)

    def sphere_power_w(self, wavelength_m: float, from_deg: float) -> float:
        """The power through a far sphere, with about two samples to each lobe from a bearing on."""
        width, height = (
            2 * self.radius_m / wavelength_m,
            (self.top_m - self.bottom_m) / wavelength_m,
        )
        sines, weights = gauss_rule(24 + min(int(4 * (width + height)), 900))
        bearings = 4 * (18 + min(int(4 * width), 250))
        bearings_deg = from_deg + (np.arange(bearings) + 0.5) * 360 / bearings
        volts = self.far_field(bearings_deg[:, None], np.degrees(np.arcsin(sines)))
        return float(2 * math.pi * (volts**2).mean(axis=0) @ weights / Z0_OHM)

    def far_field(self, bearing_deg: Floats, elevation_deg: Floats) -> Floats:
        """E times distance, far away. It is a true pattern only if ranges are along the ray."""
        distance_m = 1e4 * max(self.radius_m, self.top_m - self.bottom_m, 1)
        bearing, elevation = np.broadcast_arrays(np.radians(bearing_deg), np.radians(elevation_deg))
        out_m = distance_m * np.cos(elevation).ravel()
        centre_m = 0 if self.over_ground else (self.top_m + self.bottom_m) / 2
        e2, _ = self.peak_fields(
            out_m * np.sin(bearing).ravel(),
            out_m * np.cos(bearing).ravel(),
            distance_m * np.sin(elevation).ravel() + centre_m,
            np.zeros(1),
        )
        return np.asarray(np.sqrt(e2) * distance_m).reshape(bearing.shape)


class Segments(NamedTuple):
    """The wires as they were solved, for drawing."""

    ends_m: Floats  # by segment, end, and east, north and up
    radius_m: Floats
    currents_a: NDArray[np.complex128]  # at both ends, with 1 W fed in
    feeds_m: Floats  # the middle of each feed's gap


@dataclass(frozen=True)
class Emission:
    """The model of one channel. Its E² and H² are ``strength`` times the radiator's."""

    radiator: Radiator
    strength: float
    wavelength_m: float
    aperture_m: float  # D of clause 2.0.2
    far_field_only: bool = False  # the model does not hold inside 2D²/λ
    never_low: bool = False  # a more exact method cannot give more
    notices: tuple[Notice, ...] = ()
    derived: dict[str, float] = field(default_factory=dict)  # for the record: R, ERP, ...
    segments: Segments | None = None  # if its currents were solved, with any structures'
    wires: WireStructure | None = None  # likewise, but its own alone, on axes east and north

    @property
    def far_field_m(self) -> float:
        """Where the far field begins, clause 2.0.2."""
        return 2 * self.aperture_m**2 / self.wavelength_m

    def region(self, east_m: Floats, north_m: Floats, low_m: Floats, high_m: Floats) -> Ints:
        """The innermost region of clause 2 between two heights, as an index into REGIONS."""
        clearance_m = self.radiator.clearance_m(east_m, north_m, low_m, high_m)
        reactive = clearance_m < self.wavelength_m / (2 * math.pi)
        return np.where(reactive, 0, np.where(clearance_m < self.far_field_m, 1, 2))


@singledispatch
def emission(channel: Channel, as_printed: bool) -> Emission:
    """The model of one channel at its rated power. Each antenna type registers its own.

    ``as_printed`` keeps the shortcuts of the standard's formulas.
    """
    raise NotImplementedError(f"no physics is registered for {channel.type}")
