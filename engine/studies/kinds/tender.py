"""A prospective customer's lanes, added to the week."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta

from pydantic import Field

from engine.geo.distances import Distances
from engine.model import InputError, Location, Problem, Request, Visit, Week
from engine.model.settings import HandlingMinutes, Section
from engine.rules import MAX_SHIFT_DRIVING, shifts_in
from engine.studies.answering import Detail
from engine.studies.kinds.new_places import as_read, located, nearest, unused_ids
from engine.studies.kinds.per_load import (
    NO_CHARTERS,
    each_load,
    firmness,
    per_load_detail,
    price_per_load,
    without_charters,
)
from engine.studies.kinds.priced import Priced
from engine.studies.results import Results
from engine.studies.statistics import Effect
from engine.studies.study import Study
from engine.studies.variant import AS_NOW, Variant
from engine.studies.wording import NARROW_IT
from engine.words.counting import counted
from engine.words.money import euros
from engine.words.rounding import KM

WHOLE_TENDER = "Whole tender"
_ID_PREFIX = "TENDER{}-"
_OPENS, _WINDOW, _DAY = time(8), timedelta(hours=8), timedelta(days=1)


class Lane(Section):
    """`pickup` and `delivery` are each a location's id, a town or coordinates."""

    pickup: str = Field(min_length=1)
    delivery: str = Field(min_length=1)
    loads: int = Field(ge=1, le=1000)  # a week
    category: str = "A"
    cleaning: bool = True  # after unloading, at the nearest station
    product: str = ""
    service_minutes: HandlingMinutes = 60


class Tender(Priced):
    """What would a new customer's lanes add in trucks, km and CO2, and which price breaks even?"""

    kind = "tender"
    title = "Tender"
    measures = ("trucks", "empty_km", "unserved")
    from_baseline = True
    compares_scores = False

    lanes: tuple[Lane, ...] = Field(min_length=1, description="Each with pickup, delivery and weekly loads.")
    each_lane: bool = Field(True, description="Also try each lane on its own.")
    fit_in: bool = Field(
        False, description="Fit the loads into a plan as it stands, with every other load on its truck."
    )

    @property
    def takes_a_plan(self) -> bool:
        return self.fit_in

    def variants(self, week: Week, weeks: Sequence[Week]) -> list[Variant]:
        alone, problems = [], []
        for position, lane in enumerate(self.lanes, start=1):
            try:
                alone.append(_with_lane(week, lane, position))
            except InputError as error:
                problems += [replace(p, message=f"Lane {position}: {p.message}") for p in error.problems]
        if problems:
            raise InputError(problems)
        whole = Variant(
            WHOLE_TENDER,
            locations={id_: place for lane in alone for id_, place in lane.locations.items()},
            requests={id_: load for lane in alone for id_, load in lane.requests.items()},
        )
        variants = [AS_NOW, whole, *(alone if self.each_lane and len(alone) > 1 else [])]
        if self.fit_in:
            return [replace(variant, source="fit in") for variant in variants]
        return without_charters(week, variants)

    def assumptions(self, study: Study) -> list[str]:
        week, tender = study.weeks[0], study.variants[0][1].applied_to(study.weeks[0])
        distances, lines = Distances(tender), []
        new = [load for load in tender.requests.values() if load.id not in week.requests]
        for position, lane in enumerate(self.lanes, start=1):
            load = next(load for load in new if load.id.startswith(_ID_PREFIX.format(position)))
            ends = load.pickup.location, load.delivery.location
            route = " to ".join(as_read(week, tender.locations[id_]) for id_ in ends)
            size = f"{KM.text(distances.trip(*ends).km)} km, {counted(lane.loads, 'load')} a week"
            lines.append(f"Lane {position}: {route}, {size}.")
        if self.fit_in:
            plan = "a plan that the study makes first" if study.plan is None else "the plan that was given"
            lines.append(f"The loads are fitted into {plan}. Every other load stays on its truck.")
        return lines

    def details(self, results: Results) -> list[Detail]:
        note = (
            "Loads are spread evenly over the days, with windows from 08:00 to 16:00. A price covers the "
            "added running costs and trucks at these rates, without margin. It is left out where more "
            "requests go unserved."
        )
        if not self.fit_in:
            note += f" {NO_CHARTERS}"
        labels = "Lanes", "Break-even price"
        return [per_load_detail(results, "What each load adds", note, labels=labels)]

    def findings(self, results: Results) -> list[str]:
        if WHOLE_TENDER not in results.alternatives:
            return []
        price = price_per_load(results, WHOLE_TENDER)
        if price is None and self.fit_in:
            return [
                "Not every load fits into the plan as it stands, so it gets no price. Try it planned anew."
            ]
        if price is None:
            return ["The fleet cannot carry the whole tender on top of today's work, so it gets no price."]
        return [f"Each load of the tender: {each_load(results, WHOLE_TENDER)}. {_price_in_words(price)}"]


def _price_in_words(price: Effect) -> str:
    mean, margin = euros(price.mean), euros(price.margin)
    if price.call == "inside the noise":
        return f"These runs cannot price the tender: {mean} ± {margin} a load may be chance. {NARROW_IT}"
    if price.mean < 0:
        return (
            f"The plans with the tender cost {euros(-price.mean)} a load less at these rates than those "
            "without, which is no price to quote. Let the plans aim at euros, and give them more effort."
        )
    if price.call == "too few runs":
        return f"With the trucks, it breaks even at {mean} a load, on too few runs to tell how sure that is."
    rough = f" That is too rough to quote. {NARROW_IT}" if firmness(price) == "rough" else ""
    return f"With the trucks, it breaks even at {mean} a load, give or take {margin}.{rough}"


def _with_lane(week: Week, lane: Lane, position: int) -> Variant:
    pickup, delivery = located(week, lane.pickup), located(week, lane.delivery)
    places = {place.id: place for place in (pickup, delivery) if place.id not in week.locations}
    stations = [place for place in week.locations.values() if place.kind == "cleaning" and lane.cleaning]
    station = nearest(delivery, stations)
    days = _days(replace(week, locations={**week.locations, **places}), lane, pickup, delivery)
    requests: dict[str, Request | None] = {}
    for index, id_ in enumerate(unused_ids(_ID_PREFIX.format(position), week.requests, lane.loads)):
        loading, unloading = days[(2 * index + 1) * len(days) // (2 * lane.loads)]
        requests[id_] = Request(
            id_,
            Visit(pickup.id, loading, loading + _WINDOW, lane.service_minutes, lane.category),
            Visit(delivery.id, unloading, unloading + _WINDOW, lane.service_minutes, lane.category),
            customer="Tender",
            product=lane.product,
            cleaning_station=station.id if station else None,
        )
    return Variant(f"{lane.pickup} to {lane.delivery} (lane {position})", locations=places, requests=requests)


def _days(week: Week, lane: Lane, pickup: Location, delivery: Location) -> list[tuple[datetime, datetime]]:
    """When the windows open, for each day on which a truck can come from a depot, do the job and get home."""
    distances, bases = Distances(week), {truck.depot for truck in week.trucks.values()}
    out = min((distances.trip(base, pickup.id).minutes for base in bases), default=0)
    back = min((distances.trip(delivery.id, base).minutes for base in bases), default=0)
    loaded = lane.service_minutes + distances.trip(pickup.id, delivery.id).minutes
    days = []
    for day in range((week.end - week.start).days + 1):
        opens = datetime.combine(week.start.date(), _OPENS) + day * _DAY
        loading = max(opens, week.start + _with_rests(week, out))
        arrival = loading + _with_rests(week, out + loaded) - _with_rests(week, out)
        due = opens + max(1, math.ceil((arrival - opens - _WINDOW) / _DAY)) * _DAY
        home = max(due, arrival) + _with_rests(week, lane.service_minutes + back)
        if loading <= opens + _WINDOW and home <= week.end:
            days.append((opens, due))
    if not days:
        raise InputError(Problem("No truck can drive this lane within the week.", "Check both places."))
    return days


def _with_rests(week: Week, work_minutes: int) -> timedelta:
    """A rough guide: under the driving limits, all of a shift's work counts as driving."""
    shifts = shifts_in(week)
    longest = min(shifts.longest, MAX_SHIFT_DRIVING) if shifts.driving_limits else shifts.longest
    return timedelta(minutes=shifts._replace(longest=longest).least_minutes(work_minutes))
