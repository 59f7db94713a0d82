"""What next week can do for a load that is left on a depot."""

from dataclasses import replace

import pytest

from engine.model import Ban, Truck
from engine.review.carry_over import next_week_outlook
from tests.builders import at, line_week, location, request

NEXT = 7 * 24
LAWFUL = {"driving_limits": True, "working_time": True, "night_work": False}


def outlook(km, *, due=(8, 10), depot="D0", needs=frozenset(), bans=(), **week_fields):
    load = request("R1", 10, km, unload=(NEXT + due[0], NEXT + due[1]), category="B", needs=needs)
    week = replace(line_week(load, **{"hours": LAWFUL} | week_fields), bans=bans)
    return next_week_outlook(week)(load, depot)


@pytest.mark.parametrize(
    ("km", "unloads", "deliverable"),
    [
        (200, 4 + 0.25 + 200 / 60, True),
        (420, 4 + 0.25 + 7 + 0.75, True),  # one break
        (540, 4 + 0.25 + 9 + 0.75, True),  # the last minute that category B allows
        (541, 4 + 0.25 + 541 / 60 + 1.5, False),  # a second break
        (720, 24 + 4 + 2, False),  # ten hours on Monday, and the rest ends in the night
    ],
)
def test_a_rested_driver_starts_after_the_night_and_takes_breaks_and_rests(km, unloads, deliverable):
    found = outlook(km)
    assert (found.unloads, found.deliverable) == (at(NEXT + unloads), deliverable)
    assert found.minutes_late == max(0, round(60 * (unloads - 10)))
    assert found.penalty == pytest.approx(100 * found.minutes_late / 60)


def test_the_published_rules_have_neither_night_nor_breaks():
    assert outlook(540, hours={}).unloads == at(NEXT + 9.25)


def test_a_gate_that_has_closed_makes_it_tuesday():
    found = outlook(420, locations=[location(420, opening_hours="Mo-Fr 07:00-11:00")])
    assert (found.unloads, found.deliverable) == (at(NEXT + 24 + 7), False)


def test_a_gate_that_opens_only_at_night_is_never_reached():
    found = outlook(60, locations=[location(60, opening_hours="Mo-Fr 01:00-02:00")])
    assert (found.unloads, found.deliverable) == (None, False)


def test_a_ban_that_reaches_into_next_week_holds_the_truck():
    ban = Ban("DE", at(NEXT - 24), at(NEXT + 12))
    found = outlook(60, locations=[location(60, country="DE")], bans=(ban,))
    assert (found.unloads, found.minutes_late) == (at(NEXT + 13), 180)


def test_a_depot_without_an_able_truck_is_fetched_from():
    fleet = [Truck("T1", "D0", skills=frozenset({"food"})), Truck("T2", "D120")]
    assert outlook(180, depot="D120", trucks=fleet).unloads == at(NEXT + 5.25)
    assert outlook(180, depot="D120", trucks=fleet, needs=frozenset({"food"})).unloads == at(NEXT + 7.25)


def test_the_driver_who_gets_there_first_counts():
    fleet = [Truck("T1", "D0", works_from=9 * 60, works_until=19 * 60), Truck("T2", "D30")]
    assert outlook(120, trucks=fleet[:1]).minutes_late == 75
    assert outlook(120, trucks=fleet).minutes_late == 0
