"""What was really driven, from an export with a row for each stop or a row for each order."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from functools import cache

from engine.carrier.plates import truck_finder
from engine.carrier.sample_fleet import without_sample_fleet
from engine.files.dates.date_order import DateOrder
from engine.files.dates.moments import DAY, Calendar, spans
from engine.files.sheets.table import Table
from engine.files.values import columns
from engine.files.values.place_ids import place_resolver
from engine.files.week.plan_file import read_stops
from engine.geo.spelling import fold
from engine.model import InputError, Problem, RecordedStop, Week
from engine.model.errors import by_row, some
from engine.model.records import SIDES, StopKind
from engine.model.validation import week_findings
from engine.orders.columns.fields import ACTUAL, HISTORY
from engine.orders.columns.matching import Matching
from engine.orders.outcome import Imported, matched, narrowed, order_notice
from engine.orders.site_times import stops_at_the_sites
from engine.orders.weekend import lengthening_notices, with_driven_weekend
from engine.review.checker.stops import visit_of
from engine.review.history.recorded import AROUND_THE_WEEK
from engine.review.history.unknown_trucks import with_recorded_trucks

_MOMENT_FIELDS = [
    prefix + name for prefix in ("", "pickup_", "delivery_") for name in ("date", "start", "end")
]
_DATED_BY = ("start", "date", "pickup_start", "pickup_date")
_SAMPLED_ROWS = 5000
_KIND_OF_PLACE = {"drop": "depot", "hook": "depot", "clean": "cleaning"}
_UNMATCHED = "These are not matched to the fleet's trucks yet, so only the history has them, and no plan: {}."


def import_history(
    export: Table,
    matching: Matching,
    week: Week,
    *,
    add_trucks: bool = False,
    date_order: DateOrder | None = None,
    plates: Mapping[str, str] | None = None,
    under_way: bool = False,
) -> Imported:
    """`week` with this history in place of its own. Rows of other weeks' orders are passed over.

    `plates` say which of the fleet's trucks the history knows by another name.
    With `add_trucks`, a truck that the fleet lacks joins it. It starts at its first stop and ends
    anywhere, and a fleet that was only borrowed from the sample makes way. But where the history goes by
    other names than the fleet, it may be one of the fleet's, and so stays the history's alone.
    In a week that is `under_way`, a row need not have its times yet, and those of charters are passed over.
    """
    if under_way:
        matching = _without_planned_times(export, matching)
    table = matched(export, matching)
    _check_matching(table, under_way)
    written = set(columns.references(table, "truck_id", week.trucks)) - {None}
    table = _with_fleet_names(table, week, plates or {})
    named = set(columns.references(table, "truck_id", week.trucks)) - {None}
    places = len(week.locations)
    if add_trucks and named - set(week.trucks) and not week.synthetic:
        week = without_sample_fleet(replace(week, history=()))
    drops_sample = len(week.locations) < places
    zone = week.settings.week.time_zone
    whole = Calendar(_sampled(table), _MOMENT_FIELDS, zone, week.start.date(), date_order)
    ours = _of_the_week(table, week, whole.order)
    passed_over = len(table) - len(ours)
    if under_way:
        ours = _driven_so_far(table, week, ours)
    table = narrowed(table, ours)
    calendar = Calendar(table, _MOMENT_FIELDS, zone, week.start.date(), whole.order)
    if "activity" in table:
        read = read_stops(table, week, calendar)
        ids, towns = columns.texts(table, "location"), columns.texts(table, "town")
        stops = {
            index: [_at_its_place(week, stop, ids[index] or towns[index])] for index, stop in read.items()
        }
    else:
        stops = dict(_stops_of_orders(table, week, calendar, under_way))
    stops = stops_at_the_sites(table, calendar, stops, week)
    _check_stops(table, week, stops, add_trucks)
    bad_rows = table.faulty_rows()
    good = [stop for index, own in stops.items() if table.row_numbers[index] not in bad_rows for stop in own]
    good.sort(key=lambda stop: (stop.truck_id, stop.start))
    recorded = replace(week, history=tuple(good))
    unknown = sorted({stop.truck_id for own in stops.values() for stop in own}.difference(week.trucks))
    same_names = any(map(truck_finder(week.trucks), filter(None, written)))
    if same_names or named.issuperset(week.trucks) or week.synthetic:
        recorded = with_recorded_trucks(recorded)
    recorded = with_driven_weekend(recorded)
    apart = [id_ for id_ in unknown if add_trucks and id_ not in recorded.trucks]
    added = [id_ for id_ in recorded.trucks if id_ not in week.trucks]
    lacking = set(week.requests).difference(stop.request_id for stop in good)
    remarks = [
        (passed_over, f"Rows about other orders or weeks were passed over: {passed_over:,}."),
        (drops_sample, "The sample's trucks, depots and cleaning stations were left out."),
        (added, f"Added to the fleet, from their first stop and without a depot: {some(added)}."),
        (apart, _UNMATCHED.format(some(apart))),
        (lacking and not under_way, f"The history lacks these requests: {some(sorted(lacking))}."),
    ]
    notices = [
        *table.notices,
        *order_notice(whole),
        *(remark for applies, remark in remarks if applies),
        *lengthening_notices(week, recorded),
    ]
    return Imported(
        replace(recorded, notices=week.notices),
        problems=by_row(table.problems),
        notices=tuple(notices),
        used={HISTORY.labels[field]: table.title(field) for field in matching},
        ignored=tuple(table.unused_titles()),
        unknown_trucks=tuple(unknown),
    )


def _sampled(table: Table) -> Table:
    """Enough rows, from all over the table, to tell how it writes dates."""
    return narrowed(table, range(0, len(table), 1 + len(table) // _SAMPLED_ROWS))


def _of_the_week(table: Table, week: Week, order: DateOrder | None) -> list[int]:
    """The records of the week's orders, and those of its days that name none.

    Order numbers come round again. So a row outside the week is another order's if a nearer row has that
    number too. Without one, a row far from the week has a wrong date.
    """
    orders = columns.references(table, "request_id", week.requests)
    possible = [index for index, id_ in enumerate(orders) if not id_ or id_ in week.requests]
    zone = week.settings.week.time_zone
    calendar = Calendar(narrowed(table, possible), _MOMENT_FIELDS, zone, week.start.date(), order)
    days = dict(zip(possible, (each.day for each in calendar.written(*_DATED_BY)), strict=True))

    def lies_within(index: int, margin: timedelta) -> bool:
        day = days[index]
        return day is None or (week.start - margin).date() <= day <= (week.end + margin).date()

    def is_ours(index: int) -> bool:
        if not orders[index]:
            return lies_within(index, timedelta())
        if (orders[index], activities[index]) in inside:
            return lies_within(index, DAY)
        return orders[index] not in found or lies_within(index, AROUND_THE_WEEK)

    found = {orders[index] for index in possible if days[index] and lies_within(index, AROUND_THE_WEEK)}
    activities = table.cells("activity")
    inside = {
        (orders[index], activities[index]) for index in possible if days[index] and lies_within(index, DAY)
    }
    ours = list(filter(is_ours, possible))
    if not any(orders[index] for index in ours) and (not ours or any(orders)):
        remedy = f"Check the column of order numbers. The week has {some(week.requests, 3)}."
        raise InputError(Problem("No row is about an order of this week.", remedy, table.file))
    return ours


def _without_planned_times(export: Table, matching: Matching) -> Matching:
    """While a column of actual times is still empty, that of the planned ones is matched in its place."""
    actual = {
        position
        for position, title in enumerate(export.header)
        if set(fold(title).split()) & set(ACTUAL.split())
    }
    unused = actual.difference(matching.values())
    if all(any(row[position] for row in export.rows) for position in unused):
        return matching
    planned = (
        [f"delivery_{part}" for part in ("start", "end")] if matching.get("pickup_start") in actual else []
    )
    return {
        name: position for name, position in matching.items() if name not in planned or position in actual
    }


def _driven_so_far(table: Table, week: Week, indices: Sequence[int]) -> list[int]:
    """Those of these records that have a time, and are about our own trucks' work."""
    names = ["start"] if "activity" in table else [f"{side}_start" for side in SIDES]
    starts = [columns.texts(table, name) for name in names]
    orders = columns.references(table, "request_id", week.requests)
    chartered = {id_ for id_, each in week.requests.items() if each.chartered_to}
    return [
        index for index in indices if any(own[index] for own in starts) and orders[index] not in chartered
    ]


def _with_fleet_names(table: Table, week: Week, plates: Mapping[str, str]) -> Table:
    find_truck, position = cache(truck_finder(week.trucks, plates)), table.columns["truck_id"]
    rows = [list(row) for row in table.rows]
    for row, name in zip(rows, columns.texts(table, "truck_id"), strict=True):
        if name and (id_ := find_truck(name)):
            row[position] = id_
    return replace(table, rows=rows)


def _at_its_place(week: Week, stop: RecordedStop, written: str) -> RecordedStop:
    """Of several locations with the written name or town, the one that fits the stop."""
    if not written:
        return stop
    if stop.activity in _KIND_OF_PLACE:
        id_ = place_resolver(week.locations, [_KIND_OF_PLACE[stop.activity]])(written)
        return replace(stop, location=id_) if id_ in week.locations else stop
    if stop.request_id in week.requests and (visit := visit_of(week, stop.activity, stop.request_id)):
        site = week.locations[visit.location]
        if fold(written) in (fold(site.name), fold(site.city)):
            return replace(stop, location=site.id)
    return stop


def _check_matching(table: Table, under_way: bool) -> None:
    by_stop = "activity" in table
    needed = ["truck_id", "start"] if by_stop else ["truck_id", "request_id", "pickup_start"]
    if not (by_stop or under_way):  # on Monday morning that column may still be empty
        needed.append("delivery_start")
    remedy = f"Say which of these columns holds it: {some(filter(None, table.header), 30)}."
    missing = [HISTORY.labels[name].lower() for name in needed if name not in table]
    if missing:
        raise InputError(Problem(f"No column gives the {label}.", remedy, table.file) for label in missing)


def _stops_of_orders(
    table: Table, week: Week, calendar: Calendar, under_way: bool
) -> Iterator[tuple[int, list[RecordedStop]]]:
    trucks = columns.references(table, "truck_id", week.trucks, required=True)
    orders = columns.references(table, "request_id", week.requests, required=True)
    pickups, deliveries = (
        spans(
            table,
            calendar,
            f"{side}_start",
            f"{side}_end",
            f"{side}_date",
            required=[] if under_way else [f"{side}_start"],
            timed=True,
        )
        for side in SIDES
    )
    first_rows: dict[str, int] = {}
    for index, (truck, id_) in enumerate(zip(trucks, orders, strict=True)):
        (loaded, left), (unloaded, done) = pickups[index], deliveries[index]
        if not (truck and id_):
            continue
        if first_rows.setdefault(id_, table.row_numbers[index]) != table.row_numbers[index]:
            remedy = "Keep one row an order. A transfer needs a row for each stop."
            table.report(index, "request_id", f"Row {first_rows[id_]} has the same order.", remedy)
        if loaded and unloaded and unloaded < loaded:
            table.report(
                index, "delivery_start", "The delivery is before the pickup.", "Correct one of the two."
            )
        request, stops = week.requests[id_], []
        if loaded:
            kind: StopKind = "hook" if request.staged_at else "load"
            stops.append(RecordedStop(truck, kind, loaded, left, request.origin, id_))
        if unloaded:
            stops.append(RecordedStop(truck, "unload", unloaded, done, request.delivery.location, id_))
        if len(stops) == len(SIDES) or under_way:
            yield index, stops


def _check_stops(
    table: Table, week: Week, stops: Mapping[int, Sequence[RecordedStop]], add_trucks: bool
) -> None:
    rows = [(index, stop) for index, own in stops.items() for stop in own]

    def column(stop: RecordedStop, name: str) -> str:
        return name if "activity" in table else f"{SIDES[stop.activity == 'unload']}_{name}"

    for name, position, problem in week_findings(replace(week, history=tuple(stop for _, stop in rows))):
        if name == "history" and isinstance(position, int):
            index, stop = rows[position]
            table.report(index, column(stop, problem.column), problem.message, problem.remedy)
    for index, stop in rows:
        if stop.truck_id not in week.trucks and not add_trucks:
            remedy = "Correct it, match it to one of the fleet's, or have the import add such trucks."
            table.report(index, "truck_id", "The fleet has no such truck.", remedy)
        if not week.start - AROUND_THE_WEEK <= stop.start <= week.end + AROUND_THE_WEEK:
            table.report(
                index, column(stop, "start"), "This lies far from the week.", "Check the year and the month."
            )
