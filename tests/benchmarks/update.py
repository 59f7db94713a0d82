"""Tuesday's export of the everyday sample, with 23 changed orders, from the file to a checked plan.

That must take under 5 s with the search loaded, as on the page. The plan must break no rule, and at most 20
other loads may change truck. The whole command, which also starts up and writes its files, is timed too.

python -m tests.benchmarks.update [--exports 5] [--iterations 20000] [--update-iterations N]
"""

import random
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

from engine.files import write_plan
from engine.files.week.samples import sample_week
from engine.model import SearchOptions
from engine.orders import open_export
from engine.orders.columns.fields import ORDERS
from engine.orders.columns.matching import match_columns
from engine.planning import updating
from engine.planning.working import WorkingPlan
from engine.search import solve
from tests.benchmarks.running import parser_for
from tests.benchmarks.tables import machine, markdown
from tests.exported import export_of, put_off, running_late

SECONDS, OTHER_LOADS = 5.0, 20
NEW, MOVED, GONE = 8, 9, 6
TUESDAY_MORNING = timedelta(days=1, hours=10)


def tuesdays_export(week, seed):
    """A new order is on the lane of another, two hours later. A moved one is three hours later."""
    wednesday = week.start + timedelta(days=2)
    to_come = [each for each in week.requests.values() if each.pickup.open > wednesday]
    chosen = random.Random(seed).sample(to_come, NEW + MOVED + GONE)
    orders = dict(week.requests)
    orders |= {f"N{each.id}": replace(put_off(each, 2), id=f"N{each.id}") for each in chosen[:NEW]}
    orders |= {each.id: put_off(each, 3) for each in chosen[NEW : NEW + MOVED]}
    for each in chosen[NEW + MOVED :]:
        del orders[each.id]
    return export_of(week, orders.values())


def measure(before, data, actuals, options):
    week, began, cpu_before = before.week, time.perf_counter(), time.process_time()
    table = open_export("tuesday.csv", data)
    matching = match_columns(table, ORDERS)
    export = updating.Export.of(week, table, matching, updating.read_orders(week, table, matching))
    prepared = updating.prepare(before, export, week.start + TUESDAY_MORNING, actuals)
    after = updating.update(prepared, options)
    verdict = after.verdict
    seconds, cpu = time.perf_counter() - began, time.process_time() - cpu_before
    changed = prepared.orders("new", "changed", "cancelled")
    assert len(changed) == NEW + MOVED + GONE
    old, new = before.reading.journeys, after.reading.journeys
    return {
        "seconds": round(seconds, 1),
        "CPU seconds": round(cpu, 1),
        "other loads": sum(new[id_].truck_ids != old[id_].truck_ids for id_ in new.keys() - changed),
        "more unserved": verdict.unserved - before.verdict.unserved,
        "broken rules": len(verdict.violations),
    }


def seconds_of_the_command(before, data):
    with tempfile.TemporaryDirectory() as name:
        plan, export = Path(name, "plan.csv"), Path(name, "tuesday.csv")
        write_plan(before.plan, plan)
        export.write_bytes(data)
        flags = ["--at", f"{before.week.start + TUESDAY_MORNING:%Y-%m-%d %H:%M}", "--out", Path(name, "out")]
        began = time.perf_counter()
        command = [sys.executable, "-m", "engine.cli", "update", "everyday", plan, export, *flags]
        subprocess.run(command, capture_output=True, check=True)
        return time.perf_counter() - began


def main():
    parser = parser_for(__doc__)
    parser.add_argument("--exports", type=int, default=5, help="each with other changes")
    parser.add_argument("--iterations", type=int, default=20_000, help="for Friday's plan")
    parser.add_argument("--update-iterations", type=int, help="on one thread, in place of the default time")
    arguments = parser.parse_args()
    week, iterations = sample_week("everyday"), arguments.update_iterations
    before = WorkingPlan(week, solve(week, SearchOptions(iterations=arguments.iterations, threads=1)).plan)
    options = iterations and SearchOptions(iterations=iterations, threads=1)
    exports = [tuesdays_export(week, seed) for seed in range(arguments.exports)]
    results = [measure(before, data, (), options) for data in exports]
    late = measure(before, exports[0], running_late(before.plan, 60, week.start + TUESDAY_MORNING), options)
    rows = [[number, *result.values()] for number, result in enumerate(results, 1)]
    print(f"{machine()}.\n")
    print(markdown(["export", *late], [*rows, ["1, with every stop so far an hour late", *late.values()]]))
    print(f"\nThe whole command took {seconds_of_the_command(before, exports[0]):.1f} s.")
    for each in results:
        if each["seconds"] > SECONDS or each["other loads"] > OTHER_LOADS or each["broken rules"]:
            sys.exit(f"An update missed its aim: {each}")


if __name__ == "__main__":
    main()
