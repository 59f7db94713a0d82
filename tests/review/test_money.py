from dataclasses import replace

import pytest

from engine import Plan, check, compare, figures, read_week, write_week
from engine.review.allocation import customer_shares, request_shares
from engine.review.key_figures import plan_summary
from engine.review.money import money
from engine.store import PresetStore, fingerprint
from engine.words.money import euros
from tests.builders import Driver, line_week, plan_of, request

OWN = {"per_km": 2, "per_hour": 30, "per_truck": 500}


def test_own_work_is_at_the_rates_and_charters_at_their_prices():
    others = request("R2", 10, 20, charter_cost=300), request("R3", 10, 20)
    week = line_week(request("R1", 60, 120), *others, trucks=2, rates=OWN, weights={"charter": 9})
    priced = money(week, plan_of(Driver(week).serve("R1").home()))
    assert (priced.km, priced.hours, priced.trucks, priced.charters) == (480, 180, 500, 300)
    assert (priced.total, priced.unpriced, priced.estimated) == (1460, 1, False)
    assert "leaves out 1 request" in priced.in_words


def test_waiting_is_paid_and_resting_is_not():
    week = line_week(request("R1", 60, 120), rates=OWN)
    waits, rests = (plan_of(Driver(week).load("R1").idle(m).unload("R1").home()) for m in (120, 660))
    assert (money(week, waits).hours, money(week, rests).hours) == (240, 180)


@pytest.mark.parametrize(
    ("rates", "estimated"), [({}, True), ({"per_km": 1}, True), (OWN, False), (dict.fromkeys(OWN, 0), False)]
)
def test_euros_are_an_estimate_until_every_rate_is_given(rates, estimated, tmp_path):
    week = line_week(request("R1", 60, 120), rates=rates)
    write_week(week, tmp_path / "week.xlsx")
    priced = money(read_week(tmp_path / "week.xlsx"), plan_of(Driver(week).serve("R1").home()))
    assert priced.estimated == ("estimate" in priced.in_words) == estimated
    assert priced.rates == week.settings.rates


def test_rates_are_in_no_fingerprint_and_no_preset():
    week = line_week(request("R1", 60, 120))
    priced = week.with_settings({"rates": OWN})
    assert fingerprint(priced) == fingerprint(week)
    assert "rates" not in PresetStore().save("Mine", priced.settings).changes


def test_euros_in_words():
    assert [euros(1249.6), euros(-80), euros(5, signed=True), euros(-0.2, signed=True)] == [
        "€1,250",
        "−€80",
        "+€5",
        "€0",
    ]


def test_a_request_bears_the_way_to_it_and_the_cleaning_after_it():
    first = request("R1", 60, 120, customer="Acme", cleaning_station="C150")
    second, given = request("R2", 180, 60, customer="Acme"), request("R3", 1, 2, charter_cost=300)
    week = line_week(first, second, given, rates=OWN)
    plan = plan_of(Driver(week).serve("R1").clean("C150").idle(60).serve("R2").home())
    shares = request_shares(week, plan)
    assert shares["total_km"].tolist() == [150, 210, 0]
    assert shares["empty_km"].tolist() == [90, 90, 0]
    assert shares["duty_hours"].tolist() == [5.5, 6.5, 0]
    assert shares["euros"][0] == pytest.approx(2 * 150 + 30 * 5.5 + 500 * 5.5 / 12)
    customers = customer_shares(shares)[["customer", "requests", "unserved", "euros"]]
    assert customers.round().to_numpy().tolist() == [["Acme", 2, 0, 720 + 360 + 500], ["", 1, 1, 300]]


def test_a_comparison_says_what_its_euros_lack_and_when_they_are_a_guess():
    week = line_week(request("R1", 60, 120), trucks=1, rates=OWN)
    served = plan_of(Driver(week).serve("R1").home())
    assert "1 in the first plan" in " ".join(compare(week, Plan(), served).notices)
    waiting = plan_of(Driver(week).load("R1").idle(60).unload("R1").home())
    assert "costs €30 less" in compare(week, waiting, served).headline
    assert "an estimated €38 less" in compare(line_week(request("R1", 60, 120)), waiting, served).headline


def tolled():
    """One load is delivered and cleaned after, one is carried over, and one is chartered."""
    requests = (
        request("DONE", 0, 60, customer="Acme", cleaning_station="C90"),
        request("WAITS", 30, 120, unload=(0, 180), customer="Bolt"),
        request("GIVEN", 1, 2, charter_cost=300, customer="Bolt"),
    )
    week = line_week(*requests, rates=OWN | {"per_cleaning": 150, "tolls": {"DE": 0.5}})
    week = replace(week, locations={id_: replace(each, country="DE") for id_, each in week.locations.items()})
    return week, plan_of(Driver(week).serve("DONE").clean("C90").load("WAITS").drop("WAITS", "D0"))


def test_running_costs_have_tolls_cleaning_charters_and_next_week_but_no_trucks():
    week, plan = tolled()
    found, hook = figures(week, plan), week.settings.handling.transfer_minutes / 60
    assert (found.total_km, found.km_ahead, found.all_km) == (180, 120, 300)
    assert (found.tolls, found.tolls_ahead, found.cleaning_euros, found.charter_euros) == (90, 60, 150, 300)
    assert found.euros_ahead == pytest.approx(2 * 120 + 60 + 30 * (hook + 2 + 1))
    assert found.running_euros == pytest.approx(found.euros - 500 + found.euros_ahead)
    assert found.all_co2_kg == pytest.approx(found.co2_kg * 300 / 180)


def test_the_shares_add_up_to_the_plan():
    week, plan = tolled()
    found, shares = figures(week, plan), request_shares(week, plan)
    assert shares["tolls"].tolist() == [45, 45, 0] and shares["km_ahead"].tolist() == [0, 120, 0]
    for table in (shares, customer_shares(shares)):
        for column in ("euros", "running_euros", "euros_ahead", "tolls", "trucks", "total_km", "duty_hours"):
            assert table[column].sum() == pytest.approx(getattr(found, column))


def test_the_summary_has_hours_trailers_and_money():
    week, plan = tolled()
    found, summary = figures(week, plan), plan_summary(week, plan, check(week, plan))
    assert (summary["duty_hours"], summary["most_trailers"]) == (found.duty_hours, found.most_trailers)
    assert (summary["money"]["running"], summary["money"]["tolls"]) == (found.running_euros, 90)
