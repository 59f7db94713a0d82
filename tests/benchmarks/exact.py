"""The exact method at 9 to 14 requests, with and without transfers, beside the search.

    python -m tests.benchmarks.exact [--seconds 600] [--requests 9 10 11 12 13 14] [--seeds 1] [--depots 2]

The weeks are synthetic, with a truck for every two requests. Transfers are possible at --depots of the
eight depots, the ones with most trucks. Branching starts from the search's plan, unless --cold is given.
"""

import math
from collections import Counter
from dataclasses import replace
from itertools import product

from engine.exact import solve_exact
from engine.model import InputError, SearchOptions
from engine.search import solve
from engine.synthetic import generate_week
from tests.benchmarks.running import parser_for
from tests.benchmarks.tables import machine, markdown, table_line

HEADER = ["requests", "seed", "transfer depots", "search", "exact", "bound", "gap", "trucks", "transfers"]
HEADER += ["nodes", "seconds"]


def benchmark_week(requests, seed, depots):
    week = generate_week(requests, seed, trucks=math.ceil(requests / 2))
    trucks_at = Counter(truck.depot for truck in week.trucks.values())
    by_size = sorted(
        (p for p in week.locations.values() if p.kind == "depot"), key=lambda p: -trucks_at[p.id]
    )
    staging = {request.staged_at for request in week.requests.values()}
    kept = max(1, depots)  # loads for next week need one
    by_size.sort(key=lambda place: place.id not in staging)
    parkings = {p.id: replace(p, kind="parking") for p in by_size[kept:] if p.id not in staging}
    orders = (replace(request, charter_cost=None) for request in week.requests.values())
    week = replace(week, locations={**week.locations, **parkings}, history=()).with_requests(orders)
    return week.with_settings({"handling": {"transfers": depots > 0}, "weights": {"unserved": 50_000}})


def row(week, arguments):
    found = solve(week, SearchOptions(seconds=arguments.search_seconds, threads=1))
    depots = (
        sum(place.kind == "depot" for place in week.locations.values()) * week.settings.handling.transfers
    )
    cells = [depots, f"{found.verdict.cost:,.1f}"]
    try:
        options = SearchOptions(method="exact", seconds=arguments.seconds)
        result = solve_exact(week, options, start=None if arguments.cold else found.plan)
    except InputError as error:
        return [*cells, error.problems[0].message, *[""] * 6]
    verdict = result.verdict
    cells += [
        f"{verdict.cost:,.1f}",
        f"{result.lower_bound:,.1f}",
        f"{result.gap:.1%}" if result.gap else "proven",
    ]
    return [*cells, verdict.trucks, verdict.transfers, f"{result.iterations:,}", f"{result.seconds:.1f}"]


def main():
    parser = parser_for(__doc__)
    parser.add_argument("--seconds", type=float, default=600, help="the exact method's limit on each week")
    parser.add_argument("--search-seconds", type=float, default=2)
    parser.add_argument("--requests", type=int, nargs="+", default=range(9, 15))
    parser.add_argument("--seeds", type=int, default=1, help="weeks of each size")
    parser.add_argument("--depots", type=int, nargs="+", default=[0, 2], help="0 switches transfers off")
    parser.add_argument("--cold", action="store_true", help="do not start from the search's plan")
    arguments = parser.parse_args()
    print(f"At most {arguments.seconds:g} s a week, on one thread. {machine()}.\n")
    print(markdown(HEADER, []))
    for depots, requests, seed in product(arguments.depots, arguments.requests, range(arguments.seeds)):
        cells = [requests, seed, *row(benchmark_week(requests, seed, depots), arguments)]
        print(table_line(cells), flush=True)


if __name__ == "__main__":
    main()
