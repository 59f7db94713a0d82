"""One thread's own solution of the plan, and the calls into the kernels."""

import mmap
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.search.kernels import records as rec
from engine.search.kernels.anneal import OPERATOR_COUNT, anneal
from engine.search.kernels.legs import complete_legs
from engine.search.kernels.operators.construction import append_requests, insert_absent
from engine.search.kernels.records import (
    NONE,
    Annealer,
    Floats,
    Indices,
    Instance,
    Records,
    Scratch,
    Solution,
    blank,
)
from engine.search.kernels.solution import export_legs, import_legs
from engine.search.packing.instance import Packed

NO_LEGS = np.zeros(0, rec.LEG)
_FLEETS_REMEMBERED = 24  # the subproblems of the largest week, on one thread


class SavedRoot(NamedTuple):
    """One round's master at the root, before its dive, for the next round on the same fleet to go on from."""

    fleet: Indices
    tasks: Records
    is_kept: NDArray[np.bool_]  # [task]: whether it begins or ends at a depot, and was in use
    duals: Floats  # [task]
    kind_prices: Floats
    columns: Records

    @property
    def kept(self) -> Records:
        return self.tasks.compress(self.is_kept)


class Worker:
    """Plans travel between workers as arrays of legs, each truck's in order."""

    def __init__(self, packed: Packed, seed: np.random.SeedSequence) -> None:
        self.packed, self.instance = packed, packed.instance
        self.random = np.random.default_rng(seed)
        requests, trucks = len(packed.request_ids), len(packed.truck_ids)
        self.state, self.control = blank(rec.STATE), blank(rec.CONTROL)
        self.state["random"] = self.random.integers(2**63)
        self.routes = _blank_routes(trucks)
        self.routes["truck"] = packed.trucks
        indices = np.zeros(0, np.int32)
        self.solution = Solution(
            self.state,
            self.routes,
            saved=_blank_routes(trucks),
            touched=np.zeros(trucks, np.int32),
            carriers=np.full((requests, 2), NONE, np.int32),
            pending=np.zeros(requests, np.int32),
            fleet=indices,
            scope=indices,
        )
        self.scratch = Scratch(
            weights=np.zeros(requests + trucks + rec.MAX_DEPOTS),
            notes=np.zeros(requests, rec.NOTE),
            fits=np.zeros((requests, trucks), rec.FIT),
        )
        self.annealer = Annealer(
            self.control,
            operators=np.zeros(OPERATOR_COUNT, rec.OPERATOR),
            weights=np.zeros(OPERATOR_COUNT),
            best=np.zeros(2 * requests, rec.LEG),
        )
        self.fixed_legs = NO_LEGS
        self.tried = NO_LEGS  # the last plan that a round ended with, even if it was taken back
        self.hints = NO_LEGS  # transfers for a master that has no saved root to go on from
        self.roots: deque[SavedRoot] = deque(maxlen=_FLEETS_REMEMBERED)
        self.helpers: Sequence[Worker] = ()  # whose threads have nothing to do but price for this one
        self._watched: tuple[Floats, Floats, float] | None = None

    def open(self, legs: Records, fleet: Indices | None = None, absent: Indices | None = None) -> None:
        """Take up a plan, to change the routes of `fleet` and serve the `absent`. By default, all."""
        fleet = np.arange(len(self.routes), dtype=np.int32) if fleet is None else np.sort(fleet)
        fleet = fleet[np.argsort(self.packed.trucks["kind"][fleet], kind="stable")]
        if absent is None:
            absent = np.setdiff1d(np.arange(len(self.instance.requests)), legs["request"]).astype(np.int32)
        self.routes["movable"] = False
        self.routes["movable"][fleet] = True
        is_movable = self.routes["movable"][legs["truck"]]
        scope = np.union1d(legs["request"][is_movable], absent)
        self.solution = self.solution._replace(fleet=fleet.astype(np.int32), scope=scope.astype(np.int32))
        self.fixed_legs = legs[~is_movable]
        self.reset(legs[is_movable])
        self.forget_best()

    def confine_to(self, truck: int) -> None:
        """From now on only this truck's route may change. Much quicker than opening the plan again."""
        self.routes["movable"] = False
        self.routes["movable"][truck] = True
        self.solution = self.solution._replace(fleet=np.array([truck], np.int32))

    def reset(self, legs: Records) -> None:
        """Give the fleet these routes."""
        import_legs(self.instance, self.solution, self.with_fixed(legs))

    @property
    def cost(self) -> float:
        """Of the fleet's routes and the requests in scope."""
        return float(self.state["cost"])

    @property
    def best_cost(self) -> float:
        return float(self.state["best_cost"])

    def legs(self) -> Records:
        legs = np.zeros(len(self.annealer.best), rec.LEG)
        return legs[: export_legs(self.solution, legs)]

    def with_fixed(self, legs: Records) -> Records:
        return joined(self.fixed_legs, legs)

    def all_legs(self) -> Records:
        return self.with_fixed(self.legs())

    def absent(self) -> Indices:
        """The requests in scope that no truck moves."""
        scope = self.solution.scope
        return scope.compress((self.solution.carriers[scope] == NONE).all(axis=1))

    def broken_trucks(self) -> Indices:
        """Those of the fleet whose route cannot be driven."""
        fleet = self.solution.fleet
        return fleet.compress(self.routes["cost"][fleet] == rec.IMPOSSIBLE)

    def requests_to_blame(self, truck: int) -> list[int]:
        """Of a broken route: the one at which it fails, then back to its start, then the later ones."""
        route = self.routes[truck]
        requests = route["legs"]["request"][: route["length"]].tolist()
        reached = route["timed"] + 1
        return [*reversed(requests[:reached]), *requests[reached:]]

    def surcharges(self) -> float:
        """The part of the cost that steers the choice of requests and depots, and is no part of the score."""
        return float(self.packed.surcharges[self.absent()].sum() + self.legs()["surcharge"].sum())

    def figures(self) -> Floats:
        """Cost, trucks, empty km and unserved requests, as a planner would count them."""
        absent, routes = self.absent(), self.routes
        cost = self.cost - self.surcharges()
        unserved = np.count_nonzero(~self.packed.may_stay[absent])
        return np.array([cost, np.count_nonzero(routes["length"]), routes["empty_km"].sum(), unserved])

    def watch(self, change: Floats) -> None:
        """From now on, keep in `change` how the cheapest plan seen differs from this one in its figures."""
        self._watched = self.figures(), change, self.cost

    def take_up(self, legs: Records) -> bool:
        """Give the fleet these routes and insert what they leave out. False if that makes no whole plan.

        Pricing times a route a little differently, so once in a while one fails here, and sheds a request.
        """
        self.reset(legs)
        while not np.isfinite(self.cost):
            loaded = [truck for truck in self.broken_trucks() if self.routes["length"][truck]]
            if not loaded:
                return False
            failed = [self.requests_to_blame(truck)[0] for truck in loaded]
            legs = legs[~np.isin(legs["request"], failed)]
            self.reset(legs)
        is_placed = self.solution.carriers[self.solution.scope] != NONE
        halves = self.solution.scope[is_placed[:, 0] != is_placed[:, 1]]
        self.insert(np.concatenate([halves, self.absent()]), thorough=True)
        return bool((self.solution.carriers[halves] != NONE).all())

    @contextmanager
    def unless_worse(self) -> Iterator[None]:
        """Take back what is done within, if it leaves the plan dearer."""
        legs, cost = self.legs(), self.cost
        yield
        self.tried = self.legs()
        if self.cost > cost:
            self.reset(legs)

    def best_legs(self) -> Records:
        return self.annealer.best[: self.state["best_count"]].copy()

    def forget_best(self) -> None:
        """Make the current plan the best."""
        self.state["best_cost"], self.state["best_count"] = (
            self.cost,
            export_legs(self.solution, self.annealer.best),
        )

    def tally(self, operator: int, accepted: bool, improved: bool) -> None:
        """Count a use of an operator that runs outside the kernels."""
        counts = self.annealer.operators[operator]
        for name, add in ("uses", 1), ("accepted", accepted), ("improved", improved), ("new_best", improved):
            counts[name] += add

    def append(self, requests: Indices, transfer_probability: float) -> None:
        append_requests(self.instance, self.solution, self.scratch, requests, float(transfer_probability))

    def insert(self, requests: Indices, *, thorough: bool = False, truck_share: float = 1.0) -> None:
        insert_absent(self.instance, self.solution, requests, truck_share, thorough)

    def anneal(self, iterations: int) -> None:
        if len(self.solution.fleet) and len(self.solution.scope):
            anneal(self.instance, self.solution, self.scratch, self.annealer, iterations)
        else:
            self.control["iteration"] += iterations
        if self._watched and self.cost < self._watched[2]:
            before, change, _ = self._watched
            change[:] = self.figures() - before
            self._watched = before, change, self.cost


def _blank_routes(count: int) -> Records:
    """Routes are mostly empty. numpy would ask for huge pages, and so pay for the emptiness too."""
    return np.frombuffer(mmap.mmap(-1, max(1, count) * rec.ROUTE.itemsize), rec.ROUTE, count)


def joined(*parts: Records) -> Records:
    """Like np.concatenate, which would repack the record."""
    return np.concatenate(parts, dtype=rec.LEG)


def make_legs(instance: Instance, outlines: ArrayLike) -> Records:
    """Legs from rows of their truck, request, part, depot and handover."""
    columns = np.array(outlines, np.int32).reshape(-1, 5).T
    legs = np.zeros(columns.shape[1], rec.LEG)
    legs["truck"], legs["request"], legs["part"], depots, legs["handover"] = columns
    legs["first"]["place"] = legs["last"]["place"] = depots
    complete_legs(instance, legs)
    return legs
