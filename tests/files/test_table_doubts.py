"""Notices for a distance table that can be read, and is hard to believe."""

import numpy as np
import pytest

from engine.files.week import table_doubts
from engine.files.week.road_file import read_road_table
from tests.builders import line_week

MARKS = [0, 30, 60, 90, 120, 150, 180]


def notices(kmh=65, marks=MARKS, **cells):
    """For a full table along one road. `cells` such as S0_S30=(km, minutes) replace its figures."""
    rows = ["from,to,km,minutes"]
    for a in marks:
        for b in marks:
            km, minutes = cells.get(f"S{a}_S{b}", (abs(a - b), abs(a - b) / kmh * 60))
            rows.append(f"S{a},S{b},{km},{minutes:.5f}")
    return read_road_table(
        {"t.csv": "\n".join(rows).encode()}, line_week(locations=[f"S{mark}" for mark in marks])
    ).notices


def test_a_sound_table_has_none():
    assert notices() == notices(kmh=35) == notices(S0_S30=(55, 70)) == []


@pytest.mark.parametrize(
    ("kmh", "speed", "cause"),
    [
        (65 * 60, "3,900 km/h", "look like hours"),
        (65 / 60, "1 km/h", "look like seconds"),
        (65 * 1440, "km/h", "look like days"),
        (125, "125 km/h", "a car's minutes"),
        (np.inf, "takes no time", "are km and minutes"),
    ],
)
def test_an_implausible_speed_is_given_with_the_likely_unit(kmh, speed, cause):
    (notice,) = notices(kmh)
    assert speed in notice and cause in notice


def test_one_impossible_trip_is_named():
    assert notices(S30_S180=(150, 15))[0].startswith("t.csv: S30 to S180 averages 600 km/h.")


def test_a_cell_far_longer_than_the_way_round_is_named():
    (notice,) = notices(S60_S150=(900, 900))
    assert notice.startswith("t.csv: S60 to S150 is 900 km, and only 90 by way of S90.")
    (notice,) = notices(S60_S150=(90, 400))
    assert notice.startswith("t.csv: S60 to S150 is 400 minutes, and only 83 by way of")


def test_it_is_found_too_in_a_table_too_large_to_try_every_cell(monkeypatch):
    monkeypatch.setattr(table_doubts, "_MOST_SUMS", 1)
    (notice,) = notices(marks=range(0, 900, 30), S60_S150=(300, 270))
    assert "S60 to S150 is 300 km, and only 90" in notice
