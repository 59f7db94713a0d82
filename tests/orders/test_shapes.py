"""Invented exports in the shapes that transport systems and planners give them."""

import io
from datetime import date, time

import pytest
import xlsxwriter

from tests.files.forms import xlsx
from tests.orders.exports import imported, orders_of

MON, TUE, WED = (date(2025, 6, day) for day in (2, 3, 4))
SAP_LIST = """\
30.05.2025     Dynamische Listenausgabe     1
----------------------------------------------------------------------------------------------
|Transport|Lieferung|Abg.Land|Abg.PLZ|Abg.Ort |PlanLadBeg|PlanLadBeg|Warenempfänger|Lnd|PLZ   |Ort     |Lieferdatum|Uhrzeit |Gewicht|
|--------------------------------------------------------------------------------------------|
|7300018  |81230001 |DE      |06258  |Schkopau|02.06.2025|07:00:00  |Trubky as     |CZ |530 02|Pardubice|04.06.2025|09:00:00|24.000 |
|7300019  |81230002 |DE      |06258  |Schkopau|03.06.2025|00:00:00  |Film AB       |SE |211 20|Malmö   |00.00.0000 |00:00:00|25.000 |
|*        |         |        |       |Schkopau|          |          |              |   |      |        |           |        |49.000 |
|**       |         |        |       |        |          |          |              |   |      |        |           |        |49.000 |
""".encode("cp1252")  # noqa: E501

PLANNERS_SHEET = [
    ["Planning week 23"],
    ["Order", "Klant", "Lossen", None, None, None, "Laden", None, None, None, "Ton", "Status"],
    [None, None, *["Plaats", "Datum", "Van", "Tot"] * 2],
    ["Maandag"],
    [1, "A", "I-20090 Segrate (MI)", WED, time(8), time(12), "Geleen", MON, "ASAP", "", 25, "Vast"],
    ["Maandag totaal", *[None] * 9, 25],
    [2, "B", "GB-HU1 2AA Hull", "wk 23", None, None, "Marl (D)", TUE, time(22), time(2), 26, "Vast"],
    [3, "B", "Gent", WED, "z.s.m.", None, "Breda", TUE, None, None, 27, "Vervallen"],
    ["Subtotaal dinsdag", *[None] * 9, 53],
]  # fmt: skip

EXPORTS = {
    "sap list": (
        SAP_LIST,
        "7300018 Schkopau DE 02 07:00-03 00:00 > Pardubice CZ 04 09:00-04 09:00",
        "7300019 Schkopau DE 03 00:00-04 00:00 > Malmö SE 03 00:00-07 00:00",
    ),
    "two header rows, the delivery first": (
        xlsx(PLANNERS_SHEET),
        "1 Geleen NL 02 00:00-03 00:00 > Segrate IT 04 08:00-04 12:00",
        "2 Marl DE 03 22:00-04 02:00 > Kingston upon Hull GB 02 01:00-09 01:00",
    ),
    "a row for each stop": (
        "Opdracht;Activiteit;Postcode;Plaats;Land;Datum;Van;Tot\n"
        "1;Laden;4782;Moerdijk;NL;2-6-2025;6:00;9:00\n2;Lossen;9000;Gent;B;4-6-2025;;\n"
        "1;Lossen;59000;Lille;F;3-6-2025;8:00;12:00\n2;Laden;;Breda;NL;3-6-2025;7:00;8:00",
        "1 Moerdijk NL 02 06:00-02 09:00 > Lille FR 03 08:00-03 12:00",
        "2 Breda NL 03 07:00-03 08:00 > Gent BE 04 00:00-05 00:00",
    ),
    "stops with codes, and the order number only once": (
        "Load #,Stop Type,City,Country,Appointment\n"
        "L7,PU,Leeds,UK,2025-06-02 08:00\n,DEL,Bristol,UK,2025-06-03 10:00",
        "L7 Leeds GB 02 09:00-02 09:00 > Bristol GB 03 11:00-03 11:00",
    ),
    "french stops": (
        "N° OT;Opération;CP;Ville;Date;Créneau\n9;Chargement;76600;Le Havre;02/06/2025;8h-12h\n"
        "9;Déchargement;51100;Reims;03/06/2025;avant 10h30",
        "9 Le Havre FR 02 08:00-02 12:00 > Reims FR 03 00:00-03 10:30",
    ),
    "french": (
        "N° de commande;Client;Ville de chargement;Date de chargement;Heure de chargement;"
        "Ville de déchargement;Pays de déchargement;Date de livraison;Statut\n"
        "C1;Sucre;Lestrem (62);lundi 2 juin 2025;de 6h à 14h;Turin;Italie;mar. 3 juin 2025;Confirmée\n"
        "C2;Sucre;Lestrem (62);2 juin 2025;8h;Lyon;France;3 juin 2025;Annulée",
        "C1 Lestrem FR 02 06:00-02 14:00 > Torino IT 03 00:00-04 00:00",
    ),
    "polish in windows-1250": (
        (
            "Nr zlecenia;Miejsce załadunku;Data załadunku;Godzina załadunku od;Godzina załadunku do;"
            "Kraj rozładunku;Kod rozładunku;Miejsce rozładunku;Data rozładunku;Godziny rozładunku\n"
            "ZL/1;Płock;2 czerwca 2025 r.;7:00;15:00;CZ;602 00;Brno;3 VI 2025;do 12:00\n"
            "ZL/2;PL 80-001 Gdańsk;03.06.2025;;;PL;;Łódź;04.06.2025;całodobowo\nRazem;;;;;;;;;2"
        ).encode("cp1250"),
        "ZL/1 Płock PL 02 07:00-02 15:00 > Brno CZ 03 00:00-03 12:00",
        "ZL/2 Gdańsk PL 03 00:00-04 00:00 > Łódź PL 04 00:00-05 00:00",
    ),
    "a freight exchange": (
        "Nr;Datum;Von;Nach\n1;02.06.2025;DE 45 Marl;AT 4020 Linz\n2;03.06.2025;D-Leuna;Basel CH",
        "1 Marl DE 02 00:00-03 00:00 > Linz AT 02 00:00-07 00:00",
        "2 Leuna DE 03 00:00-04 00:00 > Basel CH 03 00:00-07 00:00",
    ),
    "a lane, with the date behind it": (
        "Ref,Route,Date\n1,Breda -> Gent,2025-06-02\n2,Sas van Gent - Grande-Synthe,2025-06-02",
        "1 Breda NL 02 00:00-03 00:00 > Gent BE 02 00:00-07 00:00",
        "2 Sas van Gent NL 02 00:00-03 00:00 > Grande-Synthe FR 02 00:00-07 00:00",
    ),
    "country and postcode before their town": (
        "Nr;Laadplaats;Laaddatum;Land;Postcode;Losplaats;Losdatum\n1;Gent;2-6-2025;D;45772;Marl;3-6-2025",
        "1 Gent BE 02 00:00-03 00:00 > Marl DE 03 00:00-04 00:00",
    ),
    "the pickup's postcode at the far end": (
        "Nr;Ladeort;Entladeort;Ladedatum;Lieferdatum;PLZ\n1;Neustadt;Kassel;2.6.2025;3.6.2025;31535",
        "1 Neustadt am Rübenberge DE 02 00:00-03 00:00 > Kassel DE 03 00:00-04 00:00",
    ),
    "an exact title behind a loose one": (
        "id,origin,destination,source_date,pickup_date,due_date,delivery_date\n"
        "1,Breda,Gent,2025-05-28 09:12,2025-06-03 08:00,2025-07-01,2025-06-04 10:00",
        "1 Breda NL 03 08:00-03 08:00 > Gent BE 04 10:00-04 10:00",
    ),
    "times of zero, and sites that never close": (
        "Nr;Ladeort;Ladedatum;Laden von;Laden bis;Entladeort;Lieferdatum;Entladezeit\n"
        "1;Leuna;2.6.2025;00:00:00;00:00:00;Kassel;3.6.2025;24/7\n2;Leuna;2.6.2025;00:00;06:00;Kassel;3.6.2025;24h",
        "1 Leuna DE 02 00:00-03 00:00 > Kassel DE 03 00:00-04 00:00",
        "2 Leuna DE 02 00:00-02 06:00 > Kassel DE 03 00:00-04 00:00",
    ),
    "serial dates and parts of a day": (
        "Order;Origin;Pickup date;Pickup from;Pickup until;Destination;Delivery date;Delivery time\n"
        "1;Breda;45810;0,25;1;Gent;45811;0,5",
        "1 Breda NL 02 06:00-03 00:00 > Gent BE 03 12:00-03 12:00",
    ),
    "dates without a year, and a range of dates": (
        "Nr;Van;Naar;Laaddatum;Laadtijd;Losdatum;Lostijd\n"
        "1;Breda;Gent;ma 2-6;ochtend;3-6-2025 t/m 4-6-2025;7-15\n2;Breda;Gent;3 jun;8:00 fix;4-6-2025;n.t.b.",
        "1 Breda NL 02 00:00-02 12:00 > Gent BE 03 07:00-04 15:00",
        "2 Breda NL 03 08:00-03 08:00 > Gent BE 04 00:00-05 00:00",
    ),
    "one date and one time for the whole trip": (
        "Ritnr;Datum;Laadplaats;Losplaats 1;Tijd\n1;2-6-2025;Breda;Gent;08:00",
        "1 Breda NL 02 08:00-02 08:00 > Gent BE 02 08:00-07 00:00",
    ),
    "stops under a title that is not known": (
        "Order;L/U;Plaats;Datum;Tijd\n1;L;Breda;2-6-2025;00:00-00:00\n1;U;Gent;2-6-2025;14:00",
        "1 Breda NL 02 00:00-03 00:00 > Gent BE 02 14:00-02 14:00",
    ),
    "a british haulier": (
        "Job No,Collection Address,Collection Date,Collection Time,Delivery Address,Delivery Date,Cancelled\n"
        'J1,"Mill, 2 Dock Road, Goole, DN14 5BB",02-Jun-25,7am,"Bakery, Swindon SN1 1AA",03-Jun-25,N\n'
        'J2,"Mill, 2 Dock Road, Goole, DN14 5BB",02-Jun-25,9am,"Bakery, Swindon SN1 1AA",03-Jun-25,Y',
        "J1 Goole GB 02 08:00-02 08:00 > Swindon GB 03 01:00-04 01:00",
    ),
    "a database's names and empty dates": (
        "ShipmentID|OrigCity|OrigCtry|PlannedPickupStart|PlannedPickupEnd|DestCity|DestCtry|DeliveryDate\n"
        "5|Zaragoza|ESP|2025-06-02T08:00:00|2025-06-02T12:00:00|Porto|PRT|1900-01-01 00:00:00",
        "5 Zaragoza ES 02 08:00-02 12:00 > Porto PT 02 08:00-07 00:00",
    ),
}


@pytest.mark.parametrize("shape", EXPORTS)
def test_an_export_reads_as_its_planner_means_it(shape):
    data, *expected = EXPORTS[shape]
    result = imported(data)
    assert result.problems == ()
    assert orders_of(result.week) == expected


@pytest.mark.parametrize(
    ("shape", "words"),
    [
        ("sap list", "due by the end of the week (row 6)"),
        ("two header rows, the delivery first", "Left out as cancelled: order 3."),
        ("two header rows, the delivery first", "whose Status is Vast"),
        (
            "times of zero, and sites that never close",
            "00:00 count as empty, which gives the whole day (row 2)",
        ),
        ("polish in windows-1250", "Windows-1250"),
        ("serial dates and parts of a day", "0.25 is 06:00"),
    ],
)
def test_what_was_assumed_is_said(shape, words):
    assert words in " ".join(imported(EXPORTS[shape][0]).notices)


def test_a_delivery_number_is_no_name():
    week = imported(SAP_LIST).week
    assert week.locations[week.requests["7300018"].delivery.location].name == "Trubky as"


def test_a_problem_names_the_row_of_its_stop():
    result = imported(
        "Order;Type;City;Date\n1;Pickup;Breda;2025-06-02\n1;Delivery;Xqzzy;2025-06-03\n"
        "2;Pickup;Breda;2025-06-02\n2;Delivery;Gent;2025-06-03\n2;Delivery;Lille;2025-06-03\n"
        "3;Pickup;Breda;2025-06-02\n3;Delivery;Gent;2025-06-03"
    )
    assert [(each.row, each.column) for each in result.problems] == [
        (3, "City"),
        *((n, "Type") for n in (4, 5, 6)),
    ]
    assert "deliveries: 2" in result.problems[1].message
    assert list(result.week.requests) == ["3"]


def test_a_lane_of_three_places_is_a_problem():
    (problem,) = imported(
        "Ref,Lane,Date\n1,Breda > Gent,2025-06-02\n2,Breda > Gent > Lille,2025-06-02"
    ).problems
    assert (problem.row, problem.column) == (3, "Lane")


@pytest.mark.parametrize(
    ("title", "cell", "minutes", "remark"),
    [
        ("Ladedauer", "2", 120, "look like hours, and were read so"),
        ("Ladedauer", "1,5", 90, "look like hours, and were read so"),
        ("Ladedauer", "0,0625", 90, "parts of a day"),
        ("Ladedauer (Std.)", "8", 480, ""),
        ("Ladedauer", "45", 45, ""),
        ("Ladedauer min", "2", 2, "look like hours, but were read as minutes"),
    ],
)
def test_hours_are_not_taken_for_minutes(title, cell, minutes, remark):
    result = imported(f"Nr;Ladeort;Ladedatum;{title};Entladeort\n1;Leuna;2.6.2025;{cell};Kassel")
    assert result.week.requests["1"].pickup.minutes == minutes
    remarks = [notice for notice in result.notices if "look like" in notice]
    assert [remark in each for each in remarks] == [True] * bool(remark)


def test_each_row_with_an_error_cell_is_a_problem():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet("A & B")
        sheet.write_row(0, 0, ["Order", "Origin", "Destination", "Pickup date", "Pickup until", "Price"])
        for row in 1, 3, 4:
            sheet.write_row(row, 0, [row, "Breda", "Gent", "2025-06-02", "12:00", 900])
        for row, column, error in [
            (1, 5, "#DIV/0!"),
            (3, 4, "#N/A"),
            *((r, c, "#REF!") for r in (2, 5) for c in range(6)),
        ]:
            sheet.write_formula(row, column, "=1/0", None, error)
    result = imported(content.getvalue())
    assert [(each.row, each.value) for each in result.problems] == [(3, "#REF!"), (4, "#N/A"), (6, "#REF!")]
    assert list(result.week.requests) == ["1", "4"]


def test_an_error_that_was_saved_as_text_is_a_problem_too():
    (problem,) = imported("Nr;Klant;Van;Naar;Datum\n1;#VERW!;Breda;Gent;2-6-2025").problems
    assert (problem.row, problem.column) == (2, "Klant")


def test_a_formula_that_was_filled_down_too_far_makes_no_orders():
    result = imported("Nr;Van;Naar;Datum;Prijs\n1;Breda;Gent;2-6-2025;900\n;;;;0\n;;;;0\n2;;;;0")
    assert list(result.week.requests) == ["1"] and {each.row for each in result.problems} == {5}
    assert any("skipped" in notice and "row 3, 4" in notice for notice in result.notices)
