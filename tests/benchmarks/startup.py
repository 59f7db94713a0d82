"""The first compilation, later starts, and the published method's own schedule.

    python -m tests.benchmarks.startup [--starts 5] [--warm]

It compiles into an empty cache of its own, unless --warm lets it use the existing one.
"""

import os
import tempfile
import time

from tests.benchmarks.processes import in_own_process
from tests.benchmarks.running import parser_for
from tests.benchmarks.tables import machine, markdown, spread


def start():
    """Seconds to import the search, to make its kernels ready, and to plan the sample week a first time."""
    began = time.perf_counter()
    from engine.files.week.samples import sample_week
    from engine.model import SearchOptions
    from engine.search import compile_kernels, solve

    imported = time.perf_counter()
    compile_kernels()
    compiled = time.perf_counter()
    solve(sample_week(), SearchOptions(iterations=1, threads=1))
    return imported - began, compiled - imported, time.perf_counter() - compiled


def published_schedule(seed):
    from engine.files.week.samples import sample_week
    from engine.model import SearchOptions
    from engine.search import compile_kernels, solve

    compile_kernels()
    result = solve(sample_week(), SearchOptions(method="published", seed=seed, threads=1))
    return result.iterations, result.seconds, result.verdict.cost


def _start_row(name, count, environment):
    seconds, megabytes = zip(
        *(in_own_process(start, environment=environment) for _ in range(count)), strict=True
    )
    steps = [spread(step, 1) for step in zip(*seconds, strict=True)]
    return [name, *steps, spread(map(sum, seconds), 1), f"{max(megabytes):,.0f}"]


def main():
    parser = parser_for(__doc__)
    parser.add_argument(
        "--starts", type=int, default=5, help="later starts, and seeds of the published method"
    )
    parser.add_argument("--warm", action="store_true", help="skip the first compilation")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as cache:
        environment = None if arguments.warm else os.environ | {"BULKPLAN_CACHE": cache}
        rows = [] if arguments.warm else [_start_row("first", 1, environment)]
        rows.append(_start_row("later", arguments.starts, environment))
        runs = [
            in_own_process(published_schedule, s, environment=environment)[0] for s in range(arguments.starts)
        ]
    iterations, seconds, costs = zip(*runs, strict=True)
    print(f"On the default sample week, on one thread. {machine()}.\n")
    print(
        markdown(["start", "import, s", "kernels, s", "first plan, s", "in all, s", "peak MB"], rows),
        end="\n\n",
    )
    published = ["published", spread(iterations), spread(seconds, 2), spread(costs)]
    print(markdown(["method", "iterations", "seconds", "cost"], [published]))


if __name__ == "__main__":
    main()
