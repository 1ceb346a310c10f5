"""Exposure limits: bands of frequency, each with power laws for E, H and S."""

from dataclasses import dataclass
from typing import Literal

from rfzones.errors import InputError

Tier = Literal["public", "occupational"]
TIERS: tuple[Tier, ...] = ("public", "occupational")
QUANTITIES = ("e_v_per_m", "h_a_per_m", "s_w_per_m2")


@dataclass(frozen=True)
class Law:
    """One quantity's value in one band: coefficient × f^exponent, f in MHz."""

    quantity: str
    coefficient: float
    exponent: float
    governs: bool


@dataclass(frozen=True)
class Band:
    from_mhz: float
    to_mhz: float
    laws: tuple[Law, ...]


@dataclass(frozen=True)
class Table:
    """The limits of one tier that go into one sum.

    S ratios are always added as they are. Ratios of E and H are added as they are
    (``plain``, clause 3.0.3) or squared first (``squares``).
    """

    tier: Tier
    sum: Literal["plain", "squares"]
    clause: str
    bands: tuple[Band, ...]

    def at(self, frequency_mhz: float, share: float = 1, governs: bool = True) -> dict[str, float]:
        """The limits at a frequency, or the values given only for reference.

        On a band's edge both bands apply, so the stricter holds. ``share`` is the part of the
        public power density that one project may take.
        """
        share = share if self.tier == "public" else 1
        found: dict[str, float] = {}
        for band in self.bands:
            for law in band.laws:
                if band.from_mhz <= frequency_mhz <= band.to_mhz and law.governs == governs:
                    value = law.coefficient * frequency_mhz**law.exponent
                    value *= share if law.quantity == "s_w_per_m2" else share**0.5
                    found[law.quantity] = min(value, found.get(law.quantity, value))
        return found


@dataclass(frozen=True)
class LimitSet:
    id: str
    name: str
    source: str
    tables: tuple[Table, ...]

    @property
    def tiers(self) -> tuple[Tier, ...]:
        return tuple(tier for tier in TIERS if any(table.tier == tier for table in self.tables))

    def strictest(self, tier: Tier, frequency_mhz: float, share: float = 1) -> dict[str, float]:
        """Each quantity's least limit among the tier's tables."""
        found = [table.at(frequency_mhz, share) for table in self.tables if table.tier == tier]
        return {
            quantity: min(limits[quantity] for limits in found if quantity in limits)
            for quantity in QUANTITIES
            if any(quantity in limits for limits in found)
        }

    def check_covers(self, frequency_mhz: float) -> None:
        for tier in self.tiers:
            tables = [table for table in self.tables if table.tier == tier]
            if not self.strictest(tier, frequency_mhz):
                bands = [band for table in tables for band in table.bands]
                raise InputError(
                    f"frequency_mhz = {frequency_mhz:g} has no {tier} limit in {self.id}, whose "
                    f"bands lie from {min(band.from_mhz for band in bands):g} to "
                    f"{max(band.to_mhz for band in bands):g} MHz. Check the unit, or choose "
                    "other limits."
                )
