"""What the optional rules cost the search when they are switched off.

    python -m tests.benchmarks.optional_rules

Runs the same seeded search, in turn, with the usual kernels and with kernels compiled without the code for
driving limits, opening hours, changeovers and pins. The second compilation takes a minute.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace

ROUNDS = 3


def measure(with_rules):
    from engine.files.samples import sample_week
    from engine.model import SearchOptions
    from engine.search import compile_kernels, solve
    from engine.search.kernels import switches

    switches.OPTIONAL_RULES = with_rules
    week = sample_week()
    locations = {id_: replace(each, opens=None, closes=None) for id_, each in week.locations.items()}
    week = week.with_requests(
        replace(each, clean_before=False, truck_id=None) for each in week.requests.values()
    )
    compile_kernels()
    began = time.process_time()
    result = solve(replace(week, locations=locations), SearchOptions(iterations=10_000, threads=1))
    print(time.process_time() - began, result.verdict.cost)


def main():
    runs = {"with": [], "without": []}
    with tempfile.TemporaryDirectory() as cache:
        for _ in range(ROUNDS):
            for build, environment in ("with", {}), ("without", {"BULKPLAN_CACHE": cache}):
                command = [sys.executable, "-m", __spec__.name, build]
                output = subprocess.check_output(command, env=os.environ | environment, text=True)
                runs[build].append(tuple(map(float, output.split())))
    if len({cost for each in runs.values() for _, cost in each}) != 1:
        sys.exit("The two builds did not make the same search.")
    usual, bare = (statistics.median(seconds for seconds, _ in each) for each in runs.values())
    print(
        f"With their code {usual:.2f} s, without {bare:.2f} s: they cost {1 - bare / usual:.1%} of the speed."
    )


if __name__ == "__main__":
    measure(sys.argv[1] == "with") if sys.argv[1:] else main()
