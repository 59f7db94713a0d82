"""What each operator of the annealing is worth, by leaving it out, and each published one, by adding it.

    python -m tests.benchmarks.operators

Every trial anneals the same freshly recombined plan for a second of processor time, and gives its saving.
"""

import statistics
import time
from dataclasses import replace

import numpy as np

import engine
from engine.search import compile_kernels
from engine.search.budget import Clock, Effort
from engine.search.column_generation import recombine
from engine.search.default import annealing
from engine.search.kernels import anneal
from engine.search.run import OPERATOR_NAMES, search
from tests.benchmarks.tables import machine, markdown

SEEDS, SECONDS = 4, 1.0
MOVES = {anneal.TAIL_SWAP: "swaps"}
LEFT_OUT = [anneal.STRINGS, anneal.NEIGHBOURS, anneal.EJECTION, *MOVES]
ADDED = [*range(anneal.STRINGS), *range(anneal.ANYWHERE, anneal.CHEAPEST)]


def weeks():
    everyday = engine.sample_week("everyday")
    yield "average", engine.sample_week("average")
    yield "everyday", everyday
    yield (
        "everyday, 60 trucks",
        replace(everyday, trucks=dict(sorted(everyday.trucks.items(), key=lambda each: each[0][::-1])[:60])),
    )


def savings(week):
    options = engine.SearchOptions(iterations=0, threads=1)
    pool = search(week, options).pool
    worker, cooling = (
        pool.workers[0],
        annealing.WARM.times(annealing.prepare(pool, options.tuning, afresh=True)),
    )
    worker.open(pool.lead.all_legs())
    annealing.cool(worker, Effort(Clock(None, None), 2000).until(1), cooling)
    worker.take_up(recombine(worker, Effort(Clock(None, None), 7000).until(1)))
    legs, usual = worker.legs(), worker.control.copy()

    def saved(changed, seed):
        worker.open(legs)
        worker.state["random"], worker.annealer.weights[:], before = seed, 0, worker.cost
        worker.annealer.weights[list({*annealing.OPERATORS} ^ ({changed} - {None, *MOVES}))] = 1
        for move, field in MOVES.items():
            worker.control[field] = usual[field] * (move != changed)
        began = time.process_time()
        while (progress := (time.process_time() - began) / SECONDS) < 1:
            worker.control["temperature"] = np.geomspace(*cooling, 101)[int(100 * progress)]
            worker.anneal(10)
        return before - worker.best_cost

    for changed in (None, *LEFT_OUT, *ADDED):
        found = [saved(changed, seed) for seed in range(SEEDS)]
        yield f"{statistics.mean(found):,.0f} ± {statistics.stdev(found) / SEEDS**0.5:,.0f}"


def main():
    compile_kernels()
    labels = ["all of the default's"]
    labels += [
        f"{'without' if each in LEFT_OUT else 'with'} {OPERATOR_NAMES[each][0]}" for each in LEFT_OUT + ADDED
    ]
    columns = {name: list(savings(week)) for name, week in weeks()}
    print(f"Means of {SEEDS} seeds, with their standard errors. {machine()}.\n")
    print(markdown(["operators", *columns], list(zip(labels, *columns.values(), strict=True))))


if __name__ == "__main__":
    main()
