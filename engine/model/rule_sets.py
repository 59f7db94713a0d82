"""The two named sets of rules. The defaults are the published ones, for ever."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from engine.model.aims import LOWEST_COST
from engine.model.settings import Settings, merged
from engine.model.usual_rates import CLEANING_GUESS, SECOND_HAND_TOLLS


@dataclass(frozen=True)
class RuleSet:
    """Apply it with `week.with_settings(rule_set.changes)`. Both sets name the same settings."""

    name: str
    description: str
    changes: Mapping[str, Mapping[str, Any]]


def _defaults_for(changes: Mapping[str, Any], defaults: Any) -> dict[str, Any]:
    own = dict(defaults)
    return {
        key: _defaults_for(value, own[key]) if isinstance(value, Mapping) else own[key]
        for key, value in changes.items()
    }


_EARLY = {"max_early_hours": 4, "max_early_window_hours": 0.5}

# The hours follow the law. All else is our own choice, such as what sites and drivers accept.
PRACTICE = RuleSet(
    "Rules of practice",
    "Roads, driving limits, working time, bans, no work before 05:00, and room for delays.",
    {
        "weights": {"windows": 2.5, "transfer": 25},
        "travel": {"speed_kmh": 70, "detour_factor": 1.2, "network": True},
        "hours": {
            "max_shift_hours": 13,
            "rest_hours": 11,
            "driving_limits": True,
            "working_time": True,
            "night_work": False,
            "night_until": "05:00",
        },
        "categories": {"A": _EARLY, "B": _EARLY},
        "delays": {"margin": 1},
    },
)
PUBLISHED = RuleSet(
    "Simplified rules",
    "Straight lines, shifts of 13 hours by day or night, and no delays: for study, not for driving.",
    _defaults_for(PRACTICE.changes, Settings()),
)
# What a new carrier, the template and the everyday sample start from.
NEW_WEEK = merged(
    PRACTICE.changes,
    {
        "weights": LOWEST_COST.weights.model_dump(),
        "rates": SECOND_HAND_TOLLS | CLEANING_GUESS,
        "handling": {"heed_docks": True},
    },
)
RULE_SETS = (PRACTICE, PUBLISHED)


def rule_set_of(settings: Settings) -> RuleSet | None:
    """The set whose drivers' hours these settings keep or tighten. None for a mix of the planner's own.

    Weights, speeds and margins may be tuned without leaving a set.
    """
    own = settings.hours
    for rule_set in RULE_SETS:
        hours = settings.changed(rule_set.changes).hours
        alike = own.added_rules == hours.added_rules
        if alike and own.max_shift_hours <= hours.max_shift_hours and own.rest_hours >= hours.rest_hours:
            return rule_set
    return None
