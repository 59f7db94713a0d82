"""How far a try moves a plan when nothing was changed: python -m tests.benchmarks.noise [SEEDS]

The margins in engine/review/what_if.py should cover nearly all of it.
"""

import sys

from engine import SearchOptions, generate_week, sample_week, solve
from engine.review import what_if
from tests.benchmarks.tables import machine, markdown

FIRST_SECONDS = 3
FIGURES = ("euros", "trucks", "total_km", "late_hours", "unserved")


def row(name, week, seeds):
    shares, alarms = [], 0
    for seed in range(seeds):
        first = solve(week, SearchOptions(seconds=FIRST_SECONDS, seed=seed)).plan
        second = solve(week, SearchOptions(seconds=what_if.SECONDS, seed=seed), start=first).plan
        before, after = (
            what_if.outcome_of(week, plan).running(week.settings.rates)._asdict() for plan in (first, second)
        )
        shares.append([abs(after[each] - before[each]) / (before[each] or 1) for each in FIGURES])
        if not all(effect.is_noise for effect in what_if.effects(week, first, second)):
            alarms += 1
            print(f"{name}, seed {seed}: {before} to {after}", file=sys.stderr)
    return [name, *(f"{max(each):.2%}" for each in zip(*shares, strict=True)), f"{alarms} of {seeds}"]


def main(seeds):
    everyday = sample_week("everyday")
    like_everyday = {"weights": everyday.settings.weights.model_dump()}
    weeks = {"everyday": everyday} | {
        f"{count} requests": generate_week(count, seed=1, practice=True).with_settings(like_everyday)
        for count in (50, 150)
    }
    rows = [row(name, week, seeds) for name, week in weeks.items()]
    print(f"The largest change in each figure. {machine()}.\n")
    print(markdown(["week", *FIGURES, "not called noise"], rows))


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 10)
