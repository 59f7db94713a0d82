"""Small weeks in euros, worked out by hand. On this road a kilometre takes a minute."""

from dataclasses import replace

import pytest

from engine.review.money import money
from tests.builders import at, line_week, location, request
from tests.search.test_rules import best, rows

EUROS = {"euros": 1, "truck": 0, "empty_km": 0, "total_km": 0, "carried_km": 0, "windows": 2.5}
RATES = {"per_km": 1, "per_hour": 60, "per_truck": 100}
BOTH_LAWS = {"driving_limits": True, "working_time": True}


def in_euros(*requests, rates=(), weights=(), **more):
    return line_week(*requests, weights=EUROS | dict(weights), rates=RATES | dict(rates), **more)


def test_the_score_is_the_money():
    week = in_euros(request("R1", 60, 120, cleaning_station="C100"), rates={"per_cleaning": 150})
    result = best(week)
    assert result.verdict.cost == pytest.approx(240 + (240 + 3 * 60) + 150 + 100)
    assert money(week, result.plan).total == pytest.approx(result.verdict.cost)


def test_starting_early_is_cheaper_than_a_paid_wait():
    load = request("R1", 60, 120, load=(10, 10), unload=(14, 15))
    paid, unpaid = best(in_euros(load)), best(in_euros(load, rates={"per_hour": 0}))
    assert (paid.verdict.early_hours, rows(paid, "wait")) == (2, [])
    assert (unpaid.verdict.early_hours, rows(unpaid, "wait")[0].minutes) == (0, 120)


def test_a_paid_wait_decides_which_truck_goes():
    """One truck could do both with five hours of waiting, which cost more than a second truck."""
    first = request("R1", 0, 10, load=(8, 8), unload=(9, 10), category="C")
    second = request("R2", 10, 0, load=(16, 16), unload=(17, 18), category="C")
    assert best(in_euros(first, second, trucks=2)).verdict.trucks == 2
    assert best(in_euros(first, second, trucks=2, rates={"per_hour": 6})).verdict.trucks == 1


def test_a_toll_decides_where_to_clean():
    places = [location("C130", country="DE"), location("C140", country="NL")]
    week = in_euros(request("R1", 60, 120), locations=places, handling={"cleaning": "by_product"})
    assert rows(best(week), "clean")[0].location == "C130"
    assert rows(best(week.with_settings({"rates": {"tolls": {"DE": 1}}})), "clean")[0].location == "C140"


@pytest.mark.parametrize(("price", "unserved"), [(349, 1), (351, 0)])
def test_a_charter_counts_as_money_and_by_its_weight(price, unserved):
    """Driving it costs 240 for km, 360 for hours and 100 for the truck."""
    result = best(in_euros(request("R1", 60, 120, charter_cost=price), weights={"charter": 1}))
    assert result.verdict.unserved == unserved


def test_a_carried_load_pays_for_next_weeks_work():
    week = in_euros(request("R1", 10, 200, unload=(180, 190)))
    result = best(week)
    assert money(week, result.plan).ahead == 200 + (15 + 200 + 60)
    assert result.verdict.cost == pytest.approx(20 + (20 + 60 + 15) + 100 + 475)


def test_working_time_alone_gets_no_more_break_than_it_asks():
    week = in_euros(request("R1", 60, 120, minutes=90), hours=BOTH_LAWS)
    assert [each.minutes for each in rows(best(week), "break", "wait")] == [30]


def test_a_break_is_split_where_that_saves_a_second_one():
    """Six hours of work come after four at the wheel, and 290 minutes of driving follow."""
    load = request("R1", 20, 265, minutes=60)
    week = in_euros(replace(load, pickup=replace(load.pickup, open=at(6), minutes=100)), hours=BOTH_LAWS)
    result = best(week.with_settings({"week": {"end": at(24)}}))
    assert result.verdict.legal and not rows(result, "rest")
    assert sum(each.minutes for each in rows(result, "break", "wait")) == 45
