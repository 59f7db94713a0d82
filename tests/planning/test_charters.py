"""A request that was given to another carrier."""

from dataclasses import replace

import pytest

from engine import planning
from engine.exports.report import plan_report
from engine.files import read_uploads, week_to_zip
from engine.model import InputError, SearchOptions
from engine.review import check, summary
from engine.review.allocation import request_shares
from engine.review.money import money
from engine.review.tables import request_table
from engine.search import solve
from tests.builders import Driver, at, line_week, plan_of, request
from tests.planning.weeks import QUICK


def week_with(**fields):
    given = request("AWAY", 60, 90, load=(30, 40), unload=(30, 400), chartered_to="Vos", **fields)
    return line_week(request("OWN", 20, 50), given, weights={"charter": 2})


@pytest.mark.parametrize("price", [None, 700])
@pytest.mark.parametrize("fields", [{}, {"must_serve": True}, {"truck_id": "T1"}, {"staged_at": "D0"}])
def test_it_costs_its_price_and_is_neither_unserved_nor_carried_over(price, fields):
    week = week_with(charter_cost=price, **fields)
    plan = plan_of(Driver(week).serve("OWN").home())
    verdict = check(week, plan)
    assert verdict.legal
    assert [summary(verdict)[key] for key in ("chartered", "unserved", "carried_over")] == [1, 0, 0]
    assert verdict.cost == pytest.approx(check(week.without_chartered(), plan).cost + 2 * (price or 0))
    assert money(week, plan).charters == (price or 0)
    assert request_shares(week, plan)["euros"].sum() == pytest.approx(money(week, plan).total)
    row = request_table(week, plan).set_index("request_id").loc["AWAY"]
    assert (row["status"], row["trucks"]) == ("chartered", "Vos")
    assert not planning.next_week(week, plan).requests
    assert read_uploads({"week.zip": week_to_zip(week)}).requests == week.requests


def test_the_report_names_its_carrier():
    week = week_with()
    assert "Vos" in plan_report(week, plan_of(Driver(week).serve("OWN").home()))


def test_no_truck_of_ours_may_touch_it():
    week = week_with()
    verdict = check(week, plan_of(Driver(week, start=30).serve("AWAY").home()))
    assert [(each.truck_id, each.request_id) for each in verdict.violations] == [("T1", "AWAY")]


@pytest.mark.parametrize("method", ["default", "published", "exact"])
def test_no_search_plans_it_however_dear_it_is(method):
    week = week_with(charter_cost=9000, must_serve=True)
    result = solve(week, SearchOptions(method=method, iterations=60, threads=1))
    assert {row.request_id for row in result.plan.activities} == {None, "OWN"}
    assert result.verdict == check(week, result.plan)
    assert not result.gap


def test_a_replan_takes_it_off_its_truck_unless_it_is_on_board():
    given = week_with()
    week = given.with_requests(replace(each, chartered_to="") for each in given.requests.values())
    plan = plan_of(Driver(week, start=25).serve("OWN").load("AWAY", start=30).unload("AWAY").home())
    in_time = planning.replan(week, plan, at(26), given, QUICK)
    assert in_time.result.verdict.legal
    assert in_time.result.verdict.chartered_ids == ("AWAY",)
    too_late = planning.replan(week, plan, at(30.5), given, QUICK)
    assert too_late.result.verdict.chartered_ids == ()
    assert "Vos" in too_late.notices[0]


def test_it_is_not_moved_by_hand():
    week = week_with()
    with pytest.raises(InputError, match="Vos"):
        planning.move(week, plan_of(Driver(week).serve("OWN").home()), "AWAY", "T1")
