"""A week without one of its rules: to see whether that rule stands in the way, or to bend it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from engine.model import Week
from engine.words.times import clock_span
from engine.words.work import ban_words


def with_all_skills(week: Week) -> Week:
    needs = [each.needs for each in week.locations.values()] + [each.needs for each in week.requests.values()]
    return _with_trucks(week, skills=frozenset().union(*needs)) if any(needs) else week


def without_own_hours(week: Week) -> Week:
    """Every driver works at any hour, and for as long as the settings allow."""
    return _with_trucks(week, max_shift_hours=None, works_from=None, works_until=None)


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
        yield "the driving bans", replace(week, bans=())
    if len({truck.skills for truck in trucks}) > 1:
        yield "the skills that it needs, which only some trucks have", with_all_skills(week)
    if any(truck.max_shift_hours or truck.works_from is not None for truck in trucks):
        yield "the drivers' own hours", without_own_hours(week)
    if not hours.night_work:
        words = f"the night without work, {clock_span(*hours.night)}"
        yield words, week.with_settings({"hours": {"night_work": True}})
    if hours.working_time:
        yield "the limits on working time", week.with_settings({"hours": {"working_time": False}})


def _with_trucks(week: Week, **traits: Any) -> Week:
    return replace(week, trucks={id_: replace(truck, **traits) for id_, truck in week.trucks.items()})
