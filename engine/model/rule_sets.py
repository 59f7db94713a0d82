"""The two named sets of rules. The defaults are the published ones, for ever."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from engine.model.settings import Settings


@dataclass(frozen=True)
class RuleSet:
    """Apply it with `week.with_settings(rule_set.changes)`. Both sets name the same settings."""

    name: str
    description: str
    changes: Mapping[str, Mapping[str, Any]]


# The hours follow the law. The weights, the speed and the margin are our own choice.
PRACTICE = RuleSet(
    "Rules of practice",
    "Roads, driving limits, working time, bans, no night work and room for delays.",
    {
        "weights": {"windows": 2.5, "transfer": 25},
        "travel": {"speed_kmh": 70, "detour_factor": 1.2, "network": True},
        "hours": {
            "max_shift_hours": 13,
            "rest_hours": 11,
            "driving_limits": True,
            "working_time": True,
            "night_work": False,
        },
        "delays": {"margin": 1},
    },
)
PUBLISHED = RuleSet(
    "Simplified rules",
    "Straight lines, shifts of 13 hours by day or night, and no delays: for study, not for driving.",
    {
        section: getattr(Settings(), section).model_dump(include=set(keys))
        for section, keys in PRACTICE.changes.items()
    },
)
# A carrier's trucks are there anyway and its windows are promises, so an hour late weighs as much as a truck.
# Leaving a request out must still weigh more than the latest start that a category allows.
DISPATCH_WEIGHTS = {"windows": 25, "truck": 250, "unserved": 50_000}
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
