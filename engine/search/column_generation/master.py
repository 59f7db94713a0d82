"""The linear program over routes: serve each request once, with whole transfers, within the fleet."""

from concurrent.futures import Executor

import numpy as np
from numpy.typing import NDArray

from engine.search.column_generation.pricing import pricers
from engine.search.column_generation.tasks import candidate_tasks, identities, transfer_identities
from engine.search.kernels.columns import master
from engine.search.kernels.columns.graph import KIND, MAX_NODES
from engine.search.kernels.records import FROM_DEPOT, NONE, TO_DEPOT, Records
from engine.search.worker import NO_LEGS, Prices, Worker, joined

# Set by trial on synthetic weeks. Twice or half of any moves the master's value by a few tenths of a percent.
_COLUMNS_PER_TASK, _LEAST_COLUMNS = 2, 200  # that are kept
_SWEEPS, _PACE = 16, 0.05  # of coordinate descent after each pricing
_SOFT, _STIFF = 0.005, 0.06  # the penalty on a shortfall, as shares of the cost of an average route
_FAVOUR_USED = 2.0  # how much likelier pricing is to see a task that the master uses in full

_DEAREST = 3  # routes' cost, at most, for leaving a request out: more would only unsettle the prices


class Master:
    """Rows are the kinds of truck, then the requests, then the transfers.

    Each half of a transfer covers half of its request, and the transfer's row keeps the halves equal.
    """

    def __init__(self, worker: Worker, executor: Executor) -> None:
        self._worker, self._executor = worker, executor
        fleet, legs = worker.solution.fleet, worker.legs()
        _, firsts, kind_of = np.unique(
            worker.packed.trucks["kind"][fleet], return_index=True, return_inverse=True
        )
        self._spare_trucks = [fleet[kind_of == kind].tolist() for kind in range(len(firsts))]
        kinds = np.zeros(len(firsts), KIND)
        worker.reset(NO_LEGS)
        kinds["truck"], kinds["idle_cost"] = fleet[firsts], worker.routes["cost"][fleet[firsts]]
        worker.reset(legs)

        is_used = worker.routes["length"][fleet] > 0
        self._route_cost = max(1e-9, float(worker.routes["cost"][fleet[is_used]].mean()))
        self._tasks = candidate_tasks(worker)
        self._is_open = np.ones(len(self._tasks), np.bool_)
        self._duals, self._use = np.zeros((2, len(self._tasks)))
        self._taken: list[Records] = []
        self._pricers = pricers([worker, *worker.helpers], self._tasks, kinds, self._route_cost)
        self._lay_out_rows()
        room = max(_LEAST_COLUMNS, _COLUMNS_PER_TASK * len(self._tasks)) + len(fleet) + 8 * MAX_NODES
        self._store, self._keys = np.zeros(room, master.COLUMN), np.zeros(2 * room + 1, np.int64)
        self._keep(self._columns_of(fleet[is_used], kind_of[is_used]))
        self._columns["cost"] -= kinds["idle_cost"][self._columns["kind"]]
        self._guess_prices()
        if last := next((each for each in worker.last_prices if np.array_equal(each.fleet, fleet)), None):
            self._recall_prices(last)
        self._descend(0)

    def _keep(self, columns: Records) -> None:
        self._columns = self._store[: len(columns)]
        self._columns[:] = columns

    def _lay_out_rows(self) -> None:
        tasks, worker = self._tasks, self._worker
        counts = np.array([len(trucks) for trucks in self._spare_trucks])
        requests, request_of = np.unique(tasks["request"], return_inverse=True)
        is_bound = np.isin(tasks["request"], worker.fixed_legs["request"])
        is_half = np.isin(tasks["part"], (TO_DEPOT, FROM_DEPOT)) & ~is_bound
        transfers, transfer_of = np.unique(transfer_identities(tasks[is_half]), return_inverse=True)
        shares = self._shares = np.zeros(len(tasks), master.SHARE)
        shares["request_row"], shares["request"] = len(counts) + request_of, np.where(is_half, 0.5, 1)
        shares["pair_row"][is_half] = len(counts) + len(requests) + transfer_of
        shares["pair"][is_half] = np.where(tasks["part"][is_half] == TO_DEPOT, 0.5, -0.5)

        absent_cost = worker.instance.requests["absent_cost"][requests]
        absent_cost[request_of[is_bound]] = np.inf
        absent_cost = np.minimum(absent_cost, _DEAREST * self._route_cost)
        rows = self._rows = np.zeros(len(counts) + len(requests) + len(transfers), master.ROW)
        rows["demand"] = np.concatenate([counts, np.ones(len(requests)), np.zeros(len(transfers))])
        rows["slack_cost"] = np.concatenate(
            [np.zeros(len(counts)), absent_cost, np.full(len(transfers), np.inf)]
        )

    def _columns_of(self, trucks: NDArray[np.int32], kinds: NDArray[np.intp]) -> Records:
        columns, known = np.zeros(len(trucks), master.COLUMN), identities(self._tasks)
        for column, truck, kind in zip(columns, trucks, kinds, strict=True):
            route = self._worker.routes[truck]
            length = route["length"]
            column["tasks"][:length] = np.searchsorted(known, identities(route["legs"][:length]))
            column["kind"], column["length"], column["cost"] = kind, length, route["cost"]
        return columns

    def _guess_prices(self) -> None:
        """Share the plan's cost among its requests by the work that they take."""
        prices, shares = self._rows["price"], self._shares
        used = np.concatenate([column["tasks"][: column["length"]] for column in self._columns])
        effort = self._tasks["work"] + self._tasks["work"].mean() + 1
        duals = effort * self._columns["cost"].sum() / effort[used].sum()
        prices[shares["request_row"]] = duals
        prices[shares["request_row"][used]] = 0
        np.add.at(prices, shares["request_row"][used], duals[used])
        np.add.at(prices, shares["pair_row"], 2 * duals * shares["pair"])

    def _recall_prices(self, last: Prices) -> None:
        """From the last round's prices, the master converges in about half the steps."""
        prices, shares, tasks = self._rows["price"], self._shares, self._tasks
        drops = (tasks["part"] == TO_DEPOT) & (shares["pair"] != 0)
        rows, requests = shares["pair_row"][drops], tasks["request"][drops]
        # A transfer at a new depot shares its request's price between its halves as the guess does.
        guessed = (
            prices[rows] / np.maximum(1e-9, prices[shares["request_row"][drops]]) * last.requests[requests]
        )
        is_known = last.depots[requests] == tasks["last"]["place"][drops]
        prices[rows] = np.where(is_known, last.transfers[requests], guessed)
        prices[shares["request_row"]], prices[: len(last.kinds)] = last.requests[tasks["request"]], last.kinds

    def prices(self) -> Prices:
        """As they stand before any route is fixed."""
        prices, shares, tasks = self._rows["price"], self._shares, self._tasks
        requests, transfers = np.zeros((2, len(self._worker.instance.requests)))
        depots, drops = np.full(len(requests), NONE, np.int32), tasks["part"] == TO_DEPOT
        requests[tasks["request"]] = prices[shares["request_row"]]
        transfers[tasks["request"][drops]] = prices[shares["pair_row"][drops]]
        depots[tasks["request"][drops]] = tasks["last"]["place"][drops]
        kinds = prices[: len(self._spare_trucks)].copy()
        return Prices(self._worker.solution.fleet, kinds, requests, transfers, depots)

    @property
    def open_tasks(self) -> int:
        return int(np.count_nonzero(self._is_open)) if any(self._spare_trucks) else 0

    @property
    def trucks_wanted(self) -> float:
        return float(self._columns["value"].sum())

    def _descend(self, firmness: float) -> None:
        stiffness = self._route_cost * _SOFT * (_STIFF / _SOFT) ** firmness
        master.descend(self._rows, self._shares, self._columns, stiffness, _PACE, _SWEEPS)
        master.appraise(self._rows, self._shares, self._columns, self._duals, self._use)

    def generate(self, firmness: float) -> None:
        """Price new routes in, drop those that are far from paying, and solve again.

        A low `firmness`, from 0 to 1, keeps the prices calm while there are few routes to go by.
        """
        kinds = self._rows[: len(self._spare_trucks)]
        prices = self._duals.copy(), np.where(kinds["demand"] > 0, kinds["price"], -np.inf)
        weights = self._is_open * (1 + _FAVOUR_USED * np.sqrt(self._use.clip(0, 1)))
        own, *others = self._pricers
        # The others go on pricing while this thread solves, so their routes come in a step late.
        futures = [self._executor.submit(each.price, *prices, weights) for each in others]
        self._admit(own.price(*prices, weights), max(_LEAST_COLUMNS, _COLUMNS_PER_TASK * self.open_tasks))
        self._descend(firmness)
        for future in futures:
            self._admit(future.result(), len(self._store))

    def _admit(self, fresh: Records, most: int) -> None:
        self._columns = self._store[: master.admit(self._store, len(self._columns), most, fresh, self._keys)]

    @property
    def nodes(self) -> int:
        """In the last pricing search."""
        return self._pricers[0].nodes

    def fix_columns(self, most: int, sure: float, firmness: float) -> bool:
        """Commit to the `most` routes of highest value, and to all above `sure`. False if there is none."""
        count, columns = 0, self._columns
        for index in np.argsort(-columns["value"], kind="stable"):
            column = columns[index]
            if column["value"] < 1e-3 or (count >= most and column["value"] < sure):
                break
            tasks = column["tasks"][: column["length"]]
            if self._is_open[tasks].all() and self._spare_trucks[column["kind"]]:
                self._commit(tasks, int(column["kind"]))
                count += 1
        is_padding = np.arange(columns["tasks"].shape[1]) >= columns["length"][:, None]
        is_alive = (self._is_open[columns["tasks"]] | is_padding).all(axis=1)
        self._keep(columns.compress(is_alive & (self._rows["demand"][columns["kind"]] > 0)))
        self._descend(firmness)
        return count > 0

    def _commit(self, tasks: NDArray[np.int16], kind: int) -> None:
        rows, shares = self._rows, self._shares
        legs = self._tasks[tasks]
        legs["truck"] = self._spare_trucks[kind].pop(0)
        self._taken.append(legs)
        rows["demand"][kind] -= 1
        for task in tasks:
            row = shares["request_row"][task]
            siblings = np.flatnonzero(shares["request_row"] == row)
            self._is_open[siblings] = False
            rows["demand"][row] = rows["slack"][row] = 0
            halves = siblings[(shares["pair"][siblings] != 0) & (siblings != task)]
            if shares["pair"][task] and halves[0] not in tasks:
                self._require(halves[0], row)

    def _require(self, task: int, row: int) -> None:
        """One half of a transfer is taken, so its request now stands for the other."""
        self._is_open[task], self._shares[task] = True, (row, 0, 1, 0)
        self._rows[row] = 1, self._duals[task], 0, 0, _DEAREST * self._route_cost

    def legs(self) -> Records:
        """The routes taken, less the halves of transfers whose other half found no route."""
        legs = joined(NO_LEGS, *self._taken)
        everything = self._worker.with_fixed(legs)
        halves = everything["request"][np.isin(everything["part"], (TO_DEPOT, FROM_DEPOT))]
        counts = np.bincount(halves, minlength=len(self._worker.instance.requests))
        return legs.compress(counts[legs["request"]] != 1)
