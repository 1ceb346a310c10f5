"""The public functions. Their docstrings make docs/api.md, and their examples run as tests.

Each function imports its heavy libraries itself, so a script pays only for what it calls.
"""

from rfzones.api.assessment import (
    apply_remedy,
    assess_targets,
    compare_sites,
    find_remedies,
    prediction_table,
    write_changes,
)
from rfzones.api.fields import compare_survey, evaluate, limits_at, plot, protection_zones
from rfzones.api.files import write_assessment, write_batch, write_map, write_report, write_view
from rfzones.api.land import (
    assess_buildings,
    assess_floors,
    assess_parcels,
    height_bands,
    height_limit,
    max_power,
)
from rfzones.api.sites import example_site, load_site, prepare, save_site, site_from_dict

__all__ = [
    "apply_remedy", "assess_buildings", "assess_floors", "assess_parcels", "assess_targets",
    "compare_sites", "compare_survey", "evaluate", "example_site", "find_remedies",
    "height_bands", "height_limit", "limits_at", "load_site", "max_power", "plot",
    "prediction_table", "prepare", "protection_zones", "save_site", "site_from_dict",
    "write_assessment", "write_batch", "write_changes", "write_map", "write_report", "write_view",
]  # fmt: skip
