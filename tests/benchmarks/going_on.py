"""Going on from a plan briefly after a changed weight, against a fresh search of ten.

python -m tests.benchmarks.going_on [WEEK] [--settings FILE] [--seconds S] [--seeds 1]
"""

import time
from pathlib import Path

import engine
from engine.review import what_if
from tests.benchmarks.running import parser_for
from tests.benchmarks.tables import machine, markdown, spread

FRESH_SECONDS = 10
CHANGES = {"windows": 10, "truck": 500, "empty_km": 0.5, "transfer": 60}


def main():
    parser = parser_for(__doc__)
    parser.add_argument("week", nargs="?", type=Path, help="the sample `everyday` if absent")
    parser.add_argument("--settings", type=Path, metavar="FILE")
    parser.add_argument("--seconds", type=float, default=what_if.SECONDS)
    parser.add_argument("--seeds", type=int, default=1)
    arguments = parser.parse_args()
    week = (
        engine.read_week(arguments.week, arguments.settings)
        if arguments.week
        else engine.sample_week("everyday")
    )
    found = {name: [] for name in CHANGES}
    for seed in range(arguments.seeds):
        fresh, brief = (
            engine.SearchOptions(seconds=each, seed=seed) for each in (FRESH_SECONDS, arguments.seconds)
        )
        start = engine.solve(week, fresh).plan
        for name, weight in CHANGES.items():
            changed = week.with_settings({"weights": {name: weight}})
            best, began = engine.solve(changed, fresh).verdict.cost, time.perf_counter()
            cost = engine.solve(changed, brief, start=start).verdict.cost
            seconds = time.perf_counter() - began
            found[name].append(
                (100 * (engine.check(changed, start).cost / best - 1), 100 * (cost / best - 1), seconds)
            )
    rows = [
        [f"{name} = {CHANGES[name]}", *(spread(each, 2) for each in zip(*runs, strict=True))]
        for name, runs in found.items()
    ]
    print(f"Scores in percent over the fresh search. {machine()}.\n")
    print(markdown(["weight", "the old plan", "after going on", "seconds"], rows))


if __name__ == "__main__":
    main()
