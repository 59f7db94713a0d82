"""The four published scenario analyses on the synthetic samples: python -m tests.benchmarks.scenarios"""

import argparse
import sys
import tempfile
from pathlib import Path

from engine.cores import core_count
from engine.files.samples import sample_names, sample_week
from engine.model import SearchOptions
from engine.search import compile_kernels
from engine.studies import define, design_study, expected_seconds, run_study, save_study, tables, wording

KINDS = ("empty-km-weight", "truck-weight", "categories", "late-requests")


def markdown(table):
    rows = [list(table.columns), ["---"] * table.shape[1], *table.to_numpy().tolist()]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=2.4, help="the effort of each run")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--weeks", nargs="+", default=sample_names(), choices=sample_names())
    parser.add_argument("--kinds", nargs="+", default=KINDS, choices=KINDS)
    parser.add_argument("--out", type=Path, help="keep the studies here, and resume those that are")
    arguments = parser.parse_args()

    weeks, options = [sample_week(name) for name in arguments.weeks], SearchOptions(seconds=arguments.seconds)
    studies = [design_study(define(kind), weeks, options, seeds=arguments.seeds) for kind in arguments.kinds]
    seconds = sum(expected_seconds(study, core_count()) for study in studies)
    print(f"This takes {wording.roughly(seconds)}.", file=sys.stderr)
    compile_kernels()
    print(". ".join(wording.basis(studies[0])) + f". {wording.SYNTHETIC}")
    print(
        "\nThe first row gives the baseline's mean, and the others their change from it.", wording.HOW_TO_READ
    )
    with tempfile.TemporaryDirectory() as scratch:
        for study in studies:
            saved = save_study(study, (arguments.out or Path(scratch)) / study.definition.kind)
            run_study(saved)
            assert not saved.failures(), saved.failures()
            results = saved.results()
            print(f"\n### {study.name}\n\n{markdown(tables.overview_table(results))}", flush=True)
            for line in [*study.definition.findings(results), *wording.cautions(results)]:
                print(f"\n{line}")


if __name__ == "__main__":
    main()
