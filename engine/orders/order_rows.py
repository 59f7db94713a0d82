"""The requests that the rows of an export make."""

from collections.abc import Sequence
from dataclasses import replace

from engine.carrier.fleet import nearest
from engine.carrier.stop_rules import StopRule, StopRules
from engine.files.dates.moments import Calendar, spans
from engine.files.sheets.table import Table
from engine.files.values import columns
from engine.files.week.records import read_column
from engine.model import Location, Request, Week
from engine.model.records import CARRIED, SIDES, End
from engine.model.schema import REQUESTS, Row
from engine.model.settings import DEFAULT_CATEGORY
from engine.model.validation import validate_week, week_findings
from engine.orders.columns.charters import carrier_in
from engine.orders.columns.fields import ORDERS
from engine.orders.outcome import Defaults
from engine.orders.windows import Windows
from engine.sites.demands import read_needs
from engine.sites.order_sites import Sites

_READ_AS_IN_A_WEEK = [
    replace(column, required=False)
    for column in REQUESTS.columns
    if column.name in ORDERS.labels
    and column.name not in CARRIED
    and column.holds not in ("id", "moment", "words")
]

_ALSO_GIVEN_BY = {  # the columns that an export may lack, each with the other fields that can fill it
    **{column.name: () for column in _READ_AS_IN_A_WEEK},
    "needs": ("adr",),
    "received_at": (),
    "revenue": (),
    **{f"{side}_{name}": (name,) for side in SIDES for name in ("category", "reference", "instructions")},
}


class OrderRows:
    """The rest of each row, with defaults where it is silent."""

    def __init__(
        self,
        table: Table,
        base: Week,
        defaults: Defaults,
        calendar: Calendar,
        rules: StopRules,
        carried: Sequence[Row],
    ) -> None:
        self._table, self._base, self._defaults = table, base, defaults
        self._defaults_used: dict[str, set[int]] = {}
        self._rules, self._carried = rules, carried
        self.unsaid: dict[str, frozenset[str]] = {}
        self._lacking = frozenset(
            name
            for name, others in _ALSO_GIVEN_BY.items()
            if table.columns.keys().isdisjoint({name, *others})
        )
        numbered = [f"row-{number}" for number in table.row_numbers]
        self._ids = columns.ids(table, "request_id") if "request_id" in table else numbered
        self._cells = {column.name: read_column(table, column, base) for column in _READ_AS_IN_A_WEEK}
        self._cells["chartered_to"] = list(map(carrier_in, columns.texts(table, "chartered_to")))
        self._cells["needs"] = read_needs(table, base)
        self._cells["received_at"] = [moment for moment, _ in spans(table, calendar, "received_at")]
        self._categories = columns.references(table, "category", base.settings.categories)

    def week(self, windows: Sequence[Windows | None], sites: Sites) -> Week:
        """Of the rows without a problem. What the model finds wrong with a row becomes its problem."""
        table, requests, indices = self._table, {}, {}
        places = dict(self._base.locations)
        rows = zip(self._ids, windows, *sites.by_side.values(), strict=True)
        for index, (id_, times, pickup, delivery) in enumerate(rows):
            if id_ and times and pickup and delivery:
                for end, site in zip(SIDES, (pickup, delivery), strict=True):
                    places[site.id] = self._with_hours(index, end, places.get(site.id, site))
                requests[id_], indices[id_] = self._request(index, id_, times, pickup, delivery), index
        for name, key, problem in week_findings(replace(self._base, locations=places, requests=requests)):
            if name == "requests" and isinstance(key, str) and not problem.column.endswith("_close"):
                shared = problem.column.endswith("category") and not self._cells[problem.column][indices[key]]
                table.report(
                    indices[key], "category" if shared else problem.column, problem.message, problem.remedy
                )
        bad_rows = table.faulty_rows()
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
        numbered = [] if "request_id" in self._table else ["Orders are numbered by their rows."]
        counts = {default: len(used) for default, used in self._defaults_used.items() if used}
        counts = dict(sorted(counts.items()))
        return (
            *numbered,
            *(f"{default}: {n:,} {'order' if n == 1 else 'orders'}." for default, n in counts.items()),
        )

    def _request(
        self, index: int, id_: str, windows: Windows, pickup: Location, delivery: Location
    ) -> Request:
        row = {name: cells[index] for name, cells in self._cells.items()} | {"request_id": id_}
        with_a_default = ["cleaning_station", *(f"{side}_minutes" for side in SIDES)]
        if self._categories[index] is None:
            with_a_default += [f"{side}_category" for side in SIDES]
        self.unsaid[id_] = self._lacking.union(name for name in with_a_default if row[name] is None)
        if row["cleaning_station"] is None and self._defaults.cleaning:
            row["cleaning_station"] = station = nearest(self._base, delivery, "cleaning")
            none = "No cleaning, as the fleet has no station"
            self._default(index, "A cleaning at the station nearest to the delivery" if station else none)
        for side, site, window in zip(SIDES, (pickup, delivery), windows, strict=True):
            row |= {side: site.id, f"{side}_open": window.open, f"{side}_close": window.close}
            row[f"{side}_minutes"], row[f"{side}_category"] = self._service(index, side, site)
        return REQUESTS.record(row | self._carried[index])

    def _rule(self, index: int, end: End, site: Location) -> StopRule:
        return self._rules.at(end, self._cells["customer"][index], site)

    def _with_hours(self, index: int, end: End, site: Location) -> Location:
        hours = self._rule(index, end, site).opening_hours
        if not hours or site.kind != "site" or site.has_hours:
            return site
        self._default(index, "Opening hours from your rules")
        return replace(site, opening_hours=hours)

    def _service(self, index: int, side: End, site: Location) -> tuple[int, str | None]:
        """Minutes and category. Category A stays unwritten, so that a site's own can be set later."""
        defaults, minutes = self._defaults, self._cells[f"{side}_minutes"][index]
        rule = self._rule(index, side, site)
        if minutes is None and rule.minutes is not None:
            minutes = rule.minutes
            self._default(index, "A service time from your rules")
        if minutes is None:
            minutes = defaults.pickup_minutes if side == "pickup" else defaults.delivery_minutes
            self._default(index, f"{minutes} minutes to {'load' if side == 'pickup' else 'unload'}")
        category = self._cells[f"{side}_category"][index] or self._categories[index]
        if category is None and rule.category in self._base.settings.categories:
            category = rule.category
            self._default(index, "A window category from your rules")
        if category is None and site.category is None:
            self._default(index, f"Window category {defaults.category}")
            category = None if defaults.category == DEFAULT_CATEGORY else defaults.category
        return minutes, category

    def _default(self, index: int, default: str) -> None:
        self._defaults_used.setdefault(default, set()).add(index)
