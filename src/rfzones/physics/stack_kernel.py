"""The compiled field of a stack of bays, with each bay's wave at its own range.

    E = |(1/N) Σ Fᵢ exp(jψᵢ - jβrᵢ) / rᵢ|

Far away this is the array factor over the range. A computed null is 60 dB deep, while a real one
is filled by feed errors and by the mast. Away from the beams the sum is just two waves, one from
each end of the stack, so adding those two by size gives the envelope of the side lobes.
"""

import math

import numpy as np

from rfzones.arrays import Floats
from rfzones.compiled import inlined, kernel
from rfzones.physics.beam_kernel import NEAREST_M
from rfzones.physics.fast_trig import sin_cos

ELEMENTS = ("isotropic", "dipole", "cosine")
_DIPOLE, _COSINE = 1, 2
_LEAST_ELEMENT = 0.1  # The mast fills a bay's own null, straight down, to about -20 dB.
_BLOCK = 128
_OUT, _ABOVE, _RANGE, _SIZE, _REAL, _IMAGINARY, _FLOOR = range(7)  # rows of the scratch block


@inlined
def _meet_bay(w: Floats, up_m: float, element: int, least: float) -> None:
    """Each point's range from one bay, and the size of that bay's wave there."""
    for i in range(_BLOCK):
        w[_RANGE, i] = max(math.sqrt(w[_OUT, i] ** 2 + (w[_ABOVE, i] - up_m) ** 2), 1e-9)
        w[_SIZE, i] = 1 / max(w[_RANGE, i], NEAREST_M)
    if element == _COSINE:
        for i in range(_BLOCK):
            w[_SIZE, i] *= max(w[_OUT, i] / w[_RANGE, i], least)
    elif element == _DIPOLE:
        for i in range(_BLOCK):
            _, cos = sin_cos((w[_ABOVE, i] - up_m) / w[_RANGE, i] / 4)
            w[_SIZE, i] *= max(cos / max(w[_OUT, i] / w[_RANGE, i], 1e-4), least)


@kernel
def peak_stacked(
    east_m: Floats,
    north_m: Floats,
    base_m: Floats,
    heights_m: Floats,
    azimuth_rad: float,
    lean_rad: float,  # the mechanical tilt
    bays: int,
    spacing_m: float,
    element: int,  # an index into ELEMENTS
    sin_tilt: float,  # of the electrical tilt
    wavelength_m: float,
    floor: float,  # the least relative field; 0 follows the envelope instead
) -> Floats:
    """E², the largest over the heights, which are counted from the stack's centre."""
    count = len(east_m)
    peaks = np.empty(count)
    w = np.empty((7, _BLOCK))
    sin_azimuth, cos_azimuth = math.sin(azimuth_rad), math.cos(azimuth_rad)
    sin_lean, cos_lean = math.sin(lean_rad), math.cos(lean_rad)
    per_m, least = 1 / wavelength_m, 0.0 if floor else _LEAST_ELEMENT
    first_lobe = math.sin(min(1.5 / bays, 0.5) * math.pi)
    for start in range(0, count, _BLOCK):
        for level in range(len(heights_m)):
            for i in range(_BLOCK):
                point = min(start + i, count - 1)
                ahead_m = east_m[point] * sin_azimuth + north_m[point] * cos_azimuth
                right_m = east_m[point] * cos_azimuth - north_m[point] * sin_azimuth
                up_m = base_m[point] + heights_m[level]
                w[_OUT, i] = math.sqrt((ahead_m * cos_lean - up_m * sin_lean) ** 2 + right_m**2)
                w[_ABOVE, i] = ahead_m * sin_lean + up_m * cos_lean
            for i in range(_BLOCK):
                range_m = math.sqrt(w[_OUT, i] ** 2 + w[_ABOVE, i] ** 2)
                w[_FLOOR, i] = bays * floor / max(range_m, NEAREST_M)
                w[_REAL, i] = w[_IMAGINARY, i] = 0.0
            for bay in range(bays):
                up_m = (bay - (bays - 1) / 2) * spacing_m
                _meet_bay(w, up_m, element, least)
                for i in range(_BLOCK):
                    sin, cos = sin_cos((up_m * sin_tilt - w[_RANGE, i]) * per_m)
                    w[_REAL, i] += w[_SIZE, i] * cos
                    w[_IMAGINARY, i] += w[_SIZE, i] * sin
                if not floor and (bay == 0 or bay == bays - 1):
                    for i in range(_BLOCK):
                        sin_down = (up_m - w[_ABOVE, i]) / w[_RANGE, i]
                        half_step, _ = sin_cos(spacing_m * per_m * (sin_down - sin_tilt) / 2)
                        # An end's wave grows toward a beam, but only up to the first side
                        # lobe, and only as far as the bays of one Fresnel zone can make it.
                        fresnel = min(spacing_m / math.sqrt(wavelength_m * w[_RANGE, i]), 1.0)
                        w[_FLOOR, i] += w[_SIZE, i] / (2 * max(abs(half_step), first_lobe, fresnel))
            for i in range(min(_BLOCK, count - start)):
                summed = max(w[_REAL, i] ** 2 + w[_IMAGINARY, i] ** 2, w[_FLOOR, i] ** 2)
                peaks[start + i] = max(peaks[start + i] if level else 0.0, summed / bays**2)
    return peaks
