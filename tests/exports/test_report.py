import re
from dataclasses import replace
from html.parser import HTMLParser

import pandas as pd
import pytest

from engine.exact import empty_km_floor
from engine.exports.html import Chapter, Tile, render_report
from engine.exports.report import plan_report
from engine.model import Plan
from engine.review import check, rebuild_history
from tests.builders import at, with_row
from tests.charts.relay import AWKWARD_TEXTS, relay, with_history


class Page(HTMLParser):
    """The tags of a report, and the text that a reader sees."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        if self.cdata_elem is None and data.strip():
            self.texts.append(data)

    def says(self, text):
        return any(text in each for each in self.texts)


def test_a_plan_alone_has_its_figures_its_floor_and_its_exceptions():
    week, plan = relay()
    page = Page(plan_report(week, plan))

    assert page.says("Plan: 3 Mar to 7 Mar 2025")
    assert f"{check(week, plan).cost:,.0f}" in page.texts
    assert page.says(f"The floor is {empty_km_floor(week, plan):,.0f} empty km.")
    assert {
        "Unserved requests (1)",
        "Stops outside their window or likely to be late (2)",
        "Transfers (1)",
    } <= set(page.texts)
    assert not any("src" in attributes or "href" in attributes for _, attributes in page.tags)


def test_against_history_it_says_what_differs_and_what_is_simulated():
    week, plan = relay()
    week = replace(with_history(week), synthetic=True)
    page = Page(plan_report(week, with_row(plan, 0, start=at(-1)), rebuild_history(week).plan))

    assert page.says("Against simulated history")
    assert page.says("only what both carry, 2 of 3 requests")
    assert {
        "Synthetic week, simulated history.",
        "What both carry",
        "This week, with unlike work",
        "Rules broken by the plan (2)",
    } <= set(page.texts)


def test_a_plan_in_which_nothing_moves_has_a_report():
    assert Page(plan_report(relay()[0], Plan(), Plan())).says("Unserved requests (3)")


def test_users_text_stays_text():
    text = " ".join(AWKWARD_TEXTS)
    week, plan = relay(text)
    html = plan_report(week, plan, plan, name=text, baseline_name=text, notes=[text])
    page = Page(html)

    assert {text, f"{text}R1", f"{text}Acme"} <= set(page.texts)
    assert not {"b", "i", "img"} & {tag for tag, _ in page.tags}


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (1234, "1,234"),
        (1234.56, "1,235"),
        (0.256, "0.26"),
        (True, "yes"),
        (at(8), "Mon 3 Mar 08:00"),
        (None, ""),
    ],
)
def test_cells_are_written_for_reading(value, shown):
    html = render_report("Title", [], [Chapter("Table", [pd.DataFrame({"a": [value]})])])

    assert re.findall("<td.*?>(.*?)</td>", html) == [shown]


def test_a_column_has_the_same_decimals_all_the_way_down():
    table = pd.DataFrame({"hours": [30.83, 40.3, 0], "km": [2248.2, 57.33, 943]})
    cells = re.findall("<td.*?>(.*?)</td>", render_report("Title", [], [Chapter("Table", [table])]))
    assert cells == ["30.8", "2,248", "40.3", "57", "0.0", "943"]


def test_a_report_without_figures_leaves_out_the_chart_library():
    assert len(render_report("Title", ["Note"], [Chapter("Text", ["Words", [Tile("Trucks", "3")]])])) < 10_000
