"""Closing a depot, adding one, or moving trucks between two."""

from collections.abc import Sequence
from dataclasses import replace

from pydantic import Field

from engine.model import InputError, Location, Problem, Truck, Week
from engine.model.schema import BASES
from engine.model.settings import Section
from engine.studies.answering import Answering
from engine.studies.kinds.fleet import spare_trucks
from engine.studies.kinds.new_places import as_read, located, nearest, unused_ids
from engine.studies.study import Study
from engine.studies.variant import AS_NOW, Variant
from engine.words.counting import counted


class NewDepot(Section):
    place: str = Field(min_length=1)  # a location's id, a town or coordinates
    trucks: int = Field(0, ge=0)  # moved here from all other depots


class Move(Section):
    origin: str
    destination: str
    trucks: int = Field(ge=1)


class Depots(Answering):
    """What if a depot closed, a new one opened, or trucks moved from one to another?"""

    kind = "depots"
    title = "Depots"
    measures = ("empty_km", "trucks", "late_hours", "unserved")

    close: tuple[str, ...] = Field(
        (), description="Depots to close, one at a time. If nothing is asked, all."
    )
    add: tuple[NewDepot, ...] = Field((), description="New depots, each with its place and trucks.")
    move: tuple[Move, ...] = Field((), description="Moves, each with origin, destination and trucks.")

    def variants(self, week: Week, weeks: Sequence[Week]) -> list[Variant]:
        named = [*self.close, *(id_ for move in self.move for id_ in (move.origin, move.destination))]
        if unknown := [id_ for id_ in named if id_ not in bases(week)]:
            remedy = f"Choose from {', '.join(bases(week))}."
            raise InputError(Problem(f"{week.name} has no such depot.", remedy, value=id_) for id_ in unknown)
        close = self.close if self.close or self.add or self.move else bases(week)
        return [
            AS_NOW,
            *(_closed(week, week.locations[id_]) for id_ in close),
            *(_added(week, depot) for depot in self.add),
            *(_moved(week, move) for move in self.move),
        ]

    def assumptions(self, study: Study) -> list[str]:
        week = study.weeks[0]
        new = [place for variant in study.variants[0] for place in variant.locations.values()]
        towns = [as_read(week, place) for place in new if place.id not in week.locations and place.city]
        return [f"A new depot is at {town}." for town in dict.fromkeys(towns)]


def bases(week: Week) -> dict[str, str]:
    """The depots and parkings, each with a name that no other has."""
    found = {id_: week.locations[id_].label for id_ in sorted(week.places(*BASES))}
    labels = list(found.values())
    return {id_: label if labels.count(label) == 1 else f"{label} ({id_})" for id_, label in found.items()}


def _closed(week: Week, depot: Location) -> Variant:
    """Its trucks, and the loaded trailers that stand there, go to the nearest depot."""
    others = [place for place in week.locations.values() if place.kind == "depot" and place.id != depot.id]
    heir = nearest(depot, others)
    if heir is None:
        raise InputError(Problem("The only depot cannot close.", "Add a depot instead.", value=depot.id))
    return Variant(
        f"Close {bases(week)[depot.id]}",
        locations={depot.id: replace(depot, kind="site")},
        trucks={
            t.id: _rebased(t, depot.id, heir.id)
            for t in week.trucks.values()
            if depot.id in (t.depot, t.home)
        },
        requests={
            r.id: replace(r, staged_at=heir.id) for r in week.requests.values() if r.staged_at == depot.id
        },
    )


def _added(week: Week, new: NewDepot) -> Variant:
    place = located(week, new.place)
    if place.kind == "cleaning" or place.opens is not None or place.opening_hours or place.needs:
        # A depot cannot clean or close for the night, so it comes next door.
        (next_door,) = unused_ids(f"{place.id}-DEPOT", week.locations, 1)
        place = replace(
            place, id=next_door, opens=None, closes=None, opening_hours="", needs=frozenset(), docks=None
        )
    return Variant(
        f"Add {place.label}" + (f" with {counted(new.trucks, 'truck')}" if new.trucks else ""),
        locations={place.id: replace(place, kind="depot")},
        trucks={t.id: _rebased(t, t.depot, place.id) for t in spare_trucks(week, new.trucks)},
    )


def _moved(week: Week, move: Move) -> Variant:
    names, trucks = bases(week), spare_trucks(week, move.trucks, [move.origin])
    return Variant(
        f"Move {move.trucks} from {names[move.origin]} to {names[move.destination]}",
        trucks={truck.id: _rebased(truck, move.origin, move.destination) for truck in trucks},
    )


def _rebased(truck: Truck, old: str, new: str) -> Truck:
    return replace(
        truck,
        depot=new if truck.depot == old else truck.depot,
        end_depot=new if truck.end_depot == old else truck.end_depot,
    )
