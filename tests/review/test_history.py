from dataclasses import replace

import pytest

from engine.model import Ban, Plan, RecordedStop, SearchOptions, Truck
from engine.review import check, rebuild_history, stops_of
from engine.synthetic import generate_week
from tests.builders import Driver, at, line_week, location, plan_of, request


def stop(activity, hours, request_id=None, location=None, end=None, truck_id="T1"):
    return RecordedStop(truck_id, activity, at(hours), end and at(end), location, request_id)


def rebuilt(week, *stops):
    history = rebuild_history(replace(week, history=stops))
    return history, check(week, history.plan)


def rows(plan, *kinds):
    return [
        (row.kind, row.minutes, row.location) for row in plan.activities if not kinds or row.kind in kinds
    ]


def test_the_published_plan_comes_back_from_its_stops(tiny, tiny_plan):
    history, verdict = rebuilt(tiny, *stops_of(tiny_plan))
    assert verdict == check(tiny, tiny_plan)
    assert (history.plan.recorded, history.notices, history.squeezed_trucks) == (True, (), ())


@pytest.mark.parametrize("cleaning", ["fixed", "by_product"])
@pytest.mark.parametrize("driving_limits", [False, True])
def test_our_own_plan_comes_back_from_its_stops(cleaning, driving_limits):
    from engine.search import solve

    changes = {"handling": {"cleaning": cleaning}, "hours": {"driving_limits": driving_limits}}
    week = generate_week(40, seed=3).with_settings(changes)
    result = solve(week, SearchOptions(iterations=100, threads=1))
    history, verdict = rebuilt(week, *stops_of(result.plan))
    assert verdict == result.verdict
    assert not history.notices


def test_stops_keep_their_start_and_get_the_drives_between_them():
    week = line_week(request("R1", 60, 180, unload=(0, 12)))
    history, verdict = rebuilt(week, stop("unload", 14, "R1", end=14.5), stop("load", 8, "R1"))
    assert rows(history.plan) == [
        ("drive", 60, "S60"),
        ("load", 60, "S60"),
        ("drive", 120, "S180"),
        ("wait", 180, "S180"),
        ("unload", 30, "S180"),
        ("drive", 180, "D0"),
    ]
    assert history.plan.activities[0].start == at(7)
    assert (verdict.legal, verdict.late_hours, verdict.total_km) == (True, 2, 360)


@pytest.mark.parametrize("driving_limits", [False, True])
def test_rests_and_breaks_are_fitted_where_the_gaps_allow(driving_limits):
    week = line_week(request("R1", 500, 1300), hours={"driving_limits": driving_limits})
    history, verdict = rebuilt(week, stop("load", 24, "R1"), stop("unload", 52, "R1"))
    assert verdict.legal
    assert sum(minutes for _, minutes, _ in rows(history.plan, "drive")) == 2600


def test_a_driver_who_could_have_slept_at_the_first_gate_is_not_blamed():
    week = line_week(request("R1", 500, 1000))
    assert rebuilt(week, stop("load", 24, "R1"), stop("unload", 34, "R1"))[1].legal


def test_a_gap_that_is_too_short_squeezes_the_drive_and_keeps_its_km():
    history, verdict = rebuilt(
        line_week(request("R1", 60, 180)), stop("load", 8, "R1"), stop("unload", 10, "R1")
    )
    assert ("drive", 60, "S180") in rows(history.plan)
    assert (history.squeezed_trucks, verdict.total_km, verdict.legal) == (("T1",), 360, True)
    assert "squeezed" in history.notices[0]


def test_a_stop_without_an_end_gives_way_to_the_next():
    history, verdict = rebuilt(
        line_week(request("R1", 60, 60)), stop("load", 8, "R1"), stop("unload", 8.5, "R1")
    )
    assert verdict.legal
    assert rows(history.plan, "load") == [("load", 30, "S60")]


def test_history_that_breaks_rules_is_rebuilt_with_its_violations():
    week = line_week(request("R1", 60, 660), trucks=[Truck("T1", "D0", available_from=at(9))])
    _, verdict = rebuilt(week, stop("load", 8, "R1"), stop("unload", 23, "R1"))
    assert [violation.rule for violation in verdict.violations] == ["availability", "shift"]
    assert verdict.violations[1].message.endswith("(estimated).")


@pytest.mark.parametrize(("mode", "station"), [("fixed", "C200"), ("by_product", "C100")])
def test_a_history_without_any_cleaning_gets_what_the_rules_demand(mode, station):
    week = line_week(
        request("R1", 60, 180, cleaning_station="C200"), locations=["C100"], handling={"cleaning": mode}
    )
    history, verdict = rebuilt(week, stop("load", 8, "R1"), stop("unload", 11, "R1"))
    assert verdict.legal
    assert rows(history.plan, "clean") == [("clean", 60, station)]
    assert any("1 cleaning " in notice for notice in history.notices)


@pytest.mark.parametrize("recorded", [(), (stop("clean", 13),)])
def test_a_cleaning_without_a_place_goes_to_a_station_that_admits_the_truck(recorded):
    stations = [replace(location("C100"), needs=frozenset({"food"})), "C200"]
    week = line_week(request("R1", 60, 180), locations=stations, handling={"cleaning": "by_product"})
    history, verdict = rebuilt(week, stop("load", 8, "R1"), stop("unload", 11, "R1"), *recorded)
    assert verdict.legal
    assert rows(history.plan, "clean") == [("clean", 60, "C200")]


def test_a_history_that_records_cleanings_gets_no_more():
    week = line_week(*(request(id_, 10, 20, cleaning_station="C30") for id_ in ("R1", "R2")))
    first = stop("load", 1, "R1"), stop("unload", 3, "R1"), stop("clean", 5)
    history, verdict = rebuilt(week, *first, stop("load", 7, "R2"), stop("unload", 9, "R2"))
    assert rows(history.plan, "clean") == [("clean", 60, "C30")]
    assert [(violation.rule, violation.request_id) for violation in verdict.violations] == [
        ("cleaning", "R2")
    ]


def test_a_load_left_on_a_depot_costs_its_km_and_is_flagged_if_it_was_due():
    week = line_week(request("R1", 60, 180), request("R2", 1, 2))
    _, verdict = rebuilt(week, stop("load", 8, "R1"), stop("drop", 11, "R1", "D0"))
    assert (verdict.parts.carried_over, verdict.unserved_ids) == (90, ("R2",))
    assert [violation.rule for violation in verdict.violations] == ["carry_over"]


@pytest.mark.parametrize(
    ("dropped", "hooked", "depot", "guessed"),
    [("D0", None, "D0", False), (None, "D0", "D0", False), (None, None, "D100", True)],
)
def test_a_transfers_depot_follows_from_either_side_or_is_guessed_aloud(dropped, hooked, depot, guessed):
    week = line_week(request("R1", 60, 180), trucks=2, locations=["D100"])
    giver = stop("load", 1, "R1"), stop("drop", 4, None, dropped)
    taker = stop("hook", 5, None, hooked, truck_id="T2"), stop("unload", 9, "R1", truck_id="T2")
    history, verdict = rebuilt(week, *giver, *taker)
    assert verdict.legal
    assert rows(history.plan, "drop", "hook") == [("drop", 15, depot), ("hook", 15, depot)]
    assert bool(history.notices) == guessed


def test_places_tell_the_request_only_if_one_fits():
    stops = stop("load", 1, None, "S10"), stop("unload", 3, None, "S20")
    assert rebuilt(line_week(request("R1", 10, 20), request("R2", 10, 30)), *stops)[1].unserved_ids == ("R2",)
    history, verdict = rebuilt(line_week(request("R1", 10, 20), request("R2", 10, 20)), *stops)
    assert verdict.unserved == 2
    (notice,) = history.notices
    assert "Left out" in notice and "2 stops" in notice


def test_stops_of_requests_that_left_the_week_are_skipped_aloud_with_their_cleaning():
    history, _ = rebuilt(
        line_week(locations=["C5"]),
        stop("load", 1, "R1"),
        stop("unload", 3, "R1"),
        stop("clean", 5, None, "C5"),
    )
    assert history.plan == Plan(recorded=True)
    assert any("3 stops" in notice for notice in history.notices)


def refitted(driver):
    week = replace(driver.week, history=stops_of(plan_of(driver)))
    plan = rebuild_history(week).plan
    return plan, [violation.rule for violation in check(week, plan).violations]


def test_fitted_drives_keep_out_of_the_night_and_the_drivers_own_hours():
    truck = Truck("T1", "D0", works_from=300, works_until=1200)
    week = line_week(request("R1", 120, 420), trucks=[truck], hours={"night_work": False})
    plan, broken = refitted(Driver(week).load("R1", start=24 + 6).unload("R1", start=48 + 19).home())
    assert broken == []
    assert all(row.start.hour >= 5 and row.end.hour <= 20 for row in plan.activities if row.kind == "drive")


def test_a_fitted_drive_sits_out_a_ban_if_the_gap_has_time_for_it():
    week = line_week(request("R1", 60, 300), locations=[location(300, country="DE")])
    week = replace(week, bans=(Ban("DE", at(24), at(46)),))
    assert refitted(Driver(week).load("R1", start=21).unload("R1", start=49).home())[1] == []
    assert refitted(Driver(week).load("R1", start=21).unload("R1", start=31).home())[1] == ["ban"]


def test_breaks_from_work_are_fitted_and_a_day_without_room_for_them_is_flagged():
    week = line_week(request("R1", 60, 400), hours={"working_time": True})
    assert refitted(Driver(week).load("R1", start=7).unload("R1", start=14.5).home())[1] == []
    assert "work_break" in refitted(Driver(week).load("R1", start=7).unload("R1", start=13.75).home())[1]


def test_a_recorded_stop_in_the_night_is_flagged():
    week = line_week(request("R1", 60, 90), hours={"night_work": False})
    assert refitted(Driver(week).load("R1", start=27).unload("R1", start=30).home())[1] == ["night_work"]


def test_a_driver_is_not_made_to_start_between_a_ban_and_the_night():
    week = line_week(
        request("R1", 60, 240), locations=[location(240, country="DE")], hours={"night_work": False}
    )
    week = replace(week, bans=(Ban("DE", at(24), at(46)),))
    plan, broken = refitted(Driver(week).load("R1", start=23).unload("R1", start=56).home())
    assert broken == []
    assert [row.start for row in plan.activities if row.kind == "drive" and row.request_id] == [at(53)]
