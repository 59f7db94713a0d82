"""A request that a planner types gets what an imported one would: the carrier's rules and the defaults."""

from dataclasses import replace

from engine.carrier.carrier import Carrier
from engine.carrier.fleet import nearest
from engine.carrier.stop_rules import StopRule, StopRules
from engine.model import Location, Request, Week
from engine.model.records import SIDES, End
from engine.model.schema import REQUESTS, Row
from engine.orders.outcome import Defaults
from engine.orders.site_times import with_local_hours

MINUTES = tuple(f"{end}_minutes" for end in SIDES)


class UsualValues:
    """Its `week` gains the opening hours that rules give, and `notices` say what was filled in."""

    def __init__(self, week: Week, carrier: Carrier | None, defaults: Defaults | None = None) -> None:
        self._defaults = defaults or Defaults()
        self.week = week
        self.changed_sites: list[Location] = []
        self.notices: list[str] = []
        self._carrier = carrier or Carrier()
        self._rules = StopRules(self._carrier.rules, self._carrier.sites)

    def new_request(self, row: Row, cleaning: bool = Defaults.cleaning) -> Request:
        """Of a row of `REQUESTS`. With `cleaning`, one that names no station gets the nearest."""
        row, filled = dict(row), []
        for end in SIDES:
            rule = self._rule(row, end)
            filled += [self._minutes(row, rule), self._category(row, rule), self._hours(row, rule)]
        if cleaning and not row.get("cleaning_station"):
            row["cleaning_station"] = nearest(self.week, self._site(row, "delivery"), "cleaning")
            if row["cleaning_station"]:
                filled.append(f"a cleaning at {self._site(row, 'cleaning_station').label}")
        return self._request(row, filled)

    def known_request(self, row: Row) -> Request:
        """Only minutes that were cleared are filled in again."""
        row = dict(row)
        return self._request(row, [self._minutes(row, self._rule(row, end)) for end in SIDES])

    def _request(self, row: Row, filled: list[str]) -> Request:
        if any(filled):
            self.notices.append(f"Request {row['request_id']} gets {', '.join(filter(None, filled))}.")
        return REQUESTS.record(row)

    def _site(self, row: Row, column: str) -> Location:
        return self.week.locations[row[column]]

    def _rule(self, row: Row, end: End) -> StopRule:
        site = self._site(row, end)
        if any(rule.site for rule in self._carrier.rules):  # the carrier may know it by another id
            site = replace(site, id=self._carrier.with_site(site, self.week.settings)[1])
        return self._rules.at(end, row.get("customer") or "", site)

    def _minutes(self, row: Row, rule: StopRule) -> str:
        column = f"{rule.end}_minutes"
        if row.get(column) is not None:
            return ""
        row[column] = getattr(self._defaults, column) if rule.minutes is None else rule.minutes
        return f"{row[column]} minutes to {_verb(rule)}"

    def _category(self, row: Row, rule: StopRule) -> str:
        column = f"{rule.end}_category"
        if row.get(column) or rule.category not in self.week.settings.categories:
            return ""
        row[column] = rule.category
        return f"category {rule.category} to {_verb(rule)}"

    def _hours(self, row: Row, rule: StopRule) -> str:
        site = self._site(row, rule.end)
        if not rule.opening_hours or site.kind != "site" or site.has_hours:
            return ""
        with_hours = with_local_hours(self.week, site, rule.opening_hours)
        self.week = replace(self.week, locations={**self.week.locations, site.id: with_hours})
        self.changed_sites.append(with_hours)
        return f"opening hours {rule.opening_hours} at {site.label}"


def _verb(rule: StopRule) -> str:
    return "load" if rule.end == "pickup" else "unload"
