"""What the import asks, and that each remedy works as it is printed."""

import re
import shlex

import pytest
from typer.testing import CliRunner

from engine.cli.app import app
from engine.files import read_week, write_week
from tests.orders.exports import FLEET, orders_of


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_week(FLEET, "fleet")

    def run(orders, *options):
        (tmp_path / "orders.csv").write_text(orders, encoding="utf-8")
        return CliRunner().invoke(
            app, ["import", "orders.csv", "--fleet", "fleet", "--out", "week", *options]
        )

    return run


def answers(*options):
    return CliRunner().invoke(app, ["answers", *options])


def first_remedy(refused):
    assert refused.exit_code == 2
    return shlex.split(
        re.search(r'--(?:column|place) "[^"]*"|--dates \S+', " ".join(refused.stderr.split()))[0]
    )


@pytest.mark.parametrize(
    ("orders", "reading"),
    [
        ("Nr;Van;Naar;Laaddatum;ETA\n1;Breda;Gent;2-6-2025;4-6-2025", "Gent BE 04 00:00-05 00:00"),
        ("Nr;Van;Naar;Laaddatum;Ophaaldatum\n1;Breda;Gent;2-6-2025;3-6-2025", "Breda NL 03 00:00"),
        ("Nr;Van;Naar;Laaddatum;Blok\n1;Breda;Gent;2-6-2025;08:00-10:00", "Breda NL 02 08:00-02 10:00"),
        ("Nr;Van;Land laden;Naar;Nation;Laaddatum\n1;Breda;NL;Emmen;CH;2-6-2025", "Emmen CH"),
        ("Nr;Van;Losplaats;Losplaats 2;Laaddatum\n1;Breda;Gent;Reims;2-6-2025", "Reims FR"),
        ("Nr;Van;Naar;Laaddatum\n1;Breda;Frankfurt;2-6-2025", "Frankfurt am Main DE"),
        ("Nr;Van;Naar;Laaddatum\n1;Breda;Newport, UK;2-6-2025", "Newport GB"),
        ("Nr;Van;Naar;Laaddatum\n1;Breda;Gent;02/06/2025", "Breda NL 02 00:00"),
    ],
)
def test_a_doubt_stops_the_import_until_its_remedy_is_given(run, tmp_path, orders, reading):
    remedy = first_remedy(run(orders))
    assert not (tmp_path / "week").exists()
    assert run(orders, *remedy).exit_code == 0
    assert reading in orders_of(read_week("week"))[0]


def test_ignoring_one_column_does_not_settle_another(run):
    orders = "Nr;Van;Naar;Laaddatum;Blok;ETA\n1;Breda;Gent;2-6-2025;08:00-10:00;4-6-2025"
    assert first_remedy(run(orders, "--column", "Blok=")) == ["--column", "ETA=delivery_date"]
    assert run(orders, "--column", "ETA=").exit_code == 0
    assert run(orders).exit_code == 0


def test_a_country_settles_bare_postcodes(run):
    orders = "Nr;PLZ Beladung;PLZ Entladung;Ladedatum\n1;45772;34117;2.6.2025"
    assert "--country" in run(orders).stderr
    assert run(orders, "--country", "Deutschland").exit_code == 0
    assert "Kassel DE" in orders_of(read_week("week"))[0]


def test_a_place_settled_by_coordinates_keeps_its_name_until_it_is_forgotten(run):
    orders = "Nr;Van;Naar;Laaddatum;Wie\n1;Breda;Xqzzy;2-6-2025;Alfa"
    assert run(orders, "--place", "Xqzzy=51.2, 4.1", "--column", "Wie=customer").exit_code == 0
    site = read_week("week").locations["XQZZY"]
    assert (site.name, site.lat) == ("Xqzzy", 51.2)
    assert answers().stdout.startswith("xqzzy: 51.2, 4.1\nlayout 1: orders with nr=request_id")
    assert answers("--forget", "Breda").exit_code == 2
    assert answers("--forget", "Xqzzy").stdout == "Forgot xqzzy: 51.2, 4.1\n"
    assert run(orders).exit_code == 2
    assert "wie=customer" in answers("--forget-all").stdout
    assert answers().stdout == "No answers are remembered.\n"


def test_no_swap_is_offered_that_lands_in_the_sea(run):
    refused = run('Nr,Origin,Destination lat/lon,Pickup date\n1,Breda,"19.07,72.88",2025-06-02')
    assert "swapped" not in refused.stderr
    assert "right fleet" in " ".join(refused.stderr.split())


def test_the_file_of_one_plant_is_told_how_to_give_its_place(run):
    orders = "Nr;Laaddatum;Losplaats\n1;2-6-2025;Gent"
    assert "--pickup-place" in run(orders).stderr
    assert "2025-06-02" in run(orders, "--pickup-place", "6167 Geleen").stdout
    assert orders_of(read_week("week"))[0].startswith("1 Geleen")


def test_further_stops_can_be_planned_without(run):
    orders = "Nr;Van;Naar;Laaddatum;Tussenstop\n1;Breda;Gent;2-6-2025;Antwerpen"
    assert run(orders, *first_remedy(run(orders))).exit_code == 0
    assert read_week("week").requests["1"].details == "Tussenstop: Antwerpen"
