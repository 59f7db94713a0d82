"""A week that was made longer, and so runs into the next.

The next one keeps its dates and its trucks start later. Were its start moved, its first orders would be
overdue, and those that are due on the Monday after it could no longer be carried over.
"""

from dataclasses import replace
from datetime import datetime, timedelta

from engine.carrier.plates import truck_finder
from engine.model import InputError, Problem, Truck, Week
from engine.model.errors import some
from engine.planning.rollover.worked import work_by_truck
from engine.review.reading import Reading
from engine.words.times import when

_SOONEST = timedelta(days=6)  # one week may begin on Monday, and the next on the Sunday evening


def after_overlap(following: Week, reading: Reading) -> tuple[Week, list[str]]:
    """`following` less the time and the orders that the earlier plan takes, and what to know of that."""
    week = reading.week
    if following.start >= week.end:
        return following, []
    if following.start < week.start + _SOONEST:
        message = f"The following week starts {when(following.start)}, before this one ends."
        raise InputError(Problem(message, "Choose a later week, or move its start."))
    trucks, busy = _held_trucks(following, reading)
    delivered = [id_ for id_ in following.requests if _is_delivered(reading, following, id_)]
    notices = [
        f"The week before runs until {when(week.end)}. This one keeps its dates, "
        "and each truck starts when its work in that week is done."
    ]
    remarks = {
        "Still at work as this week begins, with hours that its weekly limits do not count": busy,
        "Delivered in the week before, and so not planned again": delivered,
    }
    notices += [f"{text}: {some(own)}." for text, own in remarks.items() if own]
    if (last_drop := _last_drop(reading)) > following.start:
        notices.append(f"No truck starts before {when(last_drop)}, when the last trailer is on its depot.")
    left = following.with_requests(each for each in following.requests.values() if each.id not in delivered)
    return replace(left, trucks=trucks), notices


def _held_trucks(following: Week, reading: Reading) -> tuple[dict[str, Truck], list[str]]:
    """All of them, and in words those that work into the following week."""
    find_truck, done = truck_finder(following.trucks), {}
    for name, worked in work_by_truck(reading).items():
        id_ = find_truck(name)
        if id_ and worked.rows and worked.rows[-1].end > following.start:
            done[id_] = worked.rows[-1].end
    last_drop = _last_drop(reading)
    trucks = {
        id_: _not_before(following, truck, max(last_drop, done.get(id_, datetime.min)))
        for id_, truck in following.trucks.items()
    }
    return trucks, [f"{id_} until {when(moment)}" for id_, moment in done.items()]


def _last_drop(reading: Reading) -> datetime:
    """A staged load has no time from which it is there, so trucks must wait for the last one."""
    return max((each.stops[-1].end for each in reading.carried_over if each.stops), default=datetime.min)


def _not_before(week: Week, truck: Truck, moment: datetime) -> Truck:
    if moment <= (truck.available_from or week.start):
        return truck
    return replace(truck, available_from=min(moment, truck.available_until or moment))


def _is_delivered(reading: Reading, following: Week, request_id: str) -> bool:
    """A new order may share its number with an old one, but not its pickup time as well."""
    journey = reading.journeys.get(request_id)
    if journey is None or not journey.stops or journey.stops[-1].kind != "unload":
        return False
    listed = following.requests[request_id].pickup.open
    return listed < following.start or listed == journey.request.pickup.open
