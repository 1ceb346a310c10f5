"""F(Δ, Φ) of formula 4.3.1 as even tables, from a pattern file or from a stack of bays."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rfzones.arrays import Floats
from rfzones.model.pattern import Cut, Pattern
from rfzones.physics.radiator import WIDEST_STEP_RAD

_AZIMUTHS_DEG = np.linspace(-180, 180, 7201)
_DEPRESSIONS_DEG = np.linspace(-90, 90, 18001)
_FLAT, _NONE = np.ones(2), np.zeros(2)


class Bays(NamedTuple):
    number: int
    spacing_wavelengths: float
    element: str


class Tables(NamedTuple):
    horizontal: Floats
    vertical: Floats
    vertical_behind: Floats


@lru_cache(maxsize=256)
def tables(shape: Pattern | Bays, electrical_tilt_deg: float) -> Tables:
    if isinstance(shape, Bays):
        return Tables(_FLAT, _stack(shape, electrical_tilt_deg), _NONE)
    angles_deg = _DEPRESSIONS_DEG - electrical_tilt_deg
    azimuths_deg = (_AZIMUTHS_DEG + shape.tilt_azimuth_deg) % 360  # from the way it leans
    horizontal = shape.horizontal.at(azimuths_deg) if shape.horizontal else _FLAT
    vertical = shape.vertical.at(angles_deg) if shape.vertical else _FLAT
    behind = _NONE
    if shape.vertical_behind:
        # Both cuts hold the front-to-back ratio. Taking it out of this one counts it once.
        on_beam = float(shape.vertical_behind.at(shape.peak_depression_deg))
        behind = shape.vertical_behind.at(angles_deg) / max(on_beam, horizontal[0], 1e-6)
    return Tables(horizontal, vertical, behind)


def _stack(bays: Bays, tilt_deg: float) -> Floats:
    """The array factor of equal bays times one bay's pattern, with its peak at 1."""
    depression = np.radians(_DEPRESSIONS_DEG)
    step = bays.spacing_wavelengths * (np.sin(depression) - math.sin(math.radians(tilt_deg)))
    step -= np.rint(step)
    field = abs(np.sinc(bays.number * step) / np.sinc(step))
    if bays.element == "dipole":
        field *= np.cos(np.pi / 2 * np.sin(depression)) / np.maximum(np.cos(depression), 1e-9)
    elif bays.element == "cosine":
        field *= np.cos(depression)
    return np.asarray(field / field.max())


@lru_cache(maxsize=256)
def steps_rad(shape: Pattern | Bays) -> tuple[float, float]:
    """Steps in azimuth and in elevation that miss no lobe."""
    if isinstance(shape, Bays):
        length = max(bays_length_wavelengths(shape), 1e-9)
        return WIDEST_STEP_RAD, min(WIDEST_STEP_RAD, 1 / (3 * length))
    vertical = min(_lobe_step_rad(shape.vertical), _lobe_step_rad(shape.vertical_behind))
    return _lobe_step_rad(shape.horizontal), vertical


def bays_length_wavelengths(bays: Bays) -> float:
    return max(bays.number * bays.spacing_wavelengths, 0.5)


@lru_cache(maxsize=256)
def aperture_wavelengths(pattern: Pattern) -> float:
    """The length of the even line source that has this vertical half-power width."""
    if pattern.vertical is None:
        return 0.5
    weak = pattern.vertical.at(_DEPRESSIONS_DEG) < math.sqrt(0.5)
    offsets_deg = _DEPRESSIONS_DEG[weak] - pattern.peak_depression_deg
    above_deg = offsets_deg[offsets_deg < 0].max(initial=-90)
    below_deg = offsets_deg[offsets_deg > 0].min(initial=90)
    return max(0.886 / math.radians(below_deg - above_deg), 0.5)


def _lobe_step_rad(cut: Cut | None) -> float:
    """Half the least angle over which the cut stays within 3 dB of a peak."""
    if cut is None:
        return WIDEST_STEP_RAD
    angles_deg = np.arange(cut.angles_deg[0], cut.angles_deg[-1], 0.01)
    fields = np.pad(cut.at(angles_deg), 1)  # a lobe may peak at either end
    peaks = np.flatnonzero((fields[1:-1] > fields[:-2]) & (fields[1:-1] >= fields[2:])) + 1
    narrowest = 2 * math.degrees(WIDEST_STEP_RAD) / 0.01
    for peak in peaks[fields[peaks] > 0.003]:  # 50 dB down, a lobe is the file's rounding
        weak = np.flatnonzero(fields < fields[peak] * math.sqrt(0.5))
        after = np.searchsorted(weak, peak)
        width = weak[after] - weak[after - 1]
        at_end = after == 1 or after == len(weak) - 1
        narrowest = min(narrowest, 2 * width if at_end else width)
    return math.radians(max(0.01 * narrowest / 2, 0.02))
