"""A week without one of its rules: to see whether that rule stands in the way, or to bend it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from engine.model import Week
from engine.rules import names
from engine.rules.trucks import OWN_HOURS_COLUMNS, WEEK_BEFORE_COLUMNS, brings_hours, has_own_hours
from engine.words.times import clock_span
from engine.words.work import ban_words

UNLIMITED_HOURS = 1000


def without(week: Week, kind: str) -> Week:
    """`kind` is one of `engine.rules.names`."""
    if kind in names.SWITCHES:
        setting, on = names.SWITCHES[kind]
        return week.with_settings({"hours": {setting: not on}})
    return _LIFTS[kind](week)


def always_open(week: Week, location_ids: Iterable[str] | None = None) -> Week:
    """At these locations, or else at all."""
    opened = {
        id_: replace(week.locations[id_], opens=None, closes=None, opening_hours="")
        for id_ in (week.locations if location_ids is None else location_ids)
    }
    return replace(week, locations={**week.locations, **opened})


def each_lifted(week: Week) -> Iterator[tuple[str, Week]]:
    """Each rule of practice that this week has, in words, with the week that lacks it."""
    trucks, hours = week.trucks.values(), week.settings.hours
    for ban in week.bans:
        yield ban_words(ban), replace(week, bans=tuple(other for other in week.bans if other != ban))
    if len(week.bans) > 1:
        yield f"the {names.BANS}", without(week, names.BANS)
    if len({truck.skills for truck in trucks}) > 1:
        yield f"the {names.SKILLS} that it needs, which only some trucks have", without(week, names.SKILLS)
    if any(map(has_own_hours, trucks)):
        yield f"the {names.OWN_HOURS}", without(week, names.OWN_HOURS)
    if any(map(brings_hours, trucks)):
        yield names.WEEK_BEFORE, without(week, names.WEEK_BEFORE)
    if names.is_on(names.NIGHTS, hours):
        yield f"the night without work, {clock_span(*hours.night)}", without(week, names.NIGHTS)
    if names.is_on(names.WORKING_TIME, hours):
        yield f"the limits on {names.WORKING_TIME}", without(week, names.WORKING_TIME)


def _with_all_skills(week: Week) -> Week:
    needs = [each.needs for each in week.locations.values()] + [each.needs for each in week.requests.values()]
    return _with_trucks(week, skills=frozenset().union(*needs)) if any(needs) else week


def _with_trucks(week: Week, **traits: Any) -> Week:
    return replace(week, trucks={id_: replace(truck, **traits) for id_, truck in week.trucks.items()})


_LIFTS: dict[str, Callable[[Week], Week]] = {
    names.SHIFT_LENGTH: lambda week: week.with_settings({"hours": {"max_shift_hours": UNLIMITED_HOURS}}),
    names.OWN_HOURS: lambda week: _with_trucks(week, **dict.fromkeys(OWN_HOURS_COLUMNS)),
    names.WEEK_BEFORE: lambda week: _with_trucks(week, **dict.fromkeys(WEEK_BEFORE_COLUMNS)),
    names.BANS: lambda week: replace(week, bans=()),
    names.OPENING_HOURS: always_open,
    names.DOCKS: lambda week: week.with_settings({"handling": {"heed_docks": False}}),
    names.SKILLS: _with_all_skills,
}
