"""Two versions of one week, such as Friday's export and Tuesday's, under the same location ids."""

from collections.abc import Mapping
from dataclasses import replace

from engine.geo.places import SAME_PLACE_KM
from engine.geo.same_place import is_same_place, numbered, places_of, relocated, same_place_in
from engine.geo.sphere import great_circle_km
from engine.model import Location, Plan, Request, RoadTable, Week


def ids_in(week: Week, other: Week) -> dict[str, str]:
    """For each location of `other`, the id by which `week` knows it, or else one that is free there."""
    ids = {
        id_: id_
        for id_, place in other.locations.items()
        if id_ in week.locations
        and (place == week.locations[id_] or is_same_place(place, week.locations[id_]))
    }
    unclaimed = {id_: place for id_, place in week.locations.items() if id_ not in ids}
    for id_, place in other.locations.items():
        if id_ not in ids and (found := same_place_in(unclaimed, place)):
            ids[id_] = unclaimed.pop(found).id
    for id_, place in other.locations.items():
        if id_ not in ids:
            keeps_it = id_ not in week.locations or (id_ in unclaimed and _was_corrected(week, other, place))
            ids[id_] = id_ if keeps_it else numbered(id_, {*week.locations, *other.locations, *ids.values()})
    return ids


def under_ids_of(week: Week, other: Week) -> Week:
    """`other`, in which no id means another place than it does in `week`."""
    ids = ids_in(week, other)
    if all(old == new for old, new in ids.items()):
        return other
    trucks = {
        id_: replace(each, depot=ids[each.depot], end_depot=ids.get(each.end_depot or "", each.end_depot))
        for id_, each in other.trucks.items()
    }
    return replace(
        other,
        locations={ids[id_]: replace(place, id=ids[id_]) for id_, place in other.locations.items()},
        requests={id_: relocated(request, ids) for id_, request in other.requests.items()},
        trucks=trucks,
        exported=other.exported and {id_: _under(ids, request) for id_, request in other.exported.items()},
        history=tuple(replace(stop, location=ids.get(stop.location or "")) for stop in other.history),
        roads=other.roads and _renamed(other.roads, ids),
    )


def plan_under(ids: Mapping[str, str], plan: Plan) -> Plan:
    """With its locations under the ids that `ids_in` gave them."""
    rows = (replace(row, location=ids.get(row.location or "", row.location)) for row in plan.activities)
    return replace(plan, activities=tuple(rows))


def _under(ids: Mapping[str, str], request: Request) -> Request:
    """An order of the last export may name a place that has been deleted since."""
    return relocated(request, {id_: ids.get(id_, id_) for id_ in places_of(request)})


def _was_corrected(week: Week, other: Week, place: Location) -> bool:
    """It is near the place that had its id, or has taken over all of its requests."""
    before = week.locations[place.id]
    if place.kind != "site" or great_circle_km(place.lat, place.lon, before.lat, before.lon) <= SAME_PLACE_KM:
        return True
    users = [id_ for id_, request in week.requests.items() if place.id in places_of(request)]
    return all(id_ in other.requests and place.id in places_of(other.requests[id_]) for id_ in users)


def _renamed(roads: RoadTable, ids: Mapping[str, str]) -> RoadTable:
    known = roads.between([row for row, id_ in enumerate(roads.location_ids) if id_ in ids])
    crossed = {(ids[a], ids[b]): codes for (a, b), codes in roads.crossed.items() if a in ids and b in ids}
    return replace(known, location_ids=tuple(ids[id_] for id_ in known.location_ids), crossed=crossed)
