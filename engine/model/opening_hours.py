"""Opening hours in OpenStreetMap's notation, as far as they are the same every week.

opening-hours-py reads all of the notation, but only says whether a place is open at a given moment. It cannot
tell that a text depends on the date or the sun, and such a text must be refused rather than planned wrongly.
"""

import re
from functools import lru_cache

from engine.model.clock import DAY, Range, joined
from engine.model.errors import InputError, Problem

MAX_LENGTH = 255  # as in OpenStreetMap

_DAY_NAMES = (  # English, Dutch and German
    "mo mon monday ma maandag montag",
    "tu tue tues tuesday di dinsdag dienstag",
    "we wed wednesday wo woensdag mi mittwoch",
    "th thu thur thurs thursday do donderdag donnerstag",
    "fr fri friday vr vrijdag freitag",
    "sa sat saturday za zaterdag samstag",
    "su sun sunday zo zondag so sonntag",
)
WEEKDAYS = {name: day for day, names in enumerate(_DAY_NAMES) for name in names.split()}
_DASH = re.compile(r" ?(?:[-–—]|\b(?:to|t/m|tot|bis)\b) ?")
_CLOCK = r"(\d\d?)(?:[:.]?([0-5]\d))?"
_TIMES = re.compile(f"{_CLOCK}-{_CLOCK}")
_CLOSED = "off|closed|gesloten|geschlossen"
_RULE = re.compile(rf"(?P<days>[a-z,. -]*?):? ?(?P<times>\d.*?|{_CLOSED})?(?: open)?")
_NEXT_RULE = re.compile(rf"(\d|{_CLOSED}) ?, ?(?=[a-z])")  # a comma after times adds a rule


@lru_cache(maxsize=10_000)
def weekly_ranges(text: str) -> tuple[Range, ...]:
    """When a place is open, in minutes since Monday 00:00: sorted, apart, and with both ends included.

    The last range may run on into the next Monday. A day that is not named is closed, so there may be none.
    After a semicolon, a rule replaces what was said of its days. Rules for public holidays are passed over.
    """
    if len(text) > MAX_LENGTH:
        raise InputError(
            Problem("These opening hours are too long.", f"Use at most {MAX_LENGTH} characters.")
        )
    by_day: dict[int, list[Range]] = {}
    for group in re.split(r"[;\n]", text.lower().replace("24/7", "00:00-24:00")):
        rules = _NEXT_RULE.sub(r"\1;", _DASH.sub("-", " ".join(group.split()))).split(";")
        for position, rule in enumerate(filter(None, rules)):
            if by_day and rule[0].isdigit():
                message = f'In these opening hours, "{rule}" would replace all before it.'
                raise InputError(Problem(message, "Put a comma between the times of one day."))
            days, times = _read_rule(rule)
            by_day |= {day: [*by_day.get(day, []), *times] if position and times else times for day in days}
    return tuple(joined((day * DAY + a, day * DAY + b) for day, times in by_day.items() for a, b in times))


def names_holidays(text: str) -> bool:
    return bool(re.search(r"\bph\b", text.lower()))


def _read_rule(rule: str) -> tuple[list[int], list[Range]]:
    if not (parts := _RULE.fullmatch(rule)):
        raise _unreadable(rule)
    spans = [span for span in re.split(r"[, ]+", parts["days"].replace(".", "")) if span]
    if not (spans or parts["times"]):
        raise _unreadable(rule)
    days = [day for span in spans for day in _days(span)] if spans else list(range(7))
    if not parts["times"]:
        return days, [(0, DAY)]
    if not parts["times"][0].isdigit():
        return days, []
    return days, [_times(span) for span in re.split(r"[, ]+", parts["times"])]


def _days(span: str) -> list[int]:
    if span == "ph":
        return []
    names = span.split("-")
    if len(names) > 2 or not set(names) <= WEEKDAYS.keys():
        raise _unreadable(span)
    first, last = WEEKDAYS[names[0]], WEEKDAYS[names[-1]]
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
        "Give weekdays and times, like Mo-Th 07:00-12:00,13:00-17:00; Fr 07:00-12:00, "
        "without dates, months or comments."
    )
    return InputError(Problem(f'In these opening hours, "{part}" cannot be read.', remedy))
