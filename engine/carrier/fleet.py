"""The depots, cleaning stations, trucks and settings that imported orders are planned with."""

from collections import Counter
from dataclasses import replace
from datetime import date, datetime, time, timedelta

import numpy as np

from engine.carrier.sample_fleet import has_own_trucks, without_sample_fleet
from engine.files.week.samples import sample_week
from engine.geo.bans import usual_bans
from engine.geo.sphere import great_circle_km
from engine.model import Location, Truck, Week
from engine.model.errors import some
from engine.model.rule_sets import NEW_WEEK, PRACTICE, rule_set_of
from engine.model.week import monday_of
from engine.rules.average import without_past
from engine.words.counting import counted

_A_FORTNIGHT = timedelta(days=14)


def new_fleet() -> Week:
    """A new carrier's: no trucks yet, under the rules of practice and aiming at euros."""
    return Week({}, {}, {}).with_settings(NEW_WEEK)


def borrowed_fleet(own: Week) -> Week:
    """The sample's depots, cleaning stations and trucks, under the settings of one's `own` fleet."""
    return replace(sample_week(), settings=own.settings)


def fleet_for(fleet: Week, monday: date) -> Week:
    """The fleet's week, moved to this Monday and emptied of its requests, sites and history."""
    # A week may begin on the Sunday evening before its Monday.
    shift = datetime.combine(monday, time()) - monday_of(fleet.start + timedelta(days=1))
    dates = {"start": fleet.start + shift, "end": fleet.end + shift}
    week = Week(
        locations={id_: place for id_, place in fleet.locations.items() if place.kind != "site"},
        requests={},
        trucks=fleet.trucks,
        settings=fleet.settings.changed({"week": dates, "handling": {"strict_percent": None}}),
        roads=None if fleet.synthetic else fleet.roads,
        changeovers={} if fleet.synthetic else fleet.changeovers,
    )
    notices = []
    if fleet.synthetic:
        notices.append(f"Depots, cleaning stations and trucks come from the synthetic sample {fleet.name}.")
    elif has_own_trucks(week) and (own := without_sample_fleet(week)) != week:
        notices.append(
            "The synthetic sample's depots, cleaning stations and trucks were left out of your fleet."
        )
        week = own
    is_other_weeks = bool(shift and fleet.requests)
    trucks = {id_: _available_in(week, truck, is_other_weeks) for id_, truck in week.trucks.items()}
    if freed := [id_ for id_, truck in trucks.items() if truck != week.trucks[id_]]:
        notices.append(f"These trucks' availability is that of another week, and is ignored: {some(freed)}.")
    trucks = {id_: _with_past_of(week, truck, is_other_weeks) for id_, truck in trucks.items()}
    if later := [id_ for id_, truck in trucks.items() if (truck.available_from or week.start) >= week.end]:
        notices.append(f"These trucks are available only after this week: {some(later)}.")
    return replace(week, trucks=trucks, notices=tuple(notices))


def with_bans(week: Week, fleet: Week) -> Week:
    """With the fleet's own bans for this week, and the calendar's if the fleet keeps to those."""
    own = tuple(ban for ban in fleet.bans if ban.start < week.end and ban.end > week.start)
    by_calendar = rule_set_of(fleet.settings) is PRACTICE
    if fleet.requests and fleet.bans:  # a week lists all of its bans, but none of another week's
        by_calendar = not own
    return replace(week, bans=tuple(dict.fromkeys([*own, *(usual_bans(week) if by_calendar else ())])))


def fleet_in_words(fleet: Week) -> str:
    """Such as "5 trucks (3 at Veghel, 2 at Antwerpen) and 1 cleaning station"."""
    numbers = Counter(fleet.locations[truck.depot].label for truck in fleet.trucks.values())
    spread = some((f"{number} at {name}" for name, number in numbers.most_common()), 8)
    stations = len(fleet.places("cleaning"))
    trucks = f"{counted(len(fleet.trucks), 'truck')} ({spread})" if numbers else "no trucks"
    return f"{trucks} and {counted(stations, 'cleaning station') if stations else 'no cleaning station'}"


def _available_in(week: Week, truck: Truck, is_other_weeks: bool) -> Truck:
    """A truck list has no week of its own, so its dates count wherever they fall."""
    first, last = truck.available_from, truck.available_until
    if is_other_weeks or (last and last <= week.start):
        first = last = None
    if first and first < week.start - timedelta(days=1):
        first = None
    if last and last > week.next_start and not (first and first >= week.end):
        last = None
    return replace(truck, available_from=first, available_until=last)


def _with_past_of(week: Week, truck: Truck, is_other_weeks: bool) -> Truck:
    """The hours that a driver brought into another week say nothing of this one."""
    is_stale = (
        truck.last_worked and not truck.worked_last_weeks and truck.last_worked < week.start - _A_FORTNIGHT
    )
    return in_any_week(week, truck) if is_other_weeks or is_stale else truck


def in_any_week(week: Week, truck: Truck) -> Truck:
    """Without what it brought from the week before: its driver's hours, and a start away from home."""
    if truck.worked_last_weeks and truck.home not in (None, truck.depot):
        truck = replace(truck, depot=truck.home or truck.depot, end_depot=None)
    return without_past(week.settings.hours, truck)


def adoption_notices(fleet: Week) -> tuple[str, ...]:
    """For whoever makes this fleet the carrier's: its own notices, and what of it is not kept."""
    with_past = [id_ for id_, truck in fleet.trucks.items() if in_any_week(fleet, truck) != truck]
    if fleet.requests or not with_past:
        return fleet.notices
    return (
        *fleet.notices,
        f"What these drivers worked before holds for one week, and your carrier does not keep it: "
        f"{some(with_past)}. Give it with that week's trucks.",
    )


def nearest(week: Week, to: Location, *kinds: str) -> str | None:
    """The id of the location of these kinds that is nearest as the crow flies."""
    places = sorted(
        (place for place in week.locations.values() if place.kind in kinds), key=lambda place: place.id
    )
    km = great_circle_km(to.lat, to.lon, [place.lat for place in places], [place.lon for place in places])
    return places[int(np.argmin(km))].id if places else None
