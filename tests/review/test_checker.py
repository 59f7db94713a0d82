"""Each rule on a case that can be worked by hand. One kilometre takes one minute."""

from dataclasses import astuple, replace

import pytest

from engine.model import Plan, Truck
from engine.review import check, summary
from tests.builders import Driver, at, line_week, location, plan_of, request, with_row


def judged(*drivers):
    return check(drivers[0].week, plan_of(*drivers))


def broken(*drivers):
    return [violation.rule for violation in judged(*drivers).violations]


def test_the_published_plan_costs_46_6(tiny, tiny_plan):
    expected = {
        **{"cost": 46.6, "trucks": 2, "unserved": 0, "carried_over": 0, "transfers": 1, "cleanings": 0},
        **{"empty_km": 17.1, "total_km": 27.1, "early_penalty": 0, "late_penalty": 0.4},
        **{"early_hours": 0, "late_hours": 0.4, "stops": 6, "early_stops": 0, "late_stops": 2},
        **{"faults": [], "unserved_ids": [], "carried_over_ids": []},
    }
    found = summary(check(tiny, tiny_plan))
    assert {key: found[key] for key in expected} == expected


def test_the_cost_is_the_sum_of_its_weighted_parts():
    week = line_week(
        request("R1", 60, 180, load=(3, 4), unload=(0, 2.5)),
        request("R2", 60, 180),
        request("R3", 60, 180, charter_cost=700),
        request("R4", 60, 180, unload=(170, 180), staged_at="D100"),
        trucks=3,
        weights={"charter": 2},
    )
    verdict = judged(Driver(week).serve("R1").home())  # loads at 1:00 and unloads at 4:00
    assert verdict.legal
    assert astuple(verdict.parts) == (
        1250,
        0.25 * 240,
        0.05 * 360,
        0.25 * 2 * 2,
        0.25 * 1.5 * 10,
        6400,
        0.5 * 80,
        0,
        0,
    )
    assert verdict.cost == 7772.75
    assert (verdict.unserved_ids, verdict.carried_over_ids) == (("R2", "R3"), ("R4",))


def test_a_charter_for_nothing_costs_nothing():
    assert check(line_week(request("R1", 1, 2, charter_cost=0)), Plan()).cost == 0


@pytest.mark.parametrize(
    ("category", "minutes_off", "legal"),
    [
        ("A", -720, True),
        ("A", -721, False),
        ("B", 240, True),
        ("B", 241, False),
        ("C", 0, True),
        ("C", -1, False),
    ],
)
def test_windows_have_limits(category, minutes_off, legal):
    week = line_week(request("R1", 10, 20, load=(20, 20), category=category))
    driver = Driver(week, start=19.5 + minutes_off / 60).load("R1", 20 + minutes_off / 60).unload("R1").home()
    assert broken(driver) == ([] if legal else ["window"])


@pytest.mark.parametrize(("own", "rate"), [(None, 100), ("A", 10)])
def test_a_requests_category_wins_over_the_locations(own, rate):
    week = line_week(request("R1", 60, 90, load=(0, 0), category=own), locations=[location(60, category="B")])
    assert judged(Driver(week).serve("R1").home()).late_penalty == rate


def test_a_violation_says_who_when_and_by_how_much():
    week = line_week(
        request("R1", 60, 90, load=(0, 0), category="C"), locations=[location(60, name="Geleen")]
    )
    (violation,) = judged(Driver(week).load("R1", 2.25).unload("R1").home()).violations
    assert (violation.truck_id, violation.request_id) == ("T1", "R1")
    assert all(fact in violation.message for fact in ("Geleen", "02:15", "2 h 15 min", "category C"))


@pytest.mark.parametrize(
    ("opens", "closes", "start", "legal"),
    [
        (7, 17, 7, True),
        (7, 17, 17, True),
        (7, 17, 17.02, False),
        (7, 17, 30.98, False),
        (22, 6, 29, True),
        (22, 6, 12, False),
        (6, 24, 24, True),
        (0, 24, 3, True),
    ],
)
def test_service_starts_within_opening_hours(opens, closes, start, legal):
    week = line_week(request("R1", 10, 20), locations=[location(10, opens=opens * 60, closes=closes * 60)])
    driver = Driver(week, start=start - 1).load("R1", start).unload("R1").home()
    assert broken(driver) == ([] if legal else ["opening_hours"])


@pytest.mark.parametrize(("start", "legal"), [(8, True), (7.98, False), (8.02, False)])
def test_a_truck_works_while_it_is_available(start, legal):
    week = line_week(request("R1", 30, 60), trucks=[Truck("T1", "D0", None, at(8), at(12))])
    assert broken(Driver(week, start=start).serve("R1").home()) == ([] if legal else ["availability"])


def test_a_truck_ends_at_its_end_depot():
    week = line_week(request("R1", 30, 60), trucks=[Truck("T1", "D0", "P70")])
    assert broken(Driver(week).serve("R1").drive("P70")) == []
    assert broken(Driver(week).serve("R1").drive("D0")) == ["home"]


def test_a_plan_may_pass_a_location_without_working_there():
    verdict = judged(Driver(line_week(locations=["S50"])).drive(50).home())
    assert (verdict.legal, verdict.trucks, verdict.empty_km) == (True, 1, 100)


def test_a_truck_carries_one_load_and_ends_empty():
    week = line_week(request("R1", 10, 20), request("R2", 10, 20))
    assert set(broken(Driver(week).load("R1").load("R2").unload("R2").unload("R1").home())) == {"load"}
    assert broken(Driver(week).load("R1").home()) == ["load", "carry_over"]
    assert broken(Driver(week).unload("R1").home()) == ["load", "sequence"]
    assert broken(Driver(week).serve("R1").serve("R1").home()) == ["sequence"]


class TestTransfers:
    def relay(self, hook_at, depots=("D100", "D100"), **settings):
        week = line_week(request("R1", 60, 180), trucks=2, locations=depots, **settings)
        giver = Driver(week).load("R1").drop("R1", depots[0], start=3).home()
        return giver, Driver(week, "T2").hook("R1", depots[1], start=hook_at).unload("R1").home()

    def test_the_hook_may_start_as_the_drop_ends(self):
        verdict = judged(*self.relay(3.25))
        assert (verdict.legal, verdict.transfers, verdict.total_km, verdict.empty_km) == (True, 1, 560, 440)

    @pytest.mark.parametrize("hook_at", [3.24, 2])
    def test_but_no_earlier(self, hook_at):
        assert "transfer" in broken(*self.relay(hook_at))

    def test_both_happen_at_one_depot(self):
        assert broken(*self.relay(4, ("D100", "D110"))) == ["transfer"]
        assert broken(*self.relay(4, ("P100", "P100"))) == ["transfer", "transfer"]

    def test_they_can_be_switched_off(self):
        assert broken(*self.relay(4, handling={"transfers": False})) == ["transfer"]

    def test_a_truck_may_hook_its_own_trailer(self):
        week = line_week(request("R1", 10, 20), request("R2", 10, 20))
        verdict = judged(
            Driver(week).load("R1").drop("R1", "D0").serve("R2").hook("R1", "D0").unload("R1").home()
        )
        assert (verdict.legal, verdict.transfers) == (True, 1)

    def test_a_staged_load_is_hooked_which_is_no_transfer(self):
        week = line_week(request("R1", 10, 20, staged_at="D0"), handling={"transfers": False})
        verdict = judged(Driver(week).hook("R1", "D0").unload("R1").home())
        assert (verdict.legal, verdict.transfers) == (True, 0)
        assert broken(Driver(week).serve("R1").home()) == ["sequence"]


@pytest.mark.parametrize(("due", "rules"), [(168.02, []), (168, ["carry_over"])])
def test_only_a_load_that_is_due_after_next_weeks_start_may_stay_on_a_depot(due, rules):
    driver = Driver(line_week(request("R1", 10, 300, unload=(100, due)))).load("R1").drop("R1", "D0")
    assert broken(driver) == rules
    assert judged(driver).parts.carried_over == 150


@pytest.mark.parametrize("demand", [{"must_serve": True}, {"truck_id": "T1"}])
def test_required_requests_may_not_be_left_out(demand):
    (violation,) = check(line_week(request("R1", 1, 2, **demand)), Plan()).violations
    assert (violation.rule, violation.request_id) == ("must_serve", "R1")


@pytest.mark.parametrize(("truck_id", "rules"), [("T2", []), ("T1", ["pin"])])
def test_a_pinned_request_stays_on_its_truck(truck_id, rules):
    week = line_week(request("R1", 1, 2, truck_id="T2"), trucks=2)
    assert broken(Driver(week, truck_id).serve("R1").home()) == rules


class TestCleaning:
    def after_first(self, mode, first=(), second=(), changeovers=None):
        requests = request("R1", 10, 20, **dict(first)), request("R2", 30, 40, **dict(second))
        week = line_week(
            *requests, locations=["C5", "C25"], changeovers=changeovers, handling={"cleaning": mode}
        )
        return Driver(week).serve("R1")

    @pytest.mark.parametrize(("station", "rules"), [("C25", []), ("C5", ["cleaning"])])
    def test_fixed_cleaning_is_at_the_requests_station(self, station, rules):
        driver = self.after_first("fixed", {"cleaning_station": "C25"})
        assert broken(driver.clean(station).serve("R2").home()) == rules

    def test_fixed_cleaning_comes_before_going_home(self):
        assert broken(self.after_first("fixed", {"cleaning_station": "C25"}).home()) == ["cleaning"]

    @pytest.mark.parametrize(
        ("products", "changeovers", "needed"),
        [
            (("PE", "PE"), {}, False),
            (("PE", "PP"), {}, True),
            (("", ""), {}, True),
            (("PE", "PP"), {("PE", "PP"): False}, False),
            (("PE", "PP"), {("PP", "PE"): False}, True),
            (("PE", "PE"), {("PE", "PE"): True}, True),
        ],
    )
    def test_by_product_follows_the_changeovers(self, products, changeovers, needed):
        first, second = {"product": products[0], "cleaning_station": "C25"}, {"product": products[1]}
        skipping, cleaning = (self.after_first("by_product", first, second, changeovers) for _ in range(2))
        assert broken(skipping.serve("R2").clean("C5").home()) == (["cleaning"] if needed else [])
        assert broken(cleaning.clean("C5").serve("R2").clean("C5").home()) == []

    def test_by_product_always_cleans_before_a_hook_and_before_home(self):
        driver = self.after_first("by_product", {"product": "PE"}, {"product": "PE", "staged_at": "D0"})
        assert broken(driver.hook("R2", "D0").unload("R2").home()) == ["cleaning", "cleaning"]

    @pytest.mark.parametrize("mode", ["fixed", "by_product"])
    def test_clean_before_needs_a_fresh_or_cleaned_trailer(self, mode):
        def driver():
            first = {"product": "PE", "clean_before": True}
            return self.after_first(mode, first, first)

        assert broken(driver().serve("R2").clean("C5").home()) == ["cleaning"]
        assert broken(driver().clean("C25").serve("R2").clean("C5").home()) == []

    def test_it_takes_an_empty_trailer_and_a_station(self):
        assert broken(self.after_first("fixed").load("R2").clean("C5").unload("R2").home()) == ["load"]
        assert broken(self.after_first("fixed").clean("D0")) == ["cleaning"]


@pytest.mark.parametrize(
    ("row", "changes", "rule"),
    [
        (0, {"end": at(2)}, "travel"),
        (0, {"location": "P1"}, "travel"),
        (0, {"start": at(-1), "end": at(1.2)}, "availability"),
        (1, {"end": at(4)}, "duration"),
        (1, {"start": at(2), "end": at(4)}, "overlap"),
        (1, {"end": at(1)}, "overlap"),
        (1, {"request_id": "R2"}, "location"),
        (1, {"kind": "wait"}, "load"),
        (1, {"truck_id": "V9"}, "unknown"),
        (1, {"request_id": "R9"}, "unknown"),
        (1, {"request_id": None}, "unknown"),
        (1, {"location": "Nowhere"}, "unknown"),
        (0, {"location": None}, "unknown"),
        (7, {"request_id": "R9"}, "unknown"),
        (8, {"start": at(14.9), "end": at(16.3)}, "shift"),
        (10, {"kind": "rest"}, "home"),
    ],
)
def test_one_wrong_row_spoils_the_published_plan(tiny, tiny_plan, row, changes, rule):
    assert rule in {
        violation.rule for violation in check(tiny, with_row(tiny_plan, row, **changes)).violations
    }


def test_no_work_row_of_the_published_plan_can_be_missed(tiny, tiny_plan):
    for row in tiny_plan.activities:
        rest = replace(
            tiny_plan, activities=tuple(other for other in tiny_plan.activities if other is not row)
        )
        assert check(tiny, rest).legal != row.is_work
