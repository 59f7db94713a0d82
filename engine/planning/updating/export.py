"""A newer export, read against the week that it is about."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import partial
from statistics import mode

from engine.files.dates.date_order import DateOrder
from engine.files.sheets.cells import id_of
from engine.files.sheets.table import Table
from engine.files.values import columns
from engine.geo.places import SAME_PLACE_KM, Place
from engine.geo.same_ids import ids_in
from engine.geo.same_place import relocated
from engine.geo.spelling import fold
from engine.geo.sphere import great_circle_km
from engine.model import InputError, Location, Problem, Request, Week
from engine.model.errors import some
from engine.model.records import SIDES
from engine.model.settings import DEFAULT_CATEGORY
from engine.model.week import monday_of
from engine.orders import Defaults, Imported, import_orders
from engine.orders.columns.matching import Matching
from engine.orders.outcome import matched
from engine.sites.addresses import Streets
from engine.words.counting import counted

_IN_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:[., ]\d{3})+")


@dataclass(frozen=True)
class Export:
    """Its places go by the week's ids."""

    orders: Mapping[str, Request]
    locations: Mapping[str, Location] = field(default_factory=dict)  # that the week lacks
    unsaid: Mapping[str, frozenset[str]] = field(default_factory=dict)  # as `Imported.unsaid`
    detail_titles: frozenset[str] = frozenset()
    cancelled: frozenset[str] = frozenset()  # by their status
    of_other_weeks: frozenset[str] = frozenset()
    unread: frozenset[str] = frozenset()  # listed, in a row with a problem

    def names_an_order_of(self, week: Week) -> bool:
        named = {*self.orders, *self.cancelled, *self.of_other_weeks, *self.unread}
        return not named.isdisjoint({**week.last_export(), **week.requests})

    @staticmethod
    def of(week: Week, table: Table, matching: Matching, imported: Imported) -> "Export":
        """`imported` is what `read_orders` has made of the table."""
        listed, found = _ids_by_row(_with_known_numbers(week, table, matching), matching), imported.week
        elsewhere = {listed.get(row, "") for rows in imported.other_weeks.values() for row in rows}
        if monday_in(found) != monday_in(week):
            elsewhere, found = elsewhere.union(found.requests), replace(week, requests={})
        cancelled, ids = frozenset(imported.cancelled).difference(found.requests), _ids_in(week, found)
        added = {new: found.locations[old] for old, new in ids.items() if new not in week.locations}
        return Export(
            {id_: relocated(each, ids) for id_, each in found.requests.items()},
            {id_: replace(place, id=id_) for id_, place in added.items()},
            imported.unsaid,
            frozenset(" ".join(title.split()) for title in table.header),
            cancelled,
            frozenset(elsewhere).difference(found.requests),
            frozenset(listed.values()).difference(found.requests, cancelled, elsewhere),
        )


def monday_in(week: Week) -> date:
    """A week may begin on the Sunday evening before it."""
    return monday_of(week.start + timedelta(days=1)).date()


def defaults_of(week: Week) -> Defaults:
    """What most of the week's orders have, for new ones on which the export is silent."""
    orders = list(week.last_export().values())
    if not orders:
        return Defaults()
    category = mode(visit.category for each in orders for visit in (each.pickup, each.delivery))
    return Defaults(
        mode(each.pickup.minutes for each in orders),
        mode(each.delivery.minutes for each in orders),
        category if category and category in week.settings.categories else DEFAULT_CATEGORY,
        cleaning=mode(each.cleaning_station is not None for each in orders),
    )


def read_orders(
    week: Week,
    table: Table,
    matching: Matching,
    *,
    defaults: Defaults | None = None,
    date_order: DateOrder | None = None,
    answers: Mapping[str, Place] | None = None,
    streets: Streets | None = None,
) -> Imported:
    """As `import_orders`, with this week's fleet and sites."""
    if "request_id" not in matching:
        remedy = f"Say which of these columns holds them: {some(filter(None, table.header), 30)}."
        raise InputError(
            Problem("An update needs order numbers, and no column gives them.", remedy, table.file)
        )
    monday, table = monday_in(week), _with_known_numbers(week, table, matching)
    run = partial(
        import_orders,
        table,
        matching,
        replace(week, synthetic=False),  # else its sites would not be recognised
        defaults=defaults or defaults_of(week),
        date_order=date_order,
        answers=answers,
        streets=streets,
    )
    try:
        return _with_defaults_in_words(run(week_of=monday), week)
    except InputError:  # a file of changes may only cancel orders, or put them off to another week
        imported = run()
    if imported.problems or _is_about(week, imported, set(_ids_by_row(table, matching).values())):
        return replace(imported, defaulted=())
    message = f"This file has no order of the week of {monday}."
    raise InputError(Problem(message, "For another week, import it.", table.file))


def _with_defaults_in_words(imported: Imported, week: Week) -> Imported:
    """They count for new orders alone: the others keep what they have."""
    new = [each for id_, each in imported.week.requests.items() if id_ not in week.requests]
    lines = Counter(
        f"{getattr(each, side).minutes} minutes to {work}"
        for side, work in zip(SIDES, ("load", "unload"), strict=True)
        for each in new
        if f"{side}_minutes" in imported.unsaid[each.id]
    )
    defaulted = (f"{line}: {counted(number, 'new order')}." for line, number in lines.items())
    return replace(imported, defaulted=tuple(defaulted))


def _with_known_numbers(week: Week, table: Table, matching: Matching) -> Table:
    """A spreadsheet makes 71 or 71.0 of order 0071, which is not cancelled for a new one."""
    if "request_id" not in matching:
        return table
    at, known = matching["request_id"], {*week.last_export(), *week.requests}
    cells = {row[at] for row in table.rows}
    resolve, listed = columns.resolver(known), set(map(id_of, cells))
    meant = {
        cell: resolve(re.sub(r"\D", "", cell) if _IN_THOUSANDS.fullmatch(cell) else cell) for cell in cells
    }
    missed = known - listed
    meant = {cell: id_ for cell, id_ in meant.items() if id_of(cell) not in known and id_ in missed}
    if not meant:
        return table
    rows = [[*row[:at], meant.get(row[at], row[at]), *row[at + 1 :]] for row in table.rows]
    return replace(table, rows=rows)


def _ids_by_row(table: Table, matching: Matching) -> dict[int, str]:
    return dict(zip(table.row_numbers, columns.texts(matched(table, matching), "request_id"), strict=True))


def _is_about(week: Week, imported: Imported, listed: set[str]) -> bool:
    """A file without a pickup in this week. Order numbers come round, so a whole week's are another's."""
    is_a_few = 2 * len(imported.week.requests) < len(week.requests)
    return is_a_few and not listed.isdisjoint(week.requests)


def _ids_in(week: Week, found: Week) -> dict[str, str]:
    """A site keeps its id also where the week has it on its own spot, and the export only in its town."""
    ids = ids_in(week, found)
    for id_, place in found.locations.items():
        if ids[id_] not in week.locations:
            namesakes = [each.id for each in week.locations.values() if _is_namesake(each, place)]
            if len(namesakes) == 1:
                ids[id_] = namesakes[0]
    return ids


def _is_namesake(known: Location, place: Location) -> bool:
    if known.kind != place.kind or not place.name or fold(known.name) != fold(place.name):
        return False
    for own, other in ((known.postcode, place.postcode), (known.street, place.street)):
        if own and other and fold(own).replace(" ", "") != fold(other).replace(" ", ""):
            return False
    return bool(great_circle_km(known.lat, known.lon, place.lat, place.lon) <= SAME_PLACE_KM)
