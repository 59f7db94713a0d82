import re
from dataclasses import replace

import pytest

from engine.charts.captions import caption_pieces
from engine.charts.palette import DARK
from engine.charts.selection import Selection
from engine.charts.time_axis import TimeAxis
from engine.charts.timelines import board, board_days, brought_together, fleet_timeline, paired_timeline
from engine.model import Plan
from engine.review import check, rebuild_history
from engine.review.reading import Reading
from tests.builders import Driver, at, line_week, plan_of, request
from tests.charts.relay import relay, with_history


@pytest.fixture(scope="module")
def reading():
    return Reading(*relay())


def trace(figure, name, kind="bar"):
    (found,) = figure.select_traces({"name": name, "type": kind})
    return found


def names(figure):
    return trace(figure, "Names").text


def bars(figure, name):
    """Each bar's row, its first hour and its last."""
    found, rows = trace(figure, name), [re.sub("<.*?>| !", "", text) for text in names(figure)]
    return [
        (rows[y], start, start + hours) for y, start, hours in zip(found.y, found.base, found.x, strict=True)
    ]


def board_of(reading, axis=None, **marks):
    return board(reading, list(reading.routes), axis or TimeAxis.spanning(reading), **marks)


def monday(reading, **marks):
    return board_of(reading, TimeAxis(at(0), at(24)), **marks)


def kinds(figure):
    return {each.name for each in figure.data} - {"Names", "Captions"}


def test_in_a_day_every_activity_is_a_bar_on_its_truck_with_one_trace_a_kind(reading):
    figure = monday(reading, palette=DARK)

    assert bars(figure, "Driving loaded") == [("T1", 2, 3), ("T2", 6.25, 9.25), ("T3", 9.5, 10.5)]
    assert trace(figure, "Driving empty").marker.color == DARK.empty
    assert trace(figure, "Names").textfont.color == trace(figure, "Captions").textfont.color == DARK.text
    drawn = [each for each in figure.select_traces({"type": "bar"}) if each.name not in ("Names", "Captions")]
    assert sum(len(each.x) for each in drawn) == len(reading.plan.activities)


def test_late_and_early_stops_are_marked_and_say_by_how_much(reading):
    figure = monday(reading)
    late, early = trace(figure, "Late", "scatter"), trace(figure, "Early", "scatter")

    assert (late.x, early.x) == ((9.75,), (9,))
    assert Selection.from_target(late.customdata[0]) == ("T2", "R1")
    assert "1 h 15 min late" in late.hovertext[0]
    assert "1 h 30 min early" in early.hovertext[0]


@pytest.mark.parametrize("selection", [Selection("T2"), Selection("T1", "R1"), Selection(None, "R1")])
def test_a_line_joins_the_selections_drop_to_its_hook(reading, selection):
    figure = board_of(reading, selection=selection)
    line = trace(figure, "Trailer standing", "scatter")

    assert line.x == (3.25, 6, None)
    assert [re.sub("<.*?>", "", names(figure)[y]) for y in line.y[:2]] == ["T1", "T2"]


@pytest.mark.parametrize("selection", [Selection(), Selection("T3"), Selection("T3", "R2")])
def test_other_transfers_have_no_line(reading, selection):
    assert not list(board_of(reading, selection=selection).select_traces({"name": "Trailer standing"}))


@pytest.mark.parametrize(
    "selection", [Selection(), Selection("1:2"), Selection("T", "3:R"), Selection(None, "7")]
)
def test_a_selection_survives_a_click(selection):
    assert Selection.from_target(selection.target) == selection


def test_a_selected_load_is_framed_on_each_truck_with_its_windows(reading):
    figure = board_of(reading, selection=Selection("T2", "R1"))

    assert bars(figure, "Selected") == [("T1", 1, 3.25), ("T2", 6, 10.25)]
    assert bars(figure, "Pickup window") + bars(figure, "Delivery window") == [("T1", 0, 2), ("T2", 0, 8)]


def test_an_unserved_loads_windows_cross_all_trucks(reading):
    figure = board_of(reading, selection=Selection(None, "R3"))

    assert {(48, 50), (50, 60)} <= {(each.x0, each.x1) for each in figure.layout.shapes}


def test_a_caption_grows_from_the_town_to_the_order_and_the_customer(reading):
    def said(least, most):
        pieces = caption_pieces(reading.week.requests["R1"], "Geleen", least, most)
        return [re.sub("<span.*</span>", "", piece) for piece in pieces]

    assert said(10, 30) == []
    assert said(10, 35) == ["Geleen"]
    assert said(55, 500) == ["Geleen", " · R1", " · Acme"]
    assert said(400, 900) == ["Geleen · R1 · Acme"]
    day = trace(board_of(reading, TimeAxis(at(0), at(24))), "Captions")
    assert any(text.startswith("S300") and y == 1 for text, y in zip(day.text, day.y, strict=True))


def test_a_broken_rule_is_framed_where_it_is_broken_and_named_there():
    week = line_week(request("R1", 60, 90), request("R2", 90, 700, load=(24, 24), category="C"))
    reading = Reading(week, plan_of(Driver(week).serve("R1").load("R2", 30).unload("R2").idle(660).home()))
    figure = board_of(reading, violations=check(week, reading.plan).violations)

    assert bars(figure, "Breaks a rule") == [("T1", 30, 31)] and "T1 !" in names(figure)[0]
    assert ["⚠" in text for text in trace(figure, "Stop").hovertext] == [False, False, True, False]


def test_thirty_trucks_and_their_days_take_no_more_than_550_pixels():
    reading = Reading(line_week(trucks=30), Plan())
    axis = TimeAxis.spanning(reading)
    figures = board_days(reading, axis), board(reading, list(reading.week.trucks), axis)

    assert sum(each.layout.height for each in figures) <= 550
    assert figures[0].layout.xaxis.domain == figures[1].layout.xaxis.domain


def test_in_a_day_breaks_rests_waiting_and_sync_have_bars_of_their_own():
    week = line_week(request("R1", 300, 0), trucks=2, locations=["D280"], hours={"driving_limits": True})
    first = Driver(week).drive(300, 270).idle(45).load("R1").idle(10).drop("R1", "D280")
    second = Driver(week, "T2").drive("D280", 200).idle(660).drive("D280").idle(20).hook("R1", "D280")
    early = Driver(week, "T2", start=2).drive("D280").hook("R1", "D280", start=7.5)
    figure, synced = (monday(Reading(week, plan_of(first, other))) for other in (second, early))

    assert bars(figure, "Break") == [("T1", 4.5, 5.25)]
    assert [row for row, *_ in bars(figure, "Rest")] == ["T2"]
    assert bars(figure, "Waiting")[0][:2] == ("T1", 6.75)
    assert bars(synced, "Waiting for trailer")[0][2] == pytest.approx(7.5, abs=0.01)


def test_a_week_has_five_kinds_of_bar_and_marks_only_lateness(reading):
    assert kinds(board_of(reading)) == {"Driving loaded", "Driving empty", "Stop", "Transfer", "Late"}


@pytest.fixture(scope="module")
def long_haul():
    """4.5 hours of driving, a break, an hour of driving, a rest, and the remainder."""
    week = line_week(request("R1", 0, 420), hours={"driving_limits": True})
    driver = Driver(week).load("R1").drive(420, 270).idle(45).drive(420, 60).idle(660).unload("R1").home()
    return Reading(week, plan_of(driver))


def test_in_a_week_a_break_is_part_of_its_drive_and_a_rest_with_a_load_is_a_rest(long_haul):
    figure = board_of(long_haul)

    assert bars(figure, "Driving loaded")[0] == ("T1", 1, 7.25)
    assert "Break" in trace(figure, "Driving loaded").hovertext[0]
    assert bars(figure, "Rest") == [("T1", 7.25, 18.25)]


def test_a_caption_lies_within_one_bar(long_haul):
    assert set(bars(monday(long_haul), "Captions")) == {("T1", 1, 5.5)}
    assert set(bars(board_of(long_haul), "Captions")) == {("T1", 1, 7.25)}


def test_marked_loads_are_framed_and_all_else_fades(reading):
    figure = board_of(reading, marked={"R2"})

    assert bars(figure, "Filtered load") == [("T3", 8.5, 11.5)]
    assert bars(figure, "Driving loaded") == [("T3", 9.5, 10.5)] and "Faded" in kinds(figure)


def test_a_selected_transfer_is_headed_by_its_depot_and_the_wait(reading):
    (heading,) = board_of(reading, selection=Selection(None, "R1")).layout.annotations

    assert "D120" in heading.text and "2 h 45 min" in heading.text


@pytest.mark.parametrize(("picked", "order"), [("D", "ACDBE"), ("B", "ADBCE")])
def test_the_trucks_of_a_transfer_meet_at_the_one_that_was_picked(picked, order):
    assert brought_together("ABCDE", "DB", picked) == list(order)


def test_a_large_fleet_repeats_the_days():
    week = line_week(request("R1", 60, 90), trucks=97)
    figure = fleet_timeline(Reading(week, plan_of(*(Driver(week, id_).drive(60) for id_ in week.trucks))))

    assert sum("Mon 3 Mar" in note.text for note in figure.layout.annotations) == 4


def test_two_plans_share_an_axis_that_holds_history_that_ran_over(reading):
    week = with_history(reading.week)
    overrun = replace(week.history[-1], start=at(130), end=at(131))
    history = Reading(week, rebuild_history(replace(week, history=(*week.history[:-1], overrun))).plan)
    figure = paired_timeline([history, reading], ["History", "Plan"], ["T1", "T3"])

    assert figure.layout.xaxis.range == (0, 144)
    assert [row for row in names(figure) if row] == ["T1", "T3", "T1", "T3"]
    assert [start for _, start, _ in bars(figure, "Driving loaded")] == [2, 2, 9.5]


def test_one_day_leaves_out_the_others_bars(reading):
    assert [each.name for each in board_of(reading, TimeAxis(at(24), at(48))).data if each.x] == ["Names"]


def test_users_text_is_not_markup():
    figure = fleet_timeline(Reading(*relay("<i>%{x}$&")))

    assert names(figure)[0] == "&lt;i&gt;%&#123;x}&#36;&amp;T1"
    assert not any(
        "<i>" in text for each in figure.data for text in (*(each.hovertext or ()), *(each.text or ()))
    )
