"""Opening hours in OpenStreetMap's notation: weekdays, times of day and public holidays.

The library opening-hours-py would not do. Version 2.1 reads `PH Sa` as "holidays and Saturdays" where the
notation means "a holiday on a Saturday", and refuses `7-16` and every language but English.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import groupby
from typing import NamedTuple

from engine.model.clock import DAY, Range, joined, time_of_day, without
from engine.model.day_words import DAY_CODES, in_notation
from engine.model.errors import InputError, Problem

MAX_LENGTH = 500

_CLOCK = r"(\d\d?)(?:[:.]?([0-5]\d))?"
_TIMES = re.compile(f"{_CLOCK}-{_CLOCK}")
_RULE = re.compile(r"(?P<days>[a-z,. -]*?):? ?(?P<times>\d.*?)? ?(?P<off>off)?")
_ADDED_RULE = re.compile(r"(\d|off)(?: ?, ?| (?!off))(?=[a-z])")  # days that follow times
_ON_A_HOLIDAY = re.compile(r"ph (?=[a-z])")  # "PH Sa" is a holiday on a Saturday, and "PH,Sa" is either
_WHOLE_DAY = (0, DAY)
_WEEKDAYS = range(7)


class DayHours(NamedTuple):
    """In minutes after the day's midnight."""

    open: tuple[Range, ...] = ()  # may run into the next day
    shut: tuple[Range, ...] = ()  # even to what runs on from the day before


@dataclass(frozen=True)
class OpeningHours:
    """Seven days each, from Monday."""

    ordinary: tuple[DayHours, ...]
    on_holidays: tuple[DayHours, ...]

    @property
    def heed_holidays(self) -> bool:
        return self.ordinary != self.on_holidays

    @cached_property
    def weekly(self) -> tuple[Range, ...]:
        """In a week without holidays, in minutes since Monday 00:00. The last may run past Sunday."""
        next_monday = DayHours(shut=self.ordinary[0].shut)
        return tuple(ranges_of([*self.ordinary, next_monday]))


def ranges_of(days: Sequence[DayHours]) -> list[Range]:
    """When a place is open on these days in a row, in minutes since the first began: sorted and apart."""
    opened = [(n * DAY + first, n * DAY + last) for n, day in enumerate(days) for first, last in day.open]
    shut = [(n * DAY + first, n * DAY + last) for n, day in enumerate(days) for first, last in day.shut]
    return without(opened, shut)


def weekly_ranges(text: str) -> tuple[Range, ...]:
    return parse_hours(text).weekly


class _Rule(NamedTuple):
    weekdays: Sequence[int]
    holidays: Sequence[int]  # the weekdays on which it is about a holiday by name
    times: Sequence[Range]
    off: bool


@lru_cache(maxsize=10_000)
def parse_hours(text: str) -> OpeningHours:
    """A day that is not named is closed. After a semicolon, a rule replaces what was said of its days.

    A rule for holidays wins over those for weekdays wherever it stands: nobody writes one to no effect.
    """
    if len(text) > MAX_LENGTH:
        raise InputError(
            Problem("These opening hours are too long.", f"Use at most {MAX_LENGTH} characters.")
        )
    ordinary: dict[int, DayHours] = {}
    on_holidays: dict[int, DayHours] = {}
    for written, adds in _rules(text):
        rule = _read_rule(written)
        if ordinary and written[0].isdigit() and not rule.off:
            message = f'In these opening hours, "{written}" would replace all before it.'
            raise InputError(Problem(message, "Put a comma between the times of one day."))
        for day in rule.holidays:
            on_holidays[day] = _holiday_after(rule, on_holidays.get(day, ordinary.get(day, DayHours())), adds)
        for day in rule.weekdays:
            ordinary[day] = _after(rule, ordinary.get(day, DayHours()), adds)
            if rule.off and day in on_holidays and day not in rule.holidays:
                on_holidays[day] = _after(rule, on_holidays[day], adds)
    days = tuple(ordinary.get(day, DayHours()) for day in _WEEKDAYS)
    return OpeningHours(days, tuple(on_holidays.get(day, days[day]) for day in _WEEKDAYS))


def _rules(text: str) -> Iterator[tuple[str, bool]]:
    """Each rule, and whether it adds to the one before."""
    for group in re.split(r"[;\n]", in_notation(text)):
        tight = re.sub(r"\.? ?- ?", "-", " ".join(group.split()))
        for position, rule in enumerate(filter(None, _ADDED_RULE.sub(r"\1;", tight).split(";"))):
            yield rule, position > 0


def _after(rule: _Rule, before: DayHours, adds: bool) -> DayHours:
    if rule.off and rule.times:
        return DayHours(before.open, tuple(joined([*before.shut, *rule.times])))
    if rule.off:
        return DayHours()
    times, kept = rule.times or [_WHOLE_DAY], before if adds else DayHours()
    return DayHours(tuple(joined([*kept.open, *times])), tuple(without(kept.shut, times)))


def _holiday_after(rule: _Rule, before: DayHours, adds: bool) -> DayHours:
    """A night shift does not run on into a holiday that has hours of its own."""
    hours = _after(rule, before, adds)
    if rule.off and rule.times:
        return hours
    return DayHours(hours.open, tuple(joined([*hours.shut, *without([_WHOLE_DAY], hours.open)])))


def _read_rule(rule: str) -> _Rule:
    if not (parts := _RULE.fullmatch(rule)):
        raise _unreadable(rule)
    spans = [span for span in re.split(r"[, ]+", parts["days"].replace(".", " ")) if span]
    if not (spans or parts["times"] or parts["off"]):
        raise _unreadable(rule)
    days = [day for span in spans if span != "ph" for day in _days(span)] if spans else list(_WEEKDAYS)
    times = [_times(span) for span in re.split(r"[, ]+", parts["times"])] if parts["times"] else []
    if days and _ON_A_HOLIDAY.match(parts["days"]):
        return _Rule([], days, times, bool(parts["off"]))
    return _Rule(days, _WEEKDAYS if "ph" in spans else [], times, bool(parts["off"]))


def _days(span: str) -> list[int]:
    names = span.split("-")
    if len(names) > 2 or not set(names) <= set(DAY_CODES):
        raise _unreadable(span)
    first, last = DAY_CODES.index(names[0]), DAY_CODES.index(names[-1])
    return [(first + step) % 7 for step in range((last - first) % 7 + 1)]


def _times(span: str) -> Range:
    if not (clocks := _TIMES.fullmatch(span)):
        raise _unreadable(span)
    hour, minute, last_hour, last_minute = (int(part or 0) for part in clocks.groups())
    first, last = hour * 60 + minute, last_hour * 60 + last_minute
    by_the_twelve_hour_clock = not clocks[2] and 0 < last_hour <= hour <= 12  # 8-5 is hardly until dawn
    if first >= DAY or last > first + DAY or by_the_twelve_hour_clock:
        raise _unreadable(span)
    return first, last if last > first else last + DAY


def _unreadable(part: str) -> InputError:
    remedy = (
        "Give weekdays and times, like Mo-Th 07:00-12:00,13:00-17:00; Fr 07:00-12:00; PH off, "
        "without dates, months or comments."
    )
    return InputError(Problem(f'In these opening hours, "{part}" cannot be read.', remedy))


def shifted_hours(text: str, minutes: int) -> str:
    """The same hours on a clock that is so many minutes ahead. A holiday still begins at midnight."""
    if not (text and minutes):
        return text
    hours = parse_hours(text)
    by_day: list[list[Range]] = [[] for _ in _WEEKDAYS]
    for first, last in hours.weekly:
        for day, times in _day_by_day(first + minutes, last + minutes):
            by_day[day % 7].append(times)
    rules = _written({day: joined(times) for day, times in enumerate(by_day) if times}) or ["off"]
    holidays = {
        day: [(max(0, first + minutes), last + minutes) for first, last in ranges_of([own])]
        for day, own in enumerate(hours.on_holidays)
        if own != hours.ordinary[day]
    }
    rules += [f"PH {rule}".replace("PH Mo-Su", "PH") for rule in _written(holidays)]
    return "; ".join(rules)


def _day_by_day(first: int, last: int) -> Iterator[tuple[int, Range]]:
    """A range as the notation can write it: one of a day or longer is cut at midnight."""
    is_short = last - first < DAY
    while first < last:
        day, begin = divmod(first, DAY)
        length = last - first if is_short else min(last - first, DAY - begin)
        yield day, (begin, begin + length)
        first += length


def _written(by_day: dict[int, list[Range]]) -> list[str]:
    """A rule for each run of days with the same times."""
    rules = []
    for times, run in groupby(_WEEKDAYS, key=by_day.get):
        if times is not None:
            names = [DAY_CODES[day].capitalize() for day in run]
            days = names[0] if len(names) == 1 else f"{names[0]}-{names[-1]}"
            spans = [_span(first, last) for first, last in joined(times) if first < DAY]
            rules.append(f"{days} {','.join(spans) or 'off'}")
    return rules


def _span(first: int, last: int) -> str:
    return f"{time_of_day(first)}-{time_of_day(last if last <= DAY else min(last - DAY, first))}"
