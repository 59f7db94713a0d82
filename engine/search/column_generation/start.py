"""A round's master as it begins: from the plan, or from where the last round left it."""

from typing import NamedTuple

import numpy as np

from engine.search.column_generation.master import Master, holds_only
from engine.search.column_generation.tasks import candidate_tasks, identities
from engine.search.kernels.columns.graph import KIND
from engine.search.kernels.columns.master import COLUMN
from engine.search.kernels.records import CARRIED, NONE, Floats, Indices, Records
from engine.search.worker import NO_LEGS, SavedRoot, Worker

_KEPT_USE = 0.02  # a way by a depot that the master uses less is forgotten, until it is offered again
_LEAST_OVERHEAD = 0.1  # of the cost of a route, for weights under which only loaded km count


class Start(NamedTuple):
    master: Master
    kinds: Records
    overhead: float  # of an average route: its truck, its empty trips and its penalties
    is_new: Floats | None  # [task]: 1 if the last round did not know it. None without a last round.


def begin(worker: Worker) -> Start:
    fleet, legs = worker.solution.fleet, worker.legs()
    _, firsts, kind_of = np.unique(
        worker.packed.trucks["kind"][fleet], return_index=True, return_inverse=True
    )
    kinds = np.zeros(len(firsts), KIND)
    worker.reset(NO_LEGS)
    kinds["truck"], kinds["count"] = fleet[firsts], np.bincount(kind_of)
    kinds["idle_cost"] = worker.routes["cost"][fleet[firsts]]
    worker.reset(legs)

    is_used = worker.routes["length"][fleet] > 0
    route_cost = max(1e-9, float(worker.routes["cost"][fleet[is_used]].mean()))
    work_cost = float(legs["cost"].sum()) / np.count_nonzero(is_used)
    overhead = max(route_cost - work_cost, _LEAST_OVERHEAD * route_cost)
    trucks = [fleet[kind_of == kind].tolist() for kind in range(len(kinds))]
    last = next((each for each in worker.roots if np.array_equal(each.fleet, fleet)), None)
    master = Master(worker, candidate_tasks(worker, last), trucks, route_cost)
    if last:
        return Start(master, kinds, overhead, _recall(master, last))
    master.keep(_columns_of(worker, master.tasks, fleet[is_used]))
    master.columns["kind"] = kind_of[is_used]
    master.columns["cost"] -= kinds["idle_cost"][kind_of[is_used]]
    _guess_prices(master)
    return Start(master, kinds, overhead, None)


def saved_root(master: Master, fleet: Indices) -> SavedRoot:
    """To be drawn before any route is fixed."""
    is_kept = (master.transfer_use > _KEPT_USE) & (master.shares["pair"] != 0)
    is_kept |= (master.tasks["part"] == CARRIED) & (master.use > _KEPT_USE)
    kind_prices = master.kind_rows["price"].copy()
    return SavedRoot(fleet, master.tasks, is_kept, master.duals.copy(), kind_prices, master.columns.copy())


def _columns_of(worker: Worker, tasks: Records, trucks: Indices) -> Records:
    columns, known = np.zeros(len(trucks), COLUMN), identities(tasks)
    columns["way_home"] = NONE  # as their tails are not known
    for column, truck in zip(columns, trucks, strict=True):
        route = worker.routes[truck]
        length = route["length"]
        column["tasks"][:length] = np.searchsorted(known, identities(route["legs"][:length]))
        column["length"], column["cost"] = length, route["cost"]
    return columns


def _effort(tasks: Records) -> Floats:
    """What a task's dual is guessed in proportion to."""
    return np.asarray(tasks["work"] + tasks["work"].mean() + 1)


def _guess_prices(master: Master) -> None:
    """Share the plan's cost among its requests by the work that they take."""
    prices, shares, effort = master.rows["price"], master.shares, _effort(master.tasks)
    used = np.concatenate([column["tasks"][: column["length"]] for column in master.columns])
    duals = effort * master.columns["cost"].sum() / effort[used].sum()
    prices[shares["request_row"]] = duals
    prices[shares["request_row"][used]] = 0
    np.add.at(prices, shares["request_row"][used], duals[used])
    np.add.at(prices, shares["pair_row"], 2 * duals * shares["pair"])


def _recall(master: Master, last: SavedRoot) -> Floats:
    """Take over the columns and the duals of the tasks that are still there. Returns 1 for each new task."""
    own, earlier = identities(master.tasks), identities(last.tasks)
    places = np.searchsorted(own, earlier).clip(max=len(own) - 1)
    survives = own[places] == earlier
    master.keep(last.columns.compress(holds_only(last.columns, survives)))
    master.columns["tasks"] = places.take(master.columns["tasks"], mode="clip")

    prices, shares, effort = master.rows["price"], master.shares, _effort(master.tasks)
    is_new, is_paired = np.ones(len(own), np.bool_), shares["pair"] != 0
    duals = effort * last.duals.sum() / _effort(last.tasks).sum()
    is_new[places[survives]], duals[places[survives]] = False, last.duals[survives]
    for alone in (~is_paired & is_new, ~is_paired & ~is_new):  # a known price replaces a guess
        prices[shares["request_row"][alone]] = duals[alone]
    # The halves of a new transfer share their request's price as they share its work.
    parts = effort / np.bincount(shares["pair_row"], effort)[shares["pair_row"]]
    duals = np.where(is_new, prices[shares["request_row"]] * parts, duals)
    np.add.at(prices, shares["pair_row"], 2 * duals * shares["pair"])
    master.kind_rows["price"] = last.kind_prices
    return is_new.astype(float)
