from datetime import datetime, timedelta

import pytest

from engine.geo.bans import usual_bans
from tests.builders import line_week, location


def week_of(monday, *countries, days=7):
    start = datetime.fromisoformat(monday)
    places = [location(number, country=country) for number, country in enumerate(countries)]
    return line_week(locations=places, week={"start": start, "end": start + timedelta(days=days)})


def spans(monday, country, days=7):
    return [
        f"{ban.start:%a %H:%M}-{ban.end:%a %H:%M}" for ban in usual_bans(week_of(monday, country, days=days))
    ]


@pytest.mark.parametrize(
    ("country", "monday", "bans"),
    [
        ("NL", "2025-04-21", []),
        ("BE", "2025-04-21", []),
        ("DE", "2025-04-28", ["Thu 00:00-Thu 22:00", "Sun 00:00-Sun 22:00"]),
        ("DE", "2025-06-16", ["Thu 00:00-Thu 22:00", "Sun 00:00-Sun 22:00"]),
        ("DE", "2025-01-06", ["Sun 00:00-Sun 22:00"]),
        ("DE", "2025-07-07", ["Sat 07:00-Sat 20:00", "Sun 00:00-Sun 22:00"]),
        ("FR", "2025-07-14", ["Sat 22:00-Mon 22:00", "Sat 22:00-Sun 22:00"]),
        ("LU", "2025-09-29", ["Thu 23:30-Fri 21:45", "Sat 21:30-Sun 21:45"]),
        ("PL", "2025-01-06", []),
        ("PL", "2025-11-10", ["Mon 18:00-Mon 22:00", "Tue 08:00-Tue 22:00"]),
        ("PL", "2025-06-23", ["Fri 18:00-Fri 22:00", "Sat 08:00-Sat 14:00", "Sun 08:00-Sun 22:00"]),
        ("AT", "2025-01-06", ["Mon 00:00-Mon 22:00", "Sat 15:00-Sun 22:00"]),
        ("IT", "2025-04-14", ["Fri 14:00-Fri 22:00", "Sat 09:00-Sat 16:00", "Sun 09:00-Sun 22:00"]),
        ("IT", "2025-06-02", ["Mon 07:00-Mon 22:00", "Sun 07:00-Sun 22:00"]),
        ("PL", "2024-06-17", ["Fri 18:00-Fri 22:00", "Sat 08:00-Sat 14:00", "Sun 08:00-Sun 22:00"]),
        ("HU", "2027-03-15", ["Sat 22:00-Mon 22:00", "Sat 22:00-Sun 22:00"]),
        ("HU", "2025-04-28", ["Wed 22:00-Thu 22:00", "Sat 22:00-Sun 22:00"]),
        ("HU", "2025-07-07", ["Sat 15:00-Sun 22:00"]),
        ("SK", "2025-07-07", ["Sat 07:00-Sat 19:00", "Sun 00:00-Sun 22:00"]),
        ("SK", "2027-01-04", ["Wed 06:00-Wed 22:00", "Sun 06:00-Sun 22:00"]),
        ("SK", "2029-12-17", ["Sun 06:00-Sun 22:00"]),
        ("SK", "2026-12-21", ["Thu 09:00-Thu 19:00", "Sun 06:00-Sun 22:00"]),
        ("SI", "2025-04-14", ["Fri 14:00-Fri 22:00", "Sun 08:00-Sun 22:00"]),
        ("SI", "2025-06-23", ["Wed 08:00-Wed 22:00", "Sat 08:00-Sat 13:00", "Sun 08:00-Sun 22:00"]),
        ("IT", "2026-07-27", ["Fri 16:00-Fri 22:00", "Sat 08:00-Sat 22:00", "Sun 07:00-Sun 22:00"]),
        ("FR", "2026-07-06", ["Sat 07:00-Sat 19:00", "Sat 22:00-Sun 22:00"]),
        ("CZ", "2025-10-27", ["Tue 13:00-Tue 22:00", "Sun 13:00-Sun 22:00"]),
    ],
)
def test_a_countrys_bans_follow_its_calendar(country, monday, bans):
    assert spans(monday, country) == bans


def test_swiss_nights_join_the_sunday_and_holiday_before_them():
    assert spans("2025-04-21", "CH", days=2) == ["Sun 00:00-Tue 05:00", "Tue 22:00-Wed 05:00"]


def test_only_the_weeks_own_days_and_countries_get_bans():
    assert usual_bans(week_of("2025-03-03", "DE", "FR", days=5)) == ()
    may_day = week_of("2025-04-28", "Deutschland", "NL", "ES", days=5)
    assert [ban.country for ban in usual_bans(may_day)] == ["DE"]
    assert [ban.country for ban in usual_bans(may_day, ["FR", "ES"])] == ["FR"]


def test_boxing_day_is_free_in_switzerland_after_a_christmas_on_a_monday():
    assert spans("2023-12-25", "CH", days=2) == ["Sun 00:00-Tue 05:00", "Tue 22:00-Wed 05:00"]


def test_bans_are_written_on_the_weeks_clock():
    week = week_of("2025-04-28", "DE", days=5).with_settings({"week": {"time_zone": "Europe/Vilnius"}})
    (ban,) = usual_bans(week)
    assert (ban.start, ban.end) == (datetime(2025, 5, 1, 1), datetime(2025, 5, 1, 23))
