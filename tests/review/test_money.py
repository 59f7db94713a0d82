import pytest

from engine import Plan, compare, read_week, write_week
from engine.review.allocation import customer_shares, request_shares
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


def test_a_comparison_tells_score_and_money_apart():
    week = line_week(request("R1", 60, 120), trucks=1, rates=OWN)
    served = plan_of(Driver(week).serve("R1").home())
    comparison = compare(week, Plan(), served)
    assert comparison.headline.startswith("The second plan has a score 73.9% lower than the first plan")
    assert comparison.headline.endswith("In money, it costs €1,160 more.")
    assert "1 in the first plan" in " ".join(comparison.notices)
    guessed = compare(line_week(request("R1", 60, 120)), served, Plan())
    assert "it costs an estimated €" in guessed.headline
    assert "Euros (estimate)" in [each.measure.label for each in guessed.differences]
