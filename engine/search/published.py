"""The published method: its construction, and its annealing with its own parameters."""

import math
from functools import partial

import numpy as np

from engine.model.options import Construction, Published
from engine.search.budget import Budget, Clock
from engine.search.decompose import split
from engine.search.kernels import anneal
from engine.search.pool import Pool
from engine.search.worker import Worker

_CONSTRUCTION_BATCH = 200  # requests between looks at the clock


def construct(worker: Worker, parameters: Construction, clock: Clock) -> None:
    """Append the absent requests to the worker's routes. Those that time does not reach stay unserved."""
    packed = worker.packed
    requests = [packed.week.requests[id_] for id_ in packed.request_ids]
    pickup = np.array([packed.week.minute(each.pickup.open) for each in requests])
    delivery = np.array([packed.week.minute(each.delivery.open) for each in requests])
    key = {"delivery_open": delivery, "pickup_open": pickup, "least_slack": delivery - pickup}[
        parameters.order
    ]
    order = np.lexsort((key, [not each.required for each in requests])).astype(np.int32)
    for first in range(0, len(order), _CONSTRUCTION_BATCH):
        if first == 0 or not clock.stopped:
            worker.append(order[first : first + _CONSTRUCTION_BATCH], parameters.transfer_probability)


def schedule_length(parameters: Published) -> int:
    """The iterations that it takes to cool from the start to the end temperature."""
    segments = math.log(parameters.end_temperature / parameters.start_temperature) / math.log(
        parameters.cooling
    )
    return max(1, math.ceil(segments)) * parameters.segment


def improve(pool: Pool, parameters: Published) -> None:
    """One independent run on each thread; the best is kept."""
    pool.work(partial(_anneal, parameters=parameters), split(pool.lead, 1), until=1)


def _anneal(worker: Worker, budget: Budget, parameters: Published) -> None:
    """A longer or shorter effort stretches the cooling schedule."""
    control, segments = worker.control, schedule_length(parameters) // parameters.segment
    control["published"], control["segment"], control["reaction"] = (
        True,
        parameters.segment,
        parameters.reaction,
    )
    control["removed"] = max(1, round(parameters.destruction * len(worker.solution.scope)))
    worker.annealer.weights[: anneal.STRINGS] = worker.annealer.weights[anneal.ANYWHERE : anneal.CHEAPEST] = 1
    while (fraction := budget.effort.fraction) < 1:
        control["temperature"] = parameters.start_temperature * parameters.cooling ** int(
            fraction * segments + 1e-9
        )
        worker.anneal(1)
        budget.effort.spent += 1
    worker.reset(worker.best_legs())
