"""The requests that the rows of an export make."""

from collections.abc import Sequence
from dataclasses import replace

from engine.files import columns
from engine.files.moments import Calendar, spans
from engine.files.numbers import numbers, whole_minutes
from engine.files.place_names import place_references
from engine.files.records import SIDES
from engine.files.table import Table
from engine.model import Location, Request, Visit, Week
from engine.model.categories import BOTH_ENDS, End
from engine.model.schema import MAX_SERVICE_MINUTES
from engine.model.settings import DEFAULT_CATEGORY
from engine.model.validation import validate_week, week_findings
from engine.orders.demands import read_needs
from engine.orders.fleet import nearest
from engine.orders.outcome import Defaults
from engine.orders.sites import Sites
from engine.orders.stop_rules import StopRule, StopRules
from engine.orders.windows import Windows


class OrderRows:
    """The rest of each row, with defaults where it is silent."""

    def __init__(
        self, table: Table, base: Week, defaults: Defaults, calendar: Calendar, rules: StopRules
    ) -> None:
        self._table, self._base, self._defaults = table, base, defaults
        self._defaults_used: dict[str, set[int]] = {}
        self._rules = rules
        numbered = [f"row-{number}" for number in table.row_numbers]
        self._ids = columns.ids(table, "request_id") if "request_id" in table else numbered
        self._texts = {name: columns.texts(table, name) for name in ("customer", "product")}
        self._flags = {name: columns.flags(table, name) for name in ("clean_before", "must_serve")}
        self._minutes = {side: whole_minutes(table, f"{side}_minutes", MAX_SERVICE_MINUTES) for side in SIDES}
        self._needs = read_needs(table, base)
        self._received = [moment for moment, _ in spans(table, calendar, "received_at")]
        self._charter_costs = numbers(table, "charter_cost", 1e9, money=True)
        self._references = {
            name: columns.references(table, name, known)
            for names, known in (
                (("category", "pickup_category", "delivery_category"), base.settings.categories),
                (("truck_id",), base.trucks),
            )
            for name in names
        }
        for name, kind in (("cleaning_station", "cleaning"), ("staged_at", "depot")):
            self._references[name] = place_references(table, name, base.locations, [kind])

    def week(self, windows: Sequence[Windows | None], sites: Sites) -> Week:
        """Of the rows without a problem. What the model finds wrong with a row becomes its problem."""
        table, requests, indices = self._table, {}, {}
        places = dict(self._base.locations)
        rows = zip(self._ids, windows, *sites.by_side.values(), strict=True)
        for index, (id_, times, pickup, delivery) in enumerate(rows):
            if id_ and times and pickup and delivery:
                for end, site in zip(BOTH_ENDS, (pickup, delivery), strict=True):
                    places[site.id] = self._with_hours(index, end, places.get(site.id, site))
                requests[id_], indices[id_] = self._request(index, id_, times, pickup, delivery), index
        for name, key, problem in week_findings(replace(self._base, locations=places, requests=requests)):
            if name == "requests" and isinstance(key, str) and not problem.column.endswith("_close"):
                shared = problem.column.endswith("category") and problem.column not in table
                table.report(
                    indices[key], "category" if shared else problem.column, problem.message, problem.remedy
                )
        bad_rows = {problem.row for problem in table.problems}
        good = {
            id_: each for id_, each in requests.items() if table.row_numbers[indices[id_]] not in bad_rows
        }
        kept = {indices[id_] for id_ in good}
        self._defaults_used = {default: used & kept for default, used in self._defaults_used.items()}
        visited = {visit.location for each in good.values() for visit in (each.pickup, each.delivery)}
        places = {
            id_: place for id_, place in places.items() if id_ in visited or id_ in self._base.locations
        }
        week = replace(self._base, locations=places, requests=good)
        validate_week(week)
        return week

    def defaulted(self) -> tuple[str, ...]:
        numbered = ["Orders are numbered by their rows."] * ("request_id" not in self._table)
        counts = {default: len(used) for default, used in self._defaults_used.items() if used}
        counts = dict(sorted(counts.items()))
        return (
            *numbered,
            *(f"{default}: {n:,} {'order' if n == 1 else 'orders'}." for default, n in counts.items()),
        )

    def _request(
        self, index: int, id_: str, windows: Windows, pickup: Location, delivery: Location
    ) -> Request:
        station = self._references["cleaning_station"][index]
        if station is None and self._defaults.cleaning:
            station = nearest(self._base, delivery, "cleaning")
            none = "No cleaning, as the fleet has no station"
            self._default(index, "A cleaning at the station nearest to the delivery" if station else none)
        return Request(
            id_,
            Visit(pickup.id, *windows.pickup, *self._service(index, "pickup", pickup)),
            Visit(delivery.id, *windows.delivery, *self._service(index, "delivery", delivery)),
            customer=self._texts["customer"][index],
            product=self._texts["product"][index],
            cleaning_station=station,
            clean_before=self._flags["clean_before"][index],
            staged_at=self._references["staged_at"][index],
            received_at=self._received[index],
            charter_cost=self._charter_costs[index],
            must_serve=self._flags["must_serve"][index],
            truck_id=self._references["truck_id"][index],
            needs=self._needs[index],
        )

    def _rule(self, index: int, end: End, site: Location) -> StopRule:
        return self._rules.at(end, self._texts["customer"][index], site)

    def _with_hours(self, index: int, end: End, site: Location) -> Location:
        hours = self._rule(index, end, site).opening_hours
        if not hours or site.kind != "site" or site.opening_hours or site.opens is not None:
            return site
        self._default(index, "Opening hours from your rules")
        return replace(site, opening_hours=hours)

    def _service(self, index: int, side: End, site: Location) -> tuple[int, str | None]:
        """Minutes and category. Category A stays unwritten, so that a site's own can be set later."""
        defaults, minutes = self._defaults, self._minutes[side][index]
        rule = self._rule(index, side, site)
        if minutes is None and rule.minutes is not None:
            minutes = rule.minutes
            self._default(index, "A service time from your rules")
        if minutes is None:
            minutes = defaults.pickup_minutes if side == "pickup" else defaults.delivery_minutes
            self._default(index, f"{minutes} minutes to {'load' if side == 'pickup' else 'unload'}")
        category = self._references[f"{side}_category"][index] or self._references["category"][index]
        if category is None and rule.category in self._base.settings.categories:
            category = rule.category
            self._default(index, "A window category from your rules")
        if category is None and site.category is None:
            self._default(index, f"Window category {defaults.category}")
            category = None if defaults.category == DEFAULT_CATEGORY else defaults.category
        return minutes, category

    def _default(self, index: int, default: str) -> None:
        self._defaults_used.setdefault(default, set()).add(index)
