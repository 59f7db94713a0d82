"""Requests that are impossible even alone."""

from dataclasses import replace

import pytest

from engine.model import ANYWHERE, Ban, Truck
from engine.planning import impossible_requests
from engine.review import check
from engine.rules.names import WEEK_BEFORE
from engine.words.times import when
from tests.builders import Driver, at, line_week, location, plan_of, request
from tests.planning.weeks import COMBINATIONS, name_of, planned, random_week

LIMITS = {"hours": {"driving_limits": True}}
SHUT_BY_DAY = {"locations": [location(60, opens=22 * 60, closes=23 * 60)]}
HOME_EARLY = {"trucks": [Truck("T1", "D0", available_until=at(5))]}


def one_truck(**fields):
    return {"trucks": [Truck("T1", "D0", **fields)]}


@pytest.mark.parametrize(
    ("impossible", "week", "rule", "minutes"),
    [
        (request("R", 200, 220, load=(0, 1), category="C"), {}, "window", 20),
        (request("R", 60, 400, load=(8, 8), unload=(9, 10), category="C"), {}, "window", 160),
        (request("R", 0, 900, load=(8, 8), unload=(9, 30), category="C"), {}, "window", 180),
        (request("R", 60, 90, load=(8, 12), category="C"), SHUT_BY_DAY, "opening_hours", 480),
        (request("R", 60, 90, minutes=800), {}, "shift", 20),
        (request("R", 60, 100), HOME_EARLY, "availability", 20),
        (request("R", 60, 1700), LIMITS | {"week": {"end": at(168)}}, "weekly_driving", 40),
        (request("R", 60, 90), {"handling": {"cleaning": "by_product"}}, "cleaning", None),
        (request("R", 60, 90, minutes=320), one_truck(max_work_hours=5), "own_shift_work", 20),
        (request("R", 60, 250), one_truck(max_week_hours=10), "own_week_work", 20),
        (request("R", 60, 1030), LIMITS | one_truck(driven_last_week=56), "fortnight_driving", 20),
        (request("R", 60, 90, load=(0, 7), category="C"), one_truck(last_worked=at(-2)), "window", 60),
        (request("R", 60, 90), {"trucks": 0}, "availability", None),
    ],
)
def test_the_rule_and_the_margin_are_named(impossible, week, rule, minutes):
    reason = impossible_requests(line_week(impossible, **week))["R"]
    assert (reason.kind, reason.rule, reason.minutes) == ("impossible", rule, minutes)


def test_a_weekly_rest_that_is_owed_is_named_as_the_cause_unless_another_driver_is_fresh():
    monday_morning = request("R", 60, 90, load=(6, 8), category="C")
    tired = Truck("T1", "D0", last_worked=at(-27), worked_since=at(-160))  # may go on at 18:00
    week = line_week(monday_morning, trucks=[tired], hours={"working_time": True})
    reason = impossible_requests(week)["R"]
    assert reason.minutes == 9 * 60 and WEEK_BEFORE in reason.text
    assert not impossible_requests(replace(week, trucks={"T1": tired, "T2": Truck("T2", "D0")}))


def test_the_stated_margin_is_what_it_takes():
    late = request("R", 60, 400, load=(8, 8), unload=(9, 10), category="C")
    margin = impossible_requests(line_week(late))["R"].minutes
    for minutes, is_served in ((margin - 1, False), (margin, True)):
        week = line_week(replace(late, delivery=replace(late.delivery, close=at(10 + minutes / 60))))
        assert bool(planned(week).activities) == is_served == (not impossible_requests(week))


def test_a_relay_saves_what_one_driver_cannot_do():
    far = request("R", 0, 900, load=(8, 8), unload=(9, 25), category="C")
    fleet = [Truck("T1", "D0"), Truck("T2", "D450")]
    assert not impossible_requests(line_week(far, trucks=fleet))
    assert impossible_requests(line_week(far, trucks=fleet, handling={"transfers": False}))
    assert impossible_requests(line_week(replace(far, truck_id="T1"), trucks=fleet))


def test_a_load_for_next_week_need_only_reach_a_depot():
    assert not impossible_requests(line_week(request("R", 60, 5000, unload=(180, 190))))


@pytest.mark.parametrize("rules", COMBINATIONS[::3], ids=name_of)
def test_the_search_serves_none_of_them(rules):
    week = random_week(0, rules, requests=60).with_settings({"week": {"end": at(90)}})
    impossible = [week.requests[id_] for id_ in impossible_requests(week)]
    assert impossible
    alone = week.with_requests(replace(each, must_serve=True) for each in impossible)
    assert not planned(alone).activities


def text_for(order, bans=(), **week):
    return impossible_requests(replace(line_week(order, **week), bans=bans))["R"].text


SLOTS = request("R", 60, 120, load=(8, 8), unload=(10, 10), category="C")
SKILLED = replace(SLOTS, needs=frozenset({"food"}))


def test_the_ban_in_the_way_is_named():
    bans = Ban("FR", at(0), at(22)), Ban("DE", at(0), at(22))
    text = text_for(SLOTS, bans, locations=[location(120, country="DE")])
    assert all(fact in text for fact in ("S120", "Mon 3 Mar 23:00", "11 h", "ban in DE")) and "FR" not in text


def test_the_skill_in_the_way_is_named():
    assert text_for(SKILLED).endswith("loading at S60 needs food, and no truck has that.")
    fleet = [Truck("T1", "D0"), Truck("T2", "D900", skills=frozenset({"food"}))]
    assert text_for(SKILLED, trucks=fleet).endswith("the skills that it needs, which only some trucks have.")
    assert text_for(replace(SKILLED, truck_id="T1"), trucks=fleet).endswith("truck T1 does not have that.")


def test_two_trucks_may_share_the_skills_by_a_transfer():
    places = [location(60, needs=frozenset({"a"})), location(120, needs=frozenset({"b"}))]
    fleet = [Truck(id_, "D0", skills=frozenset({id_})) for id_ in "ab"]
    week = line_week(request("R", 60, 120), trucks=fleet, locations=places)
    assert not impossible_requests(week)
    assert impossible_requests(week.with_settings({"handling": {"transfers": False}}))["R"].rule == "skill"


@pytest.mark.parametrize(
    ("week", "words"),
    [
        ({"hours": {"night_work": False, "night_until": "09:30"}}, "the night without work, 00:00–09:30."),
        ({"trucks": [Truck("T1", "D0", works_from=600, works_until=1080)]}, "of the drivers' own hours."),
        ({"trucks": [Truck("T1", "D0", works_from=480, works_until=510)]}, "not fit in a driver's day."),
        ({"locations": [location(60, opening_hours="Tu 07:00-12:00")]}, "(open Tu 07:00-12:00) cannot start"),
        ({"locations": [location(60, opening_hours="Mo-Su off")]}, "(open Mo-Su off) cannot start"),
    ],
)
def test_the_hours_in_the_way_are_named(week, words):
    assert words in text_for(SLOTS, **week)


def test_a_stop_of_over_six_hours_breaks_working_time():
    reason = impossible_requests(line_week(request("R", 60, 90, minutes=361), hours={"working_time": True}))[
        "R"
    ]
    assert (reason.rule, reason.minutes) == ("work_break", 1)


def test_two_calendar_weeks_have_twice_the_driving():
    assert not impossible_requests(line_week(request("R", 60, 1700), **LIMITS, week={"end": at(200)}))


def test_a_load_that_takes_three_drivers_is_not_called_impossible():
    far = request("R", 0, 1800, load=(8, 8), unload=(9, 39), category="C")
    week = line_week(far, trucks=[Truck(f"T{km}", f"D{km}") for km in (0, 600, 1200)])
    first = Driver(week, "T0", 8).load("R").drop("R", "D600").idle(660).home()
    second = Driver(week, "T600", 19.25).hook("R", "D600").drop("R", "D1200").idle(660).home()
    third = Driver(week, "T1200", 29.75).hook("R", "D1200").unload("R").idle(660).home()
    assert check(week, plan_of(first, second, third)).legal
    assert not impossible_requests(week)


def test_a_wrong_cell_in_the_distance_table_proves_nothing():
    week = line_week(SLOTS, locations=[90])
    cell = tuple(map(week.roads.location_ids.index, ("S60", "S120")))
    week.roads.minutes[cell] = 900
    assert not impossible_requests(week)


@pytest.mark.parametrize("end_depot", [None, ANYWHERE])
def test_a_weekend_order_is_told_the_weeks_end_and_how_to_move_it(end_depot):
    saturday = request("R", 60, 90, load=(134, 134), unload=(139, 139), category="C")
    week = line_week(saturday, **one_truck(end_depot=end_depot))
    text = impossible_requests(week)["R"].text
    assert all(fact in text for fact in (when(week.end), "week.end", "--weekend"))
    assert ("home" in text) == (end_depot is None)
    assert not impossible_requests(week.with_settings({"week": {"end": at(144)}}))


def test_a_truck_with_an_end_of_its_own_is_not_helped_by_a_longer_week():
    week = line_week(request("R", 60, 400), **HOME_EARLY)
    assert "week" not in impossible_requests(week)["R"].text
