"""Taking back what a replan changed for too little gain.

The search weighs a request that leaves its truck. It does not mind new times, another depot or another order,
but a driver does.
"""

from collections.abc import Collection

from scipy.cluster.hierarchy import DisjointSet

from engine.model import Verdict
from engine.planning.core.remainder import Remainder, Work
from engine.review import check
from engine.review.verdict import verdict_of

_Stop = tuple[str, str, str | None, str | None]


def stabilised(remainder: Remainder, work: Work, disturbed: Collection[str], change_weight: float) -> Work:
    """`work`, with trucks put back as they were. Those that are `disturbed` cannot be."""
    work = _with_old_times(remainder, work, disturbed)
    for group in _groups(remainder, work):
        restored = {**work, **{id_: remainder.work.get(id_, ()) for id_ in group}}
        if group.isdisjoint(disturbed) and _loses_little(remainder, work, restored, group, change_weight):
            work = restored
    return _with_old_times(remainder, work, disturbed)


def _loses_little(
    remainder: Remainder, work: Work, restored: Work, group: set[str], allowance: float
) -> bool:
    own = [row for each in (work, restored) for id_ in group for row in each.get(id_, ())]
    loads = {row.request_id for row in own if row.request_id}
    partners = {
        id_
        for each in (remainder.kept, work)
        for id_, rows in each.items()
        if any(row.request_id in loads for row in rows)
    }
    new, old = map(verdict_of, remainder.readings([work, restored], group | partners))
    is_sound = set(old.violations) <= set(new.violations) and set(old.unserved_ids) <= set(new.unserved_ids)
    return is_sound and old.cost <= new.cost + allowance


def _stops(work: Work, truck_id: str) -> list[_Stop]:
    rows = work.get(truck_id, ())
    return [(truck_id, row.kind, row.location, row.request_id) for row in rows if row.kind != "drive"]


def _with_old_times(remainder: Remainder, work: Work, disturbed: Collection[str]) -> Work:
    """A truck that is left with the same stops keeps its times too, unless a transfer forbids that."""
    same = {
        id_
        for id_ in remainder.work
        if id_ not in disturbed and _stops(remainder.work, id_) == _stops(work, id_)
    }
    while True:
        restored = {**work, **{id_: remainder.work[id_] for id_ in same}}
        at_fault = _out_of_step(remainder, check(remainder.whole, remainder.joined(restored)))
        if same.isdisjoint(at_fault):
            return restored
        same -= at_fault


def _out_of_step(remainder: Remainder, verdict: Verdict) -> set[str]:
    loads = {each.request_id for each in verdict.violations if each.rule in ("transfer", "sequence")}
    return {id_ for id_, rows in remainder.work.items() if any(row.request_id in loads for row in rows)}


def _groups(remainder: Remainder, work: Work) -> list[set[str]]:
    """The trucks with other stops than before, together where they share a request that changed."""
    trucks = DisjointSet()
    first_truck: dict[str, str] = {}
    for id_ in sorted(remainder.whole.trucks):
        before, after = _stops(remainder.work, id_), _stops(work, id_)
        if before != after:
            trucks.add(id_)
            for *_, request_id in set(before) ^ set(after):
                if request_id:
                    trucks.merge(id_, first_truck.setdefault(request_id, id_))
    return list(trucks.subsets())
