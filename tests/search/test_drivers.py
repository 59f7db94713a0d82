"""A driver's own limits, the weeks before and after, and stations that close. A kilometre takes a minute."""

from dataclasses import replace

import pytest

from engine.model import Truck
from engine.search.packing.instance import pack
from tests.builders import at, line_week, location, request
from tests.search.test_rules import best, rows

WORKING_TIME, DRIVING_LIMITS = {"working_time": True}, {"driving_limits": True}


def slot(id_, hour, delivery=60):
    return request(id_, 10, delivery, load=(hour, hour + 1), unload=(hour, hour + 8), category="C")


@pytest.mark.parametrize("hours", [[152], [8, 152], [8, 152, 296]])
def test_the_weekly_rest_counts_from_the_first_work_and_falls_where_there_is_time(hours):
    loads = [slot(f"R{hour}", hour) for hour in hours]
    assert best(line_week(*loads, hours=WORKING_TIME, week={"end": at(312)})).verdict.unserved == 0


def test_seven_days_in_a_row_leave_no_time_for_it():
    loads = [slot(f"R{day}", 8 + 24 * day) for day in range(7)]
    assert best(line_week(*loads, hours=WORKING_TIME, week={"end": at(168)})).verdict.unserved == 1


@pytest.mark.parametrize(("since", "served"), [(-130, ["Tue"]), (-90, ["Mon", "Tue"])])
def test_last_weeks_work_brings_the_weekly_rest_forward(since, served):
    truck = Truck("T1", "D0", last_worked=at(-20), worked_since=at(since))
    week = line_week(slot("Mon", 14), slot("Tue", 32), trucks=[truck], hours=WORKING_TIME)
    assert [each.request_id for each in rows(best(week), "load")] == served


@pytest.mark.parametrize(("driven", "unserved"), [(86, 0), (86.1, 1)])
def test_a_fortnight_holds_ninety_hours(driven, unserved):
    truck = Truck("T1", "D0", driven_last_week=driven)
    assert (
        best(line_week(slot("R1", 8, 120), trucks=[truck], hours=DRIVING_LIMITS)).verdict.unserved == unserved
    )


def test_a_heavy_week_shortens_the_next_within_one_plan():
    loads = [request(f"R{n}", 0, 460, load=(0, 312), unload=(0, 312), minutes=0) for n in range(7)]
    result = best(line_week(*loads, hours=DRIVING_LIMITS, week={"end": at(312)}))
    assert result.verdict.legal and result.verdict.total_km == 5 * 920  # a sixth would make 92 hours


def test_own_limits_hold_without_working_time():
    load = request("R1", 10, 120)  # six hours of work
    assert len(rows(best(line_week(load, trucks=[Truck("T1", "D0", max_work_hours=4)])), "rest")) == 1
    assert best(line_week(load, trucks=[Truck("T1", "D0", max_week_hours=6)])).verdict.unserved == 0
    assert best(line_week(load, trucks=[Truck("T1", "D0", max_week_hours=5.9)])).verdict.unserved == 1


def test_trucks_are_of_one_kind_if_their_past_makes_no_difference():
    plain = Truck("T1", "D0")
    pasts = [{}, {"last_worked": at(-55), "driven_last_week": 31}, {"driven_last_week": 50}]
    trucks = [replace(plain, id=f"T{n}", **past) for n, past in enumerate(pasts)]
    week = line_week(slot("R1", 8), trucks=trucks, hours=WORKING_TIME | DRIVING_LIMITS)
    assert pack(week).trucks["kind"].tolist() == [0, 0, 1]


@pytest.mark.parametrize(("hour", "station"), [(8, "C60"), (110, "C90")])
def test_a_farther_station_is_taken_when_the_nearest_has_closed(hour, station):
    stations = [location("C60", opening_hours="Mo-Fr 07:00-12:00"), "C90"]
    result = best(line_week(slot("R1", hour), locations=stations, handling={"cleaning": "by_product"}))
    assert [each.location for each in rows(result, "clean")] == [station]


@pytest.mark.parametrize(("due", "depot"), [(190, "D0"), (171, "D500")])
def test_a_load_is_left_only_where_next_week_can_deliver_it(due, depot):
    load = request("R1", 10, 520, unload=(due, due), category="C")
    trucks = [Truck("T1", "D0"), Truck("T2", "D500", available_until=at(1))]
    week = line_week(load, trucks=trucks, weights={"carried_km": 0})
    assert [each.location for each in rows(best(week), "drop")] == [depot]
