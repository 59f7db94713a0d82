"""The search against time, beside the published method and the peers.

    python -m tests.benchmarks.search average busy strict --seconds 10 60 --seeds 5 --threads 2 --published
    python -m tests.benchmarks.search average --plain --peers

Each run has a process and all the cores to itself. Runs go to stderr, or to --log, as JSON lines when
they end; the tables go to stdout.
"""

import json
import sys
from collections import defaultdict
from dataclasses import asdict, replace
from importlib.util import find_spec
from itertools import product
from pathlib import Path

from engine.files import read_settings, read_week
from engine.files.week.samples import sample_names, sample_week
from engine.model import InputError
from tests.benchmarks.measurements import measure
from tests.benchmarks.peers import PEERS
from tests.benchmarks.plain import made_plain, what_is_not_plain
from tests.benchmarks.running import parser_for
from tests.benchmarks.tables import machine, markdown, middle, spread

MOMENTS = (1, 3, 10, 30, 60, 120, 300, 600, 1800)


def main():
    parser = _parser()
    arguments = parser.parse_args()
    peers = list(PEERS) if arguments.peers == [] else arguments.peers or []
    solvers = ["default"] * arguments.default + ["published"] * arguments.published + peers
    try:
        weeks = [_week(source, arguments.settings, arguments.plain) for source in arguments.weeks]
    except InputError as error:
        parser.error(str(error))
    if missing := [peer for peer in peers if not find_spec(peer)]:
        parser.error(f'Not installed: {", ".join(missing)}. Run pip install -e ".[peers]".')
    for week in weeks if peers else ():
        if rules := what_is_not_plain(week):
            parser.error(f"The peers cannot state {week.name}, which has {', '.join(rules)}. Add --plain.")
    groups = defaultdict(list)
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.seeds)
    for week, seconds, solver, seed in product(weeks, arguments.seconds, solvers, seeds):
        run = measure(week, solver, seconds, seed, arguments.threads)
        groups[week.name, solver, f"{seconds:g} s"].append(run)
        _log(run, arguments.log)
    print(f"Medians and ranges of {arguments.seeds} seeds on {arguments.threads} threads. {machine()}.\n")
    print(final_table(groups), time_table(groups), sep="\n\n")


def _parser():
    parser = parser_for(__doc__)
    add = parser.add_argument
    add("weeks", nargs="+", metavar="WEEK", help="a folder, zip or workbook, or the name of a sample")
    add("--settings", type=Path, metavar="FILE", help="laid over each week's own settings")
    add("--plain", action="store_true", help="take out the rules that the peers cannot state")
    add("--seconds", type=float, nargs="+", default=[10.0])
    add("--seeds", type=int, default=5, help="how many")
    add("--first-seed", type=int, default=0)
    add("--threads", type=int, default=2)
    add("--no-default", dest="default", action="store_false", help="leave out the default method")
    add("--published", action="store_true", help="add the published method, for the same time")
    add("--peers", nargs="*", choices=list(PEERS), help="add these peers, or all three")
    add("--log", type=Path, metavar="FILE", help="append the JSON lines here, with their traces")
    return parser


def _week(source, settings, plain):
    is_sample = source in sample_names() and not Path(source).exists()
    week = sample_week(source) if is_sample else read_week(source)
    if settings:
        week = replace(week, settings=week.settings.changed(read_settings(settings), settings.name))
    labels = [Path(source).resolve().name, settings and settings.stem, plain and "plain"]
    return replace(made_plain(week) if plain else week, name=", ".join(filter(None, labels)))


def _log(run, path):
    record = asdict(run)
    if path:
        with path.open("a", encoding="utf-8") as file:
            print(json.dumps(record), file=file)
    del record["trace"]
    print(json.dumps(record), file=sys.stderr, flush=True)


def final_table(groups):
    """Illegal plans are counted, and left out of the figures."""
    header = ["week", "solver", "limit", "legal", "cost", "trucks", "empty km", "unserved", "transfers"]
    header += ["seconds", "first plan, s", "iterations/s", "peak MB"]
    rows = []
    for key, runs in groups.items():
        legal = [run for run in runs if run.legal]
        rows.append(
            [
                *key,
                f"{len(legal)}/{len(runs)}",
                spread(run.cost for run in legal),
                spread(run.trucks for run in legal),
                spread(run.empty_km for run in legal),
                middle(run.unserved for run in legal),
                middle(run.transfers for run in legal),
                middle((run.seconds for run in runs), 1),
                middle((run.first_plan_seconds for run in runs), 2),
                middle(run.iterations and run.iterations / run.seconds for run in runs),
                f"{max(run.megabytes for run in runs):,.0f}",
            ]
        )
    return markdown(header, rows)


def time_table(groups):
    """The best plan so far, at moments when every run had one. The peers report only their last plan."""
    rows = []
    for key, runs in groups.items():
        for moment in (moment for moment in MOMENTS if moment < runs[0].limit):
            so_far = [[point for point in run.trace if point[0] <= moment] for run in runs]
            if all(so_far):
                _, *figures = zip(*(points[-1] for points in so_far), strict=True)
                rows.append([*key, f"{moment} s", *map(spread, figures)])
    return markdown(["week", "solver", "limit", "after", "cost", "trucks", "empty km"], rows) if rows else ""


if __name__ == "__main__":
    main()
