"""Radiation protection zones of broadcast stations, by GY 5054-1995.

The names in ``__all__`` are the public interface. Every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from rfzones.errors import InputError
from rfzones.version import __version__

if TYPE_CHECKING:
    from rfzones.api import *  # noqa: F403

__all__ = [  # noqa: F405, RUF022 - in the order of the API page
    "load_site",
    "site_from_dict",
    "example_site",
    "save_site",
    "limits_at",
    "protection_zones",
    "evaluate",
    "compare_survey",
    "plot",
    "assess_buildings",
    "assess_floors",
    "assess_parcels",
    "height_limit",
    "height_bands",
    "max_power",
    "assess_targets",
    "prediction_table",
    "find_remedies",
    "apply_remedy",
    "compare_sites",
    "write_map",
    "write_assessment",
    "write_changes",
    "write_report",
    "write_view",
    "write_batch",
    "prepare",
    "InputError",
    "__version__",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `rfzones --help` waits for no numerical library.
    if name in __all__:
        return getattr(import_module("rfzones.api"), name)
    raise AttributeError(f"module 'rfzones' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
