"""Putting a week under one of the named sets of rules."""

from dataclasses import replace

from engine.geo.bans import BAN_COUNTRIES, usual_bans
from engine.model import Week
from engine.model.rule_sets import PRACTICE, RuleSet


def under_rules(week: Week, rule_set: RuleSet) -> Week:
    """The usual driving bans come and go with the rules of practice. The planner's own bans stay."""
    week = week.with_settings(rule_set.changes)
    if rule_set is PRACTICE:
        return with_usual_bans(week)
    usual = usual_bans(week, BAN_COUNTRIES)
    return replace(week, bans=tuple(ban for ban in week.bans if ban not in usual))


def with_usual_bans(week: Week) -> Week:
    return replace(week, bans=tuple(dict.fromkeys([*week.bans, *usual_bans(week)])))
