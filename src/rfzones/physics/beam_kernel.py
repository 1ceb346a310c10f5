"""The compiled form of formula 4.3.1: F(Δ, Φ)²/d² at many points.

A pattern holds only beyond 2D²/λ. Closer in, each part of the stack is taken to send its share of
the power with that pattern, from where it stands. At a distance ρ from a stack of height D, whose
ends are seen at the angles θ₁ and θ₂, that sums to

    E² = ∫ F² dθ / (ρ D),  from θ₁ to θ₂.

This leaves out interference, which a margin covers. The margin and TAPER are sized so that even,
tapered and null-filled stacks of 2 to 32 bays all stay below the result.
"""

import math

import numpy as np

from rfzones.arrays import Floats
from rfzones.compiled import inlined, kernel
from rfzones.physics.beam_shape import FieldTables

NEAREST_M = 1.0  # formula 4.3.1 divides by zero at the mast
TAPER = 1.5  # A tapered stack is this much taller than an even one with the same beam.
MARGIN = 4.4  # on the power, close in
FOCUS = 1.1  # Null fill costs gain, which comes back where the bays happen to be in phase.
# Ranges in L²/λ + L, for an even stack of height L: where the margin starts to fall, where it has
# gone, and where the pattern alone counts.
_NEAR, _FAR, _VERY_FAR = 0.3, 3.3, 10.0
_BLOCK = 128
# Rows of the scratch block. An angle is held as a share of the way along its table.
_AHEAD, _RIGHT, _UP, _AZIMUTH, _DEPRESSION, _BEHIND, _FADING, _OUT, _ABOVE = range(9)
_LOWER_END, _UPPER_END, _PER_GATHERED, _MOST, _NEAR_STACK = range(9, 14)
_GATHERED, _FIELD, _FIELD_BEHIND, _AROUND, _ROWS = range(14, 19)
# Within 15° of the axis the azimuth loses its meaning, and the horizontal cut its say.
_AXIS_FROM = 75 / 180
_AMONG_PANELS_M = 2.0  # Nor has it any this close to a stack. It has all of it at twice that.

# Chebyshev fit in t² of atan(t)/t, for 0 ≤ t ≤ 1.
_ATAN = (
    0.999999999553536,
    -0.33333322488892886,
    0.19999558099881345,
    -0.14278576019471825,
    0.11050771244156139,
    -0.08785043170557441,
    0.06685281272740956,
    -0.043928407362148966,
    0.02191294303867669,
    -0.007030668149871582,
    0.001057607174681669,
)


@inlined
def _half_turns(y: float, x: float) -> float:
    """atan2(y, x)/π to 1e-9, in a form that compiles to vector instructions."""
    t = min(abs(x), abs(y)) / max(abs(x), abs(y), 1e-30)
    u, a = t * t, _ATAN
    high = a[5] + u * (a[6] + u * (a[7] + u * (a[8] + u * (a[9] + u * a[10]))))
    angle = t * (a[0] + u * (a[1] + u * (a[2] + u * (a[3] + u * (a[4] + u * high)))))
    angle *= 1 / math.pi
    angle = 0.5 - angle if abs(y) > abs(x) else angle
    angle = 1 - angle if x < 0 else angle
    return -angle if y < 0 else angle


@inlined
def _look_up(table: Floats, share: float) -> float:
    """Interpolate in an even table, ``share`` of the way along it."""
    place = share * (len(table) - 1)
    index = np.uint64(min(max(place, 0.0), len(table) - 2.0))
    below = table[index]
    return float(below + (place - index) * (table[index + np.uint64(1)] - below))


@inlined
def _aim(w: Floats, height_m: float, slant: bool, sin_tilt: float, cos_tilt: float) -> None:
    """Each point's angles and 1/d², on the axes of the tilted antenna."""
    for i in range(_BLOCK):
        ahead_m, right_m, up_m = w[_AHEAD, i], w[_RIGHT, i], w[_UP, i] + height_m
        range_m2 = ahead_m * ahead_m + right_m * right_m + (up_m * up_m if slant else 0.0)
        w[_FADING, i] = 1 / max(range_m2, NEAREST_M * NEAREST_M)
        along_m = ahead_m * cos_tilt - up_m * sin_tilt
        above_m = ahead_m * sin_tilt + up_m * cos_tilt
        out_m = math.sqrt(along_m * along_m + right_m * right_m)
        w[_AZIMUTH, i] = 0.5 + _half_turns(right_m, along_m) / 2
        w[_BEHIND, i] = -along_m / max(out_m, 1e-30)
        w[_OUT, i], w[_ABOVE, i] = out_m, above_m
    for i in range(_BLOCK):
        w[_DEPRESSION, i] = 0.5 + _half_turns(-w[_ABOVE, i], w[_OUT, i])


@inlined
def _see_stack(w: Floats, half_m: float, fresnel_m: float) -> None:
    """The angles of the stack's ends, and what turns the power between them into F²."""
    for end in range(2):
        for i in range(_BLOCK):
            up_m = (2 * end - 1) * half_m - w[_ABOVE, i]
            w[_LOWER_END + end, i] = 0.5 + _half_turns(up_m, max(w[_OUT, i], 0.05))
    for i in range(_BLOCK):
        out_m, above_m = w[_OUT, i], w[_ABOVE, i]
        range_m2, gap_m = out_m * out_m + above_m * above_m, max(abs(above_m) - half_m, 0.0)
        nearness = (_FAR - math.sqrt(range_m2) * (1 / fresnel_m)) * (1 / (_FAR - _NEAR))
        margin = 1 + (MARGIN - 1) * min(max(nearness, 0.0), 1.0)
        near = 1.0 if w[_FADING, i] * (_VERY_FAR * fresnel_m) ** 2 > 1 else 0.0
        unfading_m2 = near * max(range_m2, NEAREST_M * NEAREST_M)
        w[_PER_GATHERED, i] = margin * unfading_m2 / (2 * half_m * max(out_m, 0.05))
        # No stack gives more than all its parts in phase, at the range of the nearest.
        clear_m2 = max(out_m * out_m + gap_m * gap_m, NEAREST_M * NEAREST_M)
        w[_MOST, i], w[_NEAR_STACK, i] = min(margin, FOCUS) * unfading_m2 / clear_m2, near


@inlined
def _read_cut(field: Floats, w: Floats, cut: Floats, gathered: Floats, spread_peak: float) -> None:
    """F by one vertical cut. For a stack, ``spread_peak`` is the cut's largest F, and else 0."""
    for i in range(_BLOCK):
        field[i] = _look_up(cut, w[_DEPRESSION, i])
    if spread_peak:
        for i in range(_BLOCK):
            upper, lower = w[_UPPER_END, i], w[_LOWER_END, i]
            w[_GATHERED, i] = _look_up(gathered, upper) - _look_up(gathered, lower)
        for i in range(_BLOCK):
            spread = w[_PER_GATHERED, i] * max(w[_GATHERED, i], 0.0)
            w[_GATHERED, i] = math.sqrt(min(spread, w[_MOST, i] * spread_peak * spread_peak))
        for i in range(_BLOCK):
            field[i] = max(field[i], w[_GATHERED, i])


@inlined
def _turn(w: Floats, horizontal: Floats) -> None:
    """Weigh the vertical cuts by the horizontal one."""
    for i in range(_BLOCK):
        w[_AROUND, i] = _look_up(horizontal, w[_AZIMUTH, i])
    to_the_back = horizontal[0]
    for i in range(_BLOCK):
        on_axis = (abs(w[_DEPRESSION, i] - 0.5) - _AXIS_FROM) * (1 / (0.5 - _AXIS_FROM))
        among_panels = w[_NEAR_STACK, i] * min(2 - w[_OUT, i] / _AMONG_PANELS_M, 1.0)
        ahead = w[_FIELD, i] * max(w[_AROUND, i], max(on_axis, among_panels))
        behind = w[_FIELD_BEHIND, i] * w[_BEHIND, i] * min(w[_AROUND, i], to_the_back)
        w[_FIELD, i] = max(ahead, behind)


@kernel
def peak_plain(
    east_m: Floats, north_m: Floats, base_m: Floats, heights_m: Floats, slant: bool
) -> Floats:
    """1/d², the largest over the heights, which are counted from the radiation centre."""
    peaks = np.empty(len(east_m))
    for i in range(len(peaks)):
        peaks[i] = np.inf if slant else 0.0
    for level in range(len(heights_m) if slant else 0):
        for i in range(len(peaks)):
            peaks[i] = min(peaks[i], (base_m[i] + heights_m[level]) ** 2)
    for i in range(len(peaks)):
        peaks[i] = 1 / max(peaks[i] + east_m[i] ** 2 + north_m[i] ** 2, NEAREST_M**2)
    return peaks


@kernel
def peak_shaped(
    east_m: Floats,
    north_m: Floats,
    base_m: Floats,
    heights_m: Floats,
    slant: bool,
    azimuth_rad: float,
    tilt_rad: float,
    tables: FieldTables,
    floor: float,
    half_m: float,  # half the stack's height, or 0 for a point
    wavelength_m: float,
) -> Floats:
    """F²/d², the largest over the heights, which are counted from the radiation centre."""
    count = len(east_m)
    horizontal, vertical, vertical_behind, gathered, peak_behind, round_all = tables
    peaks, w = np.empty(count), np.empty((_ROWS, _BLOCK))
    sin_azimuth, cos_azimuth = math.sin(azimuth_rad), math.cos(azimuth_rad)
    sin_tilt, cos_tilt = math.sin(tilt_rad), math.cos(tilt_rad)
    even_m, stacked = 2 * half_m / TAPER, 1.0 if half_m else 0.0
    for start in range(0, count, _BLOCK):
        for i in range(_BLOCK):
            point = np.uint64(min(start + i, count - 1))
            w[_AHEAD, i] = east_m[point] * sin_azimuth + north_m[point] * cos_azimuth
            w[_RIGHT, i] = east_m[point] * cos_azimuth - north_m[point] * sin_azimuth
            w[_UP, i], w[_NEAR_STACK, i], w[_FIELD_BEHIND, i] = base_m[point], 0.0, 0.0
        for level in range(len(heights_m)):
            _aim(w, heights_m[level], slant, sin_tilt, cos_tilt)
            if half_m:
                _see_stack(w, half_m, even_m * even_m / wavelength_m + even_m)
            for side in range(2 if peak_behind else 1):
                cut, peak = (vertical_behind, peak_behind) if side else (vertical, 1.0)
                _read_cut(w[_FIELD + side], w, cut, gathered[side], stacked * peak)
            if not round_all:
                _turn(w, horizontal)
            for i in range(min(_BLOCK, count - start)):
                field, so_far = max(w[_FIELD, i], floor), peaks[start + i] if level else 0.0
                peaks[start + i] = max(so_far, field * field * w[_FADING, i])
    return peaks
