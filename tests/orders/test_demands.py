from dataclasses import replace

from engine.model import Truck
from tests.orders.exports import FLEET, imported

SKILLED = replace(FLEET, trucks={"T1": Truck("T1", "VEN", skills=frozenset({"adr", "Food"}))})
MARKED = "Nr;Van;Naar;Datum;Skills;ADR\n1;Breda;Gent;2-6-2025;food, pump;nee\n2;Breda;Gent;2-6-2025;;8"


def test_needs_are_spelt_as_the_trucks_skills():
    requests = imported(MARKED, SKILLED).week.requests
    assert [request.needs for request in requests.values()] == [{"Food", "pump"}, {"adr"}]


def test_dangerous_goods_bind_no_fleet_that_does_not_record_the_skill():
    result = imported(MARKED)
    assert not result.week.requests["2"].needs
    assert "No truck has the skill ADR" in " ".join(result.notices)


def test_opening_hours_go_to_the_site_and_tell_two_firms_in_one_town_apart():
    rows = ["Gent;ma-vr 7-16 uur", "Gent;Mo-Fr 08:00-12:00", "Reims;8h-17h30", "Reims;", "Gent;at dawn"]
    result = imported(
        "Nr;Laadplaats;Laaddatum;Losplaats;Openingstijden lossen\n"
        + "\n".join(f"{number};Breda;2-6-2025;{row}" for number, row in enumerate(rows))
    )
    week = result.week
    hours = [week.locations[request.delivery.location].opening_hours for request in week.requests.values()]
    assert hours == ["ma-vr 7-16", "Mo-Fr 08:00-12:00", "8-17:30", "8-17:30"]
    assert [(problem.row, problem.column) for problem in result.problems] == [(6, "Openingstijden lossen")]
