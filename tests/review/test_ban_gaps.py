"""A plan is green only where the bans of every country that it drives in were checked."""

from dataclasses import replace
from datetime import datetime, timedelta

import pytest

import engine
from engine.exports.geojson import plan_geojson
from engine.geo.bans import usual_bans
from engine.model import Ban, Location, Truck, Week
from engine.review.law import legal_scope

PLACES = {
    "Venlo": (51.39, 6.13, "NL"),
    "Breda": (51.59, 4.78, "NL"),
    "Essen": (51.46, 7.01, "DE"),
    "Kolding": (55.49, 9.47, "DK"),
    "Budapest": (47.5, 19.05, "HU"),
    "Gyor": (47.69, 17.63, "HU"),
    "Madrid": (40.42, -3.7, "ES"),
    "Toledo": (39.86, -4.03, "ES"),
    "Lyon": (45.76, 4.84, "FR"),
    "Dijon": (47.32, 5.04, "FR"),
    "Atlantis": (45.0, -20.0, ""),
}
MAY_DAY = datetime(2025, 5, 1, 8)


def trip(origin, destination, start, bans=(), network=False):
    """A week, and a plan of one drive."""
    places = {
        name: Location(name, *PLACES[name][:2], kind="depot", country=PLACES[name][2])
        for name in (origin, destination)
    }
    monday = start.replace(hour=0) - timedelta(days=start.weekday())
    settings = {
        "week": {"start": monday, "end": monday + timedelta(days=7)},
        "hours": {"driving_limits": True, "working_time": True},
        "travel": {"network": network},
    }
    week = Week(places, {}, {"T1": Truck("T1", origin, destination)}, bans=bans).with_settings(settings)
    drive = engine.Activity("T1", "drive", start, start + timedelta(hours=2), destination)
    return week, engine.Plan((drive,))


def unchecked(week, plan):
    scope = legal_scope(week, plan)
    assert scope.complete == (not scope.ban_gaps)
    return [gap.country for gap in scope.ban_gaps]


def test_a_holiday_that_the_table_lacks_is_named_with_its_country():
    week, plan = trip("Budapest", "Gyor", datetime(2027, 3, 15, 8))
    scope = legal_scope(week, plan)
    assert "Not checked" in scope.headline and "Hungary" in scope.headline
    assert scope.headline in scope.sentence and "15 Mar 22:00" in scope.sentence
    assert unchecked(replace(week, bans=usual_bans(week)), plan) == []


@pytest.mark.parametrize(
    "row",
    [
        Ban("FR", datetime(2024, 7, 14), datetime(2024, 7, 14, 22)),
        Ban("DE", datetime(2025, 5, 4), datetime(2025, 5, 4, 22)),
        Ban("DE", datetime(2025, 5, 1), datetime(2025, 5, 1, 7)),
    ],
)
def test_another_row_does_not_vouch_for_a_holiday(row):
    assert unchecked(*trip("Venlo", "Essen", MAY_DAY, (row,))) == ["DE"]


def test_a_drive_on_a_day_or_in_a_country_without_bans_needs_no_table():
    assert unchecked(*trip("Venlo", "Essen", MAY_DAY - timedelta(days=1))) == []
    assert unchecked(*trip("Venlo", "Breda", MAY_DAY)) == []


@pytest.mark.parametrize("network", [True, False])
def test_a_country_that_is_only_crossed_counts(network):
    assert unchecked(*trip("Venlo", "Kolding", MAY_DAY, network=network)) == ["DE"]


def test_a_row_does_not_vouch_for_a_trip_that_the_checker_cannot_place():
    row = Ban("DE", datetime(2025, 5, 1), datetime(2025, 5, 1, 22))
    assert unchecked(*trip("Venlo", "Kolding", MAY_DAY, (row,))) == ["DE"]
    week, plan = trip("Venlo", "Essen", MAY_DAY, (row,))
    stateless = {id_: replace(place, country="") for id_, place in week.locations.items()}
    assert unchecked(replace(week, locations=stateless), plan) == ["DE"]
    assert "" in unchecked(*trip("Toledo", "Atlantis", MAY_DAY))


def test_a_country_whose_bans_are_not_known_needs_rows_for_this_week():
    def with_row(day):
        return trip("Madrid", "Toledo", MAY_DAY, (Ban("ES", day, day + timedelta(hours=8)),))

    assert unchecked(*with_row(datetime(2025, 4, 20, 16))) == ["ES"]
    assert unchecked(*with_row(datetime(2025, 5, 4, 16))) == []


def test_a_summer_saturday_in_france_is_known_only_in_a_year_whose_decree_is():
    assert unchecked(*trip("Lyon", "Dijon", datetime(2026, 8, 22, 8))) == []
    assert unchecked(*trip("Lyon", "Dijon", datetime(2027, 7, 24, 8))) == ["FR"]


def test_the_sheet_and_the_map_file_say_it_too():
    week, plan = trip("Venlo", "Kolding", MAY_DAY, network=True)
    assert "Not checked against the driving bans of DE" in engine.driver_sheets(week, plan)
    assert b"Not checked against the bans of Germany" in plan_geojson(week, plan)


def test_national_law_is_named():
    assert "Germany allows ten hours" in legal_scope(*trip("Venlo", "Essen", MAY_DAY)).national_law
