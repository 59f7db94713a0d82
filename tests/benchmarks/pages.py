"""How long each page takes to answer: python -m tests.benchmarks.pages

The time is that of the page's script, with the making of its tables and charts, and without the browser's
drawing. "First" is a page's first visit with a new plan, and "again" the median of the next visits. During a
run, the search is busy on all cores in the same process, as it is in the server.
"""

import argparse
import logging
import os
import tempfile
from dataclasses import replace
from statistics import median
from time import perf_counter, sleep

from dashboard.state.compiling import compile_ahead
from engine.files.week.samples import sample_week
from engine.model import SearchOptions
from engine.search import solve
from engine.store import RunStore
from engine.synthetic import generate_week
from tests.benchmarks.tables import machine, markdown
from tests.dashboard.pages import labelled, open_page, workspace_of

VIEWS = {
    "requests": ("requests_tab", ["Overview", "Request list", "Fleet", "Locations"]),
    "settings": ("settings_tab", ["Weights", "Window categories", "Travel"]),
    "optimise": ("", [""]),
    "map": ("", [""]),
    "timeline": ("timeline_view", ["Board", "Requests", "Transfers", "Driver hours"]),
    "compare": ("compare_view", ["Figures", "Maps", "Timelines", "Changed requests"]),
    "studies": ("", [""]),
    "runs": ("", [""]),
}


def visit(app, page, key, tab):
    if key:
        app.session_state[key] = tab
    started = perf_counter()
    app.switch_page(f"app_pages/{page}.py").run()
    seconds = perf_counter() - started
    assert not app.exception and app.title[0].value == page.capitalize(), (page, tab, app.exception)
    assert not key or app.session_state[key] == tab, f"{page} has no tab {tab}"
    return seconds


def tour(app, repeats):
    """For each view, the seconds of the first visit and of the later ones."""
    times = {}
    for page, (key, tabs) in VIEWS.items():
        for tab in tabs:
            first, *later = (visit(app, page, key, tab) for _ in range(1 + repeats))
            times[f"{page.capitalize()}{tab and ': '}{tab}"] = first, median(later)
    return times


def fresh_tab(week, result):
    """Copies, since the dashboard remembers its work by the identity of week and plan."""
    return open_page("optimise", replace(week), replace(result, plan=replace(result.plan)), effort="Custom")


def tour_during_a_run(week, result, repeats):
    app = fresh_tab(week, result)
    labelled(app.text_input, "Seconds").set_value("3600")
    labelled(app.button, "Run").click().run()
    job = workspace_of(app).jobs.get("search")
    while job.running and not (job.latest and job.latest.phase == "searching"):
        sleep(0.1)
    times = tour(app, repeats)
    assert job.running, job.error
    job.cancel.set()
    job.wait()
    return times


def measure(week, search_seconds, repeats):
    result = solve(week, SearchOptions(seconds=search_seconds))
    RunStore().save(week, result)
    idle, busy = tour(fresh_tab(week, result), repeats), tour_during_a_run(week, result, repeats)
    return {view: (*idle[view], *busy[view]) for view in idle}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--scales", type=float, nargs="+", default=[1, 10], help="times the sample's size")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    logging.disable(logging.WARNING)  # Streamlit warns that there is no server
    print(machine())
    with tempfile.TemporaryDirectory() as home:
        os.environ["BULKPLAN_HOME"] = home
        compile_ahead()  # as the server does
        small = generate_week(10)
        tour(fresh_tab(small, solve(small, SearchOptions(iterations=10))), 1)  # imports
        for scale in arguments.scales:
            week = sample_week() if scale == 1 else generate_week(round(scale * len(sample_week().requests)))
            times = measure(week, max(1, 3 * scale), arguments.repeats)
            header = ["page", "first", "again", "first, during a run", "again, during a run"]
            print(f"\nSeconds, on a synthetic week of {len(week.requests):,} requests\n")
            print(markdown(header, [[view, *(f"{each:.2f}" for each in row)] for view, row in times.items()]))
            print(f"\nSlowest: {max(map(max, times.values())):.2f} s", flush=True)


if __name__ == "__main__":
    main()
