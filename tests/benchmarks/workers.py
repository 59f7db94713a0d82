"""Two workers against one, on the same study: python -m tests.benchmarks.workers"""

import argparse
import statistics
import tempfile
import time
from pathlib import Path

from engine.files.samples import sample_week
from engine.model import SearchOptions
from engine.search import compile_kernels
from engine.studies import define, design_study, local_workers, run_study, save_study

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
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--repeats", type=int, default=1)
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
    one, two = map(statistics.median, seconds.values())

    print(f"{len(study.runs)} runs of {arguments.iterations:,} iterations on the synthetic sample week.\n")
    print("| workers | seconds | speed |\n|---|---|---|")
    print(f"| 1 | {one:.1f} | 1.00 |\n| 2 | {two:.1f} | {one / two:.2f} |")
    print(f"\nTarget of {TARGET}: {'met' if one / two >= TARGET else 'missed'}.")
    assert figures[1].equals(figures[2]), "One and two workers gave different results."


if __name__ == "__main__":
    main()
