"""The errors that a user can put right."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from importlib import import_module

_MOST_SHOWN = 100


class InputError(ValueError):
    """Bad input. Each of ``problems`` says where, what, and what to do."""

    @property
    def problems(self) -> tuple[str, ...]:
        return self.args

    def __str__(self) -> str:
        lines = list(self.problems[:_MOST_SHOWN])
        if len(self.problems) > _MOST_SHOWN:
            lines.append(f"... and {len(self.problems) - _MOST_SHOWN} more.")
        return "\n".join(lines)


class SetupError(RuntimeError):
    """The input is fine, but this machine stands in the way: a lock, a disk, a missing part."""


def need_extra(extra: str, *modules: str) -> None:
    for module in modules:
        try:
            import_module(module)
        except ImportError:
            raise SetupError(
                f"This needs the extra rfzones[{extra}]. In rfzones' folder, run: "
                f'pip install ".[{extra}]"'
            ) from None


class Problems:
    """Gathers a file's problems, so that one run reports them all."""

    def __init__(self) -> None:
        self.found: list[str] = []

    def add(self, where: str, *problems: str) -> None:
        self.found += [f"{where}: {problem}" if where else problem for problem in problems]

    @contextmanager
    def at(self, where: str = "") -> Iterator[None]:
        """Keep any InputError raised in the block, and go on after it."""
        try:
            yield
        except InputError as error:
            self.add(where, *error.problems)

    def raise_any(self) -> None:
        if self.found:
            raise InputError(*dict.fromkeys(self.found))


@contextmanager
def located(where: str) -> Iterator[None]:
    """Put ``where`` in front of any InputError raised in the block."""
    problems = Problems()
    with problems.at(where):
        yield
    problems.raise_any()


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else all of them."""
    choices = list(known)
    nearest = get_close_matches(word[:100], choices, n=1)
    return f"Did you mean {nearest[0]}?" if nearest else f"Use one of: {', '.join(choices)}."
