"""The linear program over routes: serve each request once, with whole transfers, within the fleet."""

from copy import copy

import numpy as np
from numpy.typing import NDArray

from engine.search.column_generation.tasks import is_half, transfer_identities
from engine.search.kernels.columns import master
from engine.search.kernels.columns.graph import MAX_NODES
from engine.search.kernels.records import TO_DEPOT, Floats, Records
from engine.search.worker import NO_LEGS, Worker, joined

# Set by trial on synthetic weeks. With more sweeps or pace, the prices swing and mislead the pricing.
_COLUMNS_PER_TASK, _LEAST_COLUMNS = 4, 200  # that are kept
_SWEEPS, _PACE = 8, 0.09  # of coordinate descent after each pricing

# As shares of the cost of an average route.
_SOFT, _STIFF = 0.008, 0.05  # the penalty on a shortfall
_DOUBT = 0.3  # what a shortfall adds to the value: prices that are still rising understate it
_DEAREST = 3  # at most, for leaving a request out: more would only unsettle the prices

_UNUSED = 1e-3


class Master:
    """Rows are the kinds of truck, then the requests, then the transfers.

    Each half of a transfer covers half of its request, and the transfer's row keeps the halves equal.
    """

    def __init__(self, worker: Worker, tasks: Records, trucks: list[list[int]], route_cost: float) -> None:
        """`trucks` are those of each kind."""
        self.tasks, self.route_cost, self._spare_trucks = tasks, route_cost, trucks
        self.is_open = np.ones(len(tasks), np.bool_)
        self.duals, self.use = np.zeros((2, len(tasks)))
        self.rows, self.shares = self._lay_out_rows(worker)
        self._fixed: tuple[Records, ...] = ()
        self._fixed_cost = 0.0
        self.keep(np.zeros(0, master.COLUMN))

    def _lay_out_rows(self, worker: Worker) -> tuple[Records, Records]:
        tasks, counts = self.tasks, [len(trucks) for trucks in self._spare_trucks]
        requests, request_of = np.unique(tasks["request"], return_inverse=True)
        is_bound = np.isin(tasks["request"], worker.fixed_legs["request"])
        is_paired = is_half(tasks) & ~is_bound
        transfers, transfer_of = np.unique(transfer_identities(tasks[is_paired]), return_inverse=True)
        shares = np.zeros(len(tasks), master.SHARE)
        shares["request_row"], shares["request"] = len(counts) + request_of, np.where(is_paired, 0.5, 1)
        shares["pair_row"][is_paired] = len(counts) + len(requests) + transfer_of
        shares["pair"][is_paired] = np.where(tasks["part"][is_paired] == TO_DEPOT, 0.5, -0.5)

        absent_cost = worker.instance.requests["absent_cost"][requests]
        absent_cost[request_of[is_bound]] = np.inf
        absent_cost = np.minimum(absent_cost, _DEAREST * self.route_cost)
        rows = np.zeros(len(counts) + len(requests) + len(transfers), master.ROW)
        rows["demand"] = np.concatenate([counts, np.ones(len(requests)), np.zeros(len(transfers))])
        rows["slack_cost"] = np.concatenate(
            [np.zeros(len(counts)), absent_cost, np.full(len(transfers), np.inf)]
        )
        return rows, shares

    def keep(self, columns: Records) -> None:
        """Hold these columns and no others."""
        room = len(columns) + self._most_columns + 2 * MAX_NODES
        self._store, self._keys = np.empty(room, master.COLUMN), np.empty(2 * room + 1, np.int64)
        self.columns = self._store[: len(columns)]
        self.columns[:] = columns

    @property
    def open_tasks(self) -> int:
        return int(np.count_nonzero(self.is_open)) if any(self._spare_trucks) else 0

    @property
    def _most_columns(self) -> int:
        return max(_LEAST_COLUMNS, _COLUMNS_PER_TASK * self.open_tasks)

    @property
    def kind_rows(self) -> Records:
        return self.rows[: len(self._spare_trucks)]

    @property
    def trucks_wanted(self) -> float:
        return float(self.columns["value"].sum())

    @property
    def transfer_use(self) -> Floats:
        """For each task, how much of its transfer the solution takes. Infinite if it is not one of a pair."""
        pairs = self.shares["pair_row"]
        return np.where(self.shares["pair"] != 0, np.bincount(pairs, self.use)[pairs] / 2, np.inf)

    @property
    def infeasibility(self) -> float:
        """The most by which a row is not met."""
        return float(np.abs(self.rows["shortfall"]).max())

    @property
    def value(self) -> float:
        """An estimate of the optimum, with the routes that are fixed. It is no bound."""
        rows, shortfall = self.rows.compress(self.rows["slack"] > 0), self.rows["shortfall"]
        cost = self.columns["cost"] @ self.columns["value"] + rows["slack"] @ rows["slack_cost"]
        unmet = shortfall @ (self.rows["price"] + _DOUBT * self.route_cost * shortfall)
        return float(self._fixed_cost + cost + unmet)

    def admit(self, fresh: Records) -> None:
        """Add these columns, and drop those that are far from paying."""
        count = master.admit(self._store, len(self.columns), self._most_columns, fresh, self._keys)
        self.columns = self._store[:count]

    def descend(self, firmness: float) -> None:
        """A low `firmness`, from 0 to 1, keeps the prices calm while there are few routes to go by."""
        stiffness = self.route_cost * _SOFT * (_STIFF / _SOFT) ** firmness
        master.descend(self.rows, self.shares, self.columns, stiffness, _PACE, _SWEEPS)
        master.appraise(self.rows, self.shares, self.columns, self.duals, self.use)

    def close_transfers(self, below: float) -> None:
        self.is_open &= self.transfer_use >= below
        self._drop_closed()

    def ranked_columns(self) -> NDArray[np.intp]:
        """Those in use, by falling value."""
        values = self.columns["value"]
        return np.argsort(-values, kind="stable")[: np.count_nonzero(values > _UNUSED)]

    def with_fixed(self, ranking: NDArray[np.intp], most: int, sure: float) -> "Master":
        """A copy that is committed to the first `most` of these columns, and to all above `sure`."""
        other, count = copy(self), 0
        other.rows, other.shares, other.is_open = self.rows.copy(), self.shares.copy(), self.is_open.copy()
        other.duals, other.use = self.duals.copy(), self.use.copy()
        other._spare_trucks = [trucks.copy() for trucks in self._spare_trucks]
        for index in ranking:
            column = self.columns[index]
            if count >= most and column["value"] < sure:
                break
            tasks = column["tasks"][: column["length"]]
            if other.is_open[tasks].all() and other._spare_trucks[column["kind"]]:
                other._commit(tasks, int(column["kind"]))
                other._fixed_cost, count = other._fixed_cost + column["cost"], count + 1
        other._drop_closed()
        return other

    def _drop_closed(self) -> None:
        has_truck = self.rows["demand"][self.columns["kind"]] > 0
        self.keep(self.columns.compress(has_truck & holds_only(self.columns, self.is_open)))

    def _commit(self, tasks: NDArray[np.int16], kind: int) -> None:
        rows, shares = self.rows, self.shares
        legs = self.tasks[tasks]
        legs["truck"] = self._spare_trucks[kind].pop(0)
        self._fixed += (legs,)
        rows["demand"][kind] -= 1
        for task in tasks:
            row = shares["request_row"][task]
            self.is_open[shares["request_row"] == row] = False
            rows["demand"][row] = rows["slack"][row] = 0
            if shares["pair"][task]:
                halves = np.flatnonzero(shares["pair_row"] == shares["pair_row"][task])
                other = halves[halves != task][0]
                if other not in tasks:
                    self._require(other, row)

    def _require(self, task: int, row: int) -> None:
        """One half of a transfer is taken, so its request now stands for the other."""
        self.is_open[task], self.shares[task] = True, (row, 0, 1, 0)
        self.rows[row] = 1, self.duals[task], 0, 0, _DEAREST * self.route_cost

    def legs(self) -> Records:
        """Of the routes that are fixed."""
        return joined(NO_LEGS, *self._fixed)


def holds_only(columns: Records, is_allowed: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """For each column, whether all its tasks are allowed."""
    tasks = columns["tasks"][:, : columns["length"].max(initial=0)]
    is_padding = np.arange(tasks.shape[1]) >= columns["length"][:, None]
    return np.asarray((is_allowed.take(tasks, mode="clip") | is_padding).all(axis=1))
