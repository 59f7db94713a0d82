"""What two plans spend on the requests that both carry, so that work left undone is no saving."""

from collections.abc import Collection, Iterator, Sequence
from math import fsum

from engine.model import Activity, Plan, Week
from engine.review.allocation import shares_of
from engine.review.checker.trailer import missing_cleanings
from engine.review.comparison.difference import Difference
from engine.review.history.rebuild import connect_stops
from engine.review.key_figures import EMPTY_KM, TRUCKS, leading_measures
from engine.review.reading import Reading


def carried_ids(reading: Reading) -> set[str]:
    """The requests that the plan's own trucks deliver, or leave on a depot for next week."""
    return {id_ for id_, each in reading.journeys.items() if each.outcome not in ("unserved", "chartered")}


def on_common_work(first: Reading, second: Reading) -> dict[str, Difference]:
    """The leading figures, the empty km and the trucks, by their keys.

    A plan's other requests can be taken out in two ways, and each can flatter the other plan. If trucks skip
    them, they drive the gaps empty. If their shares are taken off, the empty trips that they cause stay with
    the next load. So the smaller of the two differences is given, and none is judged where they disagree.
    """
    week, readings = first.week, (first, second)
    common = carried_ids(first) & carried_ids(second)
    if common == carried_ids(first) | carried_ids(second):
        ways = [[totals(each) for each in readings]]
    else:
        smaller = week.with_requests(each for each in week.requests.values() if each.id in common)
        ways = [
            [totals(each, common) for each in readings],
            [totals(skipping_others(each, smaller)) for each in readings],
        ]
    return {
        measure.key: _smallest([Difference(measure, a[measure.key], b[measure.key]) for a, b in ways])
        for measure in (*leading_measures(week), EMPTY_KM, TRUCKS)
    }


def skipping_others(reading: Reading, smaller: Week) -> Reading:
    """Trucks skip the requests that `smaller` lacks. Their other stops keep their times."""
    rows: list[Activity] = []
    recorded = reading.plan.recorded
    for truck_id, route in reading.routes.items():
        kept = list(_kept_stops(route.stops, smaller.requests))
        if len(kept) == len(route.stops):
            rows += reading.rows[truck_id]
            continue
        was_clean = not any(missing_cleanings(reading.week, route.stops))
        shorter = connect_stops(smaller, {truck_id: kept}, reading.distances, add_cleanings=was_clean)
        rows += shorter.plan.activities
        recorded |= bool(shorter.squeezed_trucks)
    return Reading(smaller, Plan(tuple(rows), recorded))


def totals(reading: Reading, request_ids: Collection[str] | None = None) -> dict[str, float]:
    """Of these requests' shares, or else of the whole plan."""
    shares = [each for each in shares_of(reading) if request_ids is None or each.request_id in request_ids]
    all_km = fsum(each.total_km + each.km_ahead for each in shares)
    return {
        "running_euros": fsum(each.running_euros for each in shares),
        "all_km": all_km,
        "all_co2_kg": reading.week.settings.emissions.co2_kg(all_km),
        "empty_km": fsum(each.empty_km for each in shares),
        "trucks": round(fsum(each.trucks for each in shares)),
    }


def _smallest(differences: Sequence[Difference]) -> Difference:
    smallest = min(differences, key=lambda each: abs(each.change))
    return smallest.unjudged() if {"better", "worse"} <= {each.outcome for each in differences} else smallest


def _kept_stops(stops: list[Activity], request_ids: Collection[str]) -> Iterator[Activity]:
    """A cleaning goes with the stop before it."""
    keep = True
    for stop in stops:
        keep = keep if stop.kind == "clean" else stop.request_id in request_ids
        if keep:
            yield stop
