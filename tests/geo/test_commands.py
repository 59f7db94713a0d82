"""bulkplan roads and bulkplan generate."""

from dataclasses import replace
from datetime import date

import pytest

from engine.files import read_week, write_week
from engine.geo.distances import Distances
from engine.geo.osrm import fetch_roads
from engine.synthetic import generate_week
from tests.builders import line_week, request
from tests.cli.test_commands import bulkplan
from tests.geo.servers import scripted_server, table_answer


@pytest.fixture
def folder(tmp_path):
    write_week(replace(line_week(request("R1", 60, 180)), roads=None), tmp_path / "week")
    return tmp_path / "week"


def test_roads_from_a_server_are_kept_with_their_source(folder):
    with scripted_server(table_answer) as server:
        done = bulkplan("roads", folder, "--osrm", server.url, "--max-speed", 50, "--out", folder)
        week = read_week(folder)
        assert week.roads == fetch_roads(week, server.url, max_speed_kmh=50).roads
    assert "Distances: OSRM roads from 127.0.0.1" in done.stdout


def test_roads_from_a_table(folder, tmp_path):
    (tmp_path / "ritten.csv").write_text("van;naar;km\nS60;S180;150,5\n", encoding="utf-8")
    done = bulkplan("roads", folder, "--table", tmp_path / "ritten.csv", "--out", tmp_path / "out.zip")
    assert Distances(read_week(tmp_path / "out.zip")).trip("S180", "S60").km == 150.5
    assert "timed at 60 km/h" in done.stderr


def test_an_outage_writes_nothing(folder, tmp_path):
    with scripted_server(lambda request: (503, "")) as server:
        done = bulkplan("roads", folder, "--osrm", server.url, "--out", tmp_path / "out")
    assert (done.exit_code, (tmp_path / "out").exists()) == (2, False)


def test_there_is_no_default_server(folder):
    done = bulkplan("roads", folder, "--out", folder)
    assert (done.exit_code, "either --osrm or --table" in done.stderr) == (2, True)


def test_generate_writes_what_the_library_makes(tmp_path):
    options = "--requests", 12, "--trucks", 4, "--seed", 3, "--start", "2026-01-05", "--strict-share", 0.5
    done = bulkplan("generate", "--out", tmp_path / "week", *options)
    assert read_week(tmp_path / "week") == generate_week(
        12, 3, trucks=4, start=date(2026, 1, 5), strict_share=0.5
    )
    assert "synthetic" in done.stdout and "simulated" in done.stdout
