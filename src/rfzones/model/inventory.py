"""The rows of a station table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from rfzones.model.antennas import Channel
from rfzones.model.notice import Notice


@dataclass(frozen=True)
class Entry:
    """A row that was read, and the channel that it describes."""

    row: str  # its number, after its sheet's name if there are several
    site: str  # "" if the row names none
    channel: Channel
    ground_m: float = 0  # the elevation at its foot


@dataclass(frozen=True)
class Reject:
    """A row that could not be used, with all that is needed to find it and mend it."""

    row: str
    id: str
    site: str
    cause: str
    position: tuple[float, float] | None  # lon and lat, if that much could be read
    cells: Mapping[str, str | float]  # by their headers


@dataclass(frozen=True)
class Inventory:
    """All that a station table held."""

    entries: Sequence[Entry]
    rejects: Sequence[Reject]
    notices: tuple[Notice, ...]
    files: tuple[Path, ...]  # the pattern files that it names
