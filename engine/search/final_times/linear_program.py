"""A linear program on HiGHS, written many rows at a time. FAR and beyond stand for no bound."""

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from engine.highs import Status, quiet_highs, run_highs
from engine.search.kernels.records import FAR, Floats

Term = tuple[int, NDArray[np.intp]]  # a sign, and a column for each row


class LinearProgram:
    def __init__(self) -> None:
        self._lower, self._upper, self._cost = np.zeros((3, 0))
        self._at_least, self._at_most = np.zeros((2, 0))
        self._cells: list[NDArray[np.intp]] = []  # each holds signs, rows and columns

    def add_columns(self, lower: ArrayLike, upper: ArrayLike, cost: ArrayLike = 0.0) -> NDArray[np.intp]:
        first, (lower, upper, cost) = len(self._cost), np.broadcast_arrays(lower, upper, cost)
        self._lower = np.append(self._lower, np.where(lower <= -FAR // 2, -np.inf, lower))
        self._upper = np.append(self._upper, np.where(upper >= FAR // 2, np.inf, upper))
        self._cost = np.append(self._cost, cost)
        return np.arange(first, len(self._cost))

    def require(self, at_least: ArrayLike, *terms: Term) -> None:
        """One row for each position in the terms."""
        count = len(terms[0][1])
        self._add_rows(np.arange(count), np.broadcast_to(at_least, count), np.full(count, np.inf), terms)

    def require_sums(self, groups: NDArray[np.intp], amounts: NDArray[np.int32], *terms: Term) -> None:
        """Within each group, the terms add up to what the amounts do."""
        sums = np.bincount(groups, amounts)
        self._add_rows(groups, sums, sums, terms)

    def _add_rows(
        self, rows: NDArray[np.intp], low: ArrayLike, high: ArrayLike, terms: tuple[Term, ...]
    ) -> None:
        for sign, columns in terms:
            self._cells.append(np.stack([np.full(len(rows), sign), len(self._at_least) + rows, columns]))
        self._at_least, self._at_most = np.append(self._at_least, low), np.append(self._at_most, high)

    def charge(self, rate: float, *terms: Term) -> None:
        for sign, columns in terms:
            np.add.at(self._cost, columns, sign * rate)

    def charge_excess(self, rate: ArrayLike, free: ArrayLike, *terms: Term) -> None:
        """For each position, charge `rate` for as much as the terms exceed `free`."""
        excess = self.add_columns(np.zeros(len(terms[0][1])), FAR, rate)
        self.require(np.negative(free), (1, excess), *((-sign, columns) for sign, columns in terms))

    def whole_optimum(self, seconds: float) -> Floats | None:
        """None if time runs out, or the optimum does not survive rounding to whole numbers."""
        signs, rows, columns = np.concatenate(self._cells, axis=1)
        count = len(self._cost)
        matrix = sparse.csr_array((signs.astype(float), (rows, columns)), shape=(len(self._at_least), count))
        highs = quiet_highs()
        highs.setOptionValue("time_limit", seconds)
        highs.addVars(count, self._lower, self._upper)
        highs.changeColsCost(count, np.arange(count), self._cost)
        highs.addRows(
            matrix.shape[0],
            self._at_least,
            self._at_most,
            matrix.nnz,
            matrix.indptr,
            matrix.indices,
            matrix.data,
        )
        if run_highs(highs) != Status.kOptimal:
            return None
        values: Floats = np.rint(highs.getSolution().col_value)
        sums = matrix @ values
        return values if ((sums >= self._at_least) & (sums <= self._at_most)).all() else None
