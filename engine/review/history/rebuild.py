"""From recorded stops to a plan, so that both sides of a comparison rest on the same distances."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import cast

from engine.geo.bans import bans_on_trip
from engine.geo.distances import Distances
from engine.model import Activity, Plan, RecordedStop, Truck, Week
from engine.model.records import StopKind
from engine.review.checker.trailer import missing_cleanings
from engine.review.history.fitting import Task, fit
from engine.review.history.recorded import complete_stops, least_detour
from engine.review.idle import fill_idle
from engine.rules import owed_station
from engine.words.counting import counted


@dataclass(frozen=True)
class History:
    """What was driven, with what the planner should know about how it was rebuilt."""

    plan: Plan
    notices: tuple[str, ...] = ()
    squeezed_trucks: tuple[str, ...] = ()  # some gap between their stops is shorter than its drive


def rebuild_history(week: Week) -> History:
    """The week's history as a plan. One that breaks rules is rebuilt all the same, for `check` to judge."""
    distances = Distances(week)
    stops, notices = complete_stops(week, distances)
    records_cleaning = any(stop.activity == "clean" for stop in week.history)
    history = connect_stops(week, stops, distances, add_cleanings=not records_cleaning)
    return replace(history, notices=(*notices, *history.notices))


def stops_of(plan: Plan) -> tuple[RecordedStop, ...]:
    """A plan reduced to what history.csv records."""
    return tuple(
        RecordedStop(row.truck_id, cast(StopKind, row.kind), row.start, row.end, row.location, row.request_id)
        for row in plan.activities
        if row.is_work and row.kind != "drive"
    )


def connect_stops(
    week: Week, stops: Mapping[str, list[Activity]], distances: Distances, *, add_cleanings: bool
) -> History:
    """Join each truck's stops with drives and rests."""
    work: list[Activity] = []
    squeezed, cleanings = [], 0
    for truck in week.trucks.values():
        if own := stops.get(truck.id):
            gaps = list(tasks_between(week, truck, own, distances, add_cleanings))
            fitted = fit(week, truck, own, gaps)
            work += fitted.work
            squeezed += [truck.id] if fitted.squeezed else []
            cleanings += sum(task.kind == "clean" for gap in gaps for task in gap)
    notices = []
    if cleanings:
        added = counted(cleanings, "cleaning")
        notices.append(f"History records no cleaning, so it was given the {added} that the rules demand.")
    if squeezed:
        notices.append(
            f"For {counted(len(squeezed), 'truck')}, a gap between stops is shorter than the drive. "
            "Such drives are squeezed, and their km count in full."
        )
    return History(fill_idle(week, Plan(tuple(work), recorded=True)), tuple(notices), tuple(squeezed))


def tasks_between(
    week: Week, truck: Truck, stops: list[Activity], distances: Distances, add_cleanings: bool
) -> Iterator[list[Task]]:
    """What the truck has to do before each stop, and on its way home."""
    owed = {row: unloaded for unloaded, row in missing_cleanings(week, stops)} if add_cleanings else {}
    places = [truck.depot, *(stop.location or "" for stop in stops)]
    places.append(truck.home or places[-1])
    for stop, (origin, destination) in zip([*stops, None], pairwise(places), strict=True):
        station = None
        if stop in owed:
            station = owed_station(week, owed[stop])
            station = station or least_detour(week, distances, truck, "cleaning", origin, destination)
        if station:
            cleaning = Task("clean", station, week.settings.handling.cleaning_minutes)
            yield [
                *_drive(week, distances, origin, station),
                cleaning,
                *_drive(week, distances, station, destination),
            ]
        else:
            yield _drive(week, distances, origin, destination)


def _drive(week: Week, distances: Distances, origin: str, destination: str) -> list[Task]:
    if origin == destination:
        return []
    minutes = distances.trip(origin, destination).minutes
    return [Task("drive", destination, minutes, bans_on_trip(week, distances, origin, destination))]
