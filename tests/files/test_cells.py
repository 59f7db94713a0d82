"""One cell or one column at a time: the right value, or the right complaint."""

from datetime import date, datetime, time, timedelta

import pytest

from engine.files.dates.moments import Calendar, parse_time_of_day, spans
from engine.files.sheets.table import find_table, known_titles, read_sheets
from engine.files.values.columns import parse_column
from engine.files.values.numbers import numbers, whole_minutes
from tests.files.forms import xlsx


def column(*cells, delimiter=";"):
    text = "\n".join(f'x{delimiter}"{cell}"' for cell in ("value", *cells))
    return table_of(text.encode())


def table_of(data):
    table = find_table(read_sheets("t.csv", data), known_titles(["value"]))
    table.bind(["value"])
    return table


def moments(table, near=None):
    calendar = Calendar(table, ["value"], "Europe/Amsterdam", near)
    return [start for start, _ in spans(table, calendar, "value")]


@pytest.mark.parametrize(
    "cell",
    [
        *("2026-03-04 08:30", "2026/3/4 8:30", "20260304T0830", "202603040830", "2026-03-04T08:29:59.999"),
        *(
            "4-3-2026 8.30",
            "04.03.26, 08:30 Uhr",
            "wo 4 mrt 2026 8u30",
            "4. März 2026 08:30",
            "04-MAR-26 08:30",
        ),
        *("March 4, 2026 8:30 am", "Mar 4 2026 8:30AM", "46085,354167", "2026-03-04T07:30:00Z"),
        *("2026-03-04T02:30-05:00", "2026-03-04 02:30:00-0500", "2026-03-04 08:30 CET"),
    ],
)
def test_ways_to_write_one_moment(cell):
    assert moments(column(cell)) == [datetime(2026, 3, 4, 8, 30)]


@pytest.mark.parametrize(
    ("cell", "complaint"),
    [
        ("31-2-2026 08:00", "no such date"),
        ("2026-03-04 24:01", "no such time"),
        ("2026-03-04 07:00-12:00", "range"),
        ("0226-03-04 08:00", "year 226"),
        ("08:00", "no date"),
        ("soon", "not a date"),
        ("03/04/2026 08:00", "could be 03 April or 04 March"),
    ],
)
def test_moments_that_are_refused(cell, complaint):
    table = column(cell)
    assert moments(table) == [None]
    assert [complaint in problem.message for problem in table.problems] == [True]


@pytest.mark.parametrize(
    ("cells", "first"),
    [
        (["03/04/2026", "13/04/2026"], date(2026, 4, 3)),
        (["03/04/2026", "03/13/2026"], date(2026, 3, 4)),
        (["03/04/2026", "05/04/2026"], date(2026, 4, 3)),
        (["03/04/2026", "03/05/2026"], date(2026, 3, 4)),
        (["03.04.2026", "03.05.2026"], date(2026, 4, 3)),
        (
            ["4-3-2026", "5-3-2026", "6-3-2026", "3-13-2026"],
            date(2026, 3, 4),
        ),  # one slip does not turn them all
    ],
)
def test_one_order_of_day_and_month_for_the_whole_table(cells, first):
    assert moments(column(*cells))[0].date() == first


def test_the_weeks_start_settles_a_lone_date():
    assert moments(column("03/04/2026"), near=date(2026, 3, 2)) == [datetime(2026, 3, 4)]


def test_offsets_become_wall_clock_time_on_both_sides_of_a_clock_change():
    table = column("2025-03-30T00:30Z", "2025-03-30T01:30Z", "2025-10-26T00:30Z", "2025-10-26T01:30Z")
    assert [f"{moment:%H:%M}" for moment in moments(table)] == ["01:30", "03:30", "02:30", "02:30"]


def test_times_of_day():
    table = column("7", "0730", "07.30", "7:30:00", "0,3125", "12:15 AM", "24:00")
    assert parse_column(table, "value", parse_time_of_day) == [420, 450, 450, 450, 450, 15, 1440]


def test_times_of_day_in_a_workbook():
    cells = [time(7, 30), 7.3, 0.3125, timedelta(hours=24), 7.5]
    table = table_of(xlsx([["value"], *([cell] for cell in cells)]))
    assert parse_column(table, "value", parse_time_of_day) == [450, 450, 450, 1440, None]


@pytest.mark.parametrize(
    ("cells", "delimiter", "values"),
    [
        (["1.234", "12,5"], ";", [1234, 12.5]),
        (["1.234", "12.5"], ";", [1.234, 12.5]),
        (["1,234"], ";", [1.234]),
        (["1.234"], ",", [1.234]),
        (["1,234", "12.5"], ",", [1234, 12.5]),
        (["1.234,5", "1 234,5", "1,234.5", "−3"], "\t", [1234.5, 1234.5, 1234.5, -3]),
        (["51.340", "6.130"], "\t", [51.34, 6.13]),
        (["1.234"], ";", [None]),
        (["inf", "1e999", "5.131.23", "#REF!"], ";", [None] * 4),
    ],
)
def test_numbers(cells, delimiter, values):
    table = column(*cells, delimiter=delimiter)
    assert numbers(table, "value", 20_000) == values
    assert len(table.problems) == values.count(None)


def test_a_price_has_no_three_decimals():
    assert numbers(column("€ 1.250", "950,-"), "value", 1e9, money=True) == [1250, 950]


def test_durations():
    table = column("90", "1:30", "90 min", "90,0", "1,5")
    assert whole_minutes(table, "value", 1440)[:4] == [90] * 4
    assert [problem.value for problem in table.problems] == ["1,5"]
