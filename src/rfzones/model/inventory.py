"""The rows of a station table."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from rfzones.model.antennas import Antenna
from rfzones.model.notice import Notice


@dataclass(frozen=True)
class Entry:
    row: int
    site: str  # "" if the row names none
    antenna: Antenna


@dataclass(frozen=True)
class Reject:
    row: int
    id: str
    site: str
    cause: str
    position: tuple[float, float] | None  # lon and lat, if that much could be read
    cells: Sequence[str | float]


@dataclass(frozen=True)
class Inventory:
    entries: Sequence[Entry]
    rejects: Sequence[Reject]
    titles: Sequence[str]
    notices: tuple[Notice, ...]
    files: tuple[Path, ...]  # the pattern files that it names
