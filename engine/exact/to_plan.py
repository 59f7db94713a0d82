"""From the exact model's solution to a plan."""

from collections.abc import Iterator, Sequence

import highspy
import numpy as np

from engine.exact.branching import NO_SOLUTION, ModelSolution
from engine.exact.formulation import Formulation
from engine.exact.network import Arc
from engine.exact.stops import CandidateStop
from engine.highs import Status, run_expecting, run_highs
from engine.linear_program import make_integer
from engine.model import Activity, Plan
from engine.review.history.rebuild import connect_stops

_TIDYING_NODES = 200


def in_whole_minutes(model: Formulation) -> highspy.Highs:
    highs = model.program.to_highs()
    make_integer(highs, [link.start for link in model.links])
    return highs


def timed(model: Formulation, arcs: set[Arc]) -> ModelSolution | None:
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
    return ModelSolution(float(np.dot(values, model.program.costs)), values)


def plan_from(model: Formulation, values: Sequence[float]) -> Plan:
    """`values` is a solution in whole minutes. Its stops are joined by drives and rests as history's are."""
    week, arcs = model.week, model.arcs_in(values)
    onward = {arc.tail.owner: arc for arc in arcs}
    starts = {link.head: round(values[link.start]) for link in model.links if values[link.used] > 0.5}

    def route(truck_id: str, arc: Arc) -> Iterator[Activity]:
        while isinstance(stop := arc.head.owner, CandidateStop):
            moments = week.moment(starts[stop]), week.moment(starts[stop] + stop.minutes)
            request_id = None if stop.kind == "clean" else stop.request.id
            yield Activity(truck_id, stop.kind, *moments, arc.head.location, request_id)
            arc = onward[stop]

    stops = {}
    for group in model.network.groups:
        first_trips = [arc for arc in model.chosen if arc in arcs and arc.tail.owner is group]
        for truck_id, arc in zip(group.truck_ids, first_trips, strict=False):
            stops[truck_id] = list(route(truck_id, arc))
    return Plan(connect_stops(week, stops, model.network.distances, add_cleanings=False).plan.activities)
