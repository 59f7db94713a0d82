"""Two workers against one, on the same study: python -m tests.benchmarks.workers"""

import argparse
import statistics
import tempfile
import time
from pathlib import Path

from engine.files.week.samples import sample_week
from engine.model import SearchOptions
from engine.search import compile_kernels
from engine.studies import define, design_study, local_workers, run_study, save_study
from tests.benchmarks.tables import markdown

TARGET = 1.7


def timed(study, workers):
    """Seconds from starting the workers to the last saved run, and the figures of all runs."""
    with tempfile.TemporaryDirectory() as folder:
        saved = save_study(study, Path(folder) / "study")
        began = time.perf_counter()
        with local_workers(workers) as pool:
            run_study(saved, pool)
        seconds = time.perf_counter() - began
        assert not saved.failures(), saved.failures()
        return seconds, saved.results().runs


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--iterations", type=int, default=20_000, help="for each run")
    parser.add_argument("--seeds", type=int, default=4)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()

    # Iterations, because runs of a fixed time would finish twice as fast however badly they shared the cores.
    options = SearchOptions(iterations=arguments.iterations)
    study = design_study(define("truck-weight"), [sample_week()], options, seeds=arguments.seeds)
    compile_kernels()
    seconds, figures = {1: [], 2: []}, {}
    for _ in range(arguments.repeats):
        for workers, taken in seconds.items():
            elapsed, figures[workers] = timed(study, workers)
            taken.append(elapsed)
    pairs = list(zip(*seconds.values(), strict=True))
    speed = statistics.median(one / two for one, two in pairs)

    print(f"{len(study.runs)} runs of {arguments.iterations:,} iterations on the synthetic sample week.\n")
    rows = [
        [n, f"{one:.1f}", f"{two:.1f}", f"{one / two:.2f}"] for n, (one, two) in enumerate(pairs, start=1)
    ]
    print(markdown(["repeat", "one worker, s", "two workers, s", "as fast"], rows))
    print(f"\nMedian {speed:.2f}. Target of {TARGET}: {'met' if speed >= TARGET else 'missed'}.")
    assert figures[1].equals(figures[2]), "One and two workers gave different results."


if __name__ == "__main__":
    main()
