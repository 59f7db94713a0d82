"""A mixed-integer program, written row by row and handed to HiGHS in one piece."""

import math
from collections.abc import Iterable

import highspy
import numpy as np
from scipy.sparse import csr_array

from engine.highs import quiet_highs

Terms = list[tuple[int, float]]  # a sum of variables, each with its factor


def times(factor: float, terms: Terms) -> Terms:
    return [(variable, factor * own) for variable, own in terms]


def total(variables: Iterable[int]) -> Terms:
    return [(variable, 1.0) for variable in variables]


class Program:
    """Minimises. Variables are numbered as they are added."""

    def __init__(self) -> None:
        self.costs: list[float] = []
        self.bounds: list[tuple[float, float]] = []
        self.integers: list[int] = []
        self._rows: list[Terms] = []
        self._row_bounds: list[tuple[float, float]] = []

    def variable(self, upper: float, *, lower: float = 0, cost: float = 0, integer: bool = False) -> int:
        if integer:
            self.integers.append(len(self.costs))
        self.costs.append(cost)
        self.bounds.append((lower, upper))
        return len(self.costs) - 1

    def within(self, lower: float, terms: Terms, upper: float) -> None:
        self._rows.append(terms)
        self._row_bounds.append((lower, upper))

    def at_most(self, left: Terms, right: Terms) -> None:
        self.within(-math.inf, left + times(-1, right), 0)

    def equal(self, left: Terms, right: Terms) -> None:
        self.within(0, left + times(-1, right), 0)

    def to_highs(self) -> highspy.Highs:
        highs = quiet_highs()
        lower, upper = np.array(self.bounds, dtype=np.float64).reshape(-1, 2).T
        highs.addCols(len(self.costs), np.array(self.costs, dtype=np.float64), lower, upper, 0, [], [], [])
        make_integer(highs, self.integers)
        rows = [row for row, terms in enumerate(self._rows) for _ in terms]
        columns = [variable for terms in self._rows for variable, _ in terms]
        factors = [float(factor) for terms in self._rows for _, factor in terms]
        matrix = csr_array((factors, (rows, columns)), shape=(len(self._rows), len(self.costs)))
        matrix.eliminate_zeros()
        lower, upper = np.array(self._row_bounds, dtype=np.float64).reshape(-1, 2).T
        highs.addRows(len(self._rows), lower, upper, matrix.nnz, matrix.indptr, matrix.indices, matrix.data)
        return highs


def make_integer(highs: highspy.Highs, variables: list[int]) -> None:
    kinds = np.full(len(variables), highspy.HighsVarType.kInteger.value, dtype=np.uint8)
    highs.changeColsIntegrality(len(variables), np.array(variables, dtype=np.int32), kinds)
