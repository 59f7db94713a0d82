from dataclasses import replace
from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.files.week.typed import read_typed, typed_text
from engine.model import InputError
from engine.model.schema import BANS, REQUESTS, TRUCKS, Allowed, Column
from tests.files.weeks import week_with


def column(holds, most=1e9):
    return Column("value", holds, "Value", required=True, allowed=Allowed(0, most, "Out of range.", "Less."))


@pytest.mark.parametrize(
    ("holds", "most", "text", "value"),
    [
        *(("number", 1e9, text, 0.35) for text in ("0,35", "0.35", " ,35", "0,350")),
        *(("number", 1e9, text, 1250.5) for text in ("1.250,5", "1,250.5", "1 250,50")),
        ("number", 100, "3,256", 3.256),
        ("money", 1e9, "€ 1,250", 1250),
        ("minutes", 1440, "1:30", 90),
        ("hours", 1000, "9:30", 9.5),
        ("count", 100, "12", 12),
    ],
)
def test_a_number_is_read_in_either_notation(holds, most, text, value):
    assert read_typed(column(holds, most), text) == value


@pytest.mark.parametrize(
    ("holds", "text", "words"),
    [
        *(("number", text, "could be 1.25 or 1250") for text in ("1,250", "1.250")),
        *(("number", text, "empty") for text in ("", "-", "nan")),
        ("number", "inf", "not a number"),
        ("number", "-1", "Out of range"),
        ("count", "2,5", "whole"),
        ("moment", "3/4/2024 8:00", "could be 03 April or 04 March"),
        ("moment", "8:00", "no date"),
        ("moment", "tomorrow", "not a date"),
    ],
)
def test_what_is_unclear_is_asked_about(holds, text, words):
    with pytest.raises(InputError, match=words):
        read_typed(column(holds), text, week_with())


@pytest.mark.parametrize("text", ["4-3-2025 8:00", "04.03.25 08.00", "3/4/2025 8:00", "Tue 8:00", "di 8"])
def test_a_date_is_read_near_the_week(text):
    assert read_typed(column("moment"), text, week_with()) == datetime(2025, 3, 4, 8)


@settings(max_examples=200, derandomize=True, database=None, deadline=None)
@given(st.integers(0, 10**7), st.sampled_from([1, 100, 1000, 10**6]), st.sampled_from(["number", "money"]))
def test_a_number_that_we_show_reads_back(digits, scale, holds):
    assert read_typed(column(holds), typed_text(column(holds), digits / scale)) == digits / scale


def test_a_trucks_last_day_may_be_typed_without_a_time():
    assert read_typed(TRUCKS.column("available_until"), "4-3-2025", week_with()) == datetime(2025, 3, 5)


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        *((text, 120) for text in ("2h", "2 H", "2 uur", "2 Std.", "2:00", "120 min", "120m", "2 hours")),
        *((text, 90) for text in ("1h30", "1u30", "1h 30m", "1,5h", "1.5 h", "1 h 30 min", "5400s")),
    ],
)
def test_a_duration_is_read_in_a_field_of_any_unit(text, minutes):
    assert read_typed(column("minutes"), text) == minutes
    assert read_typed(column("hours"), text) == minutes / 60


def test_a_number_takes_units_only_if_it_is_a_duration():
    assert read_typed(replace(column("count"), label="Time limit (seconds)"), "2 min") == 120
    with pytest.raises(InputError, match="not a number"):
        read_typed(column("number"), "2h")


@pytest.mark.parametrize("text", ["14:00", "14", "14.00", "14h", "14u00", "2pm", "Wed 14h", "mercredi 14:00"])
def test_a_bare_time_keeps_the_day_that_was_shown(text):
    shown = datetime(2025, 3, 5, 8)
    assert read_typed(column("moment"), text, week_with(), shown=shown) == datetime(2025, 3, 5, 14)


@pytest.mark.parametrize("text", ["7-3-2025", "2025-03-07", "Fri", "Fri 24:00", "24:00"])
@pytest.mark.parametrize("end", [BANS.column("until"), REQUESTS.column("delivery_close")])
def test_a_day_that_ends_a_span_is_included(end, text):
    midnight = datetime(2025, 3, 8)
    assert read_typed(end, text, week_with(), shown=midnight) == midnight


def test_the_weekday_of_last_weeks_work_lies_before_the_week():
    assert read_typed(TRUCKS.column("last_worked"), "Fri 18:00", week_with()) == datetime(2025, 2, 28, 18)
