"""How the effort is divided into rounds, and a round's plan into subproblems."""

import math
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from engine.search.pool import Pool

# Routes in one subproblem. Large ones save trucks, but the time that they need grows faster than their size.
_MOST_ROUTES = 160  # a week of up to one and a half times this is not divided while there is time
_LARGE_ROUTES = 90  # for weeks beyond that
_FEWEST_ROUTES = 16  # below which recombining does no better than annealing
_LEGS_OF_A_ROUTE = 12  # beyond these, a route counts as more than one

# A first round takes this many iterations times the legs to the power of 1.5. By then the master is within
# about 1% of its optimum, as measured on synthetic weeks.
_ROUND_ITERATIONS = 1.3
_MOST_HURRY = 2.5  # how much shorter a run's only round may be, before its subproblems are made smaller

# Early rounds find the transfers. Later ones are longer, as a slow dive beats the best of several quick ones.
_LEISURE, _LONGEST_TURN = 1.35, 6
_LAST_ROUND = 2.0  # a round takes all that is left, if that is at most so many times its length

# After many rounds, a new dive seldom beats the best plan, while its parts can still be bettered.
_ROUNDS_BEFORE_FINISHING = 16  # the effort must be worth so many first rounds
_FINISHING_BEGINS = 0.68, 0.78
_FINISHED_ROUTES = 35  # in a subproblem

_TEAM_SIZE = 4  # threads that price for one master; more would only bring routes that it has already
_TEAM_GAIN = 0.7  # what each further one adds to the speed of a round, as the master is not shared out


class Round(NamedTuple):
    subproblems: int  # none if there is no time left to recombine
    team_size: int = 1  # threads on each
    until: float = 1.0  # the fraction of the effort at which it ends, at the latest
    iterations: float = math.inf  # for each thread, at most. The speed that `until` rests on may be far off.


def next_round(pool: Pool, turn: int, fleets: int | None = None, end: float = 1.0) -> Round:
    """On so many `fleets`, or else on the largest subproblems that there is time for: they save trucks."""
    left = end - pool.fraction
    for subproblems in chain([fleets] if fleets else [], _subproblem_counts(pool)):
        team_size = _team_size(pool, subproblems)
        needed = _share_needed(pool, subproblems, team_size)
        if needed <= _MOST_HURRY * left:
            share = needed * _LEISURE ** min(turn, _LONGEST_TURN)
            if left <= _LAST_ROUND * share:
                share = left
                if turn > 0:  # by now the speed is known, and ending early would leave a scrap of time
                    return Round(subproblems, team_size, end)
            return Round(subproblems, team_size, pool.fraction + share, max(share, needed) * pool.worth)
    return Round(0, until=end)


def time_to_finish(pool: Pool) -> tuple[float, float]:
    """Between which fractions of the effort the whole rounds end. A short run gains more from those."""
    has_time = _ROUNDS_BEFORE_FINISHING * _share_needed(pool, 1, _team_size(pool, 1)) <= 1
    return _FINISHING_BEGINS if has_time and not is_large(pool) else (1.0, 1.0)


def finishing_round(pool: Pool) -> Round:
    """On a part of the plan, in which a dive has less to round off."""
    subproblems = max(2, subproblem_count(pool, _FINISHED_ROUTES))
    left, needed = 1 - pool.fraction, _share_needed(pool, subproblems, 1)
    until = pool.fraction + needed if left > _LAST_ROUND * needed else 1.0
    return Round(subproblems, 1, until)


def _team_size(pool: Pool, subproblems: int) -> int:
    return min(_TEAM_SIZE, max(1, len(pool.workers) // subproblems))


def _subproblem_counts(pool: Pool) -> Iterator[int]:
    routes = _LARGE_ROUTES if is_large(pool) else _MOST_ROUTES
    while routes >= _FEWEST_ROUTES:
        yield subproblem_count(pool, routes)
        routes = routes * 3 // 4


def _share_needed(pool: Pool, subproblems: int, team_size: int) -> float:
    """Of the whole effort, for a first round."""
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
