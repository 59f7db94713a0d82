"""Telling what a fleet does from what the search happened to find with it."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from engine.model import Week
from engine.rules import truck_kind
from engine.studies.run import RunSummary
from engine.studies.study import RunKey, Study


def fleet_is_no_cause(study: Study, runs: dict[RunKey, RunSummary]) -> bool:
    """Whether two runs differ in their fleets alone, and the costlier one had the trucks of the cheaper plan.

    It could then have had that very plan, so their difference is the search's, however often it recurs.
    """
    first, second = (study.variant(key) for key in runs)
    if first.trucks == second.trucks or first != replace(
        second, name=first.name, baseline=first.baseline, trucks=first.trucks
    ):
        return False
    cheaper, costlier = sorted(runs, key=lambda key: runs[key].measures["cost"])
    used, other = _kinds(study.week(cheaper), runs[cheaper].used_truck_ids), study.week(costlier)
    return used <= _kinds(other, other.trucks)


def _kinds(week: Week, truck_ids: Iterable[str]) -> Counter[object]:
    pinned = {request.truck_id for request in week.requests.values()}
    # A truck with a pinned request is like no other.
    return Counter((id_ if id_ in pinned else None, truck_kind(week, week.trucks[id_])) for id_ in truck_ids)
