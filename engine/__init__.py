"""Weekly planning of full truckloads.

The public API is the `__all__` of this module and of `engine.orders`, `engine.planning` and `engine.studies`.
All other modules are internal, and may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from engine.model import (
    Activity,
    Ban,
    InputError,
    Location,
    Plan,
    Request,
    Result,
    SearchOptions,
    Settings,
    Truck,
    Verdict,
    Visit,
    Week,
)

if TYPE_CHECKING:
    from engine.exact import empty_km_floor
    from engine.exports.sheets.pages import driver_sheets
    from engine.files import read_plan, read_week, write_plan, write_week
    from engine.files.week.samples import sample_week
    from engine.review import check, compare, figures, rebuild_history
    from engine.review.replay import replay
    from engine.search.solve import solve
    from engine.synthetic import generate_week

__all__ = [
    "Activity",
    "Ban",
    "InputError",
    "Location",
    "Plan",
    "Request",
    "Result",
    "SearchOptions",
    "Settings",
    "Truck",
    "Verdict",
    "Visit",
    "Week",
    "check",
    "compare",
    "driver_sheets",
    "empty_km_floor",
    "figures",
    "generate_week",
    "read_plan",
    "read_week",
    "rebuild_history",
    "replay",
    "sample_week",
    "solve",
    "write_plan",
    "write_week",
]

# Imported on first use: numba and pandas take seconds to load, and most commands need only one of them.
_HOMES = {
    "exact": ("empty_km_floor",),
    "exports.sheets.pages": ("driver_sheets",),
    "files": ("read_plan", "read_week", "write_plan", "write_week"),
    "files.week.samples": ("sample_week",),
    "review": ("check", "compare", "figures", "rebuild_history"),
    "review.replay": ("replay",),
    "search": ("solve",),
    "synthetic": ("generate_week",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
