"""From the exact model's solution to a plan."""

from collections.abc import Iterator, Sequence

import highspy
import numpy as np

from engine.exact.branching import NO_SOLUTION, Solution
from engine.exact.formulation import Formulation
from engine.exact.network import Arc
from engine.exact.program import make_integer
from engine.exact.stops import Fleet, Shifts, Stop
from engine.highs import Status, run_expecting, run_highs
from engine.model import Activity, Plan
from engine.review.idle import fill_idle

_TIDYING_NODES = 200


def in_whole_minutes(model: Formulation) -> highspy.Highs:
    highs = model.program.to_highs()
    make_integer(highs, [link.start for link in model.links])
    return highs


def timed(model: Formulation, arcs: set[Arc]) -> Solution | None:
    """These routes at their least cost, to the minute, with no needless rest or wait; or None."""
    highs = in_whole_minutes(model)
    used = np.array([arc in arcs for arc in model.chosen], dtype=np.float64)
    highs.changeColsBounds(len(used), np.array(list(model.chosen.values())), used, used)
    highs.setOptionValue("mip_rel_gap", 0.0)
    if run_expecting(highs, Status.kOptimal, *NO_SOLUTION) in NO_SOLUTION:
        return None
    values = list(highs.getSolution().col_value)
    for penalty in model.penalties:
        highs.changeColBounds(penalty, 0, round(values[penalty]))
    highs.changeColsCost(len(values), np.arange(len(values)), model.tidiness())
    highs.setOptionValue("mip_max_nodes", _TIDYING_NODES)
    run_highs(highs)
    if highs.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
        values = list(highs.getSolution().col_value)
    return Solution(float(np.dot(values, model.program.costs)), values)


def plan_from(model: Formulation, values: Sequence[float]) -> Plan:
    """`values` is a solution whose times are whole minutes."""
    timetable = _Timetable(model, values)
    routes = {}
    for fleet in model.network.fleets:
        first_trips = [arc for arc in model.chosen if arc in timetable.arcs and arc.tail.owner is fleet]
        for truck_id, arc in zip(fleet.truck_ids, first_trips, strict=False):
            routes[truck_id] = list(timetable.route(truck_id, arc))
    rows = tuple(row for truck_id in model.week.trucks for row in routes.get(truck_id, ()))
    return fill_idle(model.week, Plan(rows))


class _Timetable:
    def __init__(self, model: Formulation, values: Sequence[float]) -> None:
        self._week, self._shifts = model.week, model.network.shifts
        self.arcs = model.arcs_in(values)
        self._onward = {arc.tail.owner: arc for arc in self.arcs}
        self._starts = {
            link.head: round(values[link.start]) for link in model.links if values[link.used] > 0.5
        }
        self._rests_before = {stop: round(values[rests]) for stop, rests in model.rests_before.items()}
        self._rests_after = {stop: round(values[rests]) for stop, rests in model.rests_after.items()}

    def route(self, truck_id: str, arc: Arc) -> Iterator[Activity]:
        assert isinstance(arc.head.owner, Stop)
        rests, on_board = self._rests_before[arc.head.owner], None
        now = shift_began = self._starts[arc.head.owner] - arc.minutes - rests * self._shifts.rest
        while True:
            stop = arc.head.owner
            arrival = None if isinstance(stop, Fleet) else self._starts[stop]
            pieces = _pieces(self._shifts, arc.minutes, rests, now, shift_began, arrival)
            if arc.tail.location != arc.head.location:
                for start, end in [piece for piece in pieces if piece[0] < piece[1]] or [(now, now)]:
                    moments = self._week.moment(start), self._week.moment(end)
                    yield Activity(truck_id, "drive", *moments, arc.head.location, on_board)
            if isinstance(stop, Fleet):
                return
            start, shift_began = self._starts[stop], pieces[-1][0] if rests else shift_began
            now, request_id = start + stop.minutes, None if stop.kind == "clean" else stop.request.id
            moments = self._week.moment(start), self._week.moment(now)
            yield Activity(truck_id, stop.kind, *moments, arc.head.location, request_id)
            arc, rests = self._onward[stop], self._rests_after[stop]
            on_board = request_id if stop.takes_load else None


def _pieces(
    shifts: Shifts, minutes: int, rests: int, now: int, shift_began: int, arrival: int | None
) -> list[tuple[int, int]]:
    """When a trip is driven: as far as each shift allows, the last rest lasting until it is time to go."""
    pieces = []
    for _ in range(rests):
        driven = min(minutes, shift_began + shifts.longest - now)
        pieces.append((now, now + driven))
        minutes -= driven
        now = shift_began = now + driven + shifts.rest
    if rests and arrival is not None:
        now = arrival - minutes
    return [*pieces, (now, now + minutes)]
