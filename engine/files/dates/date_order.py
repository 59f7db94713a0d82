"""Whether a table writes the day or the month first."""

from collections.abc import Iterable
from datetime import date
from statistics import fmean, median_low
from typing import Literal

from engine.files.dates.timestamps import Stamp

DateOrder = Literal["day-first", "month-first"]

_MUCH_WIDER = 3


def settle_order(stamps: Iterable[Stamp], near: date | None = None) -> DateOrder | None:
    """One order for the whole table, or None where either could be meant.

    A day above 12 settles it. Else the dates of one week lie close together, and `near` the week's start
    if that is known, in one order only.
    """
    dated = [stamp for stamp in stamps if stamp.dated]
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


def _spread(days: list[date | None], near: date | None) -> float:
    """The mean distance in days from the middle, plus one so that ratios are defined."""
    ordinals = [day.toordinal() for day in days if day]
    if len(ordinals) * 3 < len(days) * 2:  # too many impossible dates to be slips
        return float("inf")
    middle = near.toordinal() if near else median_low(ordinals)
    return 1 + fmean(abs(ordinal - middle) for ordinal in ordinals)
