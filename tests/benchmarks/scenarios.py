"""The published analyses on the synthetic samples: python -m tests.benchmarks.scenarios"""

import argparse
import sys
import tempfile
from pathlib import Path

from engine.cores import core_count
from engine.files.week.samples import sample_names, sample_week
from engine.model import SearchOptions
from engine.search import compile_kernels
from engine.search.published import schedule_length
from engine.store import PresetStore
from engine.studies import define, design_study, expected_seconds, run_study, save_study, tables, wording
from tests.benchmarks.tables import markdown

KINDS = ("empty-km-weight", "truck-weight", "categories", "late-requests", "review")


def as_markdown(table):
    return markdown(table.columns, table.to_numpy().tolist())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--iterations", type=int, default=30_000, help="for each run of the default method")
    parser.add_argument("--published", action="store_true", help="that method, with its settings and effort")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--weeks", nargs="+", default=["average", "busy", "strict"], choices=sample_names())
    parser.add_argument("--kinds", nargs="+", default=KINDS, choices=KINDS)
    parser.add_argument("--out", type=Path, help="keep the studies here, and resume those that are")
    arguments = parser.parse_args()

    # Iterations, so that the tables do not depend on the machine's speed.
    weeks = [sample_week(name) for name in arguments.weeks]
    options = SearchOptions(iterations=arguments.iterations)
    if arguments.published:
        weeks = [week.with_settings(PresetStore().open("Published").changes) for week in weeks]
        options = SearchOptions(method="published", iterations=schedule_length(options.published))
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
            print(f"\n### {study.name}\n\n{as_markdown(tables.overview_table(results))}", flush=True)
            for detail in tables.details(results)[:1]:
                print(f"\n{as_markdown(detail.table.astype(str))}")
            for line in [*study.definition.findings(results), *wording.cautions(results)]:
                print(f"\n{line}")


if __name__ == "__main__":
    main()
