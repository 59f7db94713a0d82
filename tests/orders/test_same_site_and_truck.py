"""Where an import meets the carrier, and a week its history, a name alone does not say which is meant."""

from dataclasses import replace
from datetime import datetime

import pytest

from engine.carrier.carrier import Carrier
from engine.carrier.stop_rules import StopRule
from engine.geo.same_ids import ids_in, under_ids_of
from engine.model import Activity, InputError, Location, Truck
from engine.orders import HISTORY, import_history, match_columns, open_export
from engine.planning.replanning.revision import revised_week
from engine.review import check, rebuild_history
from engine.review.history.unknown_trucks import with_recorded_trucks
from engine.rules.average import with_last_weeks
from engine.store import CarrierStore
from tests.orders.exports import FLEET, imported

TWO_ACMES = """Order,Pickup town,Pickup date,Delivery name,Delivery town,Delivery country,Delivery date
1,Geleen,2025-06-02,Acme,Hamburg,DE,2025-06-03
2,Geleen,2025-06-04,Acme,Stuttgart,DE,2025-06-05
"""
BY_PLATE = """Order,Truck,Actual pickup start,Actual delivery start
1,00-AAA-1,2025-06-02 07:00,2025-06-03 09:00
2,00-BBB-2,2025-06-04 07:00,2025-06-05 09:00
"""
IN_HAMBURG = Location("ACME", 53.53, 9.95, "Acme Plastics GmbH", category="C", country="DE", city="Hamburg")


def towns(week):
    return [week.locations[each.delivery.location].city for each in week.requests.values()]


def with_history(text, **choices):
    export = open_export("driven.csv", text.encode(), HISTORY)
    return import_history(export, match_columns(export, HISTORY), imported(TWO_ACMES).week, **choices)


def test_a_known_site_takes_only_the_orders_for_its_own_town():
    week = imported(TWO_ACMES, replace(FLEET, locations={**FLEET.locations, "ACME": IN_HAMBURG})).week
    assert towns(week) == ["Hamburg", "Stuttgart"]
    assert week.requests["1"].delivery.location == "ACME"


def test_a_carriers_site_and_its_rule_outlive_a_namesake():
    carrier = Carrier(replace(FLEET, locations={**FLEET.locations, "ACME": IN_HAMBURG}))
    carrier = carrier.with_rules([StopRule("delivery", site="ACME", minutes=25)])
    namesake = replace(IN_HAMBURG, lat=48.78, lon=9.18, city="Stuttgart")
    joined = carrier.with_fleet(replace(FLEET, locations={**FLEET.locations, "ACME": namesake}))
    assert [joined.fleet.locations[rule.site].city for rule in joined.rules] == ["Hamburg"]
    assert joined.fleet.locations["ACME"].city == "Stuttgart"


def test_a_recorded_stop_is_at_the_namesake_of_its_own_order():
    stops = """Truck,Activity,Start,Location,Order
T1,unload,2025-06-03 09:00,Acme,1
T2,unload,2025-06-05 09:00,ACME,2
"""
    week = with_history(stops).week
    assert [week.locations[stop.location].city for stop in week.history] == ["Hamburg", "Stuttgart"]


def test_unmatched_plates_are_the_baselines_alone():
    result = with_history(BY_PLATE, add_trucks=True)
    assert (list(result.week.trucks), result.unknown_trucks) == (["T1", "T2"], ("00-AAA-1", "00-BBB-2"))
    driven = with_recorded_trucks(result.week)
    assert check(driven, rebuild_history(driven).plan).unserved == 0


def test_matching_one_plate_does_not_make_a_truck_of_the_other():
    week = with_history(BY_PLATE, add_trucks=True, plates={"00-AAA-1": "T1"}).week
    assert (list(week.trucks), {stop.truck_id for stop in week.history}) == (["T1", "T2"], {"T1", "00-BBB-2"})


def test_plates_are_matched_once_in_any_spelling_and_can_be_forgotten(tmp_path):
    store = CarrierStore(tmp_path)
    store.change(lambda carrier: carrier.with_plates({"00aaa1": "t2", "00 BBB 2": "T1"}, FLEET.trucks))
    result = with_history(BY_PLATE, plates=store.open().plates)
    assert {stop.request_id: stop.truck_id for stop in result.week.history} == {"1": "T2", "2": "T1"}
    assert result.problems == result.unknown_trucks == ()
    assert store.open().with_plates({"00-AAA-1": ""}, ()).plates == {"00 BBB 2": "T1"}
    with pytest.raises(InputError, match="no such truck"):
        store.open().with_plates({"00-AAA-1": "T9"}, FLEET.trucks)


def test_neither_another_week_nor_the_carrier_keeps_what_a_truck_brought_into_one_week():
    week = imported(TWO_ACMES).week.with_settings({"hours": {"working_time": True}})
    own = Truck("T1", "VEN", max_week_hours=50)
    tired = with_last_weeks(
        week.settings.hours, replace(own, last_worked=datetime(2025, 5, 30)), (55, 55, 55)
    )
    week = replace(week, trucks={"T1": tired})
    assert imported(TWO_ACMES, week).week.trucks == {"T1": tired}
    assert imported(TWO_ACMES.replace("06-0", "07-0"), week).week.trucks == {"T1": own}
    assert Carrier().adopting(week).fleet.trucks == {"T1": own}


def only(order):
    titles, *rows = TWO_ACMES.splitlines()
    return imported(f"{titles}\n{rows[order - 1]}").week


def test_a_newer_export_that_numbers_namesakes_otherwise_keeps_the_weeks_ids():
    week, newer = only(1), imported(TWO_ACMES).week
    assert week.requests["1"] != newer.requests["1"]
    aligned = under_ids_of(week, newer)
    assert aligned.requests["1"] == week.requests["1"] and towns(aligned) == ["Hamburg", "Stuttgart"]


def test_a_load_under_way_keeps_its_site_when_a_newer_export_has_only_the_namesake():
    week = only(1)
    loading = Activity("T1", "load", week.start, week.start, week.requests["1"].origin, "1")
    revised, _ = revised_week(week, only(2), [loading])
    assert dict(zip(revised.requests, towns(revised), strict=True)) == {"1": "Hamburg", "2": "Stuttgart"}


def test_a_site_that_the_planner_has_moved_keeps_its_id():
    week = only(1)
    moved = replace(week, locations={**week.locations, "ACME": replace(week.locations["ACME"], lat=50)})
    assert ids_in(week, moved)["ACME"] == "ACME"


def test_the_larger_of_two_namesakes_is_told_by_where_it_lies():
    orders = "Order,Origin,Destination,Delivery country,Pickup date,Delivery date\n"
    result = imported(f"{orders}1,Breda,Marl,DE,2025-06-02,2025-06-03\n")
    assert any("placed at 51.6" in each and "49448" in each for each in (*result.cautions, *result.notices))
