"""From a flat list of orders to a week."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from pathlib import PurePath

from engine.carrier.fleet import fleet_for, with_bans
from engine.carrier.sample_fleet import SAMPLE_FLEET, has_sample_trucks
from engine.carrier.stop_rules import StopRules
from engine.files.dates.date_order import DateOrder
from engine.files.dates.moments import Calendar
from engine.files.dates.timing_cells import plain_timing
from engine.files.sheets.table import Table
from engine.files.week.notices import content_notices
from engine.geo.nominatim import CREDIT
from engine.geo.places import Place
from engine.model import InputError, Problem, Week
from engine.model.errors import by_row, some
from engine.model.records import SIDES
from engine.model.schema import LOCATIONS
from engine.model.validation import MAX_REQUESTS, cell_problems, too_many
from engine.model.week import monday_of
from engine.orders.carried import carried_cells
from engine.orders.columns.charters import charter_notices
from engine.orders.columns.matching import Matching, label_of
from engine.orders.columns.places import postcode_hints
from engine.orders.columns.statuses import cancellation_cautions, status_notices
from engine.orders.durations import hours_to_minutes
from engine.orders.order_rows import OrderRows
from engine.orders.outcome import Defaults, Imported, matched, narrowed, order_notice
from engine.orders.part_loads import part_load_cautions
from engine.orders.shapes import OrderTable, give_place, sides_without_a_place
from engine.orders.site_times import (
    clock_notices,
    on_its_depots_clock,
    windows_at_the_sites,
    with_hours_on_its_clock,
)
from engine.orders.weekend import lengthening_notices, weekend_cautions, with_weekend
from engine.orders.windows import MOMENT_FIELDS, WindowReader, Windows
from engine.sites.addresses import Locator, Streets
from engine.sites.demands import with_opening_hours
from engine.sites.order_sites import Sites
from engine.words.counting import counted


def import_orders(
    export: Table,
    matching: Matching,
    fleet: Week,
    *,
    defaults: Defaults | None = None,
    week_of: date | None = None,
    date_order: DateOrder | None = None,
    answers: Mapping[str, Place] | None = None,
    streets: Streets | None = None,
) -> Imported:
    """The orders that are picked up in the week of `week_of`, or else in the fullest week."""
    shaped = OrderTable(matched(export, matching))
    table, defaults = shaped.table, defaults or Defaults()
    spare = [position for position in range(len(export.header)) if position not in matching.values()]
    rewritten = plain_timing(table, week_of)
    for side, place in zip(SIDES, (defaults.pickup_place, defaults.delivery_place), strict=True):
        if place:
            give_place(table, side, place)
    hours_to_minutes(table)
    _check_choices(table, export.header, fleet, defaults)
    fleet = on_its_depots_clock(fleet)
    zone = fleet.settings.week.time_zone
    calendar = Calendar(table, MOMENT_FIELDS, zone, order=date_order)
    reader = WindowReader(table, calendar, fleet.end - monday_of(fleet.start))
    windows = reader.read()
    mondays = [row and monday_of(row.pickup.open).date() for row in windows]
    weeks = dict(sorted(Counter(filter(None, mondays)).items()))
    monday = _chosen_monday(weeks, week_of, fleet)
    indices = [index for index, row in enumerate(windows) if _may_belong(row, monday)]
    if weeks.get(monday, 0) > MAX_REQUESTS:
        raise InputError(replace(too_many("requests", MAX_REQUESTS), file=table.file))

    notices = [*order_notice(calendar), *_assumptions(table, rewritten | reader.assumed, indices)]
    other_weeks = _other_weeks(table, mondays, indices)
    table, base = narrowed(table, indices), fleet_for(fleet, monday)
    own_sites = {id_: fleet.locations[id_] for id_ in fleet.places("site")}
    known = {} if fleet.synthetic else {**own_sites, **base.locations}
    locator = Locator(
        fleet, answers or {}, streets or {}, defaults.country, postcode_hints(table, table.columns)
    )
    sites = Sites(table, locator, known, {*base.locations, *known})
    sites.by_side = with_opening_hours(table, sites.by_side, known)
    received = Calendar(table, ["received_at"], zone, order=calendar.order)
    orders = OrderRows(
        table, base, defaults, received, StopRules(defaults.rules, known), carried_cells(table, spare)
    )
    rows = {index: windows[index] for index in indices}
    week = orders.week(windows_at_the_sites(table, reader, rows, sites.by_side, base), sites)
    week = with_bans(with_hours_on_its_clock(week, fleet), fleet)
    usual_week = week
    if defaults.weekend:
        week = with_bans(with_weekend(week), fleet)
    cautions = [
        *_abridged(list(sites.remarks)),
        *cancellation_cautions(table, spare),
        *part_load_cautions(table, spare),
        *weekend_cautions(week),
        *_on_the_spot(week),
    ]
    name = f"{PurePath(table.file.split(', sheet ')[0]).stem}, week {monday.isocalendar().week}"
    notices = [
        *base.notices,
        *table.notices,
        *notices,
        *status_notices(table),
        *charter_notices(week),
        *_other_week_notices(other_weeks),
        *_renamed(locator.renamed),
        *lengthening_notices(usual_week, week),
        *cautions,
        *clock_notices(week),
        *content_notices(week),
    ]
    if streets:
        notices.append(CREDIT)
    if fleet.synthetic or has_sample_trucks(base):
        name += SAMPLE_FLEET
    return Imported(
        replace(week, name=name, exported=week.requests),
        problems=by_row(shaped.problems(table.problems)),
        notices=tuple(notices),
        used={label_of(field, matching): export.header[position] for field, position in matching.items()},
        ignored=tuple(matched(export, matching).unused_titles()),
        defaulted=orders.defaulted(),
        weeks=weeks,
        questions=tuple(sites.questions),
        addresses=tuple(sites.addresses.values()),
        cautions=tuple(cautions),
        other_weeks=other_weeks,
        cancelled=shaped.cancelled,
        unsaid=orders.unsaid,
    )


def _check_choices(table: Table, titles: Sequence[str], fleet: Week, defaults: Defaults) -> None:
    problems = []
    remedy = f"Say which of these columns holds it: {some(filter(None, titles), 30)}."
    for side in SIDES:
        if side in sides_without_a_place(table.columns):
            either = f"{remedy} Or give one {side} place for the whole file."
            problems.append(Problem(f"No column gives the place of the {side}.", either, table.file))
        if side == "pickup" and not any(name.startswith(side) and name in table for name in MOMENT_FIELDS):
            problems.append(Problem(f"No column gives the date of the {side}.", remedy, table.file))
        if (f"{side}_lat" in table) != (f"{side}_lon" in table):
            problems.append(Problem(f"The {side} has only half of its coordinates.", remedy, table.file))
    problems += cell_problems(fleet, LOCATIONS.column("category"), defaults.category)
    if problems:
        raise InputError(problems)


def _chosen_monday(weeks: Mapping[date, int], week_of: date | None, fleet: Week) -> date:
    if week_of is None:
        return max(weeks, key=weeks.__getitem__, default=monday_of(fleet.start).date())
    if (monday := week_of - timedelta(days=week_of.weekday())) not in weeks:
        raise InputError(
            Problem(
                "No order is picked up in that week.", f"Choose from {some(weeks, 60)}.", value=str(week_of)
            )
        )
    return monday


def _may_belong(row: Windows | None, monday: date) -> bool:
    """A row with wrong dates counts in every week that it could be meant for."""
    if row is None:
        return True
    reversed_ = row.delivery.close < row.pickup.open or row.pickup.close < row.pickup.open
    moments = (*row.pickup, *row.delivery) if reversed_ else (row.pickup.open,)
    return any(monday_of(moment).date() == monday for moment in moments)


def _other_weeks(
    table: Table, mondays: Sequence[date | None], chosen: Sequence[int]
) -> dict[date, tuple[int, ...]]:
    rows: dict[date, list[int]] = {}
    ours = set(chosen)
    for index, monday in enumerate(mondays):
        if monday and index not in ours:
            rows.setdefault(monday, []).append(table.row_numbers[index])
    return {monday: tuple(rows[monday]) for monday in sorted(rows)}


def _other_week_notices(other_weeks: Mapping[date, Sequence[int]]) -> Iterator[str]:
    if rows := sorted(row for own in other_weeks.values() for row in own):
        yield (
            f"Left out as picked up in other weeks: {counted(len(rows), 'order')}, in row {some(rows, 30)}. "
            f"Their weeks begin on {some(other_weeks, 5)}."
        )


def _assumptions(table: Table, assumed: Mapping[str, list[int]], indices: Sequence[int]) -> Iterator[str]:
    chosen = set(indices)
    for assumption, applied in assumed.items():
        if rows := [table.row_numbers[index] for index in sorted(chosen.intersection(applied))]:
            yield f"{assumption} (row {some(rows, 5)})."


def _abridged(remarks: list[str], most: int = 20) -> list[str]:
    if len(remarks) <= most:
        return remarks
    return [*remarks[:most], f"Places with such a remark that are not listed: {len(remarks) - most:,}."]


def _renamed(towns: Mapping[str, str]) -> Iterator[str]:
    if towns:
        pairs = (f"{written} is {name}" for written, name in towns.items())
        yield f"These towns go by another of their names: {some(pairs, 30)}."


def _on_the_spot(week: Week) -> Iterator[str]:
    if same := [each.id for each in week.requests.values() if each.pickup.location == each.delivery.location]:
        yield f"These orders are delivered where they are picked up. Check their places: {some(same)}."
