"""Radio Mobile .ant: 720 values in dB. The vertical half starts at the zenith."""

from rfzones.errors import InputError
from rfzones.read.patterns.draft import Draft, check_count, numbers


def read(lines: list[str]) -> Draft:
    levels = [numbers(line, at, 1)[0] for at, line in enumerate(lines, 1) if line.strip(",; ")]
    check_count("the pattern", len(levels), 720)
    if len(levels) > 720:
        raise InputError(
            f"has {len(levels)} values, not 720. Check that it is a Radio Mobile file."
        )
    return Draft(
        "db",
        horizontal=[list(enumerate(levels[:360]))],
        vertical=[list(enumerate(levels[360:], -90))],
    )
