"""The short-wave curtain HR M/N/h (clause 4.2)."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from pydantic import Field, field_validator

from rfzones import caps
from rfzones.model.antennas.base import AngleDeg, Antenna, LossDb, PowerKw, ResistanceOhm, SpacingM
from rfzones.model.units import wavelength_m

# A or C: aperiodic or centre-fed. A second R: reversible. S: slewable. None changes the field.
_DESIGNATION = re.compile(r"[AC]?HRR?(?:S|\(S\))?(\d{1,3})/(\d{1,3})/(\d{0,2}[.,]?\d{1,6})", re.A)


class Layout(NamedTuple):
    columns: int
    rows: int
    lowest_wavelengths: float


def _parse(designation: str) -> Layout:
    plain = "".join(unicodedata.normalize("NFKC", designation).upper().split())
    match = _DESIGNATION.fullmatch(plain)
    if not match:
        raise ValueError(
            'is not a curtain with a screen. Write it like "HR 4/4/1": dipoles in a row, rows, '
            "and the lowest row's height in wavelengths."
        )
    layout = Layout(int(match[1]), int(match[2]), float(match[3].replace(",", ".")))
    if not (1 <= layout.columns <= caps.CURTAIN_SIDE and 1 <= layout.rows <= caps.CURTAIN_SIDE):
        raise ValueError(f"is past the limit. Give 1 to {caps.CURTAIN_SIDE} columns and rows.")
    if not 0.05 <= layout.lowest_wavelengths <= 5:
        raise ValueError("has an unlikely height. Give it in wavelengths, 0.05 to 5, not metres.")
    return layout


class Curtain(Antenna):
    type = "sw_curtain"
    band = ("SW", 2.0, 30.0)

    power_kw: PowerKw
    array: str
    azimuth_deg: AngleDeg
    slew_deg: float = Field(default=0, ge=-60, le=60)
    design_frequency_mhz: float | None = Field(default=None, ge=2, le=40)
    reflector_distance_m: SpacingM | None = None
    front_to_back_db: LossDb = 12
    radiation_resistance_ohm: ResistanceOhm | None = None
    gain_dbi: float | None = Field(default=None, ge=-10, le=35)  # of an antenna it stands in for

    @field_validator("array")
    @classmethod
    def _well_formed(cls, value: str) -> str:
        _parse(value)
        return value

    @property
    def layout(self) -> Layout:
        return _parse(self.array)

    @property
    def design_wavelength_m(self) -> float:
        return wavelength_m(self.design_frequency_mhz or self.frequency_mhz)

    @property
    def beams_deg(self) -> tuple[float, ...]:
        return ((self.azimuth_deg + self.slew_deg) % 360,)

    def conflicts(self) -> Iterator[str]:
        if (self.reflector_distance_m or self.wavelength_m) < self.wavelength_m / 100:
            yield "reflector_distance_m is under 0.01 wavelengths. Give it in metres."
