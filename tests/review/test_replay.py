import math
from dataclasses import replace
from statistics import NormalDist

import pytest

import engine
from engine.model import InputError, Plan, RecordedStop, Truck
from engine.review.replay.spreads import estimate_spreads
from tests.builders import Driver, at, line_week, location, plan_of, request

CALM = {"drive_spread": 0, "stop_spread": 0}
SLOW_ROADS = {"drive_spread": 0.3, "stop_spread": 0}


def chance_of_over(minutes, planned, spread=0.3):
    return 1 - NormalDist(-(spread**2) / 2, spread).cdf(math.log(minutes / planned))


def replayed(*drivers):
    return engine.replay(drivers[0].week, plan_of(*drivers), weeks=20_000)


def near(chance):
    return pytest.approx(chance, abs=0.01)


def test_without_delays_only_what_is_planned_late_is_late():
    week = line_week(request("R1", 60, 120, load=(0, 0.8), unload=(0, 2)), delays=CALM)
    found = replayed(Driver(week).serve("R1").home())
    assert [(risk.slack_minutes, risk.late_chance) for risk in found.risks] == [(-12, 0), (-60, 1)]
    assert found.summary() == {
        "stops": 2, "late_stops": 1, "late_hours": 1.2, "missed_stops": 0,
        "hooks_held_up": 0, "shifts": 1, "shifts_over": 0,
    }  # fmt: skip


def test_chances_follow_the_lognormal():
    week = line_week(request("R1", 240, 250, load=(0, 4.5), category="C"), delays=SLOW_ROADS)
    loading = replayed(Driver(week).serve("R1").home()).by_stop["R1", "load"]
    assert loading.slack_minutes == 30
    assert loading.late_chance == near(chance_of_over(270 + 15, 240))
    assert loading.missed_chance == near(chance_of_over(270 + 120 + 15, 240))


@pytest.mark.parametrize(
    ("hours", "kept"), [({}, 0), ({"driving_limits": True}, 45), ({"working_time": True}, 45)]
)
def test_waiting_is_slack_but_a_break_is_not(hours, kept):
    week = line_week(request("R1", 240, 250, load=(5, 5)), delays=SLOW_ROADS, hours=hours)
    loading = replayed(Driver(week).load("R1", start=5).unload("R1").home()).risks[0]
    assert loading.slack_minutes == 60 - kept
    assert loading.late_chance == near(chance_of_over(315 - kept, 240))


def test_a_rest_keeps_its_length():
    week = line_week(request("R1", 240, 250, load=(15, 15)), delays=SLOW_ROADS)
    found = replayed(Driver(week).load("R1", start=15).unload("R1").home())
    assert (found.shifts, found.risks[0].late_chance) == (2, near(chance_of_over(255, 240)))


def test_a_truck_that_meets_the_lunch_closure_misses_its_stop():
    site = location(240, opening_hours="Mo-Fr 07:00-12:00,13:00-17:00")
    week = line_week(request("R1", 240, 250), locations=[site], delays=SLOW_ROADS)
    loading = replayed(Driver(week, start=7.5).serve("R1").home()).risks[0]
    assert (loading.slack_minutes, loading.late_chance) == (30, 0)
    assert loading.missed_chance == near(chance_of_over(285, 240) - chance_of_over(330, 240))


def test_a_late_drop_holds_up_the_other_truck():
    fleet = [Truck("T1", "D0"), Truck("T2", "D240")]
    week = line_week(request("R1", 0, "S240", unload=(0, 5.5)), trucks=fleet, delays=SLOW_ROADS)
    second = Driver(week, "T2").hook("R1", "D240", start=5.25).unload("R1").home()
    found = replayed(Driver(week).load("R1").drop("R1", "D240").home(), second)
    assert found.hooks_held_up == near(chance_of_over(255, 240)) == found.late_stops


def test_a_shift_runs_over_its_own_drivers_limit():
    fleet = [Truck("T1", "D0", "P300", max_shift_hours=5)]
    found = replayed(Driver(line_week(trucks=fleet, delays=SLOW_ROADS)).home())
    assert found.shifts_over == near(chance_of_over(420, 300))


def test_a_truck_meets_the_same_delays_whatever_the_others_do():
    week = line_week(request("R1", 60, 90, load=(0, 1)), request("R2", 60, 90, load=(0, 1)), trucks=2)
    first, second = Driver(week).serve("R1").home(), Driver(week, "T2").serve("R2").home()
    alone = engine.replay(week, plan_of(second))
    assert alone.risks[0] == engine.replay(week, plan_of(first, second)).by_stop["R2", "load"]
    assert alone != engine.replay(week, plan_of(second), seed=1)


def test_an_empty_plan_and_no_weeks():
    assert set(engine.replay(line_week(), Plan()).summary().values()) == {0}
    with pytest.raises(InputError, match="cannot have 0 weeks"):
        engine.replay(line_week(), Plan(), weeks=0)


def with_history(drive_factors, stop_factors, **windows):
    """A truck for each pair of factors, which loads for an hour and drives 100 minutes."""
    requests = [request(f"R{n}", 0, 100, **windows) for n in range(len(drive_factors))]
    history = []
    for n, (drive, stop) in enumerate(zip(drive_factors, stop_factors, strict=True)):
        loaded = 8 + stop
        history += [
            RecordedStop(f"T{n + 1}", "load", at(8), at(loaded), request_id=f"R{n}"),
            RecordedStop(f"T{n + 1}", "unload", at(loaded + drive * 100 / 60), request_id=f"R{n}"),
        ]
    return replace(line_week(*requests, trucks=len(requests)), history=tuple(history))


def factors(spread, count=200):
    return [math.exp(NormalDist(0, spread).inv_cdf((n + 0.5) / count)) for n in range(count)]


def test_spreads_are_estimated_from_end_times_despite_a_mistyped_one():
    found = estimate_spreads(with_history(factors(0.2), [1.5 * each for each in factors(0.5)[:-1]] + [90]))
    assert (found["drive_spread"].spread, found["stop_spread"].spread) == (near(0.2), near(0.5))
    assert all(fact in found["drive_spread"].sentence for fact in ("200 drives", "0.2"))
    assert "usually take 50% longer than planned" in found["stop_spread"].sentence


def test_a_gap_that_ends_at_the_opening_of_a_window_is_no_drive():
    assert set(estimate_spreads(with_history(factors(0.2), factors(0.3), unload=(20, 30)))) == {"stop_spread"}


def test_too_few_stops_or_simulated_ones_give_no_estimate():
    assert estimate_spreads(with_history(factors(0.2, 10), factors(0.5, 10))) == {}
    assert estimate_spreads(engine.sample_week()) == {}
