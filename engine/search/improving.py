"""The default method."""

from functools import partial

import numpy as np

from engine.model.options import Tuning
from engine.search.kernels import anneal
from engine.search.team import Team


def complete(team: Team) -> None:
    """Insert the absent requests into the team's plan, the required ones first and else the earliest."""
    requests = team.packed.problem.requests
    order = np.lexsort((requests["pickup"]["open"], -team.packed.surcharges)).astype(np.int32)
    for first in range(0, len(order), 200):
        if first == 0 or not team.clock.stopped:
            team.lead.insert(order[first : first + 200])


def improve(team: Team, tuning: Tuning, warm: bool) -> None:
    legs = team.lead.all_legs()
    rules = team.packed.problem.rules
    scale = max(150 * rules["empty_km_cost"], 0.01 * team.packed.week.settings.weights.truck, 1e-6)
    if len(legs) < 60:
        scale = max(scale / 10, team.lead.cost / (len(legs) + 1) / 8)

    def job(worker, effort):
        worker.open(legs, team.fleet)
        c = worker.control
        c["segment"], c["removed"], c["swaps"], c["shifts"], c["reaction"] = 100, 4, 4, 2, 0.1
        worker.annealer.weights[[anneal.STRINGS, anneal.CHEAPEST]] = 1
        while (fraction := effort.fraction) < 1:
            c["temperature"] = scale * (0.3 if warm else 1) * (1 / 15) ** fraction
            batch = effort.next_batch(50)
            worker.anneal(batch)
            worker.show_best()
            effort.spent += batch

    team.run([partial(job, *pair) for pair in zip(team.workers, team.efforts, strict=True)])
    best = min(team.workers, key=lambda worker: worker.best_cost)
    team.adopt(best.with_fixed(best.best_legs()))
