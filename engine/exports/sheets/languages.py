"""The languages of a sheet. Each has a file in `phrases`, and all files have the same keys."""

import tomllib
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache
from importlib.resources import files
from typing import Any

from engine.model import InputError, Problem

LANGUAGES = {"en": "English", "nl": "Nederlands", "de": "Deutsch", "pl": "Polski"}


@dataclass(frozen=True)
class Language:
    """Call it for a phrase: `say("drive", place="Venlo")`. The machine's locale plays no part."""

    code: str
    texts: dict[str, Any]

    def __call__(self, key: str, **fields: object) -> str:
        return str(self.texts["phrases"][key]).format(**fields)

    def day(self, day: date) -> str:
        """Such as "Monday 3 March"."""
        return self._date("day", day)

    def short_day(self, day: date) -> str:
        return self._date("short_day", day)

    def moment(self, moment: datetime, seen_from: datetime | None = None) -> str:
        """The day goes without saying if it is that of `seen_from`."""
        same_day = seen_from is not None and seen_from.date() == moment.date()
        return f"{moment:%H:%M}" if same_day else f"{self.short_day(moment)} {moment:%H:%M}"

    def period(self, start: datetime, end: datetime, seen_from: datetime | None = None) -> str:
        if start == end:
            return self.moment(start, seen_from)
        if start.date() == end.date():
            return f"{self.moment(start, seen_from)}–{end:%H:%M}"
        return f"{self.moment(start)} – {self.moment(end)}"

    def duration(self, minutes: float) -> str:
        hours, rest = divmod(round(minutes), 60)
        parts = [self("hours", n=hours)] if hours else []
        if rest or not hours:
            parts.append(self("minutes", n=rest))
        return " ".join(parts)

    def rule(self, key: str) -> str:
        """What it means to break the rule that `Violation.rule` names."""
        return str(self.texts["rules"][key])

    def _date(self, pattern: str, day: date) -> str:
        names = self.texts["calendar"]
        return str(names[pattern]).format(
            weekday=names["weekdays"][day.weekday()],
            short_weekday=names["short_weekdays"][day.weekday()],
            month_name=names["months"][day.month - 1],
            day=day.day,
            month=day.month,
        )


@cache
def language_of(code: str) -> Language:
    if code not in LANGUAGES:
        raise InputError(Problem(f"There are no sheets in {code!r}.", f"Choose from {', '.join(LANGUAGES)}."))
    text = files(__package__).joinpath("phrases", f"{code}.toml").read_text(encoding="utf-8")
    return Language(code, tomllib.loads(text))
