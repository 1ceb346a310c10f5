"""Write a NEC-2 deck, run nec2c and read its report. Axes are east, north and up, in metres."""

import math
import re
import subprocess
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Phasors = NDArray[np.complex128]
Point = tuple[float, float, float]

_TIMEOUT_S = 1800


class Wire(NamedTuple):
    start_m: Point
    end_m: Point
    segments: int
    radius_m: float


class Element(NamedTuple):
    """A driven wire. Its segments count from 1, as NEC's do."""

    wire: Wire
    feed_segment: int
    probe_segment: int
    probe_current_a: complex  # what that segment must carry, up to a factor common to all


class Soil(NamedTuple):
    permittivity: float
    conductivity_s_per_m: float
    sommerfeld: bool = True  # or else NEC's simpler reflection coefficients


@dataclass(frozen=True)
class Deck:
    frequency_mhz: float
    elements: Sequence[Element]
    passive: Sequence[Wire] = ()
    over_ground: bool = True
    soil: Soil | None = None  # None for a perfect ground


def forcing_voltages_v(deck: Deck) -> Phasors:
    """The feed voltages that give each element its current, whatever the mutual coupling.

    1 V on each feed in turn, with the others shorted, gives a column of the admittance matrix.
    """
    count = len(deck.elements)
    if count == 1:
        return np.ones(1, complex)
    driven_segments = sum(element.wire.segments for element in deck.elements)
    cards = [f"PT 0 0 1 {driven_segments}"]
    for tag, element in enumerate(deck.elements, 1):
        cards += [f"EX 0 {tag} {element.feed_segment} 0 1 0", "XQ"]
    rows = _rows(_run(deck, cards), "CURRENTS AND LOCATION", columns=10)
    currents_a = (rows[:, 6] + 1j * rows[:, 7]).reshape(count, driven_segments)
    before = np.cumsum([0, *(element.wire.segments for element in deck.elements[:-1])])
    probes = before + [element.probe_segment - 1 for element in deck.elements]
    wanted_a = np.array([element.probe_current_a for element in deck.elements], complex)
    return np.linalg.solve(currents_a[:, probes].T, wanted_a)


def near_fields(
    deck: Deck, voltages_v: Phasors, points_m: Floats, power_w: float
) -> tuple[Phasors, Phasors]:
    """The RMS vectors E and H, one row a point, with ``power_w`` fed in. Wires have no loss."""
    cards = ["PT -1"]
    for tag, (element, volts) in enumerate(zip(deck.elements, voltages_v, strict=True), 1):
        cards.append(f"EX 0 {tag} {element.feed_segment} 0 {_numbers(volts.real, volts.imag)}")
    for kind in ("NE", "NH"):
        cards += [f"{kind} 0 1 1 1 {_numbers(*point_m)} 0 0 0" for point_m in points_m]
    report = _run(deck, cards)
    fed_w = float(re.findall(r"INPUT POWER\s*=\s*(\S+)", report)[0])
    scale = math.sqrt(power_w / fed_w / 2)  # NEC prints peak values
    e, h = (_rows(report, f"NEAR {kind} FIELDS", columns=9) for kind in ("ELECTRIC", "MAGNETIC"))
    if not len(e) == len(h) == len(points_m) or not np.isfinite([e, h]).all():
        raise RuntimeError("nec2c gave no finite field for some points. Is one on a wire?")
    return scale * _vectors(e), scale * _vectors(h)


def _structure(deck: Deck) -> Iterator[str]:
    yield from ("CM rfzones validation", "CE")
    wires = [*(element.wire for element in deck.elements), *deck.passive]
    for tag, wire in enumerate(wires, 1):
        yield f"GW {tag} {wire.segments} {_numbers(*wire.start_m, *wire.end_m, wire.radius_m)}"
    yield f"GE {int(deck.over_ground)}"
    if soil := deck.soil:
        constants = _numbers(soil.permittivity, soil.conductivity_s_per_m)
        yield f"GN {2 if soil.sommerfeld else 0} 0 0 0 {constants}"
    elif deck.over_ground:
        yield "GN 1"
    yield f"FR 0 1 0 0 {_numbers(deck.frequency_mhz)} 0"


def _run(deck: Deck, cards: Iterable[str]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "deck.nec").write_text("\n".join([*_structure(deck), *cards, "EN", ""]))
        # Relative names, since nec2c refuses a long path.
        done = subprocess.run(
            ["nec2c", "-ideck.nec", "-odeck.out"],
            cwd=folder,
            capture_output=True,
            text=True,
            timeout=_TIMEOUT_S,
        )
        output = Path(folder, "deck.out")
        report = output.read_text() if output.exists() else ""
    if done.returncode:
        raise RuntimeError(f"nec2c failed ({done.returncode}): {done.stderr}{report[-500:]}")
    return report


def _numbers(*values: float) -> str:
    return " ".join(f"{value:.7g}" for value in values)


def _rows(report: str, title: str, columns: int) -> Floats:
    """The lines of numbers under every heading with this title."""
    rows = []
    for section in report.split(title)[1:]:
        for line in section.split("DATA CARD")[0].split("POWER BUDGET")[0].splitlines():
            words = line.split()
            if len(words) == columns and re.fullmatch(r"-?[\d.]+", words[0]):
                rows.append([float(word) for word in words])
    return np.array(rows).reshape(-1, columns)


def _vectors(rows: Floats) -> Phasors:
    return rows[:, 3::2] * np.exp(1j * np.radians(rows[:, 4::2]))
