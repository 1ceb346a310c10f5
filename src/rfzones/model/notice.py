"""A warning that has not been put into words yet."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Notice:
    """``key`` names a sentence under ``[warning]`` in the wording catalogues."""

    key: str
    values: tuple[tuple[str, str | float], ...]


def notice(key: str, /, **values: str | float) -> Notice:
    return Notice(key, tuple(values.items()))
