from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.files import read_uploads, week_to_zip
from engine.model import InputError, Truck
from engine.orders import Defaults
from engine.sites.addresses import search_place
from engine.sites.order_sites import single_offers
from engine.sites.streets import look_up_streets
from tests.files.forms import xlsx
from tests.files.test_properties import SCRAPS, seeded
from tests.files.weeks import problems_of
from tests.geo.servers import scripted_server
from tests.orders.exports import DUTCH, FLEET, imported, windows

PLAIN = "Order,Origin,Destination,Pickup date,Delivery date\n"
POINTS = "Order;Origin;Destination;Destination lat;Destination lon;Ready;Due\n"
SPAN = "2025-06-02 06:00;2025-06-03 17:00\n"


def test_a_dutch_export_reads_as_its_planner_means_it():
    result = imported(DUTCH)
    week = result.week
    assert {id_: windows(request) for id_, request in week.requests.items()} == {
        "0071": ["02 06:30", "02 14:00", "04 08:00", "04 15:00"],
        "0072": ["03 21:00", "04 03:00", "05 00:00", "06 00:00"],
        "0073": ["04 00:00", "04 11:15", "05 00:00", "05 12:00"],
    }
    assert (week.start, week.synthetic) == (datetime(2025, 6, 2), False)
    deliveries = [week.locations[request.delivery.location] for request in week.requests.values()]
    assert [(site.city, round(site.lat), round(site.lon)) for site in deliveries] == [
        ("Leipzig", 51, 12),
        ("Liège", 51, 6),
        ("Osnabrück", 52, 8),
    ]
    assert deliveries[0].postcode == "04109"
    assert [request.cleaning_station for request in week.requests.values()] == ["EAST", "WEST", "WEST"]
    assert [request.customer for request in week.requests.values()][1:] == ["=2*3", "Café <i>Noord</i> & Zn"]
    assert (week.requests["0071"].pickup_instructions, len(result.defaulted)) == ("bellen", 4)
    assert read_uploads({"week.zip": week_to_zip(week)}) == week


def test_an_ambiguous_town_waits_for_the_planner():
    result = imported(DUTCH)
    (question,) = result.questions
    assert (question.rows, result.left_out_rows, single_offers(result.questions)) == ((8,), [8], {})
    assert "row 8" in result.week_with_notices().notices[0]
    settled = imported(DUTCH, answers={question.address.key: search_place("31535 Neustadt, DE").place})
    assert settled.problems == ()
    assert windows(settled.week.requests["0074"]) == ["05 07:00", "06 00:00", "06 09:00", "06 09:00"]
    assert settled.week.locations[settled.week.requests["0074"].delivery.location].lat == pytest.approx(
        52.5, abs=0.1
    )


def test_defaults_fill_only_what_the_file_lacks():
    rows = f"{PLAIN.strip()},Loading minutes,Category\n1,P17,Gent,2025-06-02,2025-06-03,,\n"
    rows += "2,Breda,Gent,2025-06-02,2025-06-03,45,a\n"
    first, second = imported(rows, defaults=Defaults(30, 75, "B", cleaning=False)).week.requests.values()
    assert (first.pickup.minutes, second.pickup.minutes, first.delivery.minutes) == (30, 45, 75)
    assert (first.pickup.category, first.delivery.category, second.delivery.category) == (None, "B", "A")
    assert (first.pickup.location, first.cleaning_station) == ("P17", None)


def test_a_ready_time_and_a_deadline_span_both_windows():
    (request,) = imported(f"{POINTS}1;Breda;Works;51,05;3,72;{SPAN}").week.requests.values()
    assert windows(request) == ["02 06:00", "03 17:00"] * 2


@pytest.mark.parametrize(
    ("place", "reason", "offer"),
    [
        ("Works;3,72;51,05", "swapped", (51, 4)),
        ("Gent;0;0", "zero", (51, 4)),
        ("Works, Hannover;NULL;NULL", "missing", (52, 10)),
        ("Xqzzy;-33;151", "far from the fleet", (-33, 151)),
    ],
)
def test_bad_coordinates_are_caught_with_an_offer(place, reason, offer):
    rows = f"{POINTS}1;Breda;{place};{SPAN}"
    result = imported(rows)
    assert not result.week.requests
    assert reason in result.problems[0].message
    week = imported(rows, answers=single_offers(result.questions)).week
    site = week.locations[week.requests["1"].delivery.location]
    assert (round(site.lat), round(site.lon)) == offer


def test_all_problems_by_row_and_the_good_rows_go_on():
    rows = [
        "1,Breda,Gent,2025-06-02,2025-06-03",
        "1,Breda,Gent,2025-06-03,2025-06-04",
        "3,Breda,Xqzzy,2025-06-05,2025-06-03",
        "4,Breda,Gent,2024-06-03,2024-06-04",
        "5,Breda,Gent,2025-06-03,2052-06-04",
        "6,Breda,,,2025-06-03",
        "7,Breda,Gent,2025-07-03,2025-06-04",
        "8,Breda,Gent,2025-06-04,2025-06-05",
    ]
    result = imported(PLAIN + "\n".join(rows))
    expected = [(3, "same id"), (4, "due before"), (4, "not known"), (5, "year 2024"), (6, "year 2052")]
    expected += [(7, "no date"), (7, "no place"), (8, "due before")]
    assert [(p.row, words in p.message) for p, (_, words) in zip(result.problems, expected, strict=True)] == [
        (row, True) for row, _ in expected
    ]
    assert list(result.week.requests) == ["1", "8"]


def test_an_export_of_months_offers_its_weeks():
    days = ["2025-05-06", "2025-06-03", "2025-06-04", "2025-07-15"]
    rows = PLAIN + "".join(
        f"{n},Breda,{'Gent' if n else 'Xqzzy'},{day},{day}\n" for n, day in enumerate(days)
    )
    result = imported(rows)
    assert result.weeks == {date(2025, 5, 5): 1, date(2025, 6, 2): 2, date(2025, 7, 14): 1}
    assert (list(result.week.requests), result.problems) == (["1", "2"], ())
    assert list(imported(rows, week_of=date(2025, 7, 18)).week.requests) == ["3"]
    assert "2025-07-14" in str(problems_of(imported, rows, week_of=date(2025, 8, 1)))


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("2-6-2025 07:00-12:00", ["02 07:00", "02 12:00"]),
        ("2025-06-02 22:00 - 2025-06-04 02:00", ["02 22:00", "04 02:00"]),
        ("2.6.2025 7-12 Uhr", ["02 07:00", "02 12:00"]),
        ("ab 2.6.2025 13:00", ["02 13:00", "03 00:00"]),
        ("2025-06-02", ["02 00:00", "03 00:00"]),
    ],
)
def test_a_window_in_one_cell(cell, expected):
    rows = f"Order;Origin;Destination;Pickup window;Delivery date\n1;Breda;Gent;{cell};2025-06-05"
    assert windows(imported(rows).week.requests["1"])[:2] == expected


def test_a_german_workbook_with_typed_cells_and_titles_that_repeat():
    header = ["Auftrag", *["PLZ", "Ort", "Datum", "von", "bis"] * 2]
    row = [
        4711,
        6237,
        "Leuna",
        date(2025, 6, 2),
        time(7),
        time(15),
        34117,
        "Kassel",
        date(2025, 6, 3),
        8,
        16.3,
    ]
    week = imported(xlsx([["Deckblatt"]], Aufträge=[header, row])).week
    assert windows(week.requests["4711"]) == ["02 07:00", "02 15:00", "03 08:00", "03 16:30"]
    assert week.locations[week.requests["4711"].pickup.location].postcode == "06237"


def test_the_order_of_the_rows_does_not_matter():
    title, blank, header, *rows, total = DUTCH.splitlines()
    assert imported(b"\n".join([title, blank, header, *rows[::-1], total])).week == imported(DUTCH).week


def test_last_weeks_import_as_fleet_keeps_its_sites_but_not_its_availability():
    last = imported(f"{PLAIN}1,Breda,Gent,2025-06-02,2025-06-03").week
    last = replace(
        last,
        locations={**last.locations, "GENT": replace(last.locations["GENT"], category="C")},
        trucks={"T1": Truck("T1", "VEN", available_until=datetime(2025, 6, 4))},
    )
    week = imported(f"{PLAIN}2,Tilburg,gent,2025-06-09,2025-06-10", last).week
    assert (week.start, week.trucks["T1"].available_until) == (datetime(2025, 6, 9), None)
    assert week.category_name(week.requests["2"].delivery) == "C"
    assert "BREDA" not in week.locations


def test_streets_refine_a_town_and_an_outage_is_an_error(tmp_path, monkeypatch):
    monkeypatch.setenv("BULKPLAN_CACHE", str(tmp_path))
    rows = f"{PLAIN.strip()},Delivery company,Delivery street\n"
    rows += "1,Breda,Gent,2025-06-02,2025-06-03,Secret NV,Kaai 9\n"
    addresses = imported(rows).addresses
    found = {"lat": "51.1", "lon": "3.75", "display_name": "Kaai 9", "place_rank": 30}
    with scripted_server(lambda _: (503, "down")) as server:
        assert "did not answer" in str(problems_of(dict, look_up_streets(server.url, addresses)))
    with scripted_server(lambda _: [found]) as server:
        week = imported(rows, streets=dict(look_up_streets(server.url, addresses))).week
    assert [request.query["street"] for request in server.asked] == ["Kaai 9"]
    assert "Secret" not in str(server.asked[0].query)
    assert week.locations[week.requests["1"].delivery.location].lat == 51.1


@seeded(80)
@given(
    st.lists(st.tuples(st.integers(0, len(DUTCH)), st.sampled_from(SCRAPS), st.integers(0, 9)), max_size=5)
)
def test_a_mangled_export_gives_a_valid_week_or_our_own_error(edits):
    data = DUTCH
    for at, scrap, length in edits:
        data = data[:at] + scrap + data[at + length :]
    with suppress(InputError):
        result = imported(data)
        assert all(problem.row for problem in result.problems)
        assert result.week.trucks == FLEET.trucks


def test_a_site_keeps_every_street_that_the_export_gives_it():
    rows = f"{PLAIN.strip()},Delivery company,Delivery street\n"
    for number, (name, street) in enumerate([("A", "Kaai 9"), ("A", ""), ("B", "Dok 1"), ("B", "Dok 7")]):
        rows += f"{number},Breda,Gent,2025-06-02,2025-06-03,{name},{street}\n"
    streets = {site.name: site.street for site in imported(rows).week.locations.values() if site.street}
    assert streets == {"A": "Kaai 9", "B": "Dok 1 / Dok 7"}


def test_an_empty_cell_takes_the_default_and_a_bad_one_is_named_where_it_stands():
    header = PLAIN.strip() + ",Category,Pickup category,Pickup minutes\n"
    trip = "Breda,Gent,2025-06-02,2025-06-03"
    result = imported(f"{header}1,{trip},,,\n2,{trip},Z,,30\n")
    assert result.week.requests["1"].pickup.minutes == 60
    assert [(each.row, each.column, each.value) for each in result.problems] == [(3, "Category", "Z")]
