"""F(Δ, Φ) of formula 4.3.1 as even tables, from a pattern file or from a stack of bays."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rfzones.arrays import Floats, Ints
from rfzones.model.pattern import Cut, Pattern
from rfzones.physics.radiator import WIDEST_STEP_RAD

_AZIMUTHS_DEG = np.linspace(-180, 180, 7201)
_DEPRESSIONS_DEG = np.linspace(-90, 90, 18001)
_FINEST_DEG = 0.02
_TALLEST_WAVELENGTHS = 100  # No stack is taller, however thin a file draws its beam.
_FLAT, _NONE = np.ones(2), np.zeros(2)


class Bays(NamedTuple):
    number: int
    spacing_wavelengths: float
    element: str


class FieldTables(NamedTuple):
    """Relative field at even steps of angle, as the kernel reads it."""

    horizontal: Floats  # from -180° to 180°
    vertical: Floats  # from straight up to straight down
    vertical_behind: Floats
    gathered: Floats  # a row for each vertical cut: ∫F² dθ from straight up
    peak_behind: float
    round_all: bool  # the same on every bearing


class Peaks:
    """The strongest field of the vertical cuts, within any span of depressions."""

    _PER_DEG = 2

    def __init__(self, cuts: FieldTables) -> None:
        count, bins = len(_DEPRESSIONS_DEG), np.arange(180 * self._PER_DEG)
        field = np.maximum(np.resize(cuts.vertical, count), np.resize(cuts.vertical_behind, count))
        in_bin = np.maximum(field[:-1], field[1:]).reshape(len(bins), -1).max(axis=1)
        self._from_to = np.maximum.accumulate(np.where(bins >= bins[:, None], in_bin, 0), axis=1)

    def between(self, least_deg: Floats, most_deg: Floats) -> Floats:
        first, last = (
            ((angle_deg + 90) * self._PER_DEG).clip(0, len(self._from_to) - 1).astype(int)
            for angle_deg in (least_deg, most_deg)
        )
        return np.asarray(self._from_to[first, last])


@lru_cache(maxsize=256)
def tables(shape: Pattern | Bays, electrical_tilt_deg: float) -> FieldTables:
    if isinstance(shape, Bays):
        field = _stack(shape, electrical_tilt_deg)
        return FieldTables(_FLAT, field / field.max(), _NONE, np.zeros((2, 2)), 0.0, True)
    angles_deg = _DEPRESSIONS_DEG - electrical_tilt_deg
    azimuths_deg = (_AZIMUTHS_DEG + shape.tilt_azimuth_deg) % 360  # from the way it leans
    horizontal = shape.horizontal.at(azimuths_deg) if shape.horizontal else _FLAT
    vertical = shape.vertical.at(angles_deg) if shape.vertical else _FLAT
    behind = _NONE
    if shape.vertical_behind:
        # Both cuts hold the front-to-back ratio. Taking it out of this one counts it once.
        on_beam = float(shape.vertical_behind.at(shape.peak_depression_deg))
        behind = shape.vertical_behind.at(angles_deg) / max(on_beam, horizontal[0], 1e-6)
    gathered = np.array([_gathered(vertical), _gathered(behind)])
    round_all = bool(horizontal.min() == 1 and not behind.any())
    return FieldTables(horizontal, vertical, behind, gathered, float(behind.max()), round_all)


def _gathered(field: Floats) -> Floats:
    count = len(_DEPRESSIONS_DEG)
    power = np.resize(field, count) ** 2
    return np.append(0, np.cumsum(power[1:] + power[:-1]) * math.pi / (2 * (count - 1)))


def _stack(bays: Bays, tilt_deg: float) -> Floats:
    """The array factor of equal bays times one bay's pattern."""
    depression = np.radians(_DEPRESSIONS_DEG)
    step = bays.spacing_wavelengths * (np.sin(depression) - math.sin(math.radians(tilt_deg)))
    step -= np.rint(step)
    field = abs(np.sinc(bays.number * step) / np.sinc(step))
    if bays.element == "dipole":
        field *= np.cos(np.pi / 2 * np.sin(depression)) / np.maximum(np.cos(depression), 1e-9)
    elif bays.element == "cosine":
        field *= np.cos(depression)
    return np.asarray(field)


@lru_cache(maxsize=256)
def bays_peak(bays: Bays, tilt_deg: float) -> float:
    """The stack's strongest far field. It is below 1 where a tilt leaves the bay's own peak."""
    return float(_stack(bays, tilt_deg).max())


@lru_cache(maxsize=256)
def bays_gain_dbi(bays: Bays) -> float:
    """The gain of these bays if they radiate evenly all round and lose nothing."""
    mean_power = np.average(_stack(bays, 0) ** 2, weights=np.cos(np.radians(_DEPRESSIONS_DEG)))
    return -10 * math.log10(mean_power)


@lru_cache(maxsize=256)
def azimuth_steps_rad(shape: Pattern) -> Floats:
    """For each whole degree from the pattern's 0°, a step that misses no lobe."""
    lobes = _lobes(shape.horizontal)
    return _graded(
        [(a + turn, step) for a, step in lobes for turn in (-360, 0, 360)], np.arange(361)
    )


@lru_cache(maxsize=256)
def elevation_steps_rad(shape: Pattern) -> Floats:
    """Item [i, j] is a step that misses no lobe from depression i - 90° to j - 90°."""
    degrees = np.arange(-90, 91)
    lobes = _lobes(shape.vertical) + _lobes(shape.vertical_behind)
    from_each = np.where(degrees >= degrees[:, None], _graded(lobes, degrees), np.inf)
    return np.minimum.accumulate(from_each, axis=1)


def _graded(lobes: list[tuple[float, float]], degrees: Ints) -> Floats:
    """Steps grow away from each lobe, so one thin lobe does not make the search fine everywhere."""
    angles_deg, steps_rad = np.reshape(lobes, (-1, 2)).T
    toward_rad = np.radians(abs(degrees[:, None] - angles_deg) - 1) / 3
    return np.asarray(np.maximum(steps_rad, toward_rad).min(axis=1, initial=WIDEST_STEP_RAD))


def bays_step_rad(bays: Bays) -> float:
    """A step in elevation that misses no lobe: a third of the λ/D between two nulls."""
    return min(WIDEST_STEP_RAD, 1 / (3 * bays_length_wavelengths(bays)))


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
    return min(max(0.886 / math.radians(below_deg - above_deg), 0.5), _TALLEST_WAVELENGTHS)


def _lobes(cut: Cut | None) -> list[tuple[float, float]]:
    """Each peak's angle in degrees, and in radians a step that cannot miss it."""
    if cut is None:
        return []
    angles_deg = np.linspace(cut.angles_deg[0], cut.angles_deg[-1], 36_001)
    fields = np.pad(cut.at(angles_deg), 1)  # a lobe may peak at either end
    peaks = np.flatnonzero((fields[1:-1] > fields[:-2]) & (fields[1:-1] >= fields[2:])) + 1
    found = []
    for peak in peaks[fields[peaks] > 0.003]:  # 50 dB down, a lobe is the file's rounding
        # The second level finds a spike that stands on a plateau.
        half_power, near_top = (_width(fields, peak, level) for level in (math.sqrt(0.5), 0.93))
        step_deg = min(half_power / 2, 2 * near_top) * (angles_deg[1] - angles_deg[0])
        found.append((float(angles_deg[peak - 1]), math.radians(max(step_deg, _FINEST_DEG))))
    return found


def _width(fields: Floats, peak: int, level: float) -> int:
    """Over how many samples the field stays above this share of the peak."""
    weak = fields < fields[peak] * level
    before, after = int(weak[peak::-1].argmax()), int(weak[peak:].argmax())
    at_end = before == peak or peak + after == len(fields) - 1  # only half of it is in the cut
    return (before + after) * (2 if at_end else 1)
