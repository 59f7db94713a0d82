"""What a study says of its own answer."""

from dataclasses import replace

import pytest

from engine.model import SearchOptions
from engine.studies import Results, define, design_study, tables, wording
from engine.synthetic import generate_week
from tests.builders import line_week, request
from tests.studies.cases import appointments, studied, two_towns

LANE = {"pickup": "S200", "delivery": "S250", "loads": 1}


@pytest.fixture
def priced():
    """A tender of one load at 1 a km, whose three seeds are made to add these km."""
    week = line_week(request("R1", 0, 200), locations=[250])
    real = studied("tender", week, lanes=[LANE], rates={"per_km": 1}, seeds=3)

    def with_km(*added):
        def changed(key, outcome):
            km = 400 + (added[key.seed] if key.variant else 0)
            return replace(outcome, measures=outcome.measures | {"total_km": km})

        return Results(real.study, {key: changed(key, each) for key, each in real.outcomes.items()})

    return with_km


@pytest.mark.parametrize(
    ("added", "firmness", "answer"),
    [
        ((99, 100, 101), "firm", "€100 a load, give or take €2."),
        ((80, 100, 120), "rough", "give or take €50. That is too rough to quote."),
        ((0, 100, 200), "inside the noise", "cannot price the tender: €100 ± €248 a load"),
        ((-99, -100, -101), "below zero", "less at these rates than those without, which is no price"),
    ],
)
def test_only_a_firm_price_is_given_without_reserve(priced, added, firmness, answer):
    results = priced(*added)
    assert answer in wording.findings(results)[0]
    assert tables.details(results)[0].table["That is"].tolist() == [firmness]


def test_noise_is_told_apart_from_no_difference(priced):
    results = priced(-100, 0, 100)
    flat = {key: replace(results.outcomes[key.start], seconds=0) for key in results.keys}
    mixed = {
        key: replace(each, measures=each.measures | {"total_km": results.outcomes[key].measures["total_km"]})
        for key, each in flat.items()
    }
    assert wording.findings(Results(results.study, flat))[-1] == "No difference: Whole tender."
    assert "may hide a real effect: Whole tender" in wording.findings(Results(results.study, mixed))[-1]


def test_results_name_their_rates_and_the_towns_that_were_found():
    lanes = [LANE, {"pickup": "Rotterdam", "delivery": "Luik", "loads": 2}]
    tender = define("tender", {"lanes": lanes, "rates": {"per_km": 0.85, "per_truck": 1200}})
    notes = wording.notes(Results(design_study(tender, [line_week(locations=[200, 250])]), {}))
    facts = "S250, 50 km", "Rotterdam (NL)", "Liège (BE) for “Luik”, 162 km", "€0.85 a km", "€0 an hour"
    assert [fact for fact in facts if fact not in " ".join(notes)] == []


@pytest.mark.parametrize(("iterations", "cautions"), [(10, 1), (3000, 0)])
def test_runs_too_short_to_recombine_come_with_a_caution(iterations, cautions):
    results = studied("transfers", generate_week(80, seed=1), options=SearchOptions(iterations=iterations))
    assert sum("2 of 2 runs" in line for line in wording.cautions(results)) == cautions


def test_a_study_of_the_baseline_alone_says_so():
    assert "nothing to compare" in wording.cautions(studied("fleet-size", two_towns(), sizes=[2]))[0]


def rewritten(real, **measures):
    """`real` with these figures, by seed, in the runs of the variant that is not the baseline."""

    def changed(key, outcome):
        own = (
            {}
            if real.study.variant(key).baseline
            else {name: each[key.seed] for name, each in measures.items()}
        )
        return replace(outcome, measures=outcome.measures | own)

    return Results(real.study, {key: changed(key, each) for key, each in real.outcomes.items()})


def test_a_saving_never_stands_without_the_requests_that_it_leaves_out():
    real = studied("fleet-size", appointments(3), sizes=[2], seeds=3)
    outcomes = rewritten(real, unserved=(1, 1, 3)).outcomes
    for key, outcome in outcomes.items():
        outcomes[key] = replace(outcome, unserved_ids=("R1", "R2", "R3")[: int(outcome.measures["unserved"])])
    results = Results(real.study, outcomes)
    assert not results.effect("Fleet of 2", "unserved").is_clear
    *_, unserved, saving = wording.findings(results)
    assert "1 to 3 in 3 of 3 runs" in unserved
    assert "1.7 requests unserved" in saving and "down" not in saving


def test_a_fleet_gets_no_credit_or_blame_for_trucks_that_no_plan_uses():
    real = studied("fleet-size", appointments(2, trucks=4), sizes=[2], seeds=3)
    km, cost = (real.mean("Fleet of 2", measure) for measure in ("empty_km", "cost"))
    for gap in (-40, 40):
        results = rewritten(real, empty_km=[km + gap] * 3, cost=[cost + gap] * 3)
        assert results.effect("Fleet of 2", "empty_km").call == "inside the noise"
        assert wording.findings(results)[-1].endswith("luck and not the fleet's: Fleet of 2.")


def test_as_many_trucks_from_another_depot_do_make_a_difference():
    move = {"origin": "D300", "destination": "D0", "trucks": 1}
    week = two_towns(weights={"truck": 0})
    results = studied("depots", week, move=[move], seeds=3)
    assert results.effect(results.alternatives[0], "empty_km").call == "higher"
