"""What the search loses in speed when no two drivers have the same past and limits.

    python -m tests.benchmarks.drivers [WEEK] [--settings FILE] [--iterations 20000] [--seeds 3]

Both weeks get the same number of iterations on one thread, in turn, and are timed in processor seconds.
"""

import time
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from random import Random

import engine
from engine.search import compile_kernels
from tests.benchmarks.running import parser_for
from tests.benchmarks.tables import machine, markdown, spread


def all_different(week):
    random = Random(0)

    def own(truck):
        last = week.start - timedelta(hours=random.randrange(40, 70))
        return replace(
            truck,
            last_worked=last,
            worked_since=last - timedelta(hours=random.randrange(80, 110)),
            driven_last_week=round(random.uniform(20, 52), 1),
            max_week_hours=round(random.uniform(50, 60), 1),
        )

    return replace(week, trucks={id_: own(truck) for id_, truck in week.trucks.items()})


def main():
    parser = parser_for(__doc__)
    parser.add_argument("week", nargs="?", type=Path, help="the sample `everyday` if absent")
    parser.add_argument("--settings", type=Path, metavar="FILE")
    parser.add_argument("--iterations", type=int, default=20_000)
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    week = (
        engine.read_week(arguments.week, arguments.settings)
        if arguments.week
        else engine.sample_week("everyday")
    )
    weeks = {"as given": week, "all different": all_different(week)}
    runs = {name: [] for name in weeks}
    compile_kernels()
    for seed in range(arguments.seeds):
        for name, each in weeks.items():
            began = time.process_time()
            result = engine.solve(
                each, engine.SearchOptions(iterations=arguments.iterations, threads=1, seed=seed)
            )
            runs[name].append((time.process_time() - began, result.verdict.cost))
    rows = [
        [name, spread((s for s, _ in found), 2), spread(cost for _, cost in found)]
        for name, found in runs.items()
    ]
    print(f"{arguments.iterations:,} iterations. {machine()}.\n")
    print(markdown(["drivers", "seconds", "score"], rows))


if __name__ == "__main__":
    main()
