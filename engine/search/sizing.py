"""How the effort is divided into rounds, and a round's plan into subproblems."""

import math
from typing import NamedTuple

from engine.search.pool import Pool

# Routes in one subproblem. Large ones save trucks, but the time that they need grows faster than their size.
_MOST_ROUTES = 160  # a week of up to one and a half times this is not divided while there is time
_LARGE_ROUTES = 90  # for weeks beyond that
_FEWEST_ROUTES = 16  # below which recombining does no better than annealing
_LEGS_OF_A_ROUTE = 12  # beyond these, a route counts as more than one

# Column generation has about converged after this many iterations times the legs to the power of 1.5, as
# measured on synthetic weeks. Rounds of half that length gained nothing.
_ROUND_ITERATIONS = 2.0
_MOST_HURRY = 2.5  # how much shorter a run's only round may be, before its subproblems are made smaller
_ROUNDS_WANTED, _MOST_LEISURE = 8, 4  # with effort for more, rounds get up to so many times longer

_TEAM_SIZE = 4  # threads that price for one master; more would only bring routes that it has already
_TEAM_GAIN = 0.7  # what each further one adds to the speed of a round, as the master is not shared out


class Round(NamedTuple):
    subproblems: int  # none if there is no time left to recombine
    team_size: int  # threads on each
    until: float  # the fraction of the effort at which it ends


def next_round(pool: Pool, wanted: int | None = None) -> Round:
    """The `wanted` number of subproblems, or the largest that there is time for: those save the trucks."""
    left = 1 - pool.fraction
    routes = _LARGE_ROUTES if is_large(pool) else _MOST_ROUTES
    while routes >= _FEWEST_ROUTES:
        subproblems, wanted = wanted or subproblem_count(pool, routes), None
        team_size = min(_TEAM_SIZE, max(1, len(pool.workers) // subproblems))
        needed = _share_needed(pool, subproblems, team_size)
        if needed <= _MOST_HURRY * left:
            leisure = min(_MOST_LEISURE, max(1, 1 / (needed * _ROUNDS_WANTED)))
            rounds_left = max(1, round(left / (leisure * needed)))
            return Round(
                subproblems, team_size, 1.0 if rounds_left == 1 else pool.fraction + left / rounds_left
            )
        routes = routes * 3 // 4
    return Round(0, 1, 1.0)


def _share_needed(pool: Pool, subproblems: int, team_size: int) -> float:
    """Of the whole effort, for a round in which column generation about converges."""
    legs = len(pool.lead.legs()) + len(pool.lead.absent())
    in_a_row = math.ceil(subproblems / len(pool.workers))
    iterations = _ROUND_ITERATIONS * (legs / subproblems) ** 1.5 / (1 + _TEAM_GAIN * (team_size - 1))
    return max(1e-9, iterations * in_a_row / pool.worth)


def is_large(pool: Pool) -> bool:
    return subproblem_count(pool, _MOST_ROUTES) > 1


def large_subproblem_count(pool: Pool) -> int:
    return subproblem_count(pool, _LARGE_ROUTES)


def subproblem_count(pool: Pool, routes: int) -> int:
    """How many subproblems of about so many routes to make. With more than there are threads, none idles."""
    lead, threads = pool.lead, len(pool.workers)
    in_use = pool.routes_in_use
    count = max(
        1, round(in_use / routes), min(in_use, len(lead.solution.scope) // (_LEGS_OF_A_ROUTE * routes))
    )
    return count if count <= threads else math.ceil(count / threads) * threads
