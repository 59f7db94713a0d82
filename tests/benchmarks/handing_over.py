"""How long the call list, the workbook and the driver sheets take.

python -m tests.benchmarks.handing_over

To time another release, run this file with that release's folder as PYTHONPATH.
"""

import engine
from engine.exports.plan_excel import plan_workbook
from engine.planning import Remedy, call_list
from engine.planning.edit.keeping import ways_to_keep
from tests.benchmarks.running import cpu_timed
from tests.benchmarks.tables import machine, markdown

A_PAGE = 8

if __name__ == "__main__":
    week = engine.sample_week("everyday")
    plan = engine.solve(week, engine.SearchOptions(seconds=10, threads=1)).plan
    calls, listing = cpu_timed(call_list, week, plan)
    pages = [calls[first : first + A_PAGE] for first in range(0, len(calls), A_PAGE)]
    priced = [cpu_timed(ways_to_keep, week, plan, page) for page in pages]
    found = sum(isinstance(way, Remedy) for ways, _ in priced for way in ways.values())
    seconds = [each for _, each in priced]
    rows = [
        (f"list {len(calls)} calls, of which {found} get a remedy", listing),
        ("price the first page", seconds[0]),
        ("price the slowest page", max(seconds)),
        ("write the workbook", cpu_timed(plan_workbook, week, plan)[1]),
        (f"write {len(plan.by_truck)} sheets", cpu_timed(engine.driver_sheets, week, plan)[1]),
    ]
    cells = [(what, f"{taken:.2f}") for what, taken in rows]
    print(markdown(["on the everyday sample", "CPU seconds"], cells), machine(), sep="\n\n")
