"""Replanning keeps what has begun, and obeys every rule on the changed week."""

import random
from dataclasses import replace
from datetime import timedelta

import pytest

from engine.model import InputError, SearchOptions, Truck
from engine.planning import explain_unserved, replan
from engine.review import check
from engine.review.reading import Reading
from tests.builders import Driver, at, line_week, location, plan_of, request
from tests.planning.weeks import (
    COMBINATIONS,
    QUICK,
    faults,
    name_of,
    planned,
    random_request,
    random_week,
    work,
)

FIRST = request("FIRST", 20, 300, load=(8, 8), unload=(13, 18), cleaning_station="C320")
SECOND = request("SECOND", 300, 20, load=(30, 40))


@pytest.fixture
def week():
    return line_week(FIRST, SECOND, trucks=2, locations=["S100", "S200"])


@pytest.fixture
def plan(week):
    driver = Driver(week, start=7).load("FIRST", 8).unload("FIRST").clean("C320")
    return plan_of(driver.drive(300).load("SECOND", 30).unload("SECOND").home())


def before(plan, now):
    return sorted((row for row in plan.activities if row.is_work and row.start < now), key=repr)


def shifted(visit, hours):
    return replace(
        visit, open=visit.open + timedelta(hours=hours), close=visit.close + timedelta(hours=hours)
    )


def stops(plan, truck_id):
    return [(row.kind, row.location) for row in work(plan, truck_id) if row.kind != "drive"]


@pytest.mark.parametrize("hour", [0, 8.5, 12, 20, 31, 119.9, 120])
def test_without_news_nothing_changes(week, plan, hour):
    done = replan(week, plan, at(hour), options=QUICK)
    assert (done.result.plan, done.changes, done.truck_ids) == (plan, (), ())


def test_a_withdrawn_truck_finishes_its_load_and_goes_home(week, plan):
    done = replan(week, plan, at(10), options=QUICK, withdrawn=["T1"])
    new = done.result.plan
    assert stops(new, "T1") == [("load", "S20"), ("unload", "S300"), ("clean", "C320")]
    assert done.result.verdict.legal and done.week.trucks["T1"].available_until == work(new, "T1")[-1].end
    assert [(each.request_id, each.change) for each in done.changes] == [("SECOND", "truck")]
    gone = replace(week, trucks={"T2": week.trucks["T2"]})
    assert replan(week, plan, at(10), gone, QUICK).result.plan == new


def test_a_truck_on_its_way_to_a_cancelled_pickup_ends_that_trip(week, plan):
    done = replan(week, plan, at(7.1), week.with_requests([]), QUICK)
    assert [(row.kind, row.location) for row in work(done.result.plan, "T1")] == [
        ("drive", "S20"),
        ("drive", "D0"),
    ]
    assert {each.change for each in done.changes} == {"cancelled"}


def test_changes_that_come_too_late_are_reported(week, plan):
    for late, words in (
        ([], "not cancelled"),
        ([replace(FIRST, pickup=shifted(FIRST.pickup, 5))], "keeps its pickup"),
    ):
        done = replan(week, plan, at(10), week.with_requests([*late, SECOND]), QUICK)
        assert done.week.requests["FIRST"] == FIRST and words in done.notices[0]


def test_the_load_on_board_follows_its_moved_delivery(week, plan):
    moved = replace(FIRST, delivery=replace(shifted(FIRST.delivery, 14), location="S200", category="C"))
    done = replan(week, plan, at(10), week.with_requests([moved, SECOND]), QUICK)
    unloading = Reading(done.week, done.result.plan).journeys["FIRST"].stops[-1]
    assert done.result.verdict.legal and unloading.location == "S200" and at(27) <= unloading.start <= at(32)
    past = replace(FIRST, delivery=replace(shifted(FIRST.delivery, -9), category="C"))
    with pytest.raises(InputError, match="FIRST is on board truck T1"):
        replan(week, plan, at(10), week.with_requests([past, SECOND]), QUICK)


def test_the_driver_s_hours_carry_on():
    week = line_week(request("OUT", 0, 600, load=(0, 0)), locations=["S620"])
    plan = plan_of(Driver(week).serve("OUT").idle(660).home())  # 12 of the shift's 13 hours are worked
    urgent = request("NEW", 600, 620, load=(12, 12), unload=(12, 13), category="C")
    done = replan(week, plan, at(12), week.with_requests([*week.requests.values(), urgent]), QUICK)
    assert done.result.verdict.unserved_ids == ("NEW",)
    longer = done.week.with_settings({"hours": {"max_shift_hours": 15}})
    assert replan(week, plan, at(12), longer, QUICK).result.verdict.unserved == 0


def test_a_break_under_way_is_finished_and_not_begun_again():
    week = line_week(
        request("OUT", 0, 270, load=(0, 0), minutes=0), locations=["S500"], hours={"driving_limits": True}
    )
    plan = plan_of(Driver(week).serve("OUT").idle(45).home())
    onward = request(
        "NEW", 500, 270, load=(7, 7 + 5 / 60), minutes=0, category="C"
    )  # with no minute to spare
    done = replan(week, plan, at(5), week.with_requests([*week.requests.values(), onward]), QUICK)
    assert done.result.verdict.legal and done.result.verdict.unserved == 0


def test_the_weight_keeps_requests_on_their_trucks():
    week = line_week(request("R", 280, 300, load=(30, 40)), trucks=[Truck("T1", "D0"), Truck("T2", "D300")])
    plan = plan_of(Driver(week, start=26).serve("R").home())  # T2 would save 560 km, which is 168
    for weight, truck_id in ((160, "T2"), (170, "T1")):
        assert list(replan(week, plan, at(1), options=QUICK, change_weight=weight).result.plan.by_truck) == [
            truck_id
        ]


def test_a_load_stays_on_board_if_nobody_is_left_to_hook_it():
    week = line_week(
        request("R", 20, 400), trucks=[Truck("T1", "D0", available_until=at(100)), Truck("T2", "D300")]
    )
    week = week.with_requests(
        [replace(week.requests["R"], delivery=replace(week.requests["R"].delivery, category="C"))]
    )
    first = Driver(week).load("R").drop("R", "D300").home()
    plan = plan_of(first, Driver(week, "T2", 20).hook("R", "D300").unload("R").home())
    done = replan(week, plan, at(1), options=QUICK, withdrawn=["T1", "T2"])
    assert done.result.verdict.legal and stops(done.result.plan, "T1") == [
        ("load", "S20"),
        ("unload", "S400"),
    ]
    stranded = replan(week, plan, at(15), options=QUICK, withdrawn=["T1", "T2"])
    assert [each.rule for each in stranded.result.verdict.violations] == ["carry_over"]
    assert "request R" in stranded.notices[0]


def test_a_transfer_from_a_withdrawn_truck_is_planned_anew():
    week = line_week(request("R", 20, 400, load=(10, 50)), trucks=[Truck("T1", "D0"), Truck("T2", "D300")])
    first = Driver(week, start=10).load("R").drop("R", "D300").home()
    plan = plan_of(first, Driver(week, "T2", 20).hook("R", "D300").unload("R").home())
    verdict = replan(week, plan, at(1), options=QUICK, withdrawn=["T1"]).result.verdict
    assert verdict.legal and verdict.unserved == 0
    with pytest.raises(InputError, match="shares request R with a withdrawn truck"):
        replan(week, plan, at(1), options=QUICK, withdrawn=["T1"], locked=["T2"])


def test_a_pin_to_a_withdrawn_truck_is_reported(week, plan):
    pinned = week.with_requests([FIRST, replace(SECOND, truck_id="T1")])
    done = replan(pinned, plan, at(10), options=QUICK, withdrawn=["T1"])
    assert [each.rule for each in done.result.verdict.violations] == ["must_serve"]
    assert explain_unserved(done.week, done.result.plan, now=at(10))["SECOND"].rule == "availability"


def test_bad_replans_are_refused(week, plan):
    short = replace(week, trucks={**week.trucks, "T1": Truck("T1", "D0", available_until=at(15))})
    for arguments, words in (
        ({"now": at(900)}, "no local time in"),
        ({"withdrawn": ["T9"]}, "no truck T9"),
        ({"withdrawn": ["T1"], "locked": ["T1"]}, "both locked and withdrawn"),
        ({"changed": week.with_requests([FIRST]), "locked": ["T1"]}, "Unlock truck T1"),
        ({"changed": short}, "be home in time"),
        ({"change_weight": -1}, "out of range"),
        ({"options": SearchOptions(method="exact")}, "cannot replan"),
    ):
        with pytest.raises(InputError, match=words):
            replan(week, plan, **{"now": at(10), "options": QUICK} | arguments)


def random_news(week, plan, now, chance, rules):
    """Two new requests, and of those that have not begun one cancelled and one moved."""
    begun = {row.request_id for row in before(plan, now)}
    waiting = [each for each in week.requests.values() if each.id not in begun]
    requests = dict(week.requests)
    for index, old in enumerate(chance.sample(waiting, min(2, len(waiting)))):
        del requests[old.id]
        if index:
            requests[old.id] = replace(old, pickup=shifted(old.pickup, 6), delivery=shifted(old.delivery, 9))
    new = [random_request(f"N{now:%d%H%M}-{number}", chance, rules) for number in range(2)]
    return week.with_requests([*requests.values(), *new])


@pytest.mark.parametrize("rules", COMBINATIONS, ids=name_of)
def test_replans_keep_what_has_begun_and_pass_the_checker(rules, seed=0):
    week, chance = random_week(seed, rules), random.Random(f"{seed} {name_of(rules)}")
    plan = planned(week)
    for minute in sorted(chance.sample(range(100 * 60), 2)):
        now, withdrawn = at(minute / 60), chance.choice([[], [], ["T2"]])
        changed = random_news(week, plan, now, chance, rules)
        done = replan(
            week, plan, now, changed, QUICK, withdrawn=withdrawn, change_weight=chance.choice([0, 100])
        )
        assert done.week.requests == changed.requests
        assert not faults(check(changed, replace(done.result.plan, driven_until=None)))
        assert before(done.result.plan, now) == before(plan, now)
        taken_on = [
            row for id_ in withdrawn for row in work(done.result.plan, id_) if row.kind in ("load", "hook")
        ]
        assert all(row.start < now for row in taken_on)
        assert {each.request_id for each in done.changes} >= week.requests.keys() ^ changed.requests.keys()
        assert all(each.before != each.after for each in done.changes if each.change == "time")
        week, plan = done.week, done.result.plan


def test_a_truck_cleans_at_an_open_station_when_the_nearest_is_shut():
    loads = request("A", 20, 100, product="PE"), request("B", 100, 190, load=(30, 40), product="PE")
    stations = [location("C90", opening_hours="Mo 00:00-00:30"), "C200"]
    week = line_week(*loads, locations=stations, handling={"cleaning": "by_product"})
    plan = plan_of(Driver(week).serve("A").load("B", 30).unload("B").clean("C200").home())
    done = replan(week, plan, at(3), week.with_requests(loads[:1]), QUICK)
    assert done.result.verdict.legal
    assert [row.location for row in done.result.plan.activities if row.kind == "clean"] == ["C200"]


def test_a_truck_that_no_station_takes_keeps_the_load_that_rids_it_of_its_trailer():
    next_week = {"product": "PE", "unload": (170, 180)}
    loads = [
        request("A", 20, 100, product="PE"),
        request("B", 100, 190, load=(5, 9), **next_week),
        request("C", 20, 190, load=(30, 40), **next_week),
    ]
    station = location("C90", needs=frozenset({"adr"}))
    week = line_week(*loads, locations=[station], handling={"cleaning": "by_product"})
    plan = plan_of(Driver(week).serve("A").load("B", 5).drop("B", "D0").load("C", 30).drop("C", "D0"))
    verdict = replan(week, plan, at(3), week.with_requests(loads[:2]), QUICK).result.verdict
    assert verdict.legal and not verdict.unserved
