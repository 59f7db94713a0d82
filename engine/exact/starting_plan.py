"""From a plan to the exact model's arcs, so that branching can start from it."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from datetime import datetime
from itertools import pairwise

from engine.exact.network import Arc, Network, Node
from engine.exact.stops import Group
from engine.model import Activity, Plan, Week

_Key = tuple[Hashable, ...]
_Times = dict[tuple[str | None, str], list[datetime]]  # when a request is dropped, and when hooked


def arcs_of(network: Network, plan: Plan) -> set[Arc] | None:
    """None if the plan makes a trip that the model lacks. Whether the arcs fit together is not checked."""
    arcs = {(_key(arc.tail), _key(arc.head)): arc for arc in network.arcs}
    groups = {truck_id: group for group in network.groups for truck_id in group.truck_ids}
    times: _Times = defaultdict(list)
    for row in plan.activities:
        times[row.request_id, row.kind].append(row.start)
    trips: list[tuple[_Key, _Key]] = []
    for truck_id, rows in plan.by_truck.items():
        if stops := list(_stop_keys(network.week, rows, times)):
            base = (groups.get(truck_id),)
            trips += pairwise([base, *stops, base])
    return {arcs[trip] for trip in trips} if all(trip in arcs for trip in trips) else None


def _key(node: Node) -> _Key:
    owner = node.owner
    return (owner,) if isinstance(owner, Group) else (owner.request.id, owner.role, node.location)


def _stop_keys(week: Week, rows: tuple[Activity, ...], times: _Times) -> Iterator[_Key]:
    request_id = None  # a cleaning belongs to the request before it
    for row in (row for row in rows if row.is_work and row.kind != "drive"):
        request_id = row.request_id or request_id
        role: str = "first" if row.kind == "load" else row.kind
        hooks, request = times[request_id, "hook"], week.requests.get(request_id or "")
        if role == "hook" and request and request.staged_at and row.start == min(hooks):
            role = "first"
        elif role == "drop" and not any(hook >= row.end for hook in hooks):
            role = "park"
        yield request_id, role, row.location
