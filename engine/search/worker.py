"""One thread's own draft of the plan, and the calls into the kernels."""

from collections.abc import Sequence

import numpy as np

from engine.search.kernels import records as rec
from engine.search.kernels.anneal import OPERATOR_COUNT, anneal
from engine.search.kernels.construction import append_requests, insert_absent
from engine.search.kernels.draft import export_legs, import_legs
from engine.search.kernels.legs import complete_legs
from engine.search.kernels.records import NONE, Annealer, Draft, Indices, Problem, Records, Scratch
from engine.search.packing import Packed, blank

NO_LEGS = np.zeros(0, rec.LEG)


class Worker:
    """Plans travel between workers as arrays of legs, each truck's in order."""

    def __init__(self, packed: Packed, seed: np.random.SeedSequence) -> None:
        self.packed, self.problem = packed, packed.problem
        self.random = np.random.default_rng(seed)
        requests, trucks = len(packed.request_ids), len(packed.truck_ids)
        self.state, self.control = blank(rec.STATE), blank(rec.CONTROL)
        self.state["random"] = self.random.integers(2**63)
        self.routes = np.zeros(trucks, rec.ROUTE)
        self.routes["truck"] = packed.trucks
        indices = np.zeros(0, np.int32)
        self.draft = Draft(
            self.state,
            self.routes,
            saved=np.zeros(trucks, rec.ROUTE),
            touched=np.zeros(trucks, np.int32),
            carriers=np.full((requests, 2), NONE, np.int32),
            pending=np.zeros(requests, np.int32),
            fleet=indices,
            scope=indices,
        )
        self.scratch = Scratch(
            odds=np.zeros(requests + trucks + rec.MAX_DEPOTS),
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
        self.snapshot: tuple[float, Records] | None = (
            None  # a whole plan and its cost, for other threads to read
        )

    def open(self, legs: Records, fleet: Indices | None = None, absent: Indices | None = None) -> None:
        """Take up a plan, to change the routes of `fleet` and serve the `absent` requests (by default, all)."""
        fleet = np.arange(len(self.routes)) if fleet is None else np.sort(fleet)
        fleet = fleet[np.argsort(self.packed.trucks["kind"][fleet], kind="stable")]
        if absent is None:
            absent = absent_from(legs, len(self.problem.requests))
        self.routes["movable"] = False
        self.routes["movable"][fleet] = True
        is_movable = self.routes["movable"][legs["truck"]]
        scope = np.union1d(legs["request"][is_movable], absent)
        self.draft = self.draft._replace(fleet=fleet.astype(np.int32), scope=scope.astype(np.int32))
        self.fixed_legs = legs[~is_movable]
        self.reset(legs[is_movable])
        self.forget_best()

    def reset(self, legs: Records) -> None:
        """Give the fleet these routes."""
        import_legs(self.problem, self.draft, self.with_fixed(legs))

    @property
    def cost(self) -> float:
        """Of the fleet's routes and the requests in scope."""
        return float(self.state["cost"])

    @property
    def best_cost(self) -> float:
        return float(self.state["best_cost"])

    def legs(self) -> Records:
        legs = np.zeros_like(self.annealer.best)
        return legs[: export_legs(self.draft, legs)]

    def with_fixed(self, legs: Records) -> Records:
        return joined(self.fixed_legs, legs)

    def all_legs(self) -> Records:
        return self.with_fixed(self.legs())

    def show_best(self) -> None:
        if self.snapshot is None or self.best_cost < self.snapshot[0]:
            self.snapshot = self.best_cost, self.with_fixed(self.best_legs())

    def best_legs(self) -> Records:
        return self.annealer.best[: self.state["best_count"]].copy()

    def forget_best(self) -> None:
        """Make the current plan the best."""
        self.state["best_cost"], self.state["best_count"] = (
            self.cost,
            export_legs(self.draft, self.annealer.best),
        )

    def append(self, requests: Indices, transfer_probability: float) -> None:
        append_requests(self.problem, self.draft, self.scratch, requests, float(transfer_probability))

    def insert(self, requests: Indices, *, thorough: bool = False) -> None:
        insert_absent(self.problem, self.draft, requests, thorough)

    def anneal(self, iterations: int) -> None:
        if len(self.draft.fleet) and len(self.draft.scope):
            anneal(self.problem, self.draft, self.scratch, self.annealer, iterations)
        else:
            self.control["iteration"] += iterations


def absent_from(legs: Records, request_count: int) -> Indices:
    return np.setdiff1d(np.arange(request_count), legs["request"]).astype(np.int32)


def joined(*parts: Records) -> Records:
    """Like np.concatenate, which would repack the record."""
    return np.concatenate(parts, dtype=rec.LEG)


def make_legs(problem: Problem, outlines: Sequence[tuple[int, int, int, int, int]]) -> Records:
    """Legs from their truck, request, part, depot and handover."""
    legs = np.zeros(len(outlines), rec.LEG)
    columns = np.array(outlines, np.int32).reshape(-1, 5).T
    legs["truck"], legs["request"], legs["part"], depots, legs["handover"] = columns
    legs["first"]["place"] = legs["last"]["place"] = depots
    complete_legs(problem, legs)
    return legs
