"""Trucks from a list as an office keeps one, or from towns with numbers."""

from collections import Counter
from datetime import datetime

import pytest

from engine.carrier.fleet import adoption_notices, new_fleet
from engine.carrier.fleet_file import read_uploaded_fleet
from engine.carrier.truck_list import with_cleaning_stations, with_truck_counts
from engine.model import InputError
from tests.files.forms import xlsx
from tests.files.weeks import problems_of
from tests.orders.exports import PLAIN_ORDER, TRUCK_LIST, imported


def listed(text, present=None):
    return read_uploaded_fleet("trucks.csv", text.encode(), present or new_fleet())


def spread(fleet):
    return Counter(fleet.locations[truck.depot].city for truck in fleet.trucks.values())


def test_a_dutch_list_gives_one_depot_for_each_town():
    fleet = listed(TRUCK_LIST)
    assert spread(fleet) == {"Oss": 2, "Gent": 1}
    assert [(place.kind, place.postcode) for place in fleet.locations.values()] == [
        ("depot", "5342"),
        ("depot", ""),
    ]
    assert fleet.trucks["48-BRT-2"].available_from == datetime(2025, 6, 3, 6)
    assert fleet.notices == ("trucks.csv: ignored the columns Chauffeur.",)


@pytest.mark.parametrize(
    "text",
    [
        "Kennzeichen;PLZ;Standort;Land\nKS-A 1;34117;Kassel;D\nKS-A 2;34117;Kassel;D",
        "Standort,Anzahl\nKassel,2",
        "Truck,Depot\n1,Depot Kassel\n2,kassel",
        "Nr rej.;Kod pocztowy;Kraj\nPO 1;34117;DE\nPO 2;34117;DE",
    ],
)
def test_other_shapes_of_list(text):
    fleet = listed(text)
    assert (spread(fleet), len(fleet.locations)) == ({"Kassel": 2}, 1)


def test_a_workbook_is_a_list_too():
    data = xlsx([["Immatriculation", "Agence"], ["AB-123-CD", "Metz"]])
    assert spread(read_uploaded_fleet("parc.xlsx", data, new_fleet())) == {"Metz": 1}


def test_two_postcodes_of_one_town_are_two_depots():
    fleet = listed("Truck,Depot\n1,20095 Hamburg\n2,21079 Hamburg\n3,20095 Hamburg")
    assert [truck.depot for truck in fleet.trucks.values()] == ["HAMBURG", "HAMBURG-21079", "HAMBURG"]


def test_every_bad_row_is_named_and_its_remedy_works():
    problems = problems_of(listed, "Truck,Depot\n1,Neustadt\n2,\n2,Oss\n3,Xqzzy")
    assert [(each.row, each.column) for each in problems] == [
        (2, "Depot"),
        (3, "Depot"),
        (4, "Truck"),
        (5, "Depot"),
    ]
    offer = problems[0].remedy.partition(": ")[2].split(";")[0]
    assert len(listed(f'Truck,Depot\n1,"{offer}"').trucks) == 1


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("Chauffeur;Standplaats\nJan;Oss", "names the trucks"),
        ("Kenteken;Merk\n1;DAF", "where the trucks stand"),
        ("Kenteken;Standplaats\n", "no trucks"),
        ("Standplaats;Aantal\nOss;veel", "not a number"),
        ("Standplaats;Aantal\nOss;900000", "at most"),
    ],
)
def test_what_is_no_truck_list(text, complaint):
    assert complaint in problems_of(listed, text)[0].message


def test_a_new_list_replaces_the_trucks_and_keeps_the_stations():
    fleet = listed("Truck,Depot\n9,Gent", with_cleaning_stations(listed(TRUCK_LIST), ["Oss"]))
    assert (list(fleet.trucks), list(fleet.locations)) == (["9"], ["GENT", "OSS-CLEANING"])


@pytest.mark.parametrize("line", ["Oss: 3", "Oss=3", "Oss 3", "3 Oss", "3 trucks in Oss", "5342 Oss, NL: 3"])
def test_ways_to_type_a_depot(line):
    assert spread(with_truck_counts(new_fleet(), [line, ""])) == {"Oss": 3}


def test_typed_numbers_keep_the_trucks_that_are_there():
    fleet = with_truck_counts(listed(TRUCK_LIST), ["Oss: 3", "Venlo: 0"])
    assert list(fleet.trucks) == ["17-BKL-4", "48-BRT-2", "OSS-01"]
    assert list(fleet.locations) == ["OSS", "VENLO"]
    assert "no number" in problems_of(with_truck_counts, fleet, ["5342 Oss"])[0].message


@pytest.mark.parametrize(("day", "kept"), [("2025-05-26", True), ("2025-06-02", True), ("2025-06-09", False)])
def test_a_listed_date_counts_until_it_has_passed(day, kept):
    week = imported(PLAIN_ORDER.format(day=day), listed(TRUCK_LIST)).week
    assert (week.trucks["48-BRT-2"].available_from is not None) == kept


def test_a_list_may_be_titled_and_worded_as_the_fleet_table_is():
    (truck,) = listed("Truck;Starts at;Ends at;Longest shift (h)\nA;Venlo;Anywhere;9:30").trucks.values()
    assert (truck.depot, truck.home, truck.max_shift_hours) == ("VENLO", None, 9.5)


def test_a_list_may_give_coordinates_in_two_columns():
    (depot,) = listed("Truck;Latitude;Longitude\nA;51,39;6,13\nB;51,39;6,13").locations.values()
    assert (depot.lat, depot.lon, depot.kind) == (51.39, 6.13, "depot")


def test_a_skill_is_the_same_however_it_is_typed():
    fleet = listed("Truck;Depot;Skills\nA;Venlo;ADR/Food\nB;Venlo;adr\nC;Venlo;")
    assert [truck.skills for truck in fleet.trucks.values()] == [{"ADR", "Food"}, {"ADR"}, set()]


@pytest.mark.parametrize("title", ["Available until", "Available to", "Beschikbaar t/m", "Home by"])
@pytest.mark.parametrize("last_day", ["2025-06-04", "4-6-2025", "4 jun 2025"])
def test_a_last_day_without_a_time_is_included(title, last_day):
    (truck,) = listed(f"Truck;Depot;Available from;{title}\nA;Venlo;4-6-2025;{last_day}").trucks.values()
    assert (truck.available_from, truck.available_until) == (datetime(2025, 6, 4), datetime(2025, 6, 5))


@pytest.mark.parametrize("beside", [None, datetime(2025, 6, 3, 14)])
def test_so_it_is_in_a_workbook(beside):
    rows = [["Truck", "Depot", "Available to"], ["A", "Venlo", datetime(2025, 6, 4)], ["B", "Venlo", beside]]
    trucks = read_uploaded_fleet("trucks.xlsx", xlsx(rows), new_fleet()).trucks.values()
    assert [truck.available_until for truck in trucks] == [datetime(2025, 6, 5), beside]


@pytest.mark.parametrize(
    "titles",
    [
        "Max. hours per day;Max. hours per week;Last worked;End of weekly rest;Hours driven last week",
        "Max. uren per dag;Max. uren per week;Laatst gewerkt;Einde weekrust;Rijtijd vorige week (uur)",
        "Max. Stunden pro Tag;Max. Wochenstunden;Zuletzt gearbeitet;Ende Wochenruhe;Lenkzeit Vorwoche (h)",
        "Heures max. par jour;Heures max. par semaine;Fin du dernier service;Fin du repos hebdomadaire;"
        "Conduite semaine précédente",
        "Maks. godzin dziennie;Maks. godzin tygodniowo;Koniec ostatniej zmiany;Pracuje od;"
        "Czas jazdy w poprzednim tygodniu",
    ],
)
def test_own_limits_and_the_week_before_in_five_languages(titles):
    truck = listed(f"Truck;Depot;{titles}\nA;Kassel;9:30;40;31-5-2025 21:06;26-5-2025 05:00;47,5").trucks["A"]
    assert (truck.max_work_hours, truck.max_week_hours, truck.driven_last_week) == (9.5, 40, 47.5)
    assert truck.last_worked == datetime(2025, 5, 31, 21, 6)
    assert truck.worked_since == datetime(2025, 5, 26, 5)


def test_a_carrier_says_whose_past_it_does_not_keep():
    fleet = listed("Truck;Depot;Last worked;Max. hours per week\nT7;Kassel;31-5-2025;\nT8;Kassel;;40")
    (notice,) = adoption_notices(fleet)
    assert "T7" in notice and "T8" not in notice


def test_dates_alone_leave_the_driver_the_least_rest():
    truck = listed("Truck;Depot;Last worked;Worked since\nA;Kassel;31-5-2025;26-5-2025").trucks["A"]
    assert (truck.last_worked, truck.worked_since) == (datetime(2025, 6, 1), datetime(2025, 5, 26))


def test_a_weekly_rest_cannot_end_after_the_last_work():
    with pytest.raises(InputError) as error:
        listed("Truck;Depot;Last worked;Worked since\nA;Kassel;30-5-2025 18:00;2-6-2025 05:00")
    assert [(problem.row, problem.value) for problem in error.value.problems] == [(2, "2-6-2025 05:00")]
