"""Whether a table writes the day, the month or the year first."""

from collections.abc import Iterable
from datetime import date
from statistics import fmean, median_low
from typing import Literal

from engine.files.dates.six_digits import NO_MARK
from engine.files.dates.timestamps import Stamp

DateOrder = Literal["day-first", "month-first", "year-first"]

_MUCH_WIDER = 3
_LONG_AGO = 730  # days


def settle_order(stamps: Iterable[Stamp], near: date | None = None) -> DateOrder | None:
    """One order for the whole table, or None where either could be meant.

    A day above 12 settles it. Else the dates of one week lie close together, and `near` the week's start
    if that is known, in one order only.
    """
    dated = [stamp for stamp in stamps if stamp.dated]
    if _begin_with_the_year(dated, near):
        return "year-first"
    if _may_begin_with_the_year(dated, near):
        return None
    marks = {stamp.mark for stamp in dated if stamp.day_first != stamp.month_first}
    by_day, by_month = [s.day_first for s in dated], [s.month_first for s in dated]
    if not marks or (all(by_day) and (marks == {"."} or not all(by_month))):
        return "day-first"
    day_spread, month_spread = _spread(by_day, near), _spread(by_month, near)
    if day_spread * _MUCH_WIDER < month_spread:
        return "day-first"
    looks_month_first = month_spread * _MUCH_WIDER < day_spread
    if all(by_day):
        if marks == {"-"}:  # the Dutch way, so month first needs proof
            return None if looks_month_first else "day-first"
        return "month-first" if looks_month_first else None
    return "month-first" if looks_month_first or all(by_month) else None


def _begin_with_the_year(stamps: list[Stamp], near: date | None) -> bool:
    """Whether 25/06/02 is in 2025: so the dates lie much closer together, or much closer to the present."""
    by_year = [stamp.year_first for stamp in stamps]
    if not all(by_year) or not any(stamp.mark for stamp in stamps):
        return False
    others = [stamp.day_first for stamp in stamps], [stamp.month_first for stamp in stamps]
    present = near or date.today()
    spread, usual_spread = _spread(by_year, None), min(_spread(days, None) for days in others)
    age, usual_age = _spread(by_year, present), min(_spread(days, present) for days in others)
    if spread * _MUCH_WIDER < usual_spread:
        return age < usual_age + _LONG_AGO
    return spread <= usual_spread and usual_age > _LONG_AGO and age * 2 < usual_age


def _may_begin_with_the_year(stamps: list[Stamp], near: date | None) -> bool:
    """Unlike 25/12/26, 251226 is as often written with the year first as with the day."""
    by_year, by_day = [stamp.year_first for stamp in stamps], [stamp.day_first for stamp in stamps]
    if by_year == by_day or not all(by_year) or not any(stamp.mark == NO_MARK for stamp in stamps):
        return False
    lie_together = _spread(by_year, None) <= _MUCH_WIDER * _spread(by_day, None)
    return lie_together and _spread(by_year, near or date.today()) < _LONG_AGO


def _spread(days: list[date | None], near: date | None) -> float:
    """The mean distance in days from the middle, plus one so that ratios are defined."""
    ordinals = [day.toordinal() for day in days if day]
    if len(ordinals) * 3 < len(days) * 2:  # too many impossible dates to be slips
        return float("inf")
    middle = near.toordinal() if near else median_low(ordinals)
    return 1 + fmean(abs(ordinal - middle) for ordinal in ordinals)
