"""Radiation protection zones of broadcast stations, by GY 5054-1995.

The names in ``__all__`` are the public interface. Every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from rfzones.errors import InputError
from rfzones.version import __version__

if TYPE_CHECKING:
    from rfzones.api import evaluate, load_site, plot, protection_zones

__all__ = ["InputError", "__version__", "evaluate", "load_site", "plot", "protection_zones"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `rfzones --help` waits for no numerical library.
    if name in __all__:
        return getattr(import_module("rfzones.api"), name)
    raise AttributeError(f"module 'rfzones' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
