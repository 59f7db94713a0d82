"""From the linear program to whole routes: take the surest, price again, and repeat."""

from engine.search.budget import Budget
from engine.search.column_generation.master import Master
from engine.search.kernels.records import Records
from engine.search.worker import Worker

_ROOT_SHARE = 0.45  # of the effort, spent before any route is taken
_SOFT_SHARE = 0.4  # of that, in which the program firms up
_ROOT_ROUNDS = 2  # at most, for each task
_STEP_ROUNDS = 25  # at most
_TRUCKS_PER_PICK = 25
_SURE = 0.9
_FRONT_LOAD = 1.5


def recombine(worker: Worker, budget: Budget) -> Records | None:
    """New routes for the worker's fleet, which may leave requests out. None if the run was stopped."""
    master, effort = Master(worker), budget.effort

    def generate(firmness: float = 1) -> None:
        master.generate(firmness)
        effort.spent += 3 + master.pricer.visible**2 / 5000  # about what the annealing does in that time

    tasks, root = master.open_tasks, budget.next(_ROOT_SHARE)
    rounds = int(_ROOT_ROUNDS * tasks) + 1
    for turn in range(rounds):
        if root.progress >= 1:
            break
        generate(min(1, max(root.progress, turn / rounds) / _SOFT_SHARE))

    dive = budget.next(1)
    while not effort.clock.stopped:
        haste = 3 if dive.progress >= 1 else 1
        if not master.fix_columns(haste * max(1, round(master.trucks_wanted / _TRUCKS_PER_PICK)), _SURE):
            return master.legs()
        # Pricing gets cheaper as tasks close, so the first steps get most of the time.
        due = 1 - (master.open_tasks / tasks) ** _FRONT_LOAD
        for turn in range(_STEP_ROUNDS if master.open_tasks else 0):
            if effort.clock.stopped or (turn >= 2 and dive.progress >= due):
                break
            generate()
    return None
