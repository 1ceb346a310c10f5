import numpy as np
import pytest

from rfzones.geo.crs import WGS84, mover
from rfzones.geo.fitted import fitted
from rfzones.geo.frame import Frame


@pytest.mark.parametrize(
    ("lon", "lat", "crs", "tolerance", "fits"),
    [
        (116.3, 39.9, "EPSG:32650", 1e-4, True),
        (122.5, 53.5, WGS84, 1e-9, True),
        (10, 89.99, WGS84, 1e-9, False),
        (179.99, 10, "EPSG:3857", 1e-4, False),
    ],
)
def test_a_fitted_change_of_coordinates_agrees_with_proj(lon, lat, crs, tolerance, fits):
    def exact(east_m, north_m):
        return mover(WGS84, crs)(*Frame(lon, lat).to_lon_lat(east_m, north_m))

    quick, at_m = fitted(exact, tolerance), np.random.default_rng(0).uniform(-8e3, 8e3, (2, 50, 9))
    assert (quick is not exact) == fits
    assert abs(np.subtract(quick(*at_m), exact(*at_m))).max() <= tolerance
