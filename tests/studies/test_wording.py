"""What a study says of its own answer."""

from dataclasses import replace

import pytest

from engine.model import SearchOptions
from engine.studies import Results, define, design_study, tables, wording
from engine.synthetic import generate_week
from tests.builders import line_week, request
from tests.studies.cases import studied, two_towns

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
        ((99, 100, 101), "firm", "The whole tender breaks even at 100 a load, give or take 2."),
        ((80, 100, 120), "rough", "give or take 50. That is too rough to quote."),
        ((0, 100, 200), "inside the noise", "cannot price the tender: 100 ± 248 a load"),
        ((-99, -100, -101), "below zero", "less at your rates than those without, which is no price"),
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
    lanes = [LANE, {"pickup": "Rotterdam", "delivery": "Basel", "loads": 2}]
    tender = define("tender", {"lanes": lanes, "rates": {"per_km": 0.85, "per_truck": 1200}})
    notes = wording.notes(Results(design_study(tender, [line_week(locations=[200, 250])]), {}))
    assert notes[3:6] == [
        "Lane 1: S200 to S250, 50 km, 1 load a week.",
        "Lane 2: Rotterdam (NL) to Bazel (BE) for “Basel”, 87 km, 2 loads a week.",
        "Rates: 0.85 a km, 0 an hour on duty, 1,200 a truck a week.",
    ]


@pytest.mark.parametrize(("iterations", "cautions"), [(10, ["In 2 of 2 runs"]), (3000, [])])
def test_runs_too_short_to_recombine_come_with_a_caution(iterations, cautions):
    results = studied("transfers", generate_week(40, seed=1), options=SearchOptions(iterations=iterations))
    assert [line[:14] for line in wording.cautions(results)] == cautions


def test_a_study_of_the_baseline_alone_says_so():
    assert "nothing to compare" in wording.cautions(studied("fleet-size", two_towns(), sizes=[2]))[0]
