"""The columns, the table and the settings that the rules of practice rest on."""

from dataclasses import replace
from datetime import datetime

import pytest

from engine.files import read_week, write_week
from engine.model import Ban, Truck
from engine.model.rule_sets import PRACTICE
from engine.model.validation import validate_week
from engine.store import fingerprint
from tests.files.weeks import CLEAN, problems_of, week_with

PLACES = "location_id,lat,lon,kind,country,opening_hours,needs,docks\nD,51.4,6.1,depot,NL\n007,52,7.6,,DE\n"
TRUCKS = "truck_id,depot,skills,max_shift_hours,works_from,works_until\n"
BANS = "country,from,until\n"
FULL = {
    "locations": PLACES + "P,51,5.8,,NL,Mo-Fr 06:00-18:00,pass,2\nW,51.4,6.8,cleaning,DE,6-22\n",
    "requests": CLEAN["requests.csv"].replace("delivery_minutes", "delivery_minutes,needs")[:-1] + ",food\n",
    "trucks": TRUCKS + 'T1,D,"pass, food",9:30,6:00,24:00\nT2,D\n',
    "bans": BANS + "Duitsland,6-3-2025,6-3-2025 22:00\nat,2025-03-08 15:00,2025-03-08 24:00\n",
    "settings": "[hours]\nnight_from = 22:30:00\nnight_until = '5:00'\n[handling]\ntrailers = 120\n",
}


def test_all_of_it_is_read():
    week = week_with(**FULL)
    plant = week.locations["P"]
    assert (plant.opening_hours, plant.needs, plant.docks) == ("Mo-Fr 06:00-18:00", {"pass"}, 2)
    assert week.requests["R1"].needs == {"food"}
    own = {"skills": {"food", "pass"}, "max_shift_hours": 9.5, "works_from": 360, "works_until": 1440}
    assert list(week.trucks.values()) == [Truck("T1", "D", **own), Truck("T2", "D")]
    assert week.bans == (
        Ban("DE", datetime(2025, 3, 6), datetime(2025, 3, 6, 22)),
        Ban("AT", datetime(2025, 3, 8, 15), datetime(2025, 3, 9)),
    )
    assert (week.settings.hours.night, week.settings.handling.trailers) == ((1350, 300), 120)
    assert week.notices == ()


@pytest.mark.parametrize("name", ["week", "week.zip", "week.xlsx"])
def test_all_of_it_is_written(tmp_path, name):
    week = week_with(**FULL).with_settings(PRACTICE.changes)
    write_week(week, tmp_path / name)
    assert read_week(tmp_path / name) == week
    assert fingerprint(read_week(tmp_path / name)) == fingerprint(week)


@pytest.mark.parametrize(
    ("files", "row", "column"),
    [
        ({"locations": PLACES + "P,51,5.8,,NL,Jan-Mar 8-12\n"}, 4, "opening_hours"),
        ({"locations": PLACES + "P,51,5.8,depot,NL,8-12\n"}, 4, "opening_hours"),
        ({"locations": PLACES + "P,51,5.8,,NL,,,1.5\n"}, 4, "docks"),
        ({"locations": PLACES + "P,51,5.8,,NL,,,0\n"}, 4, "docks"),
        ({"trucks": TRUCKS + "T1,D,,0\n"}, 2, "max_shift_hours"),
        ({"trucks": TRUCKS + "T1,D,,,06:00\n"}, 2, "works_until"),
        ({"trucks": TRUCKS + "T1,D,,,06:00,06:00\n"}, 2, "works_until"),
        ({"bans": BANS + "Narnia,2025-03-06 00:00,2025-03-06 22:00\n"}, 2, "country"),
        ({"bans": BANS + ",2025-03-06 00:00,2025-03-06 22:00\n"}, 2, "country"),
        ({"bans": BANS + "DE,2025-03-06 22:00,2025-03-06 00:00\n"}, 2, "until"),
        ({"bans": BANS + "DE,2025-03-06 00:00,\n"}, 2, "until"),
        ({"settings": "[hours]\nnight_from = '25:00'"}, None, ""),
        ({"settings": "[hours]\nnight_from = '04:00'"}, None, ""),
    ],
)
def test_a_fault_is_named_once_at_its_cell(files, row, column):
    assert [(each.row, each.column) for each in problems_of(week_with, **files)] == [(row, column)]


def test_skills_given_as_text_are_not_taken_for_letters():
    week = replace(week_with(), trucks={"T1": Truck("T1", "D", skills="food")})
    assert [each.column for each in problems_of(validate_week, week)] == ["skills"]


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"locations": PLACES + 'P,51,5.8,,NL,"Sa,Su off"\n'}, "never open"),
        ({"locations": PLACES + "P,51,5.8,,,8-17; PH off\n"}, "public holidays"),
        ({"locations": PLACES + "P,51,5.8,,NL,,ADR\n", "trucks": TRUCKS + "T1,D,adr\n"}, "need: ADR"),
        ({"bans": FULL["bans"]}, "no country"),
    ],
)
def test_what_will_surprise_gets_a_notice(files, words):
    (notice,) = week_with(**files).notices
    assert words in notice


def test_each_part_counts_in_the_fingerprint():
    whole = fingerprint(week_with(**FULL))
    lacking = {fingerprint(week_with(**{k: v for k, v in FULL.items() if k != left})) for left in FULL}
    assert len({whole, *lacking}) == len(FULL) + 1


def test_a_window_across_the_hour_that_autumn_repeats_is_read():
    clocks = "2025-03-03 07:00,2025-03-03 15:00", "2026-10-25T02:30+02:00,2026-10-25T02:15+01:00"
    week = week_with(requests=CLEAN["requests.csv"].replace(*clocks).replace("2025-03-04", "2026-10-26"))
    pickup = week.requests["R1"].pickup
    assert pickup.open == pickup.close == datetime(2026, 10, 25, 2, 30)
    assert "the clocks go back" in week.notices[0]
