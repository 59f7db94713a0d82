"""Taking locations out of a week."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from engine.model.errors import InputError, Problem
from engine.model.records import Request, Truck
from engine.model.roads import RoadTable
from engine.model.week import Week


def without_locations(week: Week, gone: Collection[str]) -> tuple[Week, list[str]]:
    """The week without them, and notices of what went along. Those that work depends on are refused."""
    if problems := list(_still_in_use(week, gone)):
        raise InputError(problems)
    trucks = {
        each.id: replace(each, end_depot=None) for each in week.trucks.values() if each.end_depot in gone
    }
    requests = {
        each.id: replace(each, cleaning_station=None)
        for each in week.requests.values()
        if each.cleaning_station in gone
    }
    history = tuple(stop for stop in week.history if stop.location not in gone)
    effects = {
        "Trucks that now end where they start": len(trucks),
        "Requests that now have no cleaning station": len(requests),
        "Stops that left the history": len(week.history) - len(history),
    }
    smaller = replace(
        week,
        locations={id_: place for id_, place in week.locations.items() if id_ not in gone},
        trucks={**week.trucks, **trucks},
        requests={**week.requests, **requests},
        history=history,
        roads=week.roads and without_trips(week.roads, gone),
    )
    return smaller, [f"{effect}: {number:,}." for effect, number in effects.items() if number]


def _still_in_use(week: Week, gone: Collection[str]) -> Iterator[Problem]:
    records: list[Truck | Request] = [*week.trucks.values(), *week.requests.values()]
    users: dict[str, list[str]] = {id_: [] for id_ in gone}
    for each in records:
        places = (
            {each.depot}
            if isinstance(each, Truck)
            else {each.pickup.location, each.delivery.location, each.staged_at}
        )
        for id_ in users.keys() & places:
            users[id_].append(f"{type(each).__name__.lower()} {each.id}")
    for id_, names in users.items():
        if names:
            more = f" and {len(names) - 3:,} more" if len(names) > 3 else ""
            message = f"{week.locations[id_].label} is used by {', '.join(names[:3])}{more}."
            yield Problem(message, "Give them another location first, or delete them.")


def without_trips(roads: RoadTable, gone: Collection[str]) -> RoadTable:
    kept = [position for position, id_ in enumerate(roads.location_ids) if id_ not in gone]
    return roads if len(kept) == len(roads.location_ids) else roads.between(kept)
