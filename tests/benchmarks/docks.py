"""What heeding the docks costs, and whether a plan can do with fewer trailers than the free plan's peak.

python -m tests.benchmarks.docks WEEK... [--settings FILE] [--seconds 10 | --iterations N] [--seeds 1]

The search under the limit on trailers heeds the docks too, and gets three times the effort.
Euros and score are both told, as a load that goes to a cheap charter lowers the one and raises the other.
"""

import sys
from collections import defaultdict
from pathlib import Path
from statistics import mean

from engine.files import read_settings, read_week
from engine.model import SearchOptions
from engine.planning import Limits, solve_within
from engine.review import check
from engine.review.money import money
from engine.search import solve
from tests.benchmarks.running import parser_for
from tests.benchmarks.tables import machine, markdown

MOST_EXTRA_COST = 0.015
TRAILERS_FEWER = 8
EFFORT_UNDER_A_LIMIT = 3
HEADER = [
    "week",
    "seed",
    "plan",
    "euros",
    "score",
    "unserved",
    "trucks",
    "transfers",
    "trailers",
    "crowded",
    "s",
]


def euros(week, result):
    spent = money(week, result.plan)
    return spent.total + spent.ahead


def three_plans(week, effort, **others):
    free = solve(week.with_settings({"handling": {"heed_docks": False}}), SearchOptions(**effort, **others))
    longer = {key: EFFORT_UNDER_A_LIMIT * amount for key, amount in effort.items()}
    limits = Limits(trailers=max(0, free.verdict.trailers - TRAILERS_FEWER))
    return {
        "free": free,
        "docks": solve(week, SearchOptions(**effort, **others)),
        "fewer trailers": solve_within(week, limits, SearchOptions(**longer, **others)),
    }


def figures(week, result):
    verdict = check(week, result.plan)
    crowded = sum(each.rule == "docks" for each in verdict.violations)
    counts = verdict.unserved, verdict.trucks, verdict.transfers, verdict.trailers, crowded
    return [f"{each:,.0f}" for each in (euros(week, result), verdict.cost, *counts, result.seconds)]


def main():
    parser = parser_for(__doc__)
    parser.add_argument("weeks", nargs="+", type=Path)
    parser.add_argument("--settings", type=Path)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--iterations", type=int)
    parser.add_argument("--threads", type=int)
    parser.add_argument("--seeds", type=int, default=1)
    given = parser.parse_args()
    changes = read_settings(given.settings) if given.settings else {}
    effort = {"seconds": given.seconds} if given.iterations is None else {"iterations": given.iterations}

    rows, faults, extras = [], [], defaultdict(list)
    for path in given.weeks:
        week = read_week(path).with_settings(changes).with_settings({"handling": {"heed_docks": True}})
        for seed in range(given.seeds):
            plans = three_plans(week, effort, threads=given.threads, seed=seed)
            rows += [[path.name, str(seed), name, *figures(week, each)] for name, each in plans.items()]
            for name in ("docks", "fewer trailers"):
                extras[name, "euros"].append(euros(week, plans[name]) / euros(week, plans["free"]) - 1)
                extras[name, "score"].append(plans[name].verdict.cost / plans["free"].verdict.cost - 1)
                faults += [f"{path.name}, {name}: {each}" for each in plans[name].verdict.violations]
            fewer = plans["fewer trailers"]
            for excess in fewer.limits.exceeded_by(fewer.verdict):
                faults.append(f"{path.name}: {excess.figure} at {excess.value}, over {excess.limit}.")
    print(machine())
    print(markdown(HEADER, rows))
    for (name, figure), own in extras.items():
        print(f"With {name}: {mean(own):+.2%} in {figure}, from {min(own):+.2%} to {max(own):+.2%}.")
    if max(mean(extras["docks", "euros"]), mean(extras["docks", "score"])) > MOST_EXTRA_COST:
        faults.append(f"Heeding the docks costs over {MOST_EXTRA_COST:.1%}.")
    print("\n".join(faults))
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
