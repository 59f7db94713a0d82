"""New work for one truck that is under way: delivering the load on board, or going home."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from engine import rules
from engine.model import Activity, Request, Week
from engine.planning.core.committed_work import committed_rows, departure_after
from engine.search.packing.initial_state import InitialState
from engine.search.trials import Trials

Rows = tuple[Activity, ...]

_TIME_TO_GET_HOME = timedelta(days=7)


def deliver_on_board(week: Week, done: Rows, request: Request, now: datetime) -> Rows | None:
    """`done`, and then the load's way to its delivery or over the weekend. None if that cannot be done."""
    # The search knows no loaded start, so the truck hooks the load where it stands, in no time.
    trials = _alone(week, done, now, [replace(request, staged_at=done[-1].location, truck_id=None)])
    trials.hook_at_once(request.id)
    work = trials.attempt([done[0].truck_id], request.id)
    if work is None:
        return None
    rows = (*done, *work[done[0].truck_id][1:])
    return rows[: committed_rows(week, rows, len(done))]


def go_home(week: Week, done: Rows, now: datetime, other_work: Rows = ()) -> Rows | None:
    """`done`, and then the empty truck's way home. None if it cannot be there in time."""
    for variant in with_each_station(week):
        work = _alone(variant, done, now, [], other_work).attempt([done[0].truck_id])
        if work is not None:
            return (*done, *work[done[0].truck_id])
    return None


def go_home_late(week: Week, done: Rows, now: datetime, other_work: Rows = ()) -> Rows | None:
    """The same for a truck that may be back after its time."""
    truck = week.trucks[done[0].truck_id]
    later = replace(truck, available_until=max(now, done[-1].end) + _TIME_TO_GET_HOME)
    return go_home(replace(week, trucks={truck.id: later}), done, now, other_work)


def with_each_station(week: Week) -> Iterator[Week]:
    """The week, and then the week with each cleaning station as its only one: the nearest may be shut."""
    yield week
    stations = week.places("cleaning")
    if rules.cleans_by_product(week) and len(stations) > 1:
        for only in stations:
            others = {id_: replace(week.locations[id_], kind="site") for id_ in stations if id_ != only}
            yield replace(week, locations={**week.locations, **others})


def _alone(
    week: Week, done: Rows, now: datetime, requests: Sequence[Request], other_work: Rows = ()
) -> Trials:
    truck = week.trucks[done[0].truck_id]
    own_week = week.with_requests(requests).with_settings({"handling": {"transfers": False}})
    initial_state = InitialState(
        week.minute(now), {truck.id: departure_after(week, done)}, other_work=other_work
    )
    return Trials(replace(own_week, trucks={truck.id: truck}), initial_state, {})
