"""The aims, the rates that are our guesses, early starts, and trying more strict sites."""

from dataclasses import replace

import pytest

from engine.carrier.fleet import new_fleet
from engine.exact.scope import exact_refusals
from engine.files import read_uploads, read_week, write_week
from engine.files.week.notices import week_notices
from engine.files.week.samples import sample_week
from engine.files.week.template import template_workbook
from engine.model import SearchOptions, Settings
from engine.model.aims import AIMS, LOWEST_COST, PUBLISHED_WEIGHTS, aim_of
from engine.model.usual_rates import CLEANING_GUESS, SECOND_HAND_TOLLS
from engine.review import check
from engine.search import solve
from engine.store import PresetStore, fingerprint
from tests.builders import Driver, line_week, location, plan_of, request

IN_EUROS = Settings(weights=LOWEST_COST.weights)


def after(settings, preset):
    return settings.changed(PresetStore().open(preset).changes_for(settings))


@pytest.mark.parametrize("aim", AIMS, ids=lambda aim: aim.name)
def test_each_aim_is_a_preset_on_a_week_in_euros(aim):
    assert aim_of(after(IN_EUROS, aim.name).weights) is aim


def test_a_week_with_a_score_keeps_to_a_score_until_it_is_given_the_lowest_cost():
    assert after(Settings(), "on-time").weights == Settings().weights.changed(
        {"windows": 10, "unserved": 20_000}
    )
    assert aim_of(after(Settings(), "lowest-cost").weights) is LOWEST_COST
    assert aim_of(after(IN_EUROS, "standard").weights) is LOWEST_COST
    assert aim_of(Settings().weights) is PUBLISHED_WEIGHTS


def test_what_people_meet_first_aims_at_euros_within_what_sites_and_drivers_accept():
    for week in (new_fleet(), read_uploads({"week.xlsx": template_workbook()}), sample_week("everyday")):
        settings = week.settings
        assert aim_of(settings.weights) is LOWEST_COST and settings.hours.night == (0, 5 * 60)
        assert settings.rates.tolls["DE"] == 0.348 and "second-hand" in settings.rates.tolls_source
        assert settings.rates.cleaning_is_guessed and settings.rates.per_km is None
        flexible = settings.categories["A"]
        assert (flexible.for_a_window().max_early_hours, flexible.max_early_hours) == (0.5, 4)


def test_the_published_method_lowers_euros_too():
    week = line_week(request("R1", 10, 110), request("R2", 120, 20), trucks=2)
    week = replace(week, settings=week.settings.changed({"weights": LOWEST_COST.weights.model_dump()}))
    verdict = solve(week, SearchOptions(method="published", threads=1)).verdict
    round_trip = check(week, plan_of(Driver(week).serve("R1").serve("R2").home()))
    assert verdict.legal and verdict.cost == pytest.approx(round_trip.cost)


def test_the_exact_method_refuses_euros_by_name():
    (refusal,) = exact_refusals(line_week(request("R1", 10, 20), weights={"euros": 1}))
    assert "weights.euros" in refusal.message


@pytest.mark.parametrize("name", ["week", "week.xlsx"])
def test_our_cleaning_price_stays_a_guess_until_it_is_replaced(tmp_path, name):
    own = {"per_km": 1, "per_hour": 40, "per_truck": 800}
    week = line_week(request("R1", 10, 20), rates=own | CLEANING_GUESS | SECOND_HAND_TOLLS)
    write_week(week, tmp_path / name)
    rates = read_week(tmp_path / name).settings.rates
    assert rates == week.settings.rates and rates.estimated
    assert not rates.changed({"per_cleaning": 120}).estimated


@pytest.mark.parametrize(
    ("window", "arrives", "legal"),
    [((8, 16), 7.5, True), ((8, 16), 7.25, False), ((8, 8), 4, True), ((8, 8), 3.75, False)],
)
def test_a_window_has_a_tighter_limit_on_early_starts_than_an_appointment(window, arrives, legal):
    limits = {"A": {"max_early_hours": 4, "max_early_window_hours": 0.5}}
    week = line_week(request("R1", 60, 90, load=window), categories=limits)
    plan = plan_of(Driver(week, start=arrives - 1).load("R1").unload("R1").home())
    assert check(week, plan).legal == legal


def test_strict_sites_are_added_to_the_weeks_own_and_taken_away_again():
    loads = [request(f"R{n}", 10 + n, 20 + n) for n in range(5)]
    loads[0] = replace(loads[0], delivery=replace(loads[0].delivery, category="C"))
    week = line_week(*loads, locations=[location(11, category="C"), location(12, category="B")])

    def strict(percent):
        tried = week.with_settings({"handling": {"strict_percent": percent}})
        visits = [visit for load in loads for visit in (load.pickup, load.delivery)]
        return {visit.location for visit in visits if tried.category_name(visit) == "C"}

    assert strict(None) == strict(20) == {"S11", "S20"}
    assert [len(strict(percent)) for percent in (0, 10, 50, 100)] == [0, 1, 5, 10]
    assert strict(10) < strict(20) < strict(50)
    assert fingerprint(week) != fingerprint(week.with_settings({"handling": {"strict_percent": 50}}))


def test_a_toll_in_cents_is_pointed_out():
    week = new_fleet().with_settings({"rates": {"tolls": {"DE": 34.8, "CH": 1.05}}})
    (notice,) = (each for each in week_notices(week) if "cents" in each)
    assert "DE" in notice and "CH" not in notice
