"""The default method's annealing: its operators, its temperatures, and how finely it times routes."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from engine.model.options import Tuning
from engine.rules.tariff import tariff_of
from engine.search.budget import Budget
from engine.search.default.first_plan import insert_absent
from engine.search.kernels import anneal
from engine.search.kernels.records import fill
from engine.search.pool import Pool
from engine.search.precision import EXACT, Precision
from engine.search.warm_start import open_mended
from engine.search.worker import Worker

TINY_WEEK = 15  # requests, up to which thorough annealing alone does as well as with recombination
SMALL_WEEK = 70  # up to which annealing from hot still converges in a second

# tests/benchmarks/operators.py measures what each is worth, and what the published ones would add.
OPERATORS = [anneal.STRINGS, anneal.NEIGHBOURS, anneal.EJECTION, anneal.CHEAPEST]
_SMALL_WEEK_OPERATORS = [anneal.RANDOM, anneal.WORST_TRUCK]
_SMALL_WEEK_THOROUGHNESS = 0.2  # either none or all saves a truck less often
_SMALL_WEEK_HEAT = 0.45  # of a tiny week's; set by trial
_SWAPS = 3  # tried an iteration, in under a tenth of its time
_SEGMENT, _REACTION = 100, 0.1  # slower than the published 15 and 0.35, as few iterations here score
_BATCH = 25  # iterations between looks at the clock

# Beyond the tiny weeks, labels this alike count as one. That is half as quick again under driving limits.
_TOLERANCE = 0.06  # of the temperature scale
_PAID_TOLERANCE = 15  # minutes on duty, at most, so that a break is not overlooked where it is paid
_TIME_TOLERANCE, _MAX_LABELS = 30, 5


class Cooling(NamedTuple):
    first: float
    last: float

    def times(self, scale: float) -> "Cooling":
        return Cooling(self.first * scale, self.last * scale)


# As shares of the week's temperature scale. A recombined plan is good already, and loses by more heat.
HOT, WARM, COOL = Cooling(0.5, 0.08), Cooling(0.05, 0.01), Cooling(0.05, 0.008)
BRIEF = Cooling(0.18, 0.08)  # for a first plan, which has no time to cool down from hot


def prepare(pool: Pool, tuning: Tuning, afresh: bool) -> float:
    """Set the workers up, and return the week's temperature scale."""
    requests = len(pool.lead.solution.scope)
    is_tiny, is_small = requests <= TINY_WEEK, requests <= SMALL_WEEK
    for worker in pool.workers:
        fill(worker.control, segment=_SEGMENT, reaction=_REACTION, swaps=_SWAPS)
        worker.control["removed"] = tuning.removed_requests
        worker.annealer.weights[OPERATORS] = 1
        if is_small:
            worker.control["thoroughness"] = 1 if is_tiny else _SMALL_WEEK_THOROUGHNESS
            worker.annealer.weights[_SMALL_WEEK_OPERATORS] = 1
    tariff = tariff_of(pool.packed.week)
    running, truck = _running_cost(pool.lead), tariff.truck
    scale = max(running, truck / 200, 1e-9)
    if not is_tiny:
        tolerance = min(_TOLERANCE * scale, _PAID_TOLERANCE * tariff.minute or math.inf)
        _retime(pool, Precision(tolerance, _TIME_TOLERANCE, _MAX_LABELS), may_mend=afresh)
    if is_small:  # it has so few plans that it can afford to open and close trucks at random
        scale = max(4 * scale, truck / 4) * (1 if is_tiny else _SMALL_WEEK_HEAT)
    return scale * tuning.temperature


def _running_cost(lead: Worker) -> float:
    """What a request costs in empty trips, waits and penalties, which is what most changes trade."""
    routes, fleet = lead.routes, lead.solution.fleet
    served = max(1, len(lead.solution.scope) - len(lead.absent()))
    empty = routes["empty_km"][fleet].sum() * lead.packed.empty_km_cost
    return float(empty + routes["penalty"][fleet].sum()) / served


def cool(worker: Worker, budget: Budget, cooling: Cooling) -> None:
    while (progress := budget.progress) < 1:
        worker.control["temperature"] = cooling.first * (cooling.last / cooling.first) ** progress
        batch = budget.effort.next_batch(_BATCH)
        worker.anneal(batch)
        budget.effort.spent += batch
    worker.reset(worker.best_legs())


@contextmanager
def timing_exactly(pool: Pool) -> Iterator[None]:
    """Only for a while: the final times try both precisions, and now and then the coarser is cheaper."""
    searched = Precision.of(pool.packed.instance.rules)
    _retime(pool, EXACT, may_mend=False)
    yield
    _retime(pool, searched, may_mend=False)


def _retime(pool: Pool, precision: Precision, may_mend: bool) -> None:
    """Other labels survive at another precision, and once in a while a route needed one that does not."""
    lead, rules = pool.lead, pool.packed.instance.rules
    legs, earlier, absent = lead.all_legs(), precision.apply_to(rules), len(lead.absent())
    lead.open(legs, pool.fleet)
    if np.isfinite(lead.cost):
        return
    if may_mend and len(lead.fixed_legs) == 0:
        open_mended(lead, legs, pool.fleet)
        insert_absent(pool)
        if len(lead.absent()) <= absent:
            return
    earlier.apply_to(rules)
    lead.open(legs, pool.fleet)
