"""No worse than history on generated weeks: all limits must hold, and a tenth be saved.

python -m tests.benchmarks.limits [--weeks 5] [--seconds 30] [--practice] [--cpu-clock] [--review]
"""

import sys
import tempfile
import time
from types import SimpleNamespace

from engine.model import SearchOptions
from engine.model.limits import NO_WORSE_IN, Limits, figures_to_limit
from engine.planning import solve_within
from engine.review import check, rebuild_history
from engine.search import budget, compile_kernels
from engine.studies import run_study, save_study, wording
from engine.studies.kinds.review import design_savings
from engine.synthetic import generate_week
from tests.benchmarks.running import parser_for
from tests.benchmarks.tables import machine, markdown

LEAST_SAVING = 0.1
REVIEW_SECONDS = 40


def within_history(weeks, options):
    rows, faults = [], []
    for number, week in enumerate(weeks, start=1):
        history = check(week, rebuild_history(week).plan)
        limits = Limits.no_worse_than(history)
        result = solve_within(week, limits, options)
        ours, theirs = figures_to_limit(result.verdict), limits.given
        savings = {figure: 1 - ours[figure] / theirs[figure] for figure in ("trucks", "empty_km")}
        figures = [f"{ours[figure]:,.0f} of {theirs[figure]:,.0f}" for figure in theirs]
        rows.append(
            [number, *figures, *(f"{each:.0%}" for each in savings.values()), f"{result.seconds:.1f}"]
        )
        if limits.exceeded_by(result.verdict) or min(savings.values()) < LEAST_SAVING:
            faults.append(f"Week {number} misses the target.")
    print(markdown(["week", *NO_WORSE_IN, "trucks saved", "empty km saved", "seconds"], rows))
    return faults


def review(week):
    compile_kernels()
    with tempfile.TemporaryDirectory() as folder:
        saved = save_study(design_savings([week]), folder)
        seconds = run_study(saved).seconds
        print("\n".join([*wording.findings(saved.results()), f"The review took {seconds:.0f} s."]))
    return ["The review took too long."] if seconds > REVIEW_SECONDS else []


def main():
    parser = parser_for(__doc__)
    parser.add_argument("--weeks", type=int, default=5)
    parser.add_argument("--requests", type=int, default=400)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--practice", action="store_true", help="under the rules of practice")
    parser.add_argument(
        "--cpu-clock", action="store_true", help="one thread, by CPU time: for a busy machine"
    )
    parser.add_argument("--review", action="store_true", help="time the five steps of the first week instead")
    arguments = parser.parse_args()
    if arguments.cpu_clock:
        budget.time = SimpleNamespace(monotonic=time.process_time)
    seeds = range(1, arguments.weeks + 1)
    weeks = (generate_week(arguments.requests, seed, practice=arguments.practice) for seed in seeds)
    options = SearchOptions(seconds=arguments.seconds, threads=1 if arguments.cpu_clock else None)
    print(f"Synthetic weeks with simulated history. {machine()}.\n")
    faults = review(next(weeks)) if arguments.review else within_history(weeks, options)
    sys.exit(" ".join(faults) or None)


if __name__ == "__main__":
    main()
