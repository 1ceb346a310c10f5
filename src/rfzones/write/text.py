"""Keeps users' text as text."""

import re

# XML cannot hold these at all.
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.I)


def printable(text: object) -> str:
    return _UNWRITABLE.sub("\ufffd", str(text))


def inert(text: str) -> str:
    """With an apostrophe in front, if a spreadsheet would run it as a formula."""
    risky = text.lstrip().startswith(("=", "+", "-", "@", "＝", "＋", "－", "＠"))
    return f"'{text}" if risky and not _NUMBER.fullmatch(text) else text


def cut(text: str, size_bytes: int) -> str:
    """No longer than this in UTF-8, and cut between characters."""
    return text.encode(errors="replace")[:size_bytes].decode(errors="ignore")
