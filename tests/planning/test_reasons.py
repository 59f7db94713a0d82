"""Each stated reason is held against the insertions themselves."""

from dataclasses import replace

import pytest

from engine.model import Plan
from engine.planning import explain_unserved, impossible_requests, move, take_out
from engine.review import check
from tests.builders import Driver, at, line_week, plan_of, request
from tests.planning.weeks import COMBINATIONS, faults, name_of, planned, random_week


def slot(id_, pickup=60, **fields):
    """No truck can do two of these."""
    return request(id_, pickup, 300, load=(8, 8), category="C", **fields)


def legal_insertions(week, plan, request_id):
    """For each truck that takes the request within the rules: what that adds, outsourcing aside."""
    edits = {truck_id: move(week, plan, request_id, truck_id) for truck_id in week.trucks}
    saved = week.unserved_cost(week.requests[request_id])
    return {id_: edit.added_cost + saved for id_, edit in edits.items() if not faults(edit.verdict)}


def test_cheaper_to_outsource_gives_both_costs():
    week = line_week(request("R", 60, 100, charter_cost=400))
    reason = explain_unserved(week, planned(week))["R"]
    assert (reason.kind, reason.outside_cost) == ("outsourced", 400)
    assert reason.own_cost == pytest.approx(1250 + 160 * 0.25 + 200 * 0.05)
    assert (
        "1,300" in reason.text
        and "charter adds 400" in reason.text
        and "against €400 for a charter" in reason.text
    )


def test_clashing_demands_name_each_other():
    week = line_week(slot("A", must_serve=True), slot("B", must_serve=True), request("C", 300, 60))
    ((left_out, reason),) = explain_unserved(week, planned(week)).items()
    (other,) = {"A", "B"} - {left_out}
    assert (reason.kind, reason.in_place_of) == ("no_room", (other,))
    assert reason.text.startswith("Must be served.") and f"{other} on T1 (must be served)" in reason.text


def test_a_pin_is_judged_on_its_own_truck():
    week = line_week(slot("A", truck_id="T1"), slot("B", truck_id="T1"), trucks=2)
    (reason,) = explain_unserved(week, planned(week)).values()
    assert reason.kind == "no_room" and reason.text.startswith("Pinned to T1. No room on that truck")


def test_a_request_that_was_taken_out_is_said_to_fit():
    week = line_week(slot("A"))
    assert explain_unserved(week, Plan())["A"].kind == "fits"
    assert explain_unserved(week, Plan(), locked=["T1"])["A"].kind == "no_room"


def test_the_moment_counts():
    reason = explain_unserved(line_week(slot("A")), Plan(), now=at(9.5))["A"]
    assert (reason.kind, reason.rule, reason.minutes) == ("impossible", "window", 30)
    assert reason.text.startswith("Too late from Mon 3 Mar 09:30 on")


def test_the_checker_names_the_rule_where_the_bounds_prove_nothing():
    tight = request(
        "R", 0, 300, load=(8, 8), unload=(12, 12.6), category="C"
    )  # 9 minutes short, for the break
    week = line_week(tight, hours={"driving_limits": True})
    assert not impossible_requests(week)
    reason = explain_unserved(week, planned(week))["R"]
    assert (reason.kind, reason.rule) == ("not_found", "window")
    assert "mpossible" not in reason.text
    assert "9 min more than category C allows" in reason.text


def test_a_plan_that_breaks_rules_is_explained_too():
    week = line_week(slot("A"), slot("B"))
    too_late = plan_of(Driver(week, start=30).serve("A").home())
    assert explain_unserved(week, too_late).keys() == {"B"}


@pytest.mark.parametrize("rules", COMBINATIONS[::3], ids=name_of)
def test_each_reason_survives_trying_every_truck(rules):
    week = random_week(1, rules, requests=14, trucks=2)
    plan = planned(week)
    reasons = explain_unserved(week, plan)
    assert reasons and reasons.keys() == set(check(week, plan).unserved_ids)
    for id_, reason in reasons.items():
        added = legal_insertions(week, Plan() if reason.kind in ("impossible", "not_found") else plan, id_)
        if reason.kind in ("impossible", "not_found", "no_room"):
            assert not added, reason.text
        elif reason.kind == "outsourced":
            assert min([reason.own_cost, *added.values()]) >= reason.outside_cost, reason.text
        if reason.kind == "no_room":
            alone = week.with_requests([replace(week.requests[id_], must_serve=True)])
            assert check(alone, planned(alone)).legal, reason.text
        for rival in reason.in_place_of:
            assert legal_insertions(week, take_out(week, plan, rival).plan, id_)


@pytest.mark.parametrize("rules", COMBINATIONS[::4], ids=name_of)
def test_no_request_stays_out_while_an_idle_truck_could_take_it_for_less(rules):
    week = random_week(2, rules, requests=8, trucks=8).with_settings({"weights": {"truck": 600}})
    plan = planned(week)
    idle = week.trucks.keys() - plan.by_truck.keys()
    assert idle
    for id_ in check(week, plan).unserved_ids:
        for truck_id in idle:
            edit = move(week, plan, id_, truck_id)
            assert faults(edit.verdict) or edit.added_cost >= 0


def test_a_load_that_only_a_late_start_can_serve_is_never_called_impossible():
    week = line_week(request("R", 30, 330, load=(30, 30.5), unload=(43, 44), category="C"))
    late_start = Driver(week, start=31).load("R").unload("R", start=43).idle(660).home()
    assert check(week, plan_of(late_start)).legal
    reason = explain_unserved(week, Plan())["R"]
    assert reason.kind != "impossible" and "mpossible" not in reason.text


@pytest.mark.parametrize(("due", "kind"), [(190, "fits"), (169, "outsourced")])
def test_a_place_on_a_depot_from_which_next_week_cannot_deliver_is_no_fit(due, kind):
    load = request("R1", 10, 520, unload=(due, due), category="C", charter_cost=9000)
    reason = explain_unserved(line_week(load), Plan())["R1"]
    assert reason.kind == kind and ("could not deliver" in reason.text) == (kind == "outsourced")
