"""A linear or mixed-integer program to minimise, written row by row or many rows at a time, for HiGHS."""

import math
from collections.abc import Iterable, Sequence

import highspy
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array

from engine.highs import Status, quiet_highs, run_highs

Terms = list[tuple[int, float]]  # a sum of variables, each with its factor
Variables = NDArray[np.intp]
Block = tuple[int, Variables]  # a sign, and a variable for each of many rows


def times(factor: float, terms: Terms) -> Terms:
    return [(variable, factor * own) for variable, own in terms]


def total(variables: Iterable[int]) -> Terms:
    return [(variable, 1.0) for variable in variables]


class Program:
    """Variables are numbered as they are added. A bound of `far` or beyond on one stands for none."""

    def __init__(self, far: float = math.inf) -> None:
        self._far = far
        self.costs: list[float] = []
        self._bounds: list[tuple[float, float]] = []
        self._integers: list[int] = []
        self._row_bounds: list[tuple[float, float]] = []
        self._rows: list[int] = []  # these three hold the cells of the matrix
        self._columns: list[int] = []
        self._factors: list[float] = []

    def variable(self, upper: float, *, lower: float = 0, cost: float = 0, integer: bool = False) -> int:
        if integer:
            self._integers.append(len(self.costs))
        self.costs.append(cost)
        self._bounds.append((lower, upper))
        return len(self.costs) - 1

    def variables(self, lower: ArrayLike, upper: ArrayLike, cost: ArrayLike = 0.0) -> Variables:
        first = len(self.costs)
        lower, upper, cost = np.broadcast_arrays(lower, upper, cost)
        self.costs += cost.tolist()
        self._bounds += zip(lower.tolist(), upper.tolist(), strict=True)
        return np.arange(first, len(self.costs))

    def within(self, lower: float, terms: Terms, upper: float) -> None:
        self._rows += [len(self._row_bounds)] * len(terms)
        self._columns += [variable for variable, _ in terms]
        self._factors += [factor for _, factor in terms]
        self._row_bounds.append((lower, upper))

    def at_most(self, left: Terms, right: Terms) -> None:
        self.within(-math.inf, left + times(-1, right), 0)

    def equal(self, left: Terms, right: Terms) -> None:
        self.within(0, left + times(-1, right), 0)

    def require(self, at_least: ArrayLike, *blocks: Block) -> None:
        """One row for each position in the blocks."""
        count = len(blocks[0][1])
        bounds = [(least, math.inf) for least in np.broadcast_to(at_least, count).tolist()]
        self._add_rows(np.arange(count), bounds, blocks)

    def require_sums(self, groups: NDArray[np.intp], amounts: NDArray[np.int32], *blocks: Block) -> None:
        """Within each group, the blocks add up to what the amounts do."""
        self._add_rows(groups, [(each, each) for each in np.bincount(groups, amounts).tolist()], blocks)

    def _add_rows(
        self, rows: NDArray[np.intp], bounds: list[tuple[float, float]], blocks: Sequence[Block]
    ) -> None:
        for sign, variables in blocks:
            self._rows += (len(self._row_bounds) + rows).tolist()
            self._columns += variables.tolist()
            self._factors += [sign] * len(rows)
        self._row_bounds += bounds

    def charge(self, rate: float, *blocks: Block) -> None:
        for sign, variables in blocks:
            for variable in variables.tolist():
                self.costs[variable] += sign * rate

    def charge_excess(self, rate: ArrayLike, free: ArrayLike, *blocks: Block) -> None:
        """For each position, charge `rate` for as much as the blocks exceed `free`."""
        excess = self.variables(np.zeros(len(blocks[0][1])), math.inf, rate)
        self.require(np.negative(free), (1, excess), *((-sign, variables) for sign, variables in blocks))

    def _matrix(self) -> csr_array:
        cells = np.array(self._factors, dtype=np.float64), (self._rows, self._columns)
        matrix = csr_array(cells, shape=(len(self._row_bounds), len(self.costs)))
        matrix.eliminate_zeros()
        return matrix

    def to_highs(self) -> highspy.Highs:
        highs, matrix = quiet_highs(), self._matrix()
        lower, upper = _lower_and_upper(self._bounds)
        lower[lower <= -self._far], upper[upper >= self._far] = -math.inf, math.inf
        highs.addCols(len(self.costs), np.array(self.costs, dtype=np.float64), lower, upper, 0, [], [], [])
        make_integer(highs, self._integers)
        lower, upper = _lower_and_upper(self._row_bounds)
        highs.addRows(len(lower), lower, upper, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
        return highs

    def whole_optimum(self, seconds: float, highs: highspy.Highs | None = None) -> NDArray[np.float64] | None:
        """None if time runs out, or the optimum does not survive rounding to whole numbers.

        `highs` is this program with more added to it, and goes on from its last optimum.
        """
        highs = highs or self.to_highs()
        highs.setOptionValue("time_limit", highs.getRunTime() + max(0.0, seconds))
        if run_highs(highs) != Status.kOptimal:
            return None
        values: NDArray[np.float64] = np.rint(highs.getSolution().col_value[: len(self.costs)])
        sums, (lower, upper) = self._matrix() @ values, _lower_and_upper(self._row_bounds)
        return values if ((sums >= lower) & (sums <= upper)).all() else None


def _lower_and_upper(bounds: list[tuple[float, float]]) -> NDArray[np.float64]:
    return np.array(bounds, dtype=np.float64).reshape(-1, 2).T.copy()


def make_integer(highs: highspy.Highs, variables: list[int]) -> None:
    if variables:
        kinds = np.full(len(variables), highspy.HighsVarType.kInteger.value, dtype=np.uint8)
        highs.changeColsIntegrality(len(variables), np.array(variables, dtype=np.int32), kinds)
