import pytest

from engine.model import InputError
from engine.model.categories import (
    assign_to_locations,
    assign_to_requests,
    stops_by_category,
    without_category,
)
from tests.builders import line_week, request

RATES = {"early_per_hour": 1, "late_per_hour": 1, "max_early_hours": 1, "max_late_hours": 1}


@pytest.fixture
def week():
    return line_week(
        request("R1", 10, 20, category="C"), request("R2", 10, 30), request("R3", 10, 30, staged_at="D0")
    )


def categories(week, id_):
    return week.category_name(week.requests[id_].pickup), week.category_name(week.requests[id_].delivery)


def test_a_staged_request_has_one_stop(week):
    assert stops_by_category(week) == {"C": 2, "A": 3}


def test_assigning_to_a_location_overrules_requests_there_and_only_there(week):
    changed = assign_to_locations(week, "B", ["S10"])
    assert (categories(changed, "R1"), categories(changed, "R2")) == (("B", "C"), ("B", "A"))


def test_assigning_to_one_end_of_a_request_leaves_the_location_alone(week):
    changed = assign_to_requests(week, "B", ["R2"], ["delivery"])
    assert (categories(changed, "R2"), categories(changed, "R3")) == (("A", "B"), ("A", "A"))


def test_only_an_unused_category_of_ones_own_can_be_removed(week):
    extended = week.with_settings({"categories": {"Port": RATES}})
    assert without_category(extended, "Port") == week
    with pytest.raises(InputError, match="in use"):
        without_category(assign_to_locations(extended, "Port", ["S20"]), "Port")
    with pytest.raises(InputError, match="built in"):
        without_category(week, "B")
