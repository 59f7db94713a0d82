"""How large the parts of a plan are made."""

import math

import numpy as np

from engine.search.pool import Team

_LARGE_WEEK = 240  # routes


def is_large(team: Team) -> bool:
    return _routes_in_use(team) > _LARGE_WEEK


def part_sizes(team: Team) -> tuple[int, ...]:
    """Routes in a part, for one round after the other. Large parts save trucks, and small ones are quick."""
    return (90, 45) if is_large(team) else (160, 40, 80)


def _routes_in_use(team: Team) -> int:
    return int(np.count_nonzero(team.lead.routes["length"][team.fleet]))


def part_count(team: Team, routes: int) -> int:
    """How many parts of about so many routes to make. With more parts than threads, none idles."""
    lead, threads = team.lead, len(team.workers)
    in_use = _routes_in_use(team)
    parts = max(1, round(in_use / routes), min(in_use, len(lead.draft.scope) // (12 * routes)))
    return parts if parts <= threads else math.ceil(parts / threads) * threads
