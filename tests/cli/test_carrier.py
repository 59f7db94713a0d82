"""The carrier on the command line: set up once, and used by every import."""

import json
import shlex
from dataclasses import replace
from pathlib import Path

import pytest
from typer.testing import CliRunner

from engine import Location, Truck, generate_week, read_week, write_week
from engine.cli.app import app
from engine.files.week.samples import sample_folder
from engine.model.rule_sets import PRACTICE, rule_set_of
from engine.review import stops_of
from engine.store import CarrierStore
from tests.builders import Driver, line_week, plan_of, request
from tests.orders.exports import FLEET, PLAIN_ORDER, TRUCK_LIST

ORDER = PLAIN_ORDER.format(day="2025-06-03")
SHUTTLE = """\
Order;Origin;Pickup date;Destination;Delivery date;Truck;Actual pickup start;Actual delivery start
1;Kielce;2025-06-03;Radom;2025-06-03;TK1;2025-06-03 07:00;2025-06-03 12:00
2;Radom;2025-06-04;Kielce;2025-06-04;TK1;2025-06-04 07:00;2025-06-04 12:00
"""
IN_INDIA = """Order,Origin,Origin lat/lon,Pickup date,Destination,Destination lat/lon,Delivery date
1,Mill,"21.15,79.09",2025-06-02,Port,"19.08,72.88",2025-06-05
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("trucks.csv", TRUCK_LIST)


def write(path, text):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text(text, encoding="utf-8")


def run(command, status=0):
    result = CliRunner().invoke(app, shlex.split(command), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.output


def week_of(orders, options=""):
    write("orders.csv", orders)
    run(f"import orders.csv --out week {options}")
    return read_week("week")


def bases(week):
    return {place.label for place in week.locations.values() if place.kind != "site"}


def test_a_truck_list_gives_a_week_on_roads_under_the_rules_of_practice():
    week = week_of(PLAIN_ORDER.format(day="2025-05-29").replace("Gent", "Kassel"), "--fleet trucks.csv")
    assert (bases(week), len(week.trucks)) == ({"Oss", "Gent"}, 3)
    assert week.settings.travel.network and rule_set_of(week.settings) is PRACTICE
    assert ("DE", 29) in {(ban.country, ban.start.day) for ban in week.bans}  # Ascension Day
    assert CarrierStore().open() is None


def test_the_carrier_is_used_until_a_list_overrides_its_trucks():
    assert "No carrier" in run("carrier")
    assert "2 at Venlo" in run('carrier --trucks "Venlo: 2" --cleaning Moerdijk')
    assert bases(week_of(ORDER)) == {"Venlo", "Moerdijk cleaning"}
    assert bases(week_of(ORDER, "--fleet trucks.csv")) == {"Oss", "Gent", "Moerdijk cleaning"}
    assert "2 at Venlo" in run("carrier")


def test_rules_hold_from_import_to_import_and_yield_to_the_export():
    run("carrier --fleet trucks.csv --customer ACME --category C --minutes 20")
    run('carrier --customer acme --at delivery --opening-hours "Mo-Fr 07:00-16:00"')
    run("carrier --site Breda --minutes 45")
    with_postcode = (
        "Customer,Origin,Pickup postcode,Destination,Pickup date,Delivery date,Delivery category\n"
    )
    week = week_of(f"{with_postcode}Acme,Breda,4824,Gent,2025-06-10,2025-06-11,B")
    (request,) = week.requests.values()
    assert (request.pickup.category, request.pickup.minutes) == ("C", 45)
    assert (request.delivery.category, request.delivery.minutes) == ("B", 20)
    hours = [week.locations[visit.location].opening_hours for visit in (request.pickup, request.delivery)]
    assert hours == ["", "Mo-Fr 07:00-16:00"]
    run("carrier --customer Acme --forget")
    assert "Rule:" not in run("carrier --site Breda --forget")


@pytest.mark.parametrize(
    "options",
    [
        "--customer Acme",
        "--minutes 5",
        "--customer A --category Z",
        "--site Oss --opening-hours soon",
        "--trucks Oss",
    ],
)
def test_a_refused_change_leaves_the_carrier_as_it_was(options):
    before = run("carrier --fleet trucks.csv --customer Acme --minutes 5") and CarrierStore().open()
    run(f"carrier {options}", status=2)
    assert CarrierStore().open() == before


def test_a_known_site_is_recognised_after_it_was_corrected():
    week = week_of(ORDER, "--fleet trucks.csv")
    site = week.locations["BREDA"]
    moved = replace(site, lat=site.lat + 0.02, name="Breda works", category="C")
    write_week(replace(week, locations={**week.locations, "BREDA": moved}), "edited")
    run("carrier --fleet edited")
    assert week_of(PLAIN_ORDER.format(day="2025-06-17")).locations["BREDA"] == moved


def test_its_tables_can_be_edited_and_taken_back():
    run("carrier --fleet trucks.csv --out tables")
    write("tables/trucks.csv", "truck_id,depot,skills\nX,gent,adr\n")
    run("carrier --fleet tables")
    assert CarrierStore().open().fleet.trucks == {"X": Truck("X", "GENT", skills=frozenset({"adr"}))}


def test_the_samples_depots_never_enter_a_fleet_of_ones_own():
    write("orders.csv", ORDER)
    assert "Fleet: the synthetic sample's" in run("import orders.csv --out borrowed")
    assert "sample's" in run("carrier --fleet borrowed", status=2)
    week, yard = read_week("borrowed"), Location("Y", 51.77, 5.52, "Our yard", "depot")
    trucks = {**week.trucks, "A": Truck("A", "Y")}
    write_week(replace(week, locations={**week.locations, "Y": yard}, trucks=trucks, name="Ours"), "mixed")
    run("carrier --fleet mixed")
    for options in ("--fleet mixed", ""):
        own = week_of(ORDER, options)
        assert (bases(own), list(own.trucks), "sample" in own.name) == ({"Our yard"}, ["A"], False)


@pytest.mark.parametrize("fleet", ["", "--fleet borrowed"])
def test_history_is_charged_no_trips_to_invented_depots(fleet):
    write("orders.csv", SHUTTLE)
    run("import orders.csv --out borrowed")
    week = week_of(SHUTTLE, f"--history orders.csv --add-trucks {fleet}")
    assert (list(week.trucks), week.places("depot", "cleaning")) == (["TK1"], [])
    history = json.loads(run("compare week history history --json"))["first"]
    assert (history["empty_km"], history["cleanings"], history["unserved"]) == (0, 0, 0)


def test_a_fleet_needs_no_requests():
    write("fleet/locations.csv", "location_id,lat,lon,kind\nNAG,21.1,79.0,depot\n")
    write("fleet/trucks.csv", "truck_id,depot\nT1,NAG\n")
    week = week_of(IN_INDIA, "--fleet fleet")
    assert (list(week.trucks), week.locations[week.requests["1"].pickup.location].lat) == (["T1"], 21.15)


def test_orders_far_from_the_fleet_name_the_fleet_and_offer_no_swap():
    write("orders.csv", IN_INDIA)
    said = run("import orders.csv --out week", status=2)
    assert "Fleet: the synthetic sample's" in said and "right fleet" in said and "swapped" not in said


def test_a_truck_list_and_an_export_give_a_legal_plan():
    week_of(ORDER, "--fleet trucks.csv")
    said = run("solve week --out plan --iterations 50 --threads 1")
    summary = json.loads(Path("plan/summary.json").read_text(encoding="utf-8"))
    assert (summary["unserved"], summary["faults"], "main roads" in said) == (0, [], True)


def test_a_whole_week_as_the_fleet_keeps_its_own_settings():
    write_week(FLEET, "fleet")
    run("carrier --fleet trucks.csv")
    week = week_of(ORDER, "--fleet fleet")
    assert (week.trucks, week.settings.travel.network, week.bans) == (FLEET.trucks, False, ())


def test_a_damaged_carrier_is_named():
    CarrierStore().path.write_bytes(b"cut short")
    write("orders.csv", ORDER)
    assert "carrier.zip" in run("import orders.csv --out week", status=2)


def test_a_truck_that_only_history_knows_is_checked_and_exported():
    week = line_week(request("R1", 100, 200))
    stops = stops_of(plan_of(Driver(week).serve("R1").home()))
    write_week(replace(week, history=tuple(replace(stop, truck_id="X") for stop in stops)), "week")

    summary = json.loads(run("check week history --json"))
    assert (summary["unserved"], summary["empty_km"], summary["total_km"]) == (0, 0, 100)
    run("export week history --out plan.csv")
    assert "X,unload" in Path("plan.csv").read_text(encoding="utf-8")


def test_trucks_that_the_history_brings_are_not_missed_beforehand():
    write("orders.csv", SHUTTLE)
    said = run("import orders.csv --history orders.csv --add-trucks --out week")
    assert "Added to the fleet" in said and "no trucks" not in said


@pytest.mark.parametrize("practice", [False, True])
def test_no_generated_fleet_becomes_a_carrier(practice):
    write_week(generate_week(2, trucks=120, practice=practice), "generated")
    assert "sample's" in run("carrier --fleet generated", status=2)


@pytest.mark.parametrize("sample", ["average", "everyday"])
def test_own_trucks_in_a_borrowed_week_keep_only_the_depot_that_they_name(sample):
    borrowed = week_of(ORDER, f"--fleet {shlex.quote(str(sample_folder(sample)))}")
    write_week(replace(borrowed, trucks={"17-BKL-4": Truck("17-BKL-4", "Rotterdam")}), "ours")
    assert bases(week_of(ORDER, "--fleet ours")) == {"Rotterdam depot"}
    run("carrier --fleet ours")
    assert bases(CarrierStore().open().fleet) == {"Rotterdam depot"}


def test_its_own_bans_are_kept_and_add_to_the_usual_ones():
    run("carrier --fleet trucks.csv --out tables")
    write("tables/bans.csv", "country,from,until\nBE,2025-05-27 06:00,2025-05-27 10:00\n")
    run("carrier --fleet tables")
    week = week_of(PLAIN_ORDER.format(day="2025-05-29").replace("Gent", "Kassel"))
    assert {("BE", 27), ("DE", 29)} <= {(ban.country, ban.start.day) for ban in week.bans}
    assert "BE" not in {ban.country for ban in week_of(ORDER).bans}


def test_a_plate_that_was_matched_once_holds_for_later_imports():
    run('carrier --trucks "Kielce: 2"')
    write("orders.csv", SHUTTLE)
    command = "import orders.csv --history orders.csv --out week"
    assert '--plate "TK1=KIELCE-01"' in run(command, status=2)
    run(f"{command} --plate TK1=kielce-02")
    run(command)
    week = read_week("week")
    assert (len(week.trucks), {stop.truck_id for stop in week.history}) == (2, {"KIELCE-02"})
    assert "TK1" in run("carrier") and "TK1" not in run("carrier --plate TK1=")
