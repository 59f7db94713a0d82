"""A time without an offset is the site's own."""

import pytest

from engine.carrier.carrier import Carrier
from engine.carrier.stop_rules import StopRule
from engine.geo.clocks import zone_at
from engine.model import Location, Truck, Week
from engine.model.schema import REQUESTS
from engine.orders import import_history, match_columns, open_export
from engine.orders.columns.fields import HISTORY
from engine.orders.outcome import Defaults
from engine.orders.typed_orders import UsualValues
from tests.orders.exports import FLEET, imported, windows

TITLES = "Order,Pickup town,Pickup country,Pickup date,Delivery town,Delivery country,Delivery date"


def order(pickup, delivery, fleet=FLEET, **choices):
    return imported(f"{TITLES}\n1,{pickup},{delivery}\n", fleet, **choices)


@pytest.mark.parametrize(
    ("country", "lat", "lon", "zone"),
    [
        ("DE", 50.93, 6.95, "Europe/Berlin"),
        ("ES", 37.39, -5.99, "Europe/Madrid"),
        ("ES", 28.12, -15.43, "Atlantic/Canary"),
        ("UA", 46.48, 30.72, "Europe/Kyiv"),
    ],
)
def test_a_site_has_the_zone_of_its_country_and_not_of_an_enclave(country, lat, lon, zone):
    assert zone_at(Location("SITE", lat, lon, country=country)) == zone


@pytest.mark.parametrize(
    ("delivery", "window"),
    [
        ("Vilnius,LT,2025-06-04 14:00", ["04 13:00", "04 13:00"]),
        ("Vilnius,LT,2025-06-04T14:00+03:00", ["04 13:00", "04 13:00"]),
        ("Vilnius,LT,2025-06-04T11:00Z", ["04 13:00", "04 13:00"]),
        ("Vilnius,LT,2025-06-04", ["03 23:00", "04 23:00"]),
        ("Leeds,GB,2025-06-04 14:00", ["04 15:00", "04 15:00"]),
        ("Gdańsk,PL,2025-06-04 14:00", ["04 14:00", "04 14:00"]),
    ],
)
def test_a_slot_is_put_on_the_weeks_clock_once(delivery, window):
    result = order("Breda,NL,2025-06-02 07:00", delivery)
    assert windows(result.week.requests["1"]) == ["02 07:00", "02 07:00", *window]
    assert any("Clocks in" in notice for notice in result.notices) == ("PL" not in delivery)


def test_a_monday_that_begins_on_the_weeks_sunday_stays_in_its_week():
    result = order("Vilnius,LT,2025-06-02", "Breda,NL,")
    assert f"{result.week.start:%d}" == "02"
    assert windows(result.week.requests["1"]) == ["01 23:00", "02 23:00", "01 23:00", "07 00:00"]


def test_an_order_that_the_clocks_turn_round_is_a_problem_of_its_row():
    result = order("Dover,GB,2025-06-02 14:00", "Calais,FR,2025-06-02 14:30")
    assert not result.week.requests
    assert [problem.row for problem in result.problems] == [2]


def hours_at_the_delivery(week):
    return week.locations[week.requests["1"].delivery.location].opening_hours


def test_opening_hours_are_converted_once_however_often_the_site_comes_back():
    export = f"{TITLES},Delivery opening hours\n1,Breda,NL,2025-06-02,Vilnius,LT,2025-06-05,Mo-Fr 7-16\n"
    first = imported(export).week
    second = imported(export, first).week
    assert hours_at_the_delivery(first) == hours_at_the_delivery(second) == "Mo-Fr 06:00-15:00"


def test_a_rules_opening_hours_are_the_sites_own():
    rules = Defaults(rules=(StopRule("delivery", site="VILNIUS", opening_hours="Mo-Fr 7-16; PH off"),))
    week = order("Breda,NL,2025-06-02", "Vilnius,LT,2025-06-05", defaults=rules).week
    assert hours_at_the_delivery(week) == "Mo-Fr 06:00-15:00; PH off"


def test_a_fleet_that_stands_in_another_zone_is_planned_there_unless_it_chose_one():
    depot = Location("K", 54.9, 23.9, kind="depot", country="LT")
    fleet = Week({"K": depot}, {}, {"T1": Truck("T1", "K")})
    trip = "Vilnius,LT,2025-06-02 08:00", "Gdańsk,PL,2025-06-03 08:00"
    week = order(*trip, fleet).week
    assert week.settings.week.time_zone == "Europe/Vilnius"
    assert windows(week.requests["1"])[::2] == ["02 08:00", "03 09:00"]
    week = order(*trip, fleet.with_settings({"week": {"time_zone": "Europe/Warsaw"}})).week
    assert windows(week.requests["1"])[::2] == ["02 07:00", "03 08:00"]


@pytest.mark.parametrize(
    ("history", "unloaded"),
    [
        ("Truck,Order,Activity,Start\nT1,1,unload,2025-06-04 14:00", "13:00"),
        ("Truck,Order,Activity,Start\nT1,1,unload,2025-06-04T14:00+03:00", "13:00"),
        ("Truck,Order,Pickup start,Delivery start\nT1,1,2025-06-02 07:00,2025-06-04 14:00", "13:00"),
        ("truck_id,request_id,activity,start\nT1,1,unload,2025-06-04 14:00", "14:00"),
    ],
)
def test_a_history_is_on_the_sites_clocks_unless_it_is_a_weeks_own(history, unloaded):
    week = order("Breda,NL,2025-06-02", "Vilnius,LT,2025-06-04").week
    export = open_export("history.csv", history.encode())
    stops = import_history(export, match_columns(export, HISTORY), week).week.history
    assert [f"{stop.start:%H:%M}" for stop in stops] in ([unloaded], ["07:00", unloaded])


def test_a_typed_request_gets_a_rules_hours_as_an_imported_one_does():
    week = order("Breda,NL,2025-06-02", "Vilnius,LT,2025-06-05").week
    rule = StopRule("delivery", customer="Acme", opening_hours="Mo-Fr 7-16")
    usual = UsualValues(week, Carrier(rules=(rule,)))
    usual.new_request(REQUESTS.row(week.requests["1"]) | {"customer": "Acme"})
    assert hours_at_the_delivery(usual.week) == "Mo-Fr 06:00-15:00"
