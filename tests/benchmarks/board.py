"""How long the board takes to answer a click on a sample week. A move must show within 1 s.

python -m tests.benchmarks.board [--moves 10] [--browser]

A page is sent piece by piece: the move shows once the board is sent, and the side panel then tries the load's
next best trucks. With --browser it also times Chromium, from the click until the new board is drawn.
"""

import logging
import os
import random
import sys
import tempfile
import time
from pathlib import Path
from unittest.mock import patch

from playwright.sync_api import sync_playwright

from dashboard.panels.timeline import views
from dashboard.theme import show_figure
from engine.charts.selection import Selection
from engine.files.week.samples import sample_week
from engine.model import SearchOptions
from engine.search import solve
from tests.benchmarks.running import parser_for
from tests.benchmarks.tables import machine, markdown, spread
from tests.browser.driver import App, serving, start_chromium
from tests.dashboard.pages import labelled, open_page

MOVE_SECONDS = 1.0
CLICK_AND_WAIT = """button => new Promise(done => {
    const board = () => document.querySelector('.st-key-board .js-plotly-plot');
    const before = board().data, began = performance.now();
    const look = () => board()?.data && board().data !== before && board().querySelector('.trace.bars')
        ? requestAnimationFrame(() => done((performance.now() - began) / 1000)) : requestAnimationFrame(look);
    button.click();
    look();
})"""


def timed(changed_widget):
    """Until the board is sent and until the page ends, by the clock and by the processor."""
    marks = []

    def mark():
        marks.append((time.perf_counter(), time.process_time()))

    def send(*arguments):
        show_figure(*arguments)
        mark()

    mark()
    with patch.object(views, "show_figure", send):
        assert not changed_widget.run().exception
    mark()
    return [marks[end][clock] - marks[0][clock] for end in (-2, -1) for clock in (0, 1)]


def in_the_script(week, result, request_ids):
    app, selections, moves = open_page("timeline", week, result), [], []
    for id_ in request_ids:
        selections.append(timed(labelled(app.selectbox, "Find").select(Selection(request_id=id_).target)))
        moves += [timed(button.click()) for button in app.button if button.key == "Move 0"]
    return selections[1:], moves[1:]  # the first of each loads code


def in_the_browser(week, result, request_ids, home):
    with serving(home) as server, sync_playwright() as playwright:
        app, seconds = App(start_chromium(playwright), server, 1366, 768), []
        app.open_result(week, result, "timeline")
        for id_ in request_ids:
            app.find(id_)
            app.page.wait_for_timeout(2000)  # the small map is drawn without a graphics card
            for button in app.page.get_by_role("button", name="Move", exact=True).all()[:1]:
                seconds.append(button.evaluate(CLICK_AND_WAIT))
                app.settle()
    return seconds[1:]


def main():
    parser = parser_for(__doc__)
    parser.add_argument("--moves", type=int, default=10)
    parser.add_argument("--iterations", type=int, default=3000, help="for the plan that is changed")
    parser.add_argument("--browser", action="store_true")
    arguments = parser.parse_args()
    logging.disable(logging.WARNING)  # Streamlit warns that there is no server
    week = sample_week()
    result = solve(week, SearchOptions(iterations=arguments.iterations, threads=1))
    request_ids = random.Random(0).sample(list(week.requests), 1 + arguments.moves)
    with tempfile.TemporaryDirectory() as home:
        os.environ["BULKPLAN_HOME"] = home
        selections, moves = in_the_script(week, result, request_ids)
        rows = [
            [name, *(spread(list(each), 2) for each in zip(*times, strict=True))]
            for name, times in (("select a load", selections), ("move it", moves))
        ]
        if arguments.browser:
            drawn = in_the_browser(week, result, request_ids, Path(home))
            rows.append(["move it, until Chromium has drawn it", spread(drawn, 2), "", "", ""])
    print(f"On the default sample week, with {result.verdict.trucks} trucks on the board. {machine()}.\n")
    print(markdown(["click", "s to the board", "processor s", "s to the end", "processor s"], rows))
    if (slowest := max(seconds for seconds, *_ in moves)) > MOVE_SECONDS:
        sys.exit(f"The slowest move took {slowest:.2f} s.")


if __name__ == "__main__":
    main()
