"""Which legal limits a week's plans are really checked against. No claim about the law may go beyond this."""

from dataclasses import dataclass

from engine import rules
from engine.geo.bans import usual_bans
from engine.model import Week
from engine.model.countries import iso_country
from engine.rules.names import BANS, DAILY_REST, LAW, WORKING_TIME, is_on
from engine.words.counting import listed
from engine.words.times import clock_span, duration

_LEGAL_REST = 11 * 60  # within every 24 hours
_LEGAL_NIGHT, _LEAST_NIGHT = (0, 7 * 60), 4 * 60  # a country chooses four hours or more within these


@dataclass(frozen=True)
class LegalScope:
    checked: tuple[str, ...]
    unchecked: dict[str, str]  # each with the reason

    @property
    def complete(self) -> bool:
        return not self.unchecked

    @property
    def sentence(self) -> str:
        by_reason: dict[str, list[str]] = {}
        for limit, reason in self.unchecked.items():
            by_reason.setdefault(reason, []).append(limit)
        gaps = ", nor ".join(f"{listed(limits)} ({reason})" for reason, limits in by_reason.items())
        parts = {"Checked against": listed(self.checked), "Not checked against": gaps}
        return " ".join(f"{opening} {limits}." for opening, limits in parts.items() if limits)


def legal_scope(week: Week) -> LegalScope:
    hours = week.settings.hours
    on_hours = [limit for limit in LAW if limit != BANS]
    faults = {limit: doubt(week, limit) if is_on(limit, hours) else "switched off" for limit in on_hours}
    if week.bans:
        faults[BANS] = None
    elif missed := usual_bans(week, {iso_country(place.country) for place in week.locations.values()}):
        faults[BANS] = f"the week lists none, though {missed[0].country} has one in these days"
    checked = tuple(limit for limit, fault in faults.items() if not fault)
    return LegalScope(checked, {limit: fault for limit, fault in faults.items() if fault})


def doubt(week: Week, limit: str) -> str | None:
    """Why these settings cannot vouch for a limit, even if it is switched on and no shift breaks it."""
    if (rest := rules.shifts_in(week).rest) < _LEGAL_REST:  # then a shift is not the law's day
        return f"a halt of {duration(rest)} counts as a rest, where the law asks {duration(_LEGAL_REST)}"
    if limit == DAILY_REST:
        return _long_shifts(week)
    return _short_night(week) if limit == WORKING_TIME else None


def _long_shifts(week: Week) -> str | None:
    longest = max((rules.shift_minutes(week, truck) for truck in week.trucks.values()), default=0)
    return f"a shift may last {duration(longest)}" if longest > rules.DAY - _LEGAL_REST else None


def _short_night(week: Week) -> str | None:
    first, last = week.settings.hours.night
    length = (last - first) % rules.DAY
    if sum((minute - first) % rules.DAY < length for minute in range(*_LEGAL_NIGHT)) >= _LEAST_NIGHT:
        return None
    return f"the night, {clock_span(first, last)}, lacks four hours within {clock_span(*_LEGAL_NIGHT)}"
