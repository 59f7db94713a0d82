"""A week on the network in files and stores, and what is said of it."""

import csv
import json
from dataclasses import replace

import numpy as np
import pytest

from engine.exports.geojson import plan_geojson
from engine.files import read_week, write_week
from engine.geo import estimates
from engine.geo.distances import Distances
from engine.model import Ban, Location, RoadTable
from engine.store import RunStore, WeekStore, fingerprint
from engine.studies import open_study
from engine.studies.run import RunSummary
from tests.builders import Driver, plan_of
from tests.charts.relay import result_of
from tests.cli.test_commands import bulkplan
from tests.geo.towns import TOWNS, network_week
from tests.studies.cases import saved_study

WEEK = network_week(("Antwerpen", "Geleen"))
PLAN = plan_of(Driver(WEEK).serve("R1").home())


def trips_in(folder):
    with (folder / "distances.csv").open(encoding="utf-8-sig") as file:
        return {
            (row["from"], row["to"]): (float(row["km"]), float(row["minutes"]))
            for row in csv.DictReader(file)
        }


@pytest.fixture
def later_network(monkeypatch):
    """Call it, and every trip is a tenth longer."""
    today = estimates.estimate

    def longer(*trip):
        return tuple(1.1 * figure for figure in today(*trip))

    return lambda: monkeypatch.setattr(estimates, "estimate", longer)


def test_the_command_writes_the_networks_figures_as_a_table(tmp_path):
    write_week(WEEK.with_settings({"travel": {"network": False}}), tmp_path / "week")
    done = bulkplan("roads", tmp_path / "week", "--network", "--out", tmp_path / "out")
    trips = trips_in(tmp_path / "out")
    assert len(trips) == 6 and all(Distances(WEEK).trip(*ends) == trip for ends, trip in trips.items())
    assert "an estimate over main roads (© OpenStreetMap contributors)" in done.stdout


def test_a_written_week_has_the_table_for_other_programs_and_reads_back_without_it(tmp_path):
    write_week(WEEK, tmp_path)
    assert trips_in(tmp_path)["Geleen", "Veghel"] == Distances(WEEK).trip("Geleen", "Veghel")
    assert (read_week(tmp_path), read_week(tmp_path).notices) == (WEEK, ())


def test_a_table_that_no_longer_fits_wins_with_a_notice_and_new_locations_keep_the_network(tmp_path):
    write_week(WEEK, tmp_path)
    settings = tmp_path / "settings.toml"
    settings.write_text(settings.read_text("utf-8").replace("speed_kmh = 60", "speed_kmh = 70"), "utf-8")
    week = read_week(tmp_path)
    week = replace(week, locations={**week.locations, "Paris": Location("Paris", *TOWNS["Paris"])})

    assert "The table wins" in week.notices[0]
    assert Distances(week).trip("Veghel", "Geleen") == Distances(WEEK).trip("Veghel", "Geleen")
    assert Distances(week).trip("Veghel", "Paris").km == Distances(network_week()).trip("Veghel", "Paris").km


def test_ferries_and_places_off_the_network_get_a_notice(tmp_path):
    write_week(network_week(("Antwerpen", "London"), ("Ameland", "Geleen")), tmp_path)
    off, ferry = read_week(tmp_path).notices
    assert (
        off.endswith("straight lines times 1.3, over any water: Ameland.") and "Calais–Dover for R1." in ferry
    )


def test_a_saved_run_scores_the_same_under_a_later_network(later_network):
    result = result_of(WEEK, PLAN)
    saved = RunStore().save(WEEK, result)
    assert fingerprint(RunStore().open(saved.id).week) == saved.fingerprint

    later_network()
    assert not result_of(WEEK, PLAN).verdict.legal
    run = RunStore().open(saved.id)
    assert run.result.verdict == result.verdict
    assert run.week.roads and fingerprint(run.week) == saved.fingerprint  # or it would be out of date


@pytest.mark.parametrize(("then", "now"), [({"LU"}, set()), (set(), {"LU"})])
def test_a_saved_run_keeps_the_countries_that_its_trips_crossed(monkeypatch, then, now):
    week = replace(WEEK, bans=(Ban("LU", WEEK.start, WEEK.end),))
    monkeypatch.setattr(estimates, "crossed", lambda *ends: then)
    result = result_of(week, PLAN)
    saved = RunStore().save(week, result)

    monkeypatch.setattr(estimates, "crossed", lambda *ends: now)
    assert result_of(week, PLAN).verdict.legal != result.verdict.legal
    run = RunStore().open(saved.id)
    assert run.result.verdict == result.verdict
    for network in (True, False):
        distances = Distances(run.week.with_settings({"travel": {"network": network}}))
        assert distances.countries("Antwerpen", "Geleen") & {"LU"} == then
        assert distances.country_masks(["Antwerpen", "Geleen"], ["LU"])[0, 1] == len(then)


def test_a_saved_study_scores_the_same_under_a_later_network(later_network):
    saved = saved_study("truck-weight", WEEK, values=[1250])
    key, result = saved.study.runs[0], result_of(WEEK, PLAN)
    saved.record(key, RunSummary({}, (), {}, {}, (), 0, 0), PLAN)
    later_network()
    assert open_study(saved.folder).result(key).verdict == result.verdict


def test_a_table_too_large_for_a_csv_file_is_stored(monkeypatch):
    monkeypatch.setattr("engine.files.week.week_tables.MAX_DISTANCES_BYTES", 10)
    cells = np.array([[np.nan, 100 / 3, 120], [35, np.nan, np.nan], [125, 90, 0]])
    week = replace(WEEK, name="Large", roads=RoadTable(tuple(WEEK.locations), cells, cells * 1.1, "ours"))
    saved = RunStore().save(week, result_of(week, plan_of(Driver(week).serve("R1").home())))
    WeekStore().save(week)
    assert RunStore().open(saved.id).week == WeekStore().open("Large") == week


def test_geojson_follows_the_roads_and_credits_them_unless_trips_are_straight_lines():
    on_roads = json.loads(plan_geojson(WEEK, PLAN))
    straight = json.loads(plan_geojson(WEEK.with_settings({"travel": {"network": False}}), PLAN))
    line = on_roads["features"][0]["geometry"]["coordinates"]

    assert len(line) > 10 and [line[0], line[-1]] == straight["features"][0]["geometry"]["coordinates"]
    assert "© OpenStreetMap contributors" in on_roads["attribution"]
    assert "GSHHG" not in straight["attribution"] and "GeoNames" in straight["attribution"]
    assert "GSHHG" in on_roads["attribution"]
