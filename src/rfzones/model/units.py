"""Physical constants, as the standard rounds them, and decibels."""

Z0_OHM = 377.0
DIPOLE_GAIN_DBI = 2.15


def wavelength_m(frequency_mhz: float) -> float:
    return 299.792458 / frequency_mhz


def power_ratio(level_db: float) -> float:
    return float(10 ** (level_db / 10))


def field_ratio(level_db: float) -> float:
    return float(10 ** (level_db / 20))
