import pytest

from engine.charts import listings
from engine.charts.bars import cost_bars, floor_bars, trip_length_bars
from engine.model import CostParts
from engine.review.tables import shift_table, trip_length_table
from tests.builders import Driver, line_week, plan_of, request
from tests.charts.relay import relay


def test_cost_bars_add_up_to_the_cost_even_for_two_plans_of_one_name():
    costs = [CostParts(1, 2, 4, 8, 16, 32, 64), CostParts(100, 0, 0, 0, 0, 0, 0)]
    figure = cost_bars(["<b>", "<b>"], costs)

    assert [sum(trace.x[row] for trace in figure.data) for row in (0, 1)] == [127, 100]
    assert [note.text for note in figure.layout.annotations] == [
        "&lt;b&gt;: <b>127</b>",
        "&lt;b&gt;: <b>100</b>",
    ]


def test_empty_km_are_split_at_the_floor_and_a_plan_below_it_is_explained():
    sides = ["History", "Plan"], [80, 150], [100, 100]

    assert [trace.x for trace in floor_bars(*sides).data] == [(80, 100), (0, 50)]
    assert all(
        fact in listings.floor_sentence(*sides) for fact in ("100 empty km", "broken rules", "history")
    )


def test_plans_that_serve_other_requests_have_a_floor_each():
    sentence = listings.floor_sentence(["History", "Mine"], [200, 200], [100, 90])

    assert all(fact in sentence for fact in ("100 km for history", "90 km for “Mine”"))


def test_a_band_without_trips_has_no_bar_rather_than_a_share_of_zero():
    (bars,) = trip_length_bars(["Plan"], [trip_length_table(*relay())]).data

    assert bars.text == ("100%", "56%", "62%", "", "", "")


@pytest.mark.parametrize(
    ("limits", "km", "expected"),
    [
        (False, 271, "switched off. 1 of 1 shift, on 1 truck, would break them."),
        (False, 270, "switched off. No shift would break them."),
        (True, 271, "switched on. 1 of 1 shift, on 1 truck, breaks them."),
    ],
)
def test_shifts_over_the_limits_are_counted_whatever_the_switch(limits, km, expected):
    week = line_week(request("R1", km, 0), hours={"driving_limits": limits})
    plan = plan_of(Driver(week).load("R1"))

    assert listings.driving_limits_sentence(week, plan, shift_table(week, plan)).endswith(expected)
