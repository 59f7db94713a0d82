"""The shipped weeks against the published statistics of real ones. Margins allow for sampling."""

from collections import Counter
from datetime import timedelta
from statistics import mean

import numpy as np
import pytest
from pytest import approx

from engine import review
from engine.files.week.samples import sample_names, sample_week
from engine.geo.distances import Distances
from engine.model.rule_sets import PRACTICE, PUBLISHED, rule_set_of
from engine.synthetic.territory import carrier_territory
from scripts.make_samples import SAMPLES, make_sample

each_order_book = pytest.mark.parametrize("names", [("average", "busy", "strict"), ("everyday",)])


@pytest.fixture(scope="module")
def weeks():
    return {name: sample_week(name) for name in sample_names()}


@pytest.fixture(scope="module")
def requests(weeks):
    return [request for week in weeks.values() for request in week.requests.values()]


def test_the_default_has_the_published_size():
    week = sample_week()
    depots = {location.city for location in week.locations.values() if location.kind == "depot"}
    assert (len(week.requests), len(week.trucks), len(depots)) == (380, 97, 8)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_is_what_its_script_makes(weeks, name):
    assert weeks[name] == make_sample(name)


@pytest.mark.parametrize("name", SAMPLES)
def test_the_simulated_planner_is_no_straw_man(weeks, name):
    week = weeks[name]
    history = review.rebuild_history(week)
    verdict = review.check(week, history.plan)
    assert (verdict.violations, verdict.unserved, history.squeezed_trucks) == ((), 0, ())
    assert verdict.transfers == approx(53, abs=20)
    assert verdict.carried_over / len(week.requests) == approx(0.198, abs=0.04)
    assert len(week.requests) / verdict.trucks > 4
    assert verdict.late_hours / verdict.stops < 0.25


def test_everyday_has_the_rules_of_practice_and_a_planner_as_good_as_the_real_ones(weeks):
    week = weeks["everyday"]
    places, trucks = week.locations.values(), week.trucks.values()
    assert rule_set_of(week.settings) is PRACTICE
    assert 0.71 <= review.figures(week, review.rebuild_history(week).plan).core_load_factor <= 0.75
    assert any("12:00," in place.opening_hours for place in places)
    assert all(place.docks for place in places if place.kind == "site")
    assert any(place.needs for place in places)
    assert any(request.needs for request in week.requests.values())
    assert 5 < sum(truck.works_from is not None for truck in trucks) < 20
    assert week.settings.handling.trailers == 136


@each_order_book
def test_distances(weeks, names):
    loaded, to_cleaning = [], []
    for week in map(weeks.get, names):
        trip = Distances(week.with_settings(PUBLISHED.changes)).trip
        for request in week.requests.values():
            loaded.append(trip(request.pickup.location, request.delivery.location).km)
            if request.cleaning_station:
                to_cleaning.append(trip(request.delivery.location, request.cleaning_station).km)
    assert mean(loaded) == approx(320, abs=15)
    assert len(to_cleaning) / len(loaded) == approx(0.67, abs=0.05)  # two deviations of one week
    assert 55 < mean(to_cleaning) < 80


def test_windows(requests):
    pickups = [request.pickup.close - request.pickup.open for request in requests]
    deliveries = [request.delivery.close - request.delivery.open for request in requests]
    assert mean(not length for length in pickups) == approx(0.45, abs=0.05)
    assert mean(not length for length in deliveries) == approx(0.08, abs=0.025)
    assert mean(length / timedelta(hours=1) for length in pickups + deliveries if length) == approx(
        8, abs=0.3
    )
    assert {np.busday_count(r.pickup.open.date(), r.delivery.open.date()) for r in requests} == {1, 2}


def test_notice(requests):
    days = [(request.pickup.open - request.received_at) / timedelta(days=1) for request in requests]
    assert mean(days) == approx(9, abs=0.6)
    assert mean(ahead < 2 for ahead in days) == approx(0.075, abs=0.025)


@each_order_book
def test_customers_and_sites(weeks, names):
    requests = [request for name in names for request in weeks[name].requests.values()]
    network = carrier_territory()
    largest = Counter(request.customer for request in requests).most_common(13)
    chance = 2.5 * (0.8 * 0.2 / len(requests)) ** 0.5  # standard errors of a share among so many draws
    assert sum(count for _, count in largest) / len(requests) == approx(0.8, abs=chance)
    assert len({lane.customer for lane in network.lanes}) == 100
    assert len({site for lane in network.lanes for site in (lane.plant, lane.site)}) == approx(670, abs=40)
    assert 4 * len({r.pickup.location for r in requests}) < len({r.delivery.location for r in requests})


@pytest.mark.parametrize(("name", "category", "share"), [("average", "A", 0.8), ("strict", "C", 0.4)])
def test_categories_and_opening_hours(weeks, name, category, share):
    sites = [location for location in weeks[name].locations.values() if location.kind == "site"]
    assert mean(site.category == category for site in sites) == approx(share, abs=0.05)
    assert 0.8 < mean(site.opens is not None for site in sites) < 1


@pytest.mark.parametrize("field", ["staged_at", "charter_cost", "clean_before"])
def test_some_requests_use_each_optional_column(requests, field):
    assert 0.02 < mean(bool(getattr(request, field)) for request in requests) < 0.2
