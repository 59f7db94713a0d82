"""From the master's fractional routes to whole ones: fix the surest, price again, and repeat."""

from concurrent.futures import ThreadPoolExecutor

from engine.search.budget import Budget
from engine.search.column_generation.master import Master
from engine.search.kernels.records import Records
from engine.search.worker import Worker

# Set by trial on synthetic weeks. The plans change little over a wide range of each.
_ROOT_SHARE = 0.5  # of the effort, spent before any route is fixed
_ROOT_STEPS = 2  # at most, for each task: a small master has long converged by then
_DIVE_STEPS = 2, 25  # the fewest and the most, after each fixing
_DIVE_FIRMNESS = 0.35  # a firmer master recovers from a fixing more slowly
_TRUCKS_PER_PICK = 18  # one route is fixed for so many that are still wanted
_SURE = 0.9  # the value above which a route is fixed in any case
_HASTE = 3  # times as many routes are fixed at once when time has run out
_FRONT_LOAD = 1.5  # pricing gets cheaper as tasks close, so the first steps get most of the time

# Effort is counted in annealing iterations, so that a seed gives one plan on any machine. A step of column
# generation takes about as long as this many, and one more for so many pairs of nodes.
_STEP_ITERATIONS, _PAIRS_AN_ITERATION = 3, 5000


def recombine(worker: Worker, budget: Budget) -> Records | None:
    """New routes for the worker's fleet, which may leave requests out. None if the run was stopped."""
    with ThreadPoolExecutor(max(1, len(worker.helpers)), thread_name_prefix="pricing") as executor:
        master = Master(worker, executor)
        _solve_root(master, budget.next(_ROOT_SHARE))
        worker.last_prices.appendleft(master.prices())
        return _dive(master, budget.next(1))


def _step(master: Master, budget: Budget, firmness: float) -> None:
    master.generate(firmness)
    budget.effort.spent += _STEP_ITERATIONS + master.nodes**2 / _PAIRS_AN_ITERATION


def _solve_root(master: Master, budget: Budget) -> None:
    steps = _ROOT_STEPS * master.open_tasks + 1
    for step in range(steps):
        if budget.progress >= 1:
            return
        _step(master, budget, firmness=max(budget.progress, step / steps))


def _dive(master: Master, budget: Budget) -> Records | None:
    tasks, clock, (fewest, most) = master.open_tasks, budget.effort.clock, _DIVE_STEPS
    while not clock.stopped:
        picks = max(1, round(master.trucks_wanted / _TRUCKS_PER_PICK)) * (
            _HASTE if budget.progress >= 1 else 1
        )
        if not master.fix_columns(picks, _SURE, _DIVE_FIRMNESS):
            return master.legs()
        due = 1 - (master.open_tasks / tasks) ** _FRONT_LOAD
        for step in range(most if master.open_tasks else 0):
            if clock.stopped or (step >= fewest and budget.progress >= due):
                break
            _step(master, budget, _DIVE_FIRMNESS)
    return None
