"""How far a try moves a plan when nothing was changed: python -m tests.benchmarks.noise [SEEDS]"""

import sys
from statistics import median

from engine import SearchOptions, solve
from engine.files.week.samples import sample_week
from engine.review import what_if

FIRST_SECONDS = 10


def main(seeds):
    week, changes = sample_week("everyday"), []
    for seed in range(seeds):
        first = solve(week, SearchOptions(seconds=FIRST_SECONDS, seed=seed)).plan
        second = solve(week, SearchOptions(seconds=what_if.SECONDS, seed=seed), start=first).plan
        before, after = (
            what_if.outcome_of(week, plan).running(week.settings.rates) for plan in (first, second)
        )
        changes.append(
            [abs(new - old) / (max(old, new) or 1) for old, new in zip(before, after, strict=True)]
        )
        print(f"Seed {seed}: {before} to {after}")
    for figure, shares in zip(what_if.Outcome._fields, zip(*changes, strict=True), strict=True):
        print(f"{figure}: median {median(shares):.2%}, most {max(shares):.2%}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 5)
