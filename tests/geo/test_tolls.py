"""What a trip pays in tolls, by table, by network and by its two ends."""

import csv
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest

from engine.files import read_week, write_week
from engine.files.sheets.workbook_writer import rows_to_workbook
from engine.files.week.week_tables import week_tables
from engine.geo import estimates
from engine.geo.distances import Distances, network_table
from engine.geo.network.land import flat_metres, land
from engine.model import InputError, Location, RoadTable, Settings
from engine.store import RunStore, WeekStore, fingerprint
from tests.builders import Driver, plan_of
from tests.charts.relay import result_of
from tests.geo.towns import TOWNS, network_week

RATES = {"NL": 0.201, "BE": 0.245, "DE": 0.348, "FR": 0.15, "GB": 0.1}
WEEK = network_week(("Antwerpen", "Geleen")).with_settings(
    {"rates": {"tolls": RATES}, "weights": {"euros": 1}}
)
NAN = np.nan


def tolled(week, **tolls):
    return week.with_settings({"rates": {"tolls": tolls}})


def with_table(week):
    """Veghel to Geleen has a toll, the way back has km but none, and Antwerpen is given one way only."""
    km = np.array([[NAN, 100, 120], [100, NAN, NAN], [NAN, NAN, NAN]])
    toll = np.array([[NAN, 7.5, 0], [NAN, NAN, NAN], [NAN, NAN, NAN]])
    return replace(week, roads=RoadTable(("Veghel", "Geleen", "Antwerpen"), km, km, toll=toll))


@pytest.mark.parametrize("country", ["NL", "DE", "BE", "FR"])
def test_a_country_is_paid_for_the_km_that_the_route_runs_in_it(country):
    distances = Distances(tolled(network_week(("Stade", "Paris")), **{country: 1}))
    points = np.array(distances.course("Stade", "Paris"))
    metres = flat_metres(points[:-1], points[1:])
    inside = land().country_at(*((points[:-1] + points[1:]) / 2).T) == land().codes.index(country)
    km = distances.trip("Stade", "Paris").km * metres[inside].sum() / metres.sum()
    assert distances.toll("Stade", "Paris") == pytest.approx(km, rel=0.03, abs=5)


def test_every_km_on_land_is_paid_once_and_a_ferry_is_free():
    distances = Distances(
        tolled(network_week(("Stade", "Paris"), ("Geleen", "London")), **dict.fromkeys(RATES, 1))
    )
    for ends in pairwise(["Veghel", "Stade", "Paris", "Geleen", "London"]):
        at_sea = sum(ferry.metres for ferry in distances.ferries(*ends)) / 1000
        assert distances.toll(*ends) == pytest.approx(distances.trip(*ends).km - at_sea, rel=0.01)


@pytest.mark.parametrize(("network", "table"), list(product([True, False], repeat=2)))
def test_the_matrix_is_the_single_trips(network, table):
    week = network_week(("Antwerpen", "Geleen"), ("Ameland", "London"), ("Stade", "Paris"))
    lat, lon = TOWNS["Geleen"]
    week = replace(week, locations={**week.locations, "Next door": Location("Next door", lat + 0.002, lon)})
    week = tolled(week, **RATES).with_settings({"travel": {"network": network}})
    distances, ids = Distances(with_table(week) if table else week), list(week.locations)
    matrix = distances.tolls(ids, distances.matrices(ids)[0])
    assert matrix == pytest.approx(np.array([[distances.toll(a, b) for b in ids] for a in ids]), abs=1e-9)


def test_the_tables_toll_wins_in_the_direction_of_its_km():
    distances = Distances(with_table(WEEK))
    assert distances.toll("Veghel", "Geleen") == 7.5
    assert distances.toll("Geleen", "Veghel") == pytest.approx(20.1)
    assert distances.toll("Antwerpen", "Veghel") == 0
    assert Distances(with_table(network_week(("Antwerpen", "Geleen")))).toll("Veghel", "Geleen") == 7.5


@pytest.mark.parametrize("name", ["week", "week.xlsx"])
def test_tolls_are_written_read_and_stored(tmp_path, name):
    week = replace(with_table(WEEK), name="Tolled")
    write_week(week, tmp_path / name)
    WeekStore().save(week)
    assert read_week(tmp_path / name) == WeekStore().open("Tolled") == week
    assert fingerprint(week) != fingerprint(
        replace(week, roads=replace(week.roads, toll=week.roads.toll * 2))
    )


@pytest.mark.parametrize(("row", "column"), [("Veghel,Geleen,90,80,-1", "toll"), ("Veghel,Geleen,,,5", "km")])
def test_a_wrong_toll_is_refused_by_its_cell(tmp_path, row, column):
    write_week(WEEK, tmp_path)
    (tmp_path / "distances.csv").write_text(f"from,to,km,minutes,toll\n{row}\n")
    with pytest.raises(InputError) as refusal:
        read_week(tmp_path)
    assert [(problem.row, problem.column) for problem in refusal.value.problems] == [(2, column)]


def test_the_networks_table_has_its_tolls_and_they_go_on_following_the_rates(tmp_path):
    write_week(WEEK, tmp_path)
    with (tmp_path / "distances.csv").open(encoding="utf-8-sig") as file:
        written = {(row["from"], row["to"]): float(row["toll"]) for row in csv.DictReader(file)}
    assert written == {ends: Distances(WEEK).toll(*ends) for ends in written} and len(written) == 6
    assert read_week(tmp_path) == WEEK
    dearer = tolled(replace(WEEK, roads=network_table(WEEK)), NL=0.402)
    assert Distances(dearer).toll("Veghel", "Geleen") == Distances(tolled(WEEK, NL=0.402)).toll(
        "Veghel", "Geleen"
    )


def test_a_saved_run_keeps_its_tolls_under_a_later_network(monkeypatch):
    plan = plan_of(Driver(WEEK).serve("R1").home())
    result = result_of(WEEK, plan)
    saved = RunStore().save(WEEK, result)
    assert RunStore().open(saved.id).week.roads is None

    monkeypatch.setattr(estimates, "toll", lambda *trip: 1.0)
    assert result_of(WEEK, plan).verdict.cost != result.verdict.cost
    run = RunStore().open(saved.id)
    assert (run.result.verdict, fingerprint(run.week)) == (result.verdict, saved.fingerprint)


def test_a_country_may_be_named_in_any_way_and_is_removed_by_a_rate_of_zero():
    settings = Settings().changed({"rates": {"tolls": {"de": 0.3, "België": 0.2, "rs": 0.1}}})
    assert settings.rates.tolls == {"DE": 0.3, "BE": 0.2, "RS": 0.1}
    later = settings.changed({"rates": {"tolls": {"Germany": 0.4, "BE": 0, "RS": None}}})
    assert later.rates.tolls == {"DE": 0.4}
    with pytest.raises(InputError, match="Germnay"):
        settings.changed({"rates": {"tolls": {"Germnay": 0.4}}})


def test_a_settings_sheet_names_countries_likewise_but_each_once(tmp_path):
    def read(*rows):
        sheets = week_tables(WEEK) | {"settings": [("setting", "value"), *rows]}
        (tmp_path / "week.xlsx").write_bytes(rows_to_workbook(sheets))
        return read_week(tmp_path / "week.xlsx").settings.rates.tolls

    assert read(("Rates.Tolls.Germany", "0,348"), ("rates.tolls.NL", 0.2)) == {"DE": 0.348, "NL": 0.2}
    with pytest.raises(InputError, match="one country"):
        read(("rates.tolls.Germany", 0.3), ("rates.tolls.DE", 0.2))
