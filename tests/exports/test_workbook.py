import io
import zipfile
from dataclasses import replace
from datetime import datetime

import numpy as np
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from engine import generate_week, rebuild_history
from engine.exports import plan_workbook
from engine.exports.workbook import tables_to_workbook
from engine.model import Plan
from engine.planning.working import WorkingPlan, take_out
from tests.builders import Driver, line_week, location, plan_of, request

TEXTS = ["=1+1", "{=1+1}", "A&B <b>x</b>", "![x](y)", "@@#x", "https://example.com", "007", "<r>a & b</r>"]


def read(data):
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def records(sheet):
    return [dict(zip(sheet[0], row, strict=True)) for row in sheet[1:]]


def test_the_workbook_of_the_published_plan(tiny, tiny_plan):
    sheets = read(plan_workbook(tiny, tiny_plan))
    assert list(sheets) == [
        "Summary",
        "Trucks",
        "Itineraries",
        "Requests",
        "Transfers",
        "Depots",
        "Unserved",
        "Shifts",
        "Delays",
        "Call list",
        "Costs by request",
        "Costs by customer",
    ]
    summary = dict(sheets["Summary"])
    assert summary["Distances"] == "distance table"
    assert summary["Score"] == pytest.approx(46.6)
    assert sum(value for label, value in summary.items() if label.startswith("Score: ")) == pytest.approx(
        46.6
    )
    assert sum(row["Km"] for row in records(sheets["Itineraries"])) == pytest.approx(27.1)
    assert records(sheets["Transfers"])[0]["Hooked at"] == datetime(2025, 3, 3, 9, 24)
    assert not any("_" in header for sheet in sheets.values() for header in sheet[0])


def history_with_a_charter_and_a_stray_truck():
    week = generate_week(requests=40, seed=3)
    plan = rebuild_history(week).plan
    spare = replace(next(iter(week.trucks.values())), id="SPARE")
    given = replace(next(iter(week.requests.values())), id="GIVEN", charter_cost=777)
    left = replace(given, id="LEFT", charter_cost=None)
    week = replace(
        week.with_requests([*week.requests.values(), given, left]), trucks={**week.trucks, spare.id: spare}
    )
    stray = Driver(week, spare.id).drive(given.delivery.location).home()
    return week, replace(plan, activities=(*plan.activities, *stray.rows))


@pytest.mark.parametrize("sheet", ["Costs by request", "Costs by customer"])
def test_shares_add_up_to_the_totals(sheet, tiny, tiny_plan):
    for week, plan in (tiny, tiny_plan), history_with_a_charter_and_a_stray_truck():
        sheets = read(plan_workbook(week, plan))
        for figure in ("Total km", "Empty km", "CO2 (kg)", "Euros (estimate)"):
            total = dict(sheets["Summary"])[figure]
            assert sum(row[figure] for row in records(sheets[sheet])) == pytest.approx(total) != 0
    assert records(sheets["Costs by request"])[-1]["Request"] == "(no request)"


def test_unserved_requests_and_broken_rules_are_listed():
    sheets = read(plan_workbook(line_week(request("R1", 1, 2, must_serve=True)), Plan()))
    assert [(row["Request"], row["Adds to the score"]) for row in records(sheets["Unserved"])] == [
        ("R1", 5000)
    ]
    assert "must be served" in records(sheets["Broken rules"])[0]["What is wrong"]


def test_each_unserved_request_has_its_own_reason():
    week = line_week(request("R1", 1, 2, charter_cost=1), request("R2", 1, 2, must_serve=True))
    why = {row["Request"]: row["Why"] for row in records(read(plan_workbook(week, Plan()))["Unserved"])}
    assert why["R1"].startswith("Better left out") and why["R2"].startswith("Must be served. It fits")


def test_a_load_that_was_taken_out_is_said_to_be_so():
    week = line_week(request("R1", 1, 2))
    working = take_out(WorkingPlan(week, plan_of(Driver(week).serve("R1").home())), "R1")
    (row,) = records(read(plan_workbook(week, working.plan, working=working))["Unserved"])
    assert row["Why"].startswith("Taken out")


@pytest.mark.parametrize("recorded", [True, False], ids=["history", "of another week"])
def test_a_plan_that_cannot_be_explained_is_still_exported(tiny_plan, recorded):
    plan = Plan(recorded=True) if recorded else tiny_plan
    (row,) = records(read(plan_workbook(line_week(request("OTHER", 1, 2)), plan))["Unserved"])
    assert row["Request"] == "OTHER" and "Why" not in row


@pytest.mark.parametrize("text", TEXTS)
def test_users_text_stays_text(text):
    week = line_week(request(text, 10, 20, customer=text), locations=[location(10, name=text)])
    data = plan_workbook(week, plan_of(Driver(week).serve(text).home()))
    (row,) = records(read(data)["Requests"])
    assert (row["Request"], row["Customer"], row["Pickup"]) == (text, text, text)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        xml = b"".join(archive.read(name) for name in archive.namelist() if "worksheets/" in name)
    assert b"</f>" not in xml
    assert b"<hyperlink" not in xml


def test_any_sheet_name_and_any_cell_can_be_written():
    table = pd.DataFrame({"=a": [1.5, np.nan, np.inf], "b": [True, False, None], "c": [pd.NaT, None, "x"]})
    sheets = read(
        tables_to_workbook(dict.fromkeys(["a/b?", "A B", "History", "", "x" * 40, "x" * 41], table))
    )
    assert list(sheets) == ["a b", "A B 2", "History 2", "Sheet", "x" * 31, "x" * 29 + " 2"]
    assert sheets["Sheet"] == [["=a", "b", "c"], [1.5, "yes", ""], ["", "no", ""], ["", "", "x"]]
