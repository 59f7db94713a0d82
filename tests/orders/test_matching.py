import pytest

from engine.orders import HISTORY, ORDERS, ImportMemory, match_columns, open_export
from engine.orders.columns.matching import reassigned
from tests.files.weeks import problems_of


def export(header, row="", vocabulary=ORDERS):
    return open_export(
        "x.csv", f"{header}\n{row or ';'.join('x' for _ in header.split(';'))}".encode(), vocabulary
    )


@pytest.mark.parametrize(
    ("header", "row", "fields"),
    [
        (
            "Auftrags-Nr.;Beladeort;PLZ Beladung;Ladedatum;Entladeort;Lieferdatum;Gewicht",
            "",
            "request_id pickup_town pickup_postcode pickup_date delivery_town delivery_date",
        ),
        (
            "Ref;Shipper;Pickup City;Pickup window start;Consignee;Delivery ZIP;Latest delivery",
            "",
            "request_id pickup_name pickup_town pickup_open delivery_name delivery_postcode delivery_close",
        ),
        (
            "Van;Naar;Laaddatum;Van;Tot;Laadtijd",
            "Breda;Gent;2-6-2025;7:00;9:00;60",
            "pickup_town delivery_town pickup_date pickup_open pickup_close pickup_minutes",
        ),
        (
            "Laadadres;Postcode;Plaats;Losadres;Postcode;Plaats;Orderdatum",
            "",
            "pickup_street pickup_postcode pickup_town delivery_street delivery_postcode "
            "delivery_town received_at",
        ),
        (
            "Order;Ready date;Ready time;Due date;Truck;Truck type",
            "",
            "request_id pickup_date pickup_open delivery_date",
        ),
    ],
)
def test_headers_in_three_languages(header, row, fields):
    assert list(match_columns(export(header, row))) == fields.split()


def test_a_history_takes_actual_times_and_never_the_window():
    header = "Order;Kenteken;Laden van;Laadtijd;Werkelijke laadtijd;Lossen van"
    matching = match_columns(export(header, vocabulary=HISTORY), HISTORY)
    assert matching == {"request_id": 0, "truck_id": 1, "pickup_start": 4}


def test_a_correction_is_remembered_also_when_the_export_gains_a_column():
    first = export("Onze code;Klant;Laadplaats;Losplaats;Product")
    corrected = reassigned(reassigned(match_columns(first), 0, "request_id"), 4, None)
    ImportMemory().keep_matching(first, corrected)
    later = export("Laaddatum;Onze code;Klant;Laadplaats;Losplaats;Product")
    assert ImportMemory().matching(later) == {
        "pickup_date": 0,
        "request_id": 1,
        "customer": 2,
        "pickup_town": 3,
        "delivery_town": 4,
    }
    assert "product" in ImportMemory().matching(export("Order;Origin;Destination;Product"))


@pytest.mark.parametrize(("content", "complaint"), [('{"format": 2}', "newer"), ("[", "damaged")])
def test_a_memory_that_cannot_be_read_is_not_overwritten(bulkplan_home, content, complaint):
    (bulkplan_home / "import.json").write_text(content, encoding="utf-8")
    assert complaint in str(problems_of(ImportMemory().keep_places, {}))
    assert (bulkplan_home / "import.json").read_text(encoding="utf-8") == content
