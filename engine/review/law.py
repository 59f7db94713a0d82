"""Which legal limits a week's plans are really checked against. No claim about the law may go beyond this."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine import rules
from engine.geo.clocks import country_name
from engine.model import Plan, Week
from engine.review.ban_gaps import BanGap, ban_gaps, drives_of, possible_drives
from engine.review.reading import Reading
from engine.rules.names import BANS, DAILY_REST, LAW, WORKING_TIME, is_on
from engine.words.counting import listed
from engine.words.times import clock_span, duration

_LEGAL_REST = 11 * 60  # within every 24 hours
_LEGAL_NIGHT, _LEAST_NIGHT = (0, 7 * 60), 4 * 60  # a country chooses four hours or more within these

_NATIONAL_LAW = {
    "DE": "Germany allows ten hours of work on any day, unless a collective agreement says otherwise.",
    "NL": "In the Netherlands a shift with over an hour of work in 00:00–06:00 has ten hours at most.",
    "AT": "Austria bans all but low-noise trucks at night, and has further bans on the A10, A12 and A13.",
}


@dataclass(frozen=True)
class LegalScope:
    checked: tuple[str, ...]
    unchecked: dict[str, str]  # the limits on hours, each with the reason
    ban_gaps: tuple[BanGap, ...] = ()
    countries: frozenset[str] = frozenset()  # that the plan drives in

    @property
    def complete(self) -> bool:
        return not self.unchecked and not self.ban_gaps

    @property
    def headline(self) -> str:
        """Of a plan that breaks no rule."""
        if self.unchecked:
            return "Made without the legal limits"
        return _bans_unchecked(self.ban_gaps) if self.ban_gaps else "Keeps all set rules"

    @property
    def sentence(self) -> str:
        by_reason: dict[str, list[str]] = {}
        for limit, reason in self.unchecked.items():
            by_reason.setdefault(reason, []).append(limit)
        gaps = ", nor ".join(f"{listed(limits)} ({reason})" for reason, limits in by_reason.items())
        parts = {"Checked against": listed(self.checked), "Not checked against": gaps}
        sentences = [f"{opening} {limits}." for opening, limits in parts.items() if limits]
        return " ".join([*sentences, *(f"{_bans_unchecked([gap])}: {gap.reason}." for gap in self.ban_gaps)])

    @property
    def national_law(self) -> str:
        """What even a complete check leaves out. Germany's limit is named for every plan, as an example."""
        named = [law for country, law in _NATIONAL_LAW.items() if country in {"DE", *self.countries}]
        return " ".join(["National law adds limits that are not checked.", *named])


def _bans_unchecked(gaps: Sequence[BanGap]) -> str:
    names = [country_name(gap.country) or "an unknown country" for gap in gaps]
    return f"Not checked against the bans of {listed(names)}"


def legal_scope(week: Week, plan: Plan | None = None) -> LegalScope:
    """Without a plan, trucks are taken to drive all week in every country that has a location."""
    hours = week.settings.hours
    on_hours = [limit for limit in LAW if limit != BANS]
    faults = {limit: doubt(week, limit) if is_on(limit, hours) else "switched off" for limit in on_hours}
    drives = list(possible_drives(week) if plan is None else drives_of(Reading(week, plan)))
    gaps = ban_gaps(week, drives)
    checked = [limit for limit, fault in faults.items() if not fault]
    if week.bans and not gaps:
        checked.append(BANS)
    unchecked = {limit: fault for limit, fault in faults.items() if fault}
    return LegalScope(tuple(checked), unchecked, gaps, frozenset(drive.country for drive in drives))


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
