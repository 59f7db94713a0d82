"""From the master's fractional routes to whole ones: fix the surest, price again, and repeat.

The first routes cost little to fix. Among the last, one wrong choice leaves a request that needs a truck of
its own, so there the dive goes back on a choice that raised the master's value.
"""

import math
from dataclasses import dataclass

import numpy as np

from engine.search.budget import Budget
from engine.search.column_generation.generation import Generator
from engine.search.column_generation.master import Master

# Set by trial on synthetic weeks.
_FIRMNESS = 0.8
_WEAK_TRANSFER, _CLOSINGS = 0.3, 5  # transfers that are used less are closed first, in so many goes
_SURE = 0.94  # the value above which a route is fixed in any case
_LAST_TRUCKS = 18  # still wanted, from where on the dive may go back
_CLOSING_SHARE, _LAST_SHARE = 0.12, 0.28  # of the effort, for the weak transfers and for the last trucks
_FRONT_LOAD = 1.5  # pricing gets cheaper as tasks close, so the first routes get most of the remainder
_MOST_PICKS = 0.15  # of the trucks that are still wanted, when the dive is behind

# Steps of column generation after each fixing.
_HASTY_STEPS, _LEAST_STEPS, _MOST_STEPS = 2, 7, 40
_TOLERANCE = 0.2  # the infeasibility at which the master's value can be believed

# What fixing one more route is expected to add to the value, as a share of the cost of an average route.
_FIXING_COST = 0.04


@dataclass(eq=False)
class _Node:
    master: Master
    value: float
    trucks_wanted: float
    tries: int = 0

    @classmethod
    def of(cls, master: Master) -> "_Node":
        return cls(master, master.value, master.trucks_wanted)

    def outlook(self, fixing_cost: float) -> float:
        return self.value + fixing_cost * (self.trucks_wanted + self.tries)


def dive(master: Master, generator: Generator, budget: Budget) -> Master | None:
    """A master with no route left to fix. None if the run was stopped."""
    _close_weak_transfers(master, generator, budget.next(_CLOSING_SHARE))
    if master.trucks_wanted > _LAST_TRUCKS:
        master = _fix_first_routes(master, generator, budget.next(1 - _LAST_SHARE))
    return _fix_last_routes(master, generator, budget.next(1))


def _close_weak_transfers(master: Master, generator: Generator, budget: Budget) -> None:
    for closing in range(1, _CLOSINGS + 1):
        below = _WEAK_TRANSFER * closing / _CLOSINGS
        if (master.is_open & (master.transfer_use < below)).any():
            master.close_transfers(below)
            _settle(master, generator, budget, due=closing / _CLOSINGS)


def _fix_first_routes(master: Master, generator: Generator, budget: Budget) -> Master:
    """One at a time while the effort allows, and else as many as keep the dive on time."""
    at_first, last = master.trucks_wanted, (_LAST_TRUCKS / master.trucks_wanted) ** _FRONT_LOAD
    while (wanted := master.trucks_wanted) > _LAST_TRUCKS and not budget.effort.clock.stopped:
        on_time = at_first * (1 - budget.progress * (1 - last)) ** (1 / _FRONT_LOAD)
        picks = max(1, round(min(1 + wanted - on_time, _MOST_PICKS * wanted)))
        master = master.with_fixed(master.ranked_columns(), picks, _SURE)
        due = (1 - (max(0, wanted - picks) / at_first) ** _FRONT_LOAD) / (1 - last)
        _settle(master, generator, budget, due)
    return master


def _fix_last_routes(master: Master, generator: Generator, budget: Budget) -> Master | None:
    nodes = [_Node.of(master)]
    while not budget.effort.clock.stopped:
        # As time runs out, going on looks ever better than going back.
        fixing_cost = _FIXING_COST * master.route_cost / math.sqrt(max(1e-6, 1 - budget.progress))
        node = min(nodes, key=lambda each: each.outlook(fixing_cost))
        ranking = node.master.ranked_columns()
        if len(ranking) == 0:
            return node.master
        if node.tries:  # pass over the routes that were fixed before
            sure = int(np.count_nonzero(node.master.columns["value"] >= _SURE))
            ranking = ranking[max(1, sure) + node.tries - 1 :]
        node.tries += 1
        if len(ranking):
            child = node.master.with_fixed(ranking, 1, _SURE)
            _settle(child, generator, budget, tolerance=_TOLERANCE)
            nodes.append(_Node.of(child))
        else:
            nodes.remove(node)
    return None


def _settle(
    master: Master, generator: Generator, budget: Budget, due: float = 0, tolerance: float = math.inf
) -> None:
    """Generate columns until the budget's progress is `due`, and the infeasibility is below `tolerance`."""
    master.descend(_FIRMNESS)
    for step in range(_MOST_STEPS if master.open_tasks else 0):
        is_settled = step >= _LEAST_STEPS and budget.progress >= due and master.infeasibility < tolerance
        if is_settled or (step >= _HASTY_STEPS and budget.progress >= 1) or budget.effort.clock.stopped:
            break
        generator.step(master, _FIRMNESS)
    generator.collect(master)
