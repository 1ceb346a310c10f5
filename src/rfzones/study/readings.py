"""Fields and ratios at given points."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rfzones import caps
from rfzones.arrays import Floats
from rfzones.errors import InputError
from rfzones.exposure.total import Exposure
from rfzones.model.limits import QUANTITIES
from rfzones.physics.radiator import REGIONS


class Readings:
    """Arrays in the shape of the points, named as the columns of `rfzones probe`.

    ``h_a_per_m`` is NaN where the method computes no H, and ``occupational_ratio`` where the
    limits have no such tier.
    """

    e_v_per_m: Floats
    h_a_per_m: Floats
    s_w_per_m2: Floats
    public_ratio: Floats
    occupational_ratio: Floats

    def __init__(
        self,
        exposure: Exposure,
        labels: Sequence[str],
        east_m: ArrayLike,
        north_m: ArrayLike,
        height_m: ArrayLike | None,
    ) -> None:
        """A height that is masked, or not given at all, means those of clause 5."""
        self._exposure, self._labels = exposure, labels
        given = [east_m, north_m] + ([] if height_m is None else [np.ma.filled(height_m, 0)])
        try:
            arrays = np.broadcast_arrays(*(np.asarray(values, float) for values in given))
        except (TypeError, ValueError) as error:
            raise InputError(f"The points are not numbers of one shape: {error}") from None
        self._shape = arrays[0].shape
        self._points = [array.flatten() for array in arrays]  # copies, for the lazy columns
        self._standard = None
        if isinstance(height_m, np.ma.MaskedArray):
            self._standard = np.broadcast_to(height_m.mask, self._shape).ravel()
        for name, values in zip(("east_m", "north_m", "height_m"), self._points, strict=False):
            low = 0 if name == "height_m" else -caps.POINT_DISTANCE_M
            if not low <= values.min(initial=0) <= values.max(initial=0) <= caps.POINT_DISTANCE_M:
                raise InputError(
                    f"{name} must hold finite numbers from {low:,} to {caps.POINT_DISTANCE_M:,}."
                )
        rows = list(self._ask(exposure.readings))
        self.e_v_per_m, self.h_a_per_m, self.s_w_per_m2, self.public_ratio = rows[:4]
        self.occupational_ratio = rows[4] if rows[4:] else np.full(self._shape, np.nan)

    @cached_property
    def shares(self) -> dict[str, Floats]:
        """Each channel's term, by its label. They add up to ``public_ratio``."""
        terms = self._ask(self._exposure.shares)
        return dict(zip(self._labels, terms, strict=True))

    @cached_property
    def field_region(self) -> NDArray[np.str_]:
        """The innermost region of clause 2 for any antenna."""
        return np.asarray(np.array(REGIONS)[self._ask(self._exposure.regions)])

    def columns(self) -> dict[str, NDArray[Any]]:
        """Everything, in the order of `rfzones probe`."""
        names = (*QUANTITIES, "public_ratio", "occupational_ratio")
        shares = {f"share_{label}": terms for label, terms in self.shares.items()}
        named = {name: getattr(self, name) for name in names}
        return named | shares | {"field_region": self.field_region}

    def __getattr__(self, name: str) -> Floats:
        if name.startswith("share_") and name.removeprefix("share_") in self.shares:
            return self.shares[name.removeprefix("share_")]
        raise AttributeError(name)

    def _ask(self, compute: Callable[..., NDArray[Any]]) -> NDArray[Any]:
        found = compute(*self._points)
        if self._standard is not None:
            found[..., self._standard] = compute(*(p[self._standard] for p in self._points[:2]))
        return found.reshape(found.shape[:-1] + self._shape)
