"""Towns, dates and weeks that are not what the file seems to say."""

from datetime import date, datetime

import pytest

from engine.files.dates.date_order import settle_order
from engine.files.dates.timestamps import parse_stamp
from engine.orders import Defaults
from tests.files.weeks import problems_of
from tests.orders.exports import imported, orders_of

PLAIN = "Order;Origin;Destination;Pickup date;Delivery date\n"


def to(place):
    return imported(f"{PLAIN}1;Breda, NL;{place};2025-06-02;2025-06-03")


@pytest.mark.parametrize(
    ("place", "both"), [("NL-5911 Roermond", {"Venlo", "Roermond"}), ("NL-5038 Breda", {"Tilburg", "Breda"})]
)
def test_a_postcode_of_another_town_is_asked(place, both):
    (question,) = to(place).questions
    assert {each.name for each in question.candidates} == both


@pytest.mark.parametrize(
    ("place", "town", "other"),
    [
        ("D-89584 Ehingen", "Ehingen", "Lauterach"),
        ("NL-5469 Veghel", "Veghel", "Erp"),
        ("NL-3111 Rotterdam", "Rotterdam", "Schiedam"),
        ("NL-6167 Chemelot", "Geleen", "Chemelot"),
        ("Keulen, DE", "Köln", "Keulen"),
    ],
)
def test_where_two_names_meet_a_notice_has_both(place, town, other):
    result = to(place)
    assert result.week.locations[result.week.requests["1"].delivery.location].city == town
    assert any(town in notice and other in notice for notice in result.notices)


@pytest.mark.parametrize(
    "place", ["D-50829 Koeln", "CZ-140 00 Praha", "NL-3197 Rotterdam", "NL-5433 Katwijk"]
)
def test_a_town_with_its_own_postcode_needs_no_word(place):
    result = to(place)
    assert (result.problems, result.cautions) == ((), ())
    assert not any("another of their names" in notice for notice in result.notices)


@pytest.mark.parametrize(
    ("cells", "order"),
    [
        ("25/06/02", "year-first"),
        ("25.06.24 25.06.25 25.06.27", "year-first"),
        ("24.06.25 25.06.25 27.06.25", "day-first"),
        ("25/06/24", "day-first"),
        ("13/06/12 14/06/12", "day-first"),
        ("06/24/25 06/25/25", "month-first"),
        ("25/06/2002", "day-first"),
    ],
)
def test_short_dates_may_begin_with_the_year(cells, order):
    assert settle_order(map(parse_stamp, cells.split()), date(2025, 6, 1)) == order


def test_the_order_of_dates_can_be_given():
    rows = f"{PLAIN}1;Breda;Gent;25/06/24;25/06/24"
    assert imported(rows, date_order="year-first").week.start == datetime(2025, 6, 23)
    assert imported(rows, date_order="day-first").week.start == datetime(2024, 6, 24)


def test_rows_of_other_weeks_are_listed():
    days = ["2025-06-02", "2025-06-10", "2025-06-03", "2025-06-04", "2025-05-30", "2025-06-11"]
    result = imported(PLAIN + "".join(f"{n};Breda;Gent;{day};{day}\n" for n, day in enumerate(days)))
    assert result.other_weeks == {date(2025, 5, 26): (6,), date(2025, 6, 9): (3, 7)}
    assert any("row 3, 6, 7" in notice for notice in result.notices)


def test_one_place_can_be_given_for_the_whole_file():
    rows = "Order;Laaddatum;Losplaats\n1;2-6-2025;Zwolle\n2;3-6-2025;Gent"
    assert "whole file" in str(problems_of(imported, rows))
    week = imported(rows, defaults=Defaults(pickup_place="6167 Geleen")).week
    assert [order.split()[1] for order in orders_of(week)] == ["Geleen", "Geleen"]


def test_that_place_yields_to_a_rows_own():
    rows = f"{PLAIN}1;;Gent;2025-06-02;\n2;Breda;Gent;2025-06-02;"
    week = imported(rows, defaults=Defaults(pickup_place="Geleen")).week
    assert [order.split()[1] for order in orders_of(week)] == ["Geleen", "Breda"]


def test_the_weekend_is_taken_in_on_request():
    rows = f"{PLAIN}1;Breda;Gent;2025-06-07 14:00;2025-06-07 19:00"
    assert "Sat 7 Jun 00:00" in imported(rows).cautions[0]
    longer = imported(rows, defaults=Defaults(weekend=True))
    assert (longer.week.end, longer.cautions) == (datetime(2025, 6, 8), ())
