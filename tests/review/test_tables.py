from dataclasses import replace

import pytest

from engine.model import Plan
from engine.review import figures, tables
from tests.builders import Driver, at, line_week, plan_of, request

TABLES = [getattr(tables, name) for name in dir(tables) if name.endswith("_table") and name != "stop_table"]


@pytest.fixture(scope="module")
def relay():
    """T1 takes R1 to a depot, where T2 waits for it, and delivers it 75 minutes late."""
    requests = (
        request("R1", 60, 180, unload=(0, 3.25), customer="Acme"),
        request("R2", 60, 180, charter_cost=400),
    )
    week = line_week(*requests, trucks=3, locations=["D100"])
    giver = Driver(week).load("R1").drop("R1", "D100").home()
    taker = (
        Driver(week, "T2").hook("R1", "D100", start=175 / 60).unload("R1").drive("D0", 45).idle(660).home()
    )
    return week, plan_of(giver, taker)


def test_figures(relay):
    found = figures(*relay)
    assert (found.trucks, found.served, found.unserved, found.transfers, found.shifts) == (2, 1, 1, 1, 3)
    assert (found.empty_km, found.total_km) == (440, 560)
    assert found.load_factor == pytest.approx(120 / 560)
    assert found.core_load_factor == 1
    assert found.co2_kg == pytest.approx(560 * 0.285 * 3.256)
    assert (found.on_time_share, found.late_hours, found.idle_hours, found.sync_hours) == (
        0.5,
        1.25,
        1.25,
        1.25,
    )


def test_the_core_load_factor_keeps_empty_trips_between_loads():
    week = line_week(request("R1", 10, 40), request("R2", 50, 80))
    assert figures(week, plan_of(Driver(week).serve("R1").serve("R2").home())).core_load_factor == 60 / 70


def test_figures_do_not_depend_on_a_plans_own_idle_rows(relay):
    week, plan = relay
    bare = replace(plan, activities=tuple(row for row in plan.activities if row.is_work))
    assert figures(week, bare) == figures(week, plan)


def test_km_add_up_to_the_verdicts(relay):
    assert tables.activity_table(*relay).groupby("loaded")["km"].sum().to_dict() == {False: 440, True: 120}


def test_a_cut_trip_shares_out_its_km(relay):
    assert tables.activity_table(*relay)["km"].tolist()[-3:] == [45, 0, 135]


def test_requests_trucks_and_transfers(relay):
    requests = tables.request_table(*relay)[["status", "trucks", "loaded_km", "late_hours", "unserved_cost"]]
    assert requests.to_numpy().tolist() == [
        ["delivered", "T1 → T2", 120, 1.25, 0],
        ["unserved", "", 0, 0, 400],
    ]
    trucks = tables.truck_table(*relay)[["truck_id", "total_km", "empty_km", "shifts", "idle_hours"]]
    assert trucks.to_numpy().tolist() == [["T1", 200, 160, 1, 0], ["T2", 360, 280, 2, 1.25]]
    assert tables.transfer_table(*relay).to_numpy().tolist() == [
        ["R1", "Acme", "D100", "D100", "T1", "T2", at(175 / 60), at(175 / 60), 0, 1.25]
    ]


def test_empty_share_by_trip_length(relay):
    table = tables.trip_length_table(*relay)
    assert table["trips"].tolist() == [1, 2, 3, 0, 0, 0]
    assert table["empty_share"].tolist() == [0, 60 / 140, 1, 0, 0, 0]


@pytest.mark.parametrize("table", TABLES)
def test_an_empty_plan_gives_the_same_columns_and_types(relay, table):
    assert table(relay[0], Plan()).dtypes.equals(table(*relay).dtypes)
