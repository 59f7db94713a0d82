"""Putting a week under one of the named sets of rules."""

from dataclasses import replace
from datetime import datetime

from engine.geo.bans import BAN_COUNTRIES, usual_bans
from engine.model import Week
from engine.model.rule_sets import PRACTICE, RuleSet
from engine.model.settings import Weights
from engine.review.carry_over import heeds_bans


def under_rules(week: Week, rule_set: RuleSet, own: Weights | None = None) -> Week:
    """The usual driving bans come and go with the rules of practice. The planner's own bans stay.

    Under those rules, the carrier's `own` weights replace the ones that they would set.
    Weights that read as euros stay as they are.
    """
    changes = dict(rule_set.changes)
    if week.settings.weights.euros:
        del changes["weights"]
    elif rule_set is PRACTICE and own and not own.euros:
        changes["weights"] = own.model_dump(include=set(changes["weights"]))
    week = week.with_settings(changes)
    if rule_set is PRACTICE:
        return with_usual_bans(week)
    usual = usual_bans(week, BAN_COUNTRIES)
    return replace(week, bans=tuple(ban for ban in week.bans if ban not in usual))


def ending_at(week: Week, end: datetime) -> Week:
    """A longer week, with the bans of its added days if it heeds any."""
    longer = week.with_settings({"week": {"start": week.start, "end": end}})
    return with_usual_bans(longer) if heeds_bans(week) else longer


def with_usual_bans(week: Week) -> Week:
    return replace(week, bans=tuple(dict.fromkeys([*week.bans, *usual_bans(week)])))
