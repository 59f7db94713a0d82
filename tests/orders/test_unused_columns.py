"""A column that changes the work is used or asked about, whatever its title."""

import pytest

from engine.orders import ImportMemory, import_orders, match_columns, open_export
from engine.orders.columns.matching import reassigned
from tests.orders.exports import FLEET, imported, orders_of

TRIPS = [
    "Breda;NL;2025-06-02;Gent;BE;2025-06-03",
    "Tiel;NL;2025-06-03;Bremen;DE;2025-06-04",
    "Veghel;NL;2025-06-04;Kassel;DE;2025-06-05",
]
HEADER = "Pickup town;Pickup country;Pickup date;Delivery town;Delivery country;Delivery date"


def orders_with(titles, *cells, numbered=True):
    rows = [f"{HEADER};{titles}", *map(";".join, zip(TRIPS, cells, strict=True))]
    numbers = ["Order;", "1;", "2;", "3;"] if numbered else [""] * 4
    return "\n".join(number + row for number, row in zip(numbers, rows, strict=True))


def export_of(text):
    return open_export("orders.csv", text.encode())


def questions(text):
    return {each.title: each.fields for each in ImportMemory().questions(export_of(text))}


def delivered_at(result):
    week = result.week
    return [week.locations[request.delivery.location] for request in week.requests.values()]


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("Cancelation Date;load_was_cancelled", (";FALSE", "2025-05-28;FALSE", ";TRUE")),
        ("Stornodatum", ("00.00.0000", "28.05.2025", "29.05.2025")),
        ("Storno-Kz", ("", "X", "X")),
        ("Reden annulering", ("", "geen product", "klant")),
        ("Annulée", ("FAUX", "VRAI", "VRAI")),
        ("Czy anulowane", ("nie", "tak", "tak")),
        ("IsDeleted", ("0", "1", "-1")),
        ("Actief", ("J", "N", "N")),
        ("Status;Fase", ("Open;Gepland", "Cancelled;Gepland", "Open;Vervallen")),
        ("Fase", ("gepland", "GEANNUL.", "ingetrokken")),
        ("Stan realizacji", ("nowe", "wycofane", "ANUL.")),
        ("Status", ("offen", "zurückgezogen", "withdrawn")),
        ("Opmerking", ("bellen", "vervallen", "GEANNULEERD")),
    ],
)
def test_cancellations_under_any_title_are_left_out(titles, cells):
    text = orders_with(titles, *cells)
    result = imported(text)
    assert (list(result.week.requests), result.cancelled, questions(text)) == (["1"], ("2", "3"), {})


@pytest.mark.parametrize(
    ("title", "cells", "field"),
    [
        ("LVORM", ("", "X", ""), "cancelled"),
        ("Vlag", ("nee", "ja", "nee"), "cancelled"),
        ("Afgemeld", ("", "2025-05-28", ""), "cancelled_at"),
        ("Cancel by", ("2025-05-28", "2025-05-29", "2025-05-30"), "cancelled_at"),
        ("Text", ("", "cancelled by the customer", ""), "status"),
        ("Neuer Termin", ("2025-06-03", "2025-06-05", "2025-06-05"), "delivery_date"),
        ("Halt", ("", "Osnabrück", ""), "further_stops"),
        ("Dazu", ("", "DE-49074 Osnabrück + DE-28195 Bremen", ""), "further_stops"),
        ("Aantal stops", ("2", "3", "2"), "further_stops"),
        ("Nb de points de livraison", ("1", "2", "1"), "further_stops"),
        ("Anzahl Entladestellen", ("1", "2", "1"), "further_stops"),
        ("Aantal losadressen", ("1", "2", "1"), "further_stops"),
        ("Anzahl zus. Entladestellen", ("0", "1", "0"), "further_stops"),
        ("Number of drops", ("1", "2", "1"), "further_stops"),
        ("Liczba rozładunków", ("1", "2", "1"), "further_stops"),
        ("Charter", ("", "Jansen BV", ""), "chartered_to"),
        ("Charter", ("N", "J", "N"), "chartered_to"),
        ("Charter", ("", "950", ""), "charter_cost"),
        ("Unternehmer", ("Eigen", "Huber GmbH", "Eigen"), "chartered_to"),
        ("Frachtführer", ("", "70012", ""), "chartered_to"),
        ("Uitbesteed aan", ("", "Jansen BV", ""), "chartered_to"),
        ("Sous-traitant", ("", "Martin SA", ""), "chartered_to"),
        ("Przewoźnik", ("", "Nowak", ""), "chartered_to"),
        ("2e losplaats", ("", "Firma Jansen", ""), "further_stops"),
        ("Second drop", ("", "Works", ""), "further_stops"),
        ("Stop 3", ("", "Works", ""), "further_stops"),
        ("Veld 9", ("Erp", "", "Wanroij"), "further_stops"),
        ("Veld 8", ("80331", "10115", "01067"), "delivery_postcode"),
        ("Code", ("D-80331", "D-10115", "D-10115"), "delivery_postcode"),
    ],
)
def test_what_could_change_the_work_is_asked(title, cells, field):
    assert field in questions(orders_with(title, *cells))[title]


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("Gewicht", ("24000", "9000", "28195")),
        ("Pallet exchange", ("Y", "N", "N")),
        ("Invoice date", ("2025-06-06", "", "2025-06-06")),
        ("Stand", ("2025-05-28", "2025-05-28", "2025-05-28")),
        ("Standplaats", ("Venlo", "Venlo", "Venlo")),
        ("Customer city", ("Antwerpen", "Hamburg", "Köln")),
        ("Wer", ("Anna", "Martin", "Peter")),
        ("Equipment", ("Silo", "Van", "Van")),
        ("Cancellation fee", ("150", "150", "0")),
        ("Aantal stops", ("2", "2", "2")),
        ("Anzahl Entladestellen", ("1", "1", "1")),
        ("N° point de livraison", ("7", "12", "7")),
        ("Anzahl Stellplätze", ("33", "34", "33")),
        ("Carrier", ("Jansen BV", "Jansen BV", "Jansen BV")),
        ("Charter", ("no", "", "own fleet")),
        ("Extra stops", ("0", "", "no")),
        ("Zeile", ("1", "2", "3")),
    ],
)
def test_an_ordinary_column_asks_nothing_and_changes_nothing(title, cells):
    text = orders_with(title, *cells)
    assert questions(text) == {}
    assert orders_of(imported(text).week) == orders_of(imported(orders_with("Leeg", "", "", "")).week)


def test_a_column_that_is_empty_for_long_is_still_looked_at():
    rows = [f"{number};{TRIPS[0]};" for number in range(300)]
    assert "Halt" in questions("\n".join([f"Order;{HEADER};Halt", *rows, f"X;{TRIPS[0]};Lille"]))


def test_a_column_that_was_empty_when_another_was_corrected_is_not_ignored_for_good():
    first = export_of(orders_with("Wer;Vlag", "A;", "B;", "C;"))
    ImportMemory().keep_matching(first, reassigned(match_columns(first), 7, "customer"), decided=[7])
    assert list(questions(orders_with("Wer;Vlag", "A;", "B;X", "C;"))) == ["Vlag"]


@pytest.mark.parametrize(
    ("cells", "carrier"), [(("N", "J", "0"), "a charter"), (("Eigener Fuhrpark", "Huber", "-"), "Huber")]
)
def test_only_a_name_or_a_yes_gives_an_order_to_a_charter(cells, carrier):
    result = imported(orders_with("Chartered to", *cells))
    assert [each.chartered_to for each in result.week.requests.values()] == ["", carrier, ""]
    assert any(f"2 ({carrier})" in notice for notice in result.notices)


def test_a_count_of_deliveries_refuses_only_the_order_with_several():
    export = export_of(orders_with("Aantal losadressen", "1", "2", "1"))
    result = import_orders(export, reassigned(match_columns(export), 7, "further_stops"), FLEET)
    assert list(result.week.requests) == ["1", "3"]


def test_further_stops_are_a_problem_of_their_order():
    result = imported(orders_with("zus. Ladestellen", "", "DE-94032 Passau", "-"))
    assert (list(result.week.requests), result.left_out_rows) == (["1", "3"], [3])


def test_two_places_in_one_cell_are_asked():
    result = imported("Nr;Van;Naar;Datum\n1;Breda;B-9000 Gent + F-59000 Lille;2025-06-02")
    assert [place.name for place in result.questions[0].candidates] == ["Gent", "Lille"]


def test_two_addresses_behind_both_dates_begin_with_the_pickups():
    text = "Nr;Ladedatum;Entladedatum;Land;Ort;Land;Ort\n1;2.6.2025;3.6.2025;AT;Wels;DE;Nürnberg"
    assert orders_of(imported(text).week) == ["1 Wels AT 02 00:00-03 00:00 > Nürnberg DE 03 00:00-04 00:00"]


NAMESAKES = (
    "Nr;Laadplaats;Laaddatum;{};Losplaats\n1;Veghel;2-6-2025;5433 NK;Katwijk\n2;Veghel;3-6-2025;4023;Rijswijk"
)


@pytest.mark.parametrize("title", ["Postcode losplaats", "Veld 7", ""])
def test_postcodes_that_fit_the_towns_are_theirs(title):
    sites = delivered_at(imported(NAMESAKES.format(title)))
    assert [(round(site.lat, 1), round(site.lon, 1)) for site in sites] == [(51.8, 5.9), (52.0, 5.4)]


def test_no_namesake_is_settled_against_a_postcode_that_is_ignored():
    export = export_of(NAMESAKES.format("Postcode losplaats"))
    result = import_orders(export, reassigned(match_columns(export), 3, None), FLEET)
    assert not result.week.requests
    assert [each.candidates[0].postcode for each in result.questions] == ["5433", "4023"]


@pytest.mark.parametrize(("cell", "name"), [("Gent", "Gent"), ("9000 Gent", "Gent"), ("Wanroij", "Wanroij")])
def test_a_location_that_holds_towns_is_the_town(cell, name):
    result = imported(f"Nr;Laadlocatie;Loslocatie;Datum\n1;Breda;{cell};2-6-2025")
    assert [site.city for site in delivered_at(result)] == [name]


@pytest.mark.parametrize("title", ["AtrNr", "VorgangsNr", "TMS id"])
def test_the_only_key_numbers_the_orders_in_place_of_a_reference(title):
    result = imported(orders_with(f"Referenz;{title}", "PO-1;81", "PO-1;82", ";83", numbered=False))
    references = {id_: request.pickup_reference for id_, request in result.week.requests.items()}
    assert references == {"81": "PO-1", "82": "PO-1", "83": ""}


@pytest.mark.parametrize(
    ("titles", "cells"), [("Tour;AtrNr", ("7;81", "7;82", "8;83")), ("Order;Ref", (";81", ";82", ";83"))]
)
def test_and_in_place_of_a_tour_or_an_empty_column(titles, cells):
    assert list(imported(orders_with(titles, *cells, numbered=False)).week.requests) == ["81", "82", "83"]


@pytest.mark.parametrize(
    ("title", "doubt"), [("Status", "On hold"), ("Status", "X"), ("Remarks", "may be cancelled")]
)
def test_a_status_or_a_remark_that_may_hold_an_order_back_is_a_caution(title, doubt):
    (caution,) = imported(orders_with(title, "Open", doubt, "Open")).cautions
    assert "row 3." in caution


def test_a_key_under_a_title_that_says_nothing_is_asked():
    text = orders_with("Beleg", "A81", "A82", "A93", numbered=False)
    assert questions(text) == {"Beleg": ("request_id",)}


def test_an_order_that_is_listed_twice_stays_a_problem():
    text = orders_with("Order;Zeile", "7;1", "7;2", "8;3", numbered=False)
    assert (questions(text), imported(text).left_out_rows) == ({}, [3])


@pytest.mark.parametrize(
    ("titles", "cells", "rows"),
    [
        ("Gewicht;LDM", ("900;1,2", "2100;13,6", "24000;2,4"), "row 2, 4."),
        ("Weight (kg)", ("24.000", "1.500", "25.000"), "row 3."),
        ("Ton", ("24,5", "25", "2"), "row 4."),
        ("Pallets", ("33", "4", ""), "row 3."),
        ("Service", ("FTL", "LTL", "FTL"), "row 3."),
    ],
)
def test_part_loads_are_told_to_take_a_whole_truck(titles, cells, rows):
    result = imported(orders_with(titles, *cells))
    (caution,) = result.cautions
    assert rows in caution and caution in result.notices and len(result.week.requests) == 3


@pytest.mark.parametrize(
    "cells",
    [
        ("", "afgeblazen", ""),
        ("gepland", "Afgeblazen", "bevestigd"),
        ("confirmed", "no go", "not planned"),
        ("", "Scrapped", "-"),
        ("", "entfällt", ""),
        ("", "abandonnée", ""),
        ("", "skreślone", ""),
    ],
)
def test_an_unknown_word_under_an_unknown_title_is_asked_about_and_the_answer_cancels(cells):
    text = orders_with("Veld 7", *cells)
    (field,) = questions(text)["Veld 7"]
    export, memory = export_of(text), ImportMemory()
    memory.keep_matching(export, reassigned(match_columns(export), 7, field), decided=[7])
    assert questions(text) == {}
    assert import_orders(export, memory.matching(export), FLEET).cancelled == ("2",)


def test_the_word_is_remembered_in_any_case_beside_the_known_ones():
    first = export_of(orders_with("Veld 7", "", "afgeblazen", ""))
    ImportMemory().keep_matching(first, reassigned(match_columns(first), 7, "cancelled_if:afgeblazen"))
    second = export_of(orders_with("Veld 7", "AFGEBLAZEN!", "gepland", "geannuleerd"))
    assert import_orders(second, ImportMemory().matching(second), FLEET).cancelled == ("1", "3")
    third = export_of(orders_with("Veld 7", "", "", "no go"))
    assert "row 4" in import_orders(third, ImportMemory().matching(third), FLEET).cautions[0]


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("Allapot", ("rendben", "lemondva", "rendben")),
        ("Allapot", ("", "lemondva", "")),
        ("Status", ("open", "lemondva", "planned")),
    ],
)
def test_an_odd_word_that_may_as_well_be_harmless_gets_a_caution(title, cells):
    text = orders_with(title, *cells)
    (caution,) = imported(text).cautions
    assert "lemondva" in caution and "row 3" in caution and questions(text) == {}


def test_stages_that_all_go_ahead_ask_nothing():
    text = orders_with("Fase", "gepland", "gepland", "bevestigd")
    assert questions(text) == {} and imported(text).cautions == ()
