"""Public holidays, as the `holidays` library knows them."""

from datetime import date
from functools import cache


def is_holiday(day: date, country: str, region: str | None = None) -> bool:
    """`country` is an ISO code. Without a `region`, only the holidays of the whole country count."""
    return day in _holidays(country, day.year, region)


def knows_holidays(country: str, year: int) -> bool:
    return bool(_holidays(country, year, None))


@cache
def _holidays(country: str, year: int, region: str | None) -> frozenset[date]:
    import holidays  # slow to import, and most weeks never ask

    if not (country.isalpha() and country.isupper()):
        return frozenset()
    try:
        return frozenset(holidays.country_holidays(country, subdiv=region, years=year))
    except NotImplementedError:
        return frozenset()
