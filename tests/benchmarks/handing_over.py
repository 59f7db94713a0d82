"""How long the call list and the driver sheets take: python -m tests.benchmarks.handing_over"""

import engine
from engine.planning import Remedy, call_list
from engine.planning.edit.keeping import ways_to_keep
from tests.benchmarks.running import cpu_timed
from tests.benchmarks.tables import machine, markdown

if __name__ == "__main__":
    week = engine.sample_week("everyday")
    plan = engine.solve(week, engine.SearchOptions(seconds=10, threads=1)).plan
    calls, listing = cpu_timed(call_list, week, plan)
    ways, pricing = cpu_timed(ways_to_keep, week, plan, calls)
    found = sum(isinstance(way, Remedy) for way in ways.values())
    rows = [
        (f"list {len(calls)} calls", listing),
        ("price the worst 8", cpu_timed(ways_to_keep, week, plan, calls[:8])[1]),
        (f"price them all, and find a way for {found}", pricing),
        (f"write {len(plan.by_truck)} sheets", cpu_timed(engine.driver_sheets, week, plan)[1]),
    ]
    cells = [(what, f"{seconds:.2f}") for what, seconds in rows]
    print(markdown(["on the everyday sample", "CPU seconds"], cells), machine(), sep="\n\n")
