"""The transport problem, on HiGHS."""

from collections.abc import Sequence

import highspy
import numpy as np
from numpy.typing import NDArray

from engine.highs import Status, quiet_highs, run_expecting

_TOLERANCE = 1e-6


def least_transport_cost(cost: NDArray[np.float64], supply: Sequence[int], demand: Sequence[int]) -> float:
    """The least cost of moving all supply (rows) to an equal demand (columns).

    Few cells matter, so they enter as their reduced cost turns negative. The result is the value of a
    feasible dual solution, which makes it a lower bound whatever the solver's tolerances.
    """
    highs = quiet_highs()
    highs.setOptionValue("presolve", "off")
    amounts = np.array([*supply, *demand], dtype=np.float64)
    highs.addRows(len(amounts), amounts, amounts, 0, [], [], [])
    entered = np.zeros(cost.shape, dtype=bool)
    cells = _feasible_cells(supply, demand) | _cheapest_cells(cost)
    while cells.any():
        _add_cells(highs, cost, cells)
        entered |= cells
        run_expecting(highs, Status.kOptimal)
        row_prices, column_prices = np.split(np.array(highs.getSolution().row_dual), [len(supply)])
        reduced = np.where(entered, 0, cost - row_prices[:, None] - column_prices)
        cells = _cheapest_cells(reduced) & (reduced < -_TOLERANCE)
    row_prices = (cost - column_prices).min(axis=1)
    return max(0.0, float(row_prices @ supply + column_prices @ demand))


def _feasible_cells(supply: Sequence[int], demand: Sequence[int]) -> NDArray[np.bool_]:
    cells = np.zeros((len(supply), len(demand)), dtype=bool)
    cells[np.repeat(np.arange(len(supply)), supply), np.repeat(np.arange(len(demand)), demand)] = True
    return cells


def _cheapest_cells(cost: NDArray[np.float64], each: int = 3) -> NDArray[np.bool_]:
    """The cheapest few of each row and of each column."""
    cells = np.zeros(cost.shape, dtype=bool)
    for axis, size in enumerate(cost.shape):
        count = min(each, size)
        cheapest = np.argpartition(cost, count - 1, axis=axis).take(range(count), axis=axis)
        np.put_along_axis(cells, cheapest, True, axis=axis)
    return cells


def _add_cells(highs: highspy.Highs, cost: NDArray[np.float64], cells: NDArray[np.bool_]) -> None:
    rows, columns = np.nonzero(cells)
    count = len(rows)
    constraints = np.column_stack([rows, columns + cost.shape[0]]).ravel()
    bounds = np.zeros(count), np.full(count, np.inf)
    highs.addCols(
        count, cost[cells], *bounds, 2 * count, np.arange(count) * 2, constraints, np.ones(2 * count)
    )
