"""A sample's plans beside its simulated history, on the work that both carry and with next week's share.

python -m tests.benchmarks.against_history [SAMPLE] [--seconds 10] [--seeds 5]
"""

import engine
from tests.benchmarks.running import parser_for
from tests.benchmarks.tables import machine, markdown, spread

WHOLE_WEEK = ("unserved", "transfers", "late_stops", "early_stops", "expected_late_stops", "violations")


def main():
    parser = parser_for(__doc__)
    parser.add_argument("sample", nargs="?", default="everyday")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--seeds", type=int, default=5)
    arguments = parser.parse_args()
    week = engine.sample_week(arguments.sample)
    history = engine.rebuild_history(week).plan
    options = [engine.SearchOptions(seconds=arguments.seconds, seed=seed) for seed in range(arguments.seeds)]
    comparisons = [engine.compare(week, history, engine.solve(week, each).plan) for each in options]
    rows = []
    for seeds in zip(*(each.saving for each in comparisons), strict=True):
        percent = spread((100 * each.change / each.first for each in seeds), 1)
        before, after = spread(each.first for each in seeds), spread(each.second for each in seeds)
        rows.append([seeds[0].measure.label, before, after, percent])
    for key in WHOLE_WEEK:
        after = spread(getattr(each.second.figures, key) for each in comparisons)
        rows.append([key, spread([getattr(comparisons[0].first.figures, key)]), after, ""])
    print(f"Medians and ranges of {arguments.seeds} seeds. {machine()}.\n")
    print(markdown(["figure", "simulated history", "plan", "change, %"], rows))


if __name__ == "__main__":
    main()
