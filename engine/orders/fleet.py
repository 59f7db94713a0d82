"""The depots, cleaning stations, trucks and settings that imported orders are planned with."""

from dataclasses import replace
from datetime import date, datetime, time

import numpy as np

from engine.geo.distances import great_circle_km
from engine.model import Location, Week
from engine.model.week import monday_of


def fleet_for(fleet: Week, monday: date) -> Week:
    """The fleet's week, moved to this Monday and emptied of its requests, sites and history."""
    shift = datetime.combine(monday, time()) - monday_of(fleet.start)
    notices = []
    if fleet.synthetic:
        notices.append(f"Depots, cleaning stations and trucks come from the synthetic sample {fleet.name}.")
    trucks = fleet.trucks
    if shift and any(truck.available_from or truck.available_until for truck in trucks.values()):
        notices.append("The fleet's availability is that of another week, so all trucks count as available.")
        trucks = {
            id_: replace(truck, available_from=None, available_until=None) for id_, truck in trucks.items()
        }
    return Week(
        {id_: place for id_, place in fleet.locations.items() if place.kind != "site"},
        {},
        trucks,
        fleet.settings.changed({"week": {"start": fleet.start + shift, "end": fleet.end + shift}}),
        None if fleet.synthetic else fleet.roads,
        {} if fleet.synthetic else fleet.changeovers,
        notices=tuple(notices),
    )


def nearest(week: Week, to: Location, *kinds: str) -> str | None:
    """The id of the location of these kinds that is nearest as the crow flies."""
    places = sorted(
        (place for place in week.locations.values() if place.kind in kinds), key=lambda place: place.id
    )
    km = great_circle_km(to.lat, to.lon, [place.lat for place in places], [place.lon for place in places])
    return places[int(np.argmin(km))].id if places else None
