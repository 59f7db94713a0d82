"""Forms that only their surroundings explain, such as 250602 as a date, and 52,48 as hours."""

from datetime import date, datetime

import pytest

from engine.files.dates.moments import Calendar
from engine.files.sheets.cells import Number
from engine.files.sheets.table import find_table, known_titles, read_sheets
from engine.files.values.numbers import lists_of_hours
from engine.files.week.settings_file import parse_toml
from tests.orders.exports import imported


def column_of(name, *cells):
    text = "\n".join([f"id\t{name}", *(f"T{number}\t{cell}" for number, cell in enumerate(cells))])
    table = find_table(read_sheets("table.csv", text.encode()), known_titles(["id", name]))
    table.bind(["id", name])
    return table


def orders(titles, *rows, **choices):
    lines = [f"{number};Breda;Gent;{row}" for number, row in enumerate(rows)]
    return imported("\n".join([f"Order;Origin;Destination;{titles}", *lines]), **choices)


@pytest.mark.parametrize("titles", ["Pickup date;Delivery date", "Pickup from;Delivery until"])
@pytest.mark.parametrize(
    "rows",
    [
        ("250602;250603", "250603;250605"),
        ("020625;030625", "030625;050625"),
        ("20625;30625", "30625;50625"),
        ("250602 0000;250603 10:00", "250603 00:00;250605 1000"),
    ],
)
def test_dates_of_six_digits_are_read(titles, rows):
    result = orders(titles, *rows)
    days = [(each.pickup.open.date(), each.delivery.close.day) for each in result.week.requests.values()]
    assert not result.problems
    assert [day for day, _ in days] == [date(2025, 6, 2), date(2025, 6, 3)]
    assert days[0][1] in (3, 4) and days[1][1] in (5, 6)  # a whole day ends at the next one's midnight


def test_six_digits_beside_a_date_are_a_time_and_five_are_excels_day():
    (request,) = orders("Pickup date;Pickup time", "45810;081215").week.requests.values()
    assert request.pickup.open == datetime(2025, 6, 2, 8, 12)


def test_six_digits_that_give_two_likely_dates_need_their_order():
    table = column_of("date", "251226")
    Calendar(table, ["date"], "UTC", near=date(2026, 6, 1))
    assert "25 December 2026 or 26 December 2025" in table.problems[0].message
    told = Calendar(column_of("date", "251226"), ["date"], "UTC", order="year-first")
    assert told.written("date")[0].day == date(2025, 12, 26)


@pytest.mark.parametrize(
    ("cells", "weeks"),
    [
        (["52 48", "52, 48", "52.48", "47,5"], [(52, 48), (52, 48), (52.48,), (47.5,)]),
        (["52,48", "52,0,47.5", "40,0"], [(52, 48), (52, 0, 47.5), (40, 0)]),
        (["47,25", "52 47,75"], [(47.25,), (52, 47.75)]),
        (["52; 0; 47,5", "52 | 47:30", "52, 47,5"], [(52, 0, 47.5), (52, 47.5), (52, 47.5)]),
    ],
)
def test_the_column_shows_what_a_comma_between_hours_is(cells, weeks):
    assert lists_of_hours(column_of("weeks", *cells), "weeks") == weeks


@pytest.mark.parametrize("cells", [["52,48"], ["52,0", "40 41"], ["52,48", "1,40,41", "47,5"]])
def test_hours_that_could_be_one_week_or_two_are_refused(cells):
    table = column_of("weeks", *cells)
    assert lists_of_hours(table, "weeks")[0] is None
    assert cells[0].replace(",", " ") in table.problems[0].remedy


def test_a_spreadsheets_odd_number_of_hours_gets_a_notice():
    table = column_of("weeks", "1", "2")
    table.rows = [["T0", Number("52.48")], ["T1", Number("47.5")]]
    assert lists_of_hours(table, "weeks") == [(52.48,), (47.5,)]
    assert len(table.notices) == 1 and "52.48" in table.notices[0]


def test_settings_copied_from_a_web_page_may_have_spaces_that_do_not_break():
    text = "[weights]\ntruck = 900\n".replace(" ", "\N{NO-BREAK SPACE}")
    assert parse_toml("settings.toml", text.encode()) == {"weights": {"truck": 900}}
