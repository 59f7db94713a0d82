"""How large the subproblems of a plan are made."""

import math

import numpy as np

from engine.search.pool import Pool

_LARGE_WEEK = 240  # routes


def is_large(pool: Pool) -> bool:
    return _routes_in_use(pool) > _LARGE_WEEK


def subproblem_sizes(pool: Pool) -> tuple[int, ...]:
    """Routes in a subproblem, for one round after the other. Large ones save trucks, and small ones time."""
    return (90, 45) if is_large(pool) else (160, 40, 80)


def _routes_in_use(pool: Pool) -> int:
    return int(np.count_nonzero(pool.lead.routes["length"][pool.fleet]))


def subproblem_count(pool: Pool, routes: int) -> int:
    """How many subproblems of about so many routes to make. With more than there are threads, none idles."""
    lead, threads = pool.lead, len(pool.workers)
    in_use = _routes_in_use(pool)
    subproblems = max(1, round(in_use / routes), min(in_use, len(lead.solution.scope) // (12 * routes)))
    return subproblems if subproblems <= threads else math.ceil(subproblems / threads) * threads
