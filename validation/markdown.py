"""Markdown tables, and the numbers in their cells."""

from collections.abc import Iterable, Sequence

from validation.nec import Floats


def table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(cells)} |" for cells in (heads, *rows)]
    return "\n".join([lines[0], "|" + "---|" * len(heads), *lines[1:]])


def signed(level_db: float) -> str:
    return f"{level_db:+.1f}".replace("-0.0", "0.0").replace("+0.0", "0.0").replace("-", "−")


def span(levels_db: Floats) -> str:
    if not levels_db.size:
        return "none"
    low, high = signed(levels_db.min()), signed(levels_db.max())
    return low if low == high else f"{low} to {high}"


def pairs(errors_db: Floats) -> list[str]:
    """One cell "E / H" for each point."""
    return [f"{signed(e_db)} / {signed(h_db)}" for e_db, h_db in errors_db.T]
