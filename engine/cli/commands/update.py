"""bulkplan update."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from engine.cli import order_lists as lists
from engine.cli.arguments import (
    Locks,
    PlanSource,
    Presets,
    Seed,
    SettingsFile,
    Threads,
    Unlocks,
    WeekPath,
    search_options,
)
from engine.cli.commands import replan
from engine.cli.commands.carrier import Plates, plates_for_import
from engine.cli.progress import watch
from engine.cli.saving import check_folder
from engine.cli.working import open_working
from engine.model import RecordedStop, Week
from engine.planning.answers import NEWS_CHANGE_WEIGHT

if TYPE_CHECKING:
    from engine.files.dates.date_order import DateOrder
    from engine.orders import Imported
    from engine.planning.updating import Update


def update(
    source: WeekPath,
    plan: PlanSource,
    orders: Annotated[
        Path, typer.Argument(metavar="EXPORT", help="The newer list of orders, as for import.")
    ],
    at: replan.At,
    out: replan.Out,
    history: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The actual times so far. It may be EXPORT itself.")
    ] = None,
    changes_only: Annotated[
        bool, typer.Option("--changes-only", help="Do not cancel the orders that EXPORT lacks.")
    ] = False,
    take_file: Annotated[
        list[str] | None,
        typer.Option(metavar="REQUEST", help="Where you both changed it, take the file's. May be repeated."),
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only show what the file holds.")] = False,
    cancel: replan.Cancels = None,
    withdraw: replan.Withdrawals = None,
    lock: Locks = None,
    change_weight: replan.ChangeWeight = NEWS_CHANGE_WEIGHT,
    seconds: Annotated[float | None, typer.Option(metavar="S", help="1 s by default.")] = None,
    iterations: replan.Iterations = None,
    seed: Seed = 0,
    threads: Threads = None,
    settings: SettingsFile = None,
    preset: Presets = None,
    delay: replan.Delays = None,
    breakdown: replan.Breakdowns = None,
    repaired: replan.Repairs = None,
    unlock: Unlocks = None,
    free: replan.Frees = None,
    free_all: replan.FreeAll = False,
    skip_bad_rows: lists.SkipBadRows = False,
    column: lists.Columns = None,
    place: lists.Places = None,
    accept_offers: lists.AcceptOffers = False,
    history_column: lists.HistoryColumns = None,
    sheet: lists.SheetName = None,
    encoding: lists.Encoding = None,
    dates: lists.Dates = None,
    country: lists.Country = None,
    plate: Plates = None,
    pickup_place: lists.WholeFilePlace = "",
    delivery_place: lists.WholeFilePlace = "",
) -> None:
    """Take a newer export of the week, and actual times, into the plan."""
    from engine import orders as importer
    from engine.carrier.carrier import Carrier
    from engine.files.disk.limits import read_limited
    from engine.planning import updating
    from engine.store import CarrierStore

    if seconds is None and iterations is None:
        seconds = updating.SECONDS
    options = search_options(seconds=seconds, iterations=iterations, seed=seed, threads=threads)
    before = open_working(source, plan, settings, preset, unlock=unlock)
    given = replan.with_flags(before, free_all, free, lock)
    delays = replan.delays_of(at, delay or [], breakdown or [])
    week, memory, carrier = given.week, importer.ImportMemory(), CarrierStore().open() or Carrier()

    table = importer.open_export(orders.name, read_limited(orders), encoding=encoding, sheet=sheet)
    matching = lists.corrected_matching(memory, table, importer.ORDERS, column or [])
    lists.require_settled_columns(memory, table)
    defaults = replace(
        updating.defaults_of(week),
        rules=carrier.rules,
        country=lists.code_of_country(country),
        pickup_place=pickup_place,
        delivery_place=delivery_place,
    )

    def read() -> "Imported":
        return updating.read_orders(
            week, table, matching, defaults=defaults, date_order=dates, answers=memory.places()
        )

    with lists.naming_option("--column", importer.ORDERS):
        imported = lists.with_places_settled(memory, read, place or [], accept_offers)
    lists.report(imported, skip_bad_rows)
    export = updating.Export.of(week, table, matching, imported)
    actuals: Sequence[RecordedStop] = ()
    if history:
        plates = plates_for_import(carrier.with_fleet(week), plate or [])
        larger = updating.with_all_orders(week, export)
        driven = _read_actuals(history, larger, history_column or [], encoding, dates, plates)
        lists.report(driven, skip_bad_rows)
        actuals = driven.week.history

    replan.require_requests("--take-file", take_file, export.orders)
    choices = updating.Choices(changes_only, [(id_, None) for id_ in take_file or ()])
    prepared = updating.prepare(given, export, at, actuals, choices)
    replan.require_requests("--cancel", cancel, prepared.week.requests)
    _print_differences(prepared)
    if dry_run:
        typer.echo("\n".join([*(f"Note: {each}" for each in prepared.notices), "Nothing was written."]))
        return
    check_folder(out)
    flags = [cancel, withdraw, delays, repaired, unlock, free, free_all, settings, preset]
    after = watch(
        lambda report, stop: updating.update(
            prepared,
            options,
            change_weight=change_weight,
            always_search=any(flags),
            cancelled=cancel or (),
            delays=delays,
            withdrawn=withdraw or (),
            repaired=repaired or (),
            on_progress=report,
            cancel=stop,
        )
    )
    replan.write_replanned(before, after, out)


def _read_actuals(
    path: Path,
    week: Week,
    corrections: Sequence[str],
    encoding: str | None,
    dates: "DateOrder | None",
    plates: Mapping[str, str],
) -> "Imported":
    from engine.files.disk.limits import read_limited
    from engine.orders import HISTORY, ImportMemory, import_history, open_export

    table = open_export(path.name, read_limited(path), HISTORY, encoding=encoding)
    matching = lists.corrected_matching(ImportMemory(), table, HISTORY, corrections)
    with lists.naming_option("--history-column", HISTORY):
        return import_history(table, matching, week, date_order=dates, plates=plates, under_way=True)


def _print_differences(prepared: "Update") -> None:
    from engine.planning.updating import NOT_LISTED

    lines = [f"The update holds: {prepared.headline}."]
    lines += [f"  {each.request_id} (new): {each.in_the_file}" for each in prepared.of_kind("new")]
    lines += [
        f"  {each.request_id} ({each.kind}): {each.value} was {each.in_the_week}; "
        f"the file has {each.in_the_file}"
        for each in prepared.of_kind("changed", "both changed", "too late")
    ]
    lines += [
        f"  {each.request_id} (gone: {each.in_the_file}): {each.in_the_week}"
        for each in prepared.of_kind("cancelled")
    ]
    if prepared.clashes_kept:
        lines.append("Where both changed a value, yours stays. For the file's, add --take-file REQUEST.")
    if any(each.in_the_file == NOT_LISTED for each in prepared.of_kind("cancelled")):
        lines.append("If the file holds changes only, add --changes-only.")
    typer.echo("\n".join([*lines, ""]))
