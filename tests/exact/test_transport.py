import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from engine.exact.transport import least_transport_cost


@pytest.mark.parametrize("seed", range(10))
def test_equals_the_assignment_of_single_units(seed):
    rng = np.random.default_rng(seed)
    rows, columns = (rng.integers(rng.integers(1, 40), size=120) for _ in range(2))
    (_, rows, supply), (_, columns, demand) = (
        np.unique(units, return_inverse=True, return_counts=True) for units in (rows, columns)
    )
    cost = rng.uniform(0, 500, (len(supply), len(demand)))
    by_unit = cost[np.ix_(rows, columns)]
    expected = by_unit[linear_sum_assignment(by_unit)].sum()
    assert least_transport_cost(cost, list(supply), list(demand)) == pytest.approx(expected)
