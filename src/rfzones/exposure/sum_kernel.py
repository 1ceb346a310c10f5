"""The compiled sum of formula 3.0.3."""

import math

from rfzones.arrays import Floats, Ints
from rfzones.compiled import kernel


@kernel
def add_terms(totals: Floats, peaks: Floats, weights: Floats, slots: Ints) -> None:
    """Add to ``totals[slot, row]`` the terms of channels that share one field shape."""
    e2, h2 = peaks[0], peaks[1]
    for channel in range(len(slots)):
        for row in range(totals.shape[1]):
            a, b, c, d = weights[channel, row]
            total = totals[slots[channel], row]
            if a + b > 0:
                for i in range(len(total)):
                    field_ratio = math.sqrt(max(a * e2[i], b * h2[i]))
                    total[i] += max(field_ratio, c * e2[i], d * h2[i])
            else:
                for i in range(len(total)):
                    total[i] += max(c * e2[i], d * h2[i])
