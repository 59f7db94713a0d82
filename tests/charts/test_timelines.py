from dataclasses import replace

import pytest

from engine.charts.palette import DARK
from engine.charts.time_axis import TimeAxis
from engine.charts.timelines import fleet_timeline, paired_timeline, request_timeline, truck_timeline
from engine.model import Plan
from engine.review import rebuild_history
from engine.review.reading import Reading
from tests.builders import Driver, at, line_week, plan_of, request
from tests.charts.relay import relay, with_history


@pytest.fixture(scope="module")
def reading():
    return Reading(*relay())


def trace(figure, name, kind="bar"):
    (found,) = figure.select_traces({"name": name, "type": kind})
    return found


def bars(figure, name):
    """Each bar's row, its first hour and its last."""
    found, rows = trace(figure, name), figure.layout.yaxis.ticktext
    return [
        (rows[y], start, start + hours) for y, start, hours in zip(found.y, found.base, found.x, strict=True)
    ]


def test_every_activity_is_a_bar_on_its_truck_with_one_trace_a_kind(reading):
    figure = fleet_timeline(reading, palette=DARK)

    assert bars(figure, "Driving loaded") == [("T1", 2, 3), ("T2", 6.25, 9.25), ("T3", 9.5, 10.5)]
    assert trace(figure, "Driving empty").marker.color == DARK.empty
    assert sum(len(each.x) for each in figure.select_traces({"type": "bar"})) == len(reading.plan.activities)


def test_late_and_early_stops_are_marked_and_say_by_how_much(reading):
    figure = fleet_timeline(reading)
    late, early = trace(figure, "Late", "scatter"), trace(figure, "Early", "scatter")

    assert (late.x, late.customdata, early.x, early.customdata) == ((9.25,), ("T2",), (8.5,), ("T3",))
    assert "1 h 15 min late" in late.hovertext[0]
    assert "1 h 30 min early" in early.hovertext[0]


def test_a_line_joins_the_drop_to_its_hook_with_the_standing_time(reading):
    figure = fleet_timeline(reading)
    line = trace(figure, "Trailer standing", "scatter")

    assert (line.x, line.y) == ((3.25, 6, None), (0, 1, None))
    assert "R1 stands 2 h 45 min at D120" in trace(figure, "Standing time", "scatter").hovertext[0]


@pytest.mark.parametrize(("selected", "lines"), [(None, 0), ("T3", 0), ("T2", 1)])
def test_with_links_off_only_the_selected_trucks_are_drawn(reading, selected, lines):
    figure = fleet_timeline(reading, selected=selected, links=False)

    assert len(list(figure.select_traces({"name": "Trailer standing"}))) == lines


def test_a_truck_shows_its_windows_and_the_truck_it_swaps_with(reading):
    figure = truck_timeline(reading, "T2")

    assert figure.layout.yaxis.ticktext == ("T1", "<b>T2</b>", "R1")
    assert bars(figure, "Delivery window") == [("R1", 0, 8)]
    assert trace(figure, "Standing time", "scatter").text == ("2 h 45 min",)


def test_a_request_is_followed_across_trucks_with_their_other_work_faded(reading):
    figure = request_timeline(reading, "R1")

    assert figure.layout.yaxis.ticktext == ("Windows", "T1", "T2")
    assert trace(figure, "Driving loaded").marker.opacity is None
    assert max(trace(figure, "Driving empty").marker.opacity) < 0.5


def test_an_unserved_request_still_shows_its_windows(reading):
    figure = request_timeline(reading, "R3")

    assert bars(figure, "Pickup window") + bars(figure, "Delivery window") == [
        ("Windows", 0, 2),
        ("Windows", 2, 12),
    ]
    assert [note.text for note in figure.layout.annotations] == ["<b>Wed 5 Mar</b>"]


def test_breaks_rests_waiting_and_sync_have_bars_of_their_own():
    week = line_week(request("R1", 300, 0), trucks=2, locations=["D280"], hours={"driving_limits": True})
    first = Driver(week).drive(300, 270).idle(45).load("R1").idle(10).drop("R1", "D280")
    second = Driver(week, "T2").drive("D280", 200).idle(660).drive("D280").idle(20).hook("R1", "D280")
    early = Driver(week, "T2", start=2).drive("D280").hook("R1", "D280", start=7.5)
    figure, synced = (fleet_timeline(Reading(week, plan_of(first, other))) for other in (second, early))

    assert bars(figure, "Break") == [("T1", 4.5, 5.25)]
    assert [row for row, *_ in bars(figure, "Rest")] == ["T2"]
    assert bars(figure, "Waiting")[0][:2] == ("T1", 6.75)
    assert bars(synced, "Waiting for trailer")[0][2] == pytest.approx(7.5, abs=0.01)


def test_a_large_fleet_keeps_its_row_height_and_repeats_the_days():
    week = line_week(trucks=97)
    figure = fleet_timeline(Reading(week, Plan()), list(week.trucks))

    assert figure.layout.height >= 97 * 20
    assert sum("Mon 3 Mar" in note.text for note in figure.layout.annotations) == 5


def test_two_plans_share_an_axis_that_holds_history_that_ran_over(reading):
    week = with_history(reading.week)
    overrun = replace(week.history[-1], start=at(130), end=at(131))
    history = Reading(week, rebuild_history(replace(week, history=(*week.history[:-1], overrun))).plan)
    figure = paired_timeline([history, reading], ["History", "Plan"], ["T1", "T3"])

    assert figure.layout.xaxis.range == (0, 144)
    assert [row for row in figure.layout.yaxis.ticktext if row] == ["T1", "T3", "T1", "T3"]
    assert [start for _, start, _ in bars(figure, "Loading")] == [1, 1, 8.5]


def test_one_day_leaves_out_the_others_bars(reading):
    assert fleet_timeline(reading, axis=TimeAxis(at(24), at(48))).data == ()


def test_users_text_is_not_markup():
    figure = fleet_timeline(Reading(*relay("<i>%{x}$&")))

    assert figure.layout.yaxis.ticktext[0] == "&lt;i&gt;%&#123;x}&#36;&amp;T1"
    assert not any("<i>" in text for each in figure.data for text in each.hovertext or ())
