"""What may be claimed about the law, and what a plan asks of docks and trailers."""

from dataclasses import replace
from datetime import datetime

import pytest

from engine.charts import listings
from engine.model import Ban, Truck
from engine.review import check, figures, law
from engine.review.capacity import capacity_warnings, trailers_sentence
from engine.review.tables import shift_table
from engine.rules import names
from tests.builders import Driver, line_week, location, plan_of, request

LIMITS = {"driving_limits": True, "working_time": True}


@pytest.mark.parametrize(
    ("hours", "unchecked"),
    [
        (LIMITS, []),
        ({}, [names.DRIVING_LIMITS, names.WORKING_TIME]),
        (LIMITS | {"rest_hours": 3}, [names.DAILY_REST, names.DRIVING_LIMITS, names.WORKING_TIME]),
        (LIMITS | {"max_shift_hours": 15}, [names.DAILY_REST]),
        (LIMITS | {"night_from": "22:00", "night_until": "04:00"}, []),
        (LIMITS | {"night_from": "22:00", "night_until": "03:59"}, [names.WORKING_TIME]),
    ],
)
def test_only_limits_that_are_set_as_the_law_has_them_count_as_checked(hours, unchecked):
    scope = law.legal_scope(line_week(hours=hours))
    assert (list(scope.unchecked), scope.complete) == (unchecked, not unchecked)


def test_one_drivers_long_shift_leaves_the_daily_rest_unchecked():
    week = line_week(trucks=[Truck("T1", "D0", max_shift_hours=14)], hours=LIMITS)
    checked, unchecked = law.legal_scope(week).sentence.split("Not checked")
    assert "driving limits" in checked and "working time" in checked
    assert "daily rest" in unchecked and "14 h" in unchecked


def test_without_a_plan_a_holiday_week_needs_its_bans():
    monday = datetime(2025, 4, 28)
    week = line_week(locations=[location(5, country="DE")], hours=LIMITS, week={"start": monday})
    assert [gap.country for gap in law.legal_scope(week).ban_gaps] == ["DE"]
    ban = Ban("DE", datetime(2025, 5, 1), datetime(2025, 5, 1, 22))
    assert law.legal_scope(replace(week, bans=(ban,))).complete


def test_short_rests_do_not_vouch_for_the_limits():
    week = line_week(request("R1", 10, 20), hours=LIMITS | {"rest_hours": 3})
    plan = plan_of(Driver(week).serve("R1").home())
    for sentence in (listings.driving_limits_sentence, listings.working_time_sentence):
        assert sentence(week, plan, shift_table(week, plan)).endswith(
            "is not known: a halt of 3 h counts as a rest, where the law asks 11 h."
        )


@pytest.mark.parametrize(("second_leaves", "crowded"), [(59 / 60, True), (1, False)])
def test_more_trucks_at_once_than_docks_is_a_warning_and_no_violation(second_leaves, crowded):
    week = line_week(
        request("R1", 30, 60), request("R2", 30, 60), trucks=2, locations=[location(30, docks=1)]
    )
    plan = plan_of(Driver(week).serve("R1").home(), Driver(week, "T2", second_leaves).serve("R2").home())
    assert check(week, plan).legal
    warnings = capacity_warnings(week, plan)
    assert len(warnings) == (1 if crowded else 0)
    assert all(fact in each for each in warnings for fact in ("S30", "2 trucks", "01:29", "1 dock"))


def test_trailers_are_in_use_behind_a_truck_and_loaded_at_a_depot():
    orders = request("R1", 30, 60), request("R2", 30, 60), request("STAGED", 30, 60, staged_at="D0")
    week = line_week(*orders, handling={"trailers": 2})
    driver = Driver(week).load("R1").drop("R1", "D0").serve("R2").hook("R1", "D0").unload("R1").home()
    plan = plan_of(driver)
    sentence = trailers_sentence(week, figures(week, plan).most_trailers)
    assert "3 trailers" in sentence and "2 owned" in sentence
    (warning,) = capacity_warnings(week, plan)
    assert all(fact in warning for fact in ("3 trailers", "02:15", "own 2"))


@pytest.mark.parametrize(
    ("window", "category", "on_time"),
    [((9, 9), "A", 1), ((9, 12), "B", 1), ((9, 12), "A", 0.5), ((9, 9), "C", 0.5), ((1, 1), "B", 0.5)],
)
def test_early_for_a_deadline_is_on_time(window, category, on_time):
    week = line_week(request("R1", 30, 60, unload=window, category=category))
    assert figures(week, plan_of(Driver(week).serve("R1").home())).on_time_share == on_time


@pytest.mark.parametrize(("hour", "night_starts"), [(3.99, 1), (4, 0), (19.99, 0), (20, 1)])
def test_a_night_start_is_from_eight_in_the_evening_to_four(hour, night_starts):
    week = line_week(request("R1", 30, 60))
    plan = plan_of(Driver(week, start=hour).serve("R1").home())
    assert figures(week, plan).night_starts == night_starts
