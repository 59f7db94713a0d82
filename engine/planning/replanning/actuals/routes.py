"""One truck's work: drives fitted between the stops that it has made, and the rest no sooner than planned."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from engine.geo.distances import Distances
from engine.model import Activity, Plan, Week
from engine.model.week import MINUTE
from engine.planning.core.committed_work import load_on_board
from engine.planning.core.remainder import Work
from engine.planning.replanning.actuals.record import Record
from engine.planning.replanning.delays import pushed_back, split_at
from engine.planning.replanning.finishing import Rows
from engine.review.checker.stops import set_minutes
from engine.review.history.fitting import Task, fit
from engine.review.history.rebuild import tasks_between

Ready = Mapping[tuple[str | None, str | None], datetime]  # when a request stands at a depot


def stops_in(rows: Iterable[Activity]) -> list[Activity]:
    """Those that handle a load."""
    return [row for row in rows if row.kind not in ("drive", "clean")]


class Router:
    def __init__(self, week: Week, plan: Plan, planned: Work, record: Record) -> None:
        self._week, self._plan, self._planned, self._record = week, plan, planned, record
        self._distances = Distances(week)

    def route(self, truck_id: str, done: list[Activity], to_do: list[Activity], ready: Ready) -> Rows:
        planned = self._planned.get(truck_id, ())
        rows = self._past(truck_id, done)
        if self._holds(planned, rows, to_do, ready):
            return planned
        if not (done or to_do):
            return ()
        truck = self._week.trucks[truck_id]
        ways = list(tasks_between(self._week, truck, [*done, *to_do], self._distances, add_cleanings=True))
        for stop, tasks in zip([*to_do, None], ways[len(done) :], strict=True):
            rows = self._after(rows, self._way(truck_id, rows, stop, tasks), truck_id)
            if stop:
                rows = self._with_stop(rows, stop, ready)
        return rows

    def _holds(self, planned: Rows, past: Rows, to_do: list[Activity], ready: Ready) -> bool:
        """Whether nothing is known that the plan does not say already."""
        if self._plan.recorded or planned[: len(past)] != past or stops_in(planned[len(past) :]) != to_do:
            return False
        return not any(self._record.would_have(stop) or _ready(stop, ready) > stop.start for stop in to_do)

    def _past(self, truck_id: str, done: list[Activity]) -> Rows:
        """Up to the last stop that was made."""
        if not done:
            return ()
        planned, truck = self._planned.get(truck_id, ()), self._week.trucks[truck_id]
        as_planned = planned[: planned.index(done[-1]) + 1] if done[-1] in planned else ()
        if as_planned and stops_in(as_planned) == stops_in(done) and set(done) <= set(as_planned):
            return as_planned
        unrecorded = "clean" not in self._record.kinds or truck_id not in self._record.stops
        *gaps, _ = tasks_between(self._week, truck, done, self._distances, add_cleanings=unrecorded)
        return tuple(fit(self._week, truck, done, [*gaps, []]).work)

    def _way(self, truck_id: str, rows: Rows, stop: Activity | None, tasks: Sequence[Task]) -> Rows:
        """To this stop, or home. An empty truck that the plan does not send there has not set off yet."""
        planned, load = self._planned_way(truck_id, rows, stop), load_on_board(rows)
        if planned is not None and not self._plan.recorded:
            return planned
        start = rows[-1].end if load else self._record.now
        if planned and stop:
            start = planned[0].start
        return tuple(
            Activity(truck_id, task.kind, start, start + task.minutes * MINUTE, task.location, load)
            for task in tasks
        )

    def _planned_way(self, truck_id: str, rows: Rows, stop: Activity | None) -> Rows | None:
        """The plan's drives and cleaning from the end of `rows`, if it has this stop next too."""
        planned = self._planned.get(truck_id, ())
        if stop and stop not in planned:
            return None
        before = planned[: planned.index(stop)] if stop else planned
        if list(map(_what, stops_in(before)[-1:])) != list(map(_what, stops_in(rows)[-1:])):
            return None
        way = before[before.index(stops_in(before)[-1]) + 1 :] if stops_in(before) else before
        if not rows or rows[-1].kind != "clean":
            return way
        cleaned = [at for at, row in enumerate(way) if _what(row) == _what(rows[-1])]
        return way[cleaned[-1] + 1 :] if cleaned else None

    def _with_stop(self, rows: Rows, stop: Activity, ready: Ready) -> Rows:
        """One that would be on the record by now, had it begun, is still to come."""
        length = set_minutes(self._week, stop.kind, stop.request_id) * MINUTE

        def not_before(start: datetime) -> Rows:
            return self._after(rows, (replace(stop, start=start, end=start + length),), stop.truck_id)

        longer = not_before(max(stop.start, _ready(stop, ready)))
        return not_before(self._record.now) if self._record.would_have(longer[-1]) else longer

    def _after(self, rows: Rows, further: Rows, truck_id: str) -> Rows:
        """A truck that is held up does nothing until that ends."""
        longer = pushed_back(self._week, rows, further, datetime.min)
        for holdup in (each for each in self._plan.holdups if each.truck_id == truck_id):
            done, to_do = split_at(longer, holdup.start)
            if len(done) >= len(rows) and to_do and to_do[0].start < holdup.end:
                longer = pushed_back(self._week, done, to_do, holdup.end)
        return longer


def _what(stop: Activity) -> tuple[str, str | None, str | None]:
    return stop.kind, stop.location, stop.request_id


def _ready(stop: Activity, ready: Ready) -> datetime:
    return ready.get((stop.request_id, stop.location), stop.start) if stop.kind == "hook" else stop.start
