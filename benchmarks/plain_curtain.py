"""Formula 4.2.1 for HR 4/4/1 at 100 kW, in plain NumPy. It shares no code with rfzones."""

from itertools import product

import numpy as np

WAVELENGTH_M, HEIGHT_M, RESISTANCE_OHM = 30.0, 4.0, 2302.5


def plain_e_v_per_m(x_m: np.ndarray, y_m: np.ndarray) -> np.ndarray:
    beta, quarter_m = 2 * np.pi / WAVELENGTH_M, WAVELENGTH_M / 4
    ex, ey, ez = np.zeros((3, len(x_m)), complex)
    for column, row, screen, ground in product(range(4), range(4), (1, -1), (1, -1)):
        x = x_m - (column - 1.5) * WAVELENGTH_M / 2
        y = y_m - screen * quarter_m
        z = HEIGHT_M - ground * (1 + row / 2) * WAVELENGTH_M
        rho2 = y**2 + z**2
        r1, r2 = np.sqrt((x - quarter_m) ** 2 + rho2), np.sqrt((x + quarter_m) ** 2 + rho2)
        e1, e2 = np.exp(-1j * beta * r1) / r1, np.exp(-1j * beta * r2) / r2
        radial = screen * ground * ((x - quarter_m) * e1 + (x + quarter_m) * e2) / rho2
        ex += screen * ground * (e1 + e2)
        ey -= y * radial
        ez -= z * radial
    current_a = np.sqrt(100e3 / RESISTANCE_OHM)
    return 30 * current_a * np.sqrt((abs(ex) ** 2 + abs(ey) ** 2 + abs(ez) ** 2) / 2)
