import pytest
from typer.testing import CliRunner

from engine.cli.app import app
from engine.files import read_week, write_week
from engine.model.rule_sets import NEW_WEEK
from tests.orders.exports import DUTCH, FLEET
from tests.orders.test_history import BY_ORDER


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_week(FLEET, "fleet")

    def run(*options, orders=DUTCH):
        (tmp_path / "orders.csv").write_bytes(orders)
        return CliRunner().invoke(app, ["import", "orders.csv", "--out", "week", *options])

    return run


def test_a_problem_stops_the_import_unless_bad_rows_are_skipped(run, tmp_path):
    refused = run()
    assert (refused.exit_code, (tmp_path / "week").exists()) == (2, False)
    assert "row 8, column Losplaats" in refused.stderr
    done = run("--skip-bad-rows")
    assert "synthetic sample" in done.stdout
    assert "Left out: orders.csv, row 8" in done.stderr
    assert list(read_week("week").requests) == ["0071", "0072", "0073"]


def test_a_borrowed_fleet_is_planned_under_a_new_carriers_settings(run):
    run("--skip-bad-rows")
    week = read_week("week")
    assert week.trucks and week.settings.weights.euros == 1
    assert week.settings == week.settings.changed(NEW_WEEK)


def test_places_and_columns_are_remembered(run):
    assert run("--place", "Neustadt, D=52.5, 9.46", "--column", "Opmerking=product").exit_code == 0
    assert run("--fleet", "fleet", "--no-cleaning", "--pickup-minutes", "45").exit_code == 0
    week = read_week("week")
    first = week.requests["0071"]
    assert (first.product, first.cleaning_station, first.pickup.minutes) == ("bellen", None, 45)
    assert (week.locations[week.requests["0074"].delivery.location].lon, week.trucks) == (9.46, FLEET.trucks)


def test_an_export_of_several_weeks_asks_which(run):
    orders = b"Origin,Destination,Pickup date,Delivery date\n"
    orders += b"Breda,Gent,2025-06-02,2025-06-03\nBreda,Gent,2025-06-10,2025-06-11\n"
    assert "--week 2025-06-09" in run("--fleet", "fleet", orders=orders).stderr
    run("--fleet", "fleet", "--week", "2025-06-09", orders=orders)
    assert list(read_week("week").requests) == ["row-3"]


def test_history_comes_along(run, tmp_path):
    (tmp_path / "driven.csv").write_text(BY_ORDER, encoding="utf-8")
    run("--fleet", "fleet", "--history", "driven.csv", "--skip-bad-rows")
    assert len(read_week("week").history) == 4
