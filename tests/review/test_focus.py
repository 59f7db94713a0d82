import pytest

from engine.review.focus import Focus
from engine.review.positions import position_at
from engine.review.reading import Reading
from tests.builders import Driver, at, line_week, plan_of, request
from tests.charts.relay import relay

READING = Reading(*relay())


@pytest.mark.parametrize(
    ("focus", "truck_ids", "request_ids"),
    [
        (Focus(), ["T1", "T2", "T3"], ["R1", "R2", "R3"]),
        (Focus(truck_ids=frozenset({"T2"})), ["T2"], ["R1"]),
        (Focus(depots=frozenset({"D0"})), ["T1", "T3"], ["R1", "R2"]),
        (Focus(customers=frozenset({"Bolt"})), ["T3"], ["R2", "R3"]),
        (Focus(depots=frozenset({"D120"}), customers=frozenset({"Bolt"})), [], []),
        (Focus(start=at(0), end=at(6)), ["T1"], ["R1"]),
        (Focus(start=at(48), end=at(72)), [], ["R3"]),
    ],
)
def test_all_filters_must_hold(focus, truck_ids, request_ids):
    assert [route.truck.id for route in focus.routes(READING)] == truck_ids
    assert focus.request_ids(READING) == request_ids


def test_a_customers_trips_include_the_empty_way_to_the_load_but_not_the_way_home():
    trips = Focus(customers=frozenset({"Bolt"})).trips(READING, READING.routes["T3"])

    assert [(trip.destination, trip.request_id) for trip in trips] == [("S30", None), ("S90", "R2")]


@pytest.mark.parametrize(
    ("hour", "expected"),
    [
        (0, ("D0", "D0", 0, None)),
        (1.5, ("D0", "S120", 0.25, "drive")),
        (8, ("D0", "S120", 0.5, "rest")),
        (13.5, ("D0", "S120", 0.75, "drive")),
        (14, ("S120", "S120", 0, "load")),
        (100, ("D0", "D0", 0, None)),
    ],
)
def test_a_truck_moves_only_while_it_drives(hour, expected):
    week = line_week(request("R1", 120, 60))
    reading = Reading(week, plan_of(Driver(week, start=1).drive(120, 60).idle(660).serve("R1").home()))
    found = position_at(reading, reading.routes["T1"], at(hour))

    assert (found.origin, found.destination, found.share, found.activity and found.activity.kind) == expected
