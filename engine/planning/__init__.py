"""Working with a plan: why requests stay out, changes by hand, limits, replanning, and the next week.

Whatever tries insertions is imported on first use, because the search takes seconds to load.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from engine.model.limits import Limits
from engine.planning.answers import Choices, Edit, Placement, Reason, Remedy, Replanned
from engine.planning.explain.bounds import impossible_requests
from engine.planning.rollover import next_week
from engine.review.calls import PhoneCall, call_list

if TYPE_CHECKING:
    from engine.planning.choices import alternatives, offer
    from engine.planning.edit.keeping import keep_window
    from engine.planning.edit.moves import move, take_out
    from engine.planning.explain.reasons import explain_unserved
    from engine.planning.limits.solve import solve_within
    from engine.planning.replanning.replan import replan

__all__ = [
    "Choices",
    "Edit",
    "Limits",
    "PhoneCall",
    "Placement",
    "Reason",
    "Remedy",
    "Replanned",
    "alternatives",
    "call_list",
    "explain_unserved",
    "impossible_requests",
    "keep_window",
    "move",
    "next_week",
    "offer",
    "replan",
    "solve_within",
    "take_out",
]

_MODULES = {
    "alternatives": "choices",
    "offer": "choices",
    "keep_window": "edit.keeping",
    "move": "edit.moves",
    "take_out": "edit.moves",
    "explain_unserved": "explain.reasons",
    "replan": "replanning.replan",
    "solve_within": "limits.solve",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
