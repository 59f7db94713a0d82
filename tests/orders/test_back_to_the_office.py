"""An export's own columns, from the import to the driver's sheet, the margin and the list of stops."""

import csv
import io
import zipfile
from dataclasses import replace
from math import isnan

import pytest
from typer.testing import CliRunner

from engine import driver_sheets
from engine.cli.app import app
from engine.exports import stops_csv, stops_workbook
from engine.files import plan_to_csv, write_week
from engine.model import RecordedStop
from engine.model.details import unpacked
from engine.review import figures, rebuild_history
from engine.review.allocation import customer_shares, request_shares
from tests.orders.exports import imported

ORDERS = """\
Order;Klant;Laadplaats;Laaddatum;Losplaats;Losdatum;Laadreferentie;Losinstructie;Opmerking;Omzet;Gewicht;Truck;=Zegel
0071;Acme;Breda;2-6-2025 8:00;Gent;2-6-2025 14:00;LR-9;<b>Poort 2</b>;bellen;€ 1.250,50;24.000;oud;=1+1
0072;Acme;Tiel;3-6-2025 8:00;Hull, GB;5-6-2025 14:00;;;;900;25.000;;
0073;Bolt;Tiel;4-6-2025 8:00;Gent;4-6-2025 14:00;;;;op aanvraag;23.000;;
"""


@pytest.fixture(scope="module")
def planned():
    """Order 0072 is left unserved."""
    week = imported(ORDERS).week
    stops = tuple(
        RecordedStop("T1", kind, visit.open, request_id=id_)
        for id_ in ("0071", "0073")
        for kind, visit in (("load", week.requests[id_].pickup), ("unload", week.requests[id_].delivery))
    )
    return week, replace(rebuild_history(replace(week, history=stops)).plan, recorded=False)


def rows_of(data):
    return list(csv.DictReader(io.StringIO(data.decode())))


def test_each_column_stays_with_its_order(planned):
    first, _, third = planned[0].requests.values()
    assert first.for_the_driver("load") == ("LR-9", "bellen")
    assert first.for_the_driver("unload") == ("", "<b>Poort 2</b> / bellen")
    assert (first.revenue, third.revenue) == (1250.5, None)
    assert unpacked(first.details) == {"Gewicht": "24.000", "Truck": "oud", "=Zegel": "=1+1"}
    assert unpacked(third.details)["Omzet"] == "op aanvraag"


def test_with_a_row_for_each_stop_each_keeps_its_own():
    rows = (
        "Order;Activiteit;Plaats;Datum;Referentie;Dok\n1;Laden;Breda;2-6-2025;A;3\n1;Lossen;Gent;3-6-2025;B;7"
    )
    (order,) = imported(rows).week.requests.values()
    assert (order.pickup_reference, order.delivery_reference, order.details) == ("A", "B", "Dok: 3 / 7")


@pytest.mark.parametrize(
    ("titles", "cells"), [("Cena;Waluta", "4200;PLN"), ("Rate", "£900"), ("Tarief", "32,50")]
)
def test_what_is_no_price_in_euros_is_no_revenue(titles, cells):
    (order,) = imported(f"Nr;Van;Naar;Datum;{titles}\n1;Breda;Gent;2-6-2025;{cells}").week.requests.values()
    assert order.revenue is None and cells.split(";")[0] in order.details


def test_the_driver_reads_the_reference_and_the_instructions_but_no_price(planned):
    sheet = driver_sheets(*planned, language="nl")
    assert "Referentie: LR-9" in sheet and "&lt;b&gt;Poort 2" in sheet and "1250" not in sheet


def test_a_margin_needs_a_revenue_and_a_cost(planned):
    shares = request_shares(*planned).set_index("request_id", drop=False)
    assert shares["euros"].sum() == pytest.approx(figures(*planned).euros)
    assert shares["margin"]["0071"] == pytest.approx(1250.5 - shares["euros"]["0071"])
    assert isnan(shares["margin"]["0072"]) and isnan(shares["margin"]["0073"])
    customers = customer_shares(shares.reset_index(drop=True)).set_index("customer")
    assert customers["margin"]["Acme"] == shares["margin"]["0071"] and isnan(customers["margin"]["Bolt"])
    assert customers["without_margin"].to_dict() == {"Acme": 1, "Bolt": 1}


def test_the_list_has_a_row_for_each_stop(planned):
    rows = [row for row in rows_of(stops_csv(*planned)) if row["order"]]
    assert [(row["order"], row["activity"], row["truck"], row["town"]) for row in rows] == [
        ("0071", "load", "T1", "Breda"),
        ("0071", "unload", "T1", "Gent"),
        ("0073", "load", "T1", "Tiel"),
        ("0073", "unload", "T1", "Gent"),
        ("0072", "load", "", "Tiel"),
        ("0072", "unload", "", "Kingston upon Hull"),
    ]
    first, last = rows[0], rows[-1]
    assert (first["planned_start"], first["reference"]) == ("2025-06-02 08:00", "LR-9")
    assert (first["Gewicht"], first["Truck (yours)"], first["'=Zegel"]) == ("24.000", "oud", "'=1+1")
    assert {row["status"] for row in rows if row["truck"] and row["order"]} == {"planned"}
    assert (last["status"], last["window_from"], last["time_zone"]) == (
        "unserved",
        "2025-06-05 14:00",
        "Europe/London",
    )
    assert sum(float(row["revenue"] or 0) for row in rows) == 2150.5


def test_no_title_or_cell_becomes_a_formula(planned):
    sheet = zipfile.ZipFile(io.BytesIO(stops_workbook(*planned))).read("xl/worksheets/sheet1.xml")
    assert b"<f>" not in sheet


def test_the_command_writes_that_list(planned, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_week(planned[0], "week")
    (tmp_path / "plan.csv").write_bytes(plan_to_csv(planned[1]))
    assert (
        CliRunner().invoke(app, ["export", "week", "plan.csv", "--stops", "--out", "tms.csv"]).exit_code == 0
    )
    assert (tmp_path / "tms.csv").read_bytes() == stops_csv(*planned)


def test_a_plans_week_takes_over_a_corrected_reference_and_no_more(planned):
    week = planned[0]
    first = week.requests["0071"]
    edited = week.with_requests([replace(first, pickup_reference="LR-10", product="PET")])
    assert week.carrying(edited).requests == {
        **week.requests,
        "0071": replace(first, pickup_reference="LR-10"),
    }
    assert week.carrying(week) is week
