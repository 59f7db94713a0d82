"""Hours for public holidays hold alike in the checker, the search, the exact model and the reasons."""

from datetime import datetime, timedelta

import pytest

from engine import rules
from engine.exact import solve_exact
from engine.files.week.notices import opening_notices
from engine.model import Request, SearchOptions, Visit
from engine.planning import explain_unserved
from engine.review import check
from engine.search import solve
from tests.builders import line_week, location, request

MONDAY = datetime(2025, 5, 26)  # Thursday is Ascension Day in the Netherlands, and a working day in Poland
THURSDAY = MONDAY + timedelta(days=3)


def week_with(hours, country="NL", days_to_deliver=1):
    load = Visit("S10", MONDAY, THURSDAY, 60)
    unload = Visit("S20", THURSDAY, THURSDAY + timedelta(days=days_to_deliver), 60, "C")
    site = location(20, country=country, opening_hours=hours)
    period = {"start": MONDAY, "end": MONDAY + timedelta(days=5)}
    return line_week(Request("R1", load, unload), locations=[site], week=period)


def unloading(plan):
    return next(row.start for row in plan.activities if row.kind == "unload")


def solved(week):
    return solve(week, SearchOptions(iterations=20, threads=1)).plan


@pytest.mark.parametrize(
    ("hours", "country", "opens"),
    [
        ("Mo-Fr 07:00-17:00; PH off", "NL", 4 * 24 + 7),
        ("Mo-Fr 07:00-17:00; PH off", "Nederland", 4 * 24 + 7),
        ("Mo-Fr 07:00-17:00; PH off", "PL", 3 * 24 + 7),
        ("Mo-Fr 07:00-17:00; PH Mo-Fr 09:00-12:00", "NL", 3 * 24 + 9),
        ("Mo-Sa 07:00-17:00; PH Sa off", "NL", 3 * 24 + 7),
        ("24/7; PH off", "NL", 4 * 24),
        ("Mo-Fr 22:00-06:00; PH off", "NL", 4 * 24 + 22),
    ],
)
def test_a_site_opens_by_the_holidays_of_its_country(hours, country, opens):
    assert rules.when_open(week_with(hours, country), "S20", 3 * rules.DAY + 1) == opens * 60


def test_the_search_waits_for_the_day_after_and_the_checker_agrees():
    week = week_with("Mo-Fr 07:00-17:00; PH off", days_to_deliver=2)
    plan = solved(week)
    assert unloading(plan).date() == (THURSDAY + timedelta(days=1)).date()
    assert check(week, plan).legal


@pytest.mark.parametrize(("hours", "day"), [("Mo-Fr 7-17; PH off", 30), ("Mo-Fr 7-17; PH 9-10", 29)])
def test_the_exact_model_keeps_the_same_hours(hours, day):
    week = week_with(hours, days_to_deliver=2)
    plan = solve_exact(week).plan
    assert unloading(plan).day == day and check(week, plan).legal


def test_the_exact_model_passes_a_station_that_is_shut():
    stations = [location("C21", opening_hours="Sa 8-12"), location("C40", opening_hours="Tu 8-12")]
    week = line_week(request("R1", 10, 20), locations=stations, handling={"cleaning": "by_product"})
    plan = solve_exact(week).plan
    assert [row.location for row in plan.activities if row.kind == "clean"] == ["C40"]
    assert check(week, plan).legal


def test_work_on_the_holiday_breaks_the_rule_and_says_why():
    plan = solved(week_with("Mo-Fr 07:00-17:00"))
    (violation,) = check(week_with("Mo-Fr 07:00-17:00; PH off"), plan).violations
    assert violation.rule == "opening_hours" and "public holiday" in violation.message


def test_an_order_that_is_due_on_the_holiday_gets_that_reason():
    week = week_with("Mo-Fr 07:00-17:00; PH off")
    assert "public holiday" in explain_unserved(week, solved(week))["R1"].text


def test_the_planner_is_told_of_the_holiday_or_of_the_missing_country():
    (notice,) = opening_notices(week_with("8-17; PH off"))
    assert "29 May" in notice and "S20" in notice
    (notice,) = opening_notices(week_with("8-17; PH off", country=""))
    assert "country" in notice and "S20" in notice
    assert not list(opening_notices(week_with("8-17; PH off", country="PL")))
