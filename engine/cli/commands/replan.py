"""bulkplan replan."""

import re
from collections.abc import Collection
from datetime import datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from engine.cli.arguments import (
    Locks,
    PlanSource,
    Presets,
    Seed,
    SettingsFile,
    Threads,
    Unlocks,
    WeekPath,
    moment_option,
    open_week,
    search_options,
)
from engine.cli.commands.solve import write_result
from engine.cli.progress import watch
from engine.cli.saving import check_folder, save
from engine.cli.working import open_working, print_changes, print_notices, write_week
from engine.model import InputError, Problem
from engine.planning.answers import DEFAULT_CHANGE_WEIGHT, NEWS_CHANGE_WEIGHT, Change, Delay

if TYPE_CHECKING:
    from engine.planning.working import WorkingPlan

_MUST_SAVE = "The score that a change must save, unless it is forced."

At = Annotated[datetime, moment_option(help='Keep what has begun by "2025-03-05 10:00".')]
Out = Annotated[
    Path, typer.Option(metavar="DIR", help="For plan.csv, summary.json, changes.csv and week.zip.")
]
Cancels = Annotated[list[str] | None, typer.Option(metavar="REQUEST", help="May be repeated.")]
Withdrawals = Annotated[
    list[str] | None,
    typer.Option(metavar="TRUCK", help="It finishes its load and goes home. May be repeated."),
]
ChangeWeight = Annotated[float, typer.Option(metavar="W", help=_MUST_SAVE)]
Iterations = Annotated[int | None, typer.Option(metavar="N", help="On each thread.")]
Delays = Annotated[
    list[str] | None,
    typer.Option(metavar="TRUCK=MINUTES", help="It is this far behind the plan. May be repeated."),
]
Breakdowns = Annotated[
    list[str] | None,
    typer.Option(metavar="TRUCK=MINUTES", help="It stands still for so long. May be repeated."),
]
Repairs = Annotated[
    list[str] | None,
    typer.Option(metavar="TRUCK", help="It goes on, and takes work again. May be repeated."),
]
Frees = Annotated[
    list[str] | None,
    typer.Option(metavar="REQUEST", help="Forget what was decided for it by hand. May be repeated."),
]
FreeAll = Annotated[bool, typer.Option("--free-all", help="Forget all moves, take-outs and locks.")]


def replan(
    source: WeekPath,
    plan: PlanSource,
    at: At,
    out: Out,
    changed: Annotated[
        Path | None, typer.Option(metavar="WEEK", help="The week with its new, cancelled and moved requests.")
    ] = None,
    cancel: Cancels = None,
    withdraw: Withdrawals = None,
    lock: Locks = None,
    change_weight: Annotated[
        float | None, typer.Option(metavar="W", help=f"{_MUST_SAVE} 100, or 400 for history.")
    ] = None,
    seconds: Annotated[float | None, typer.Option(metavar="S", help="10 s by default.")] = None,
    iterations: Iterations = None,
    seed: Seed = 0,
    threads: Threads = None,
    settings: SettingsFile = None,
    preset: Presets = None,
    delay: Delays = None,
    breakdown: Breakdowns = None,
    repaired: Repairs = None,
    unlock: Unlocks = None,
    free: Frees = None,
    free_all: FreeAll = False,
) -> None:
    """Keep what has begun and what was decided, and plan the rest of the week again."""
    from engine.planning import working

    options = search_options(seconds=seconds, iterations=iterations, seed=seed, threads=threads)
    before = open_working(source, plan, settings, preset, unlock=unlock)
    given = with_flags(before, free_all, free, lock)
    revised = working.with_charters(given, open_week(changed, settings, preset)) if changed else given.week
    require_requests("--cancel", cancel, revised.requests)
    delays = delays_of(at, delay or [], breakdown or [])
    if change_weight is None:  # a search finds gains all over a week that was planned by hand
        change_weight = NEWS_CHANGE_WEIGHT if before.plan.recorded else DEFAULT_CHANGE_WEIGHT
    check_folder(out)
    after = watch(
        lambda report, stop: working.replan(
            given,
            at,
            revised,
            options,
            cancelled=cancel or (),
            delays=delays,
            withdrawn=withdraw or (),
            repaired=repaired or (),
            change_weight=change_weight,
            on_progress=report,
            cancel=stop,
        )
    )
    write_replanned(before, after, out)


def with_flags(
    before: "WorkingPlan", free_all: bool, free: list[str] | None, lock: list[str] | None
) -> "WorkingPlan":
    from engine.planning import working

    freed = working.free(working.free_all(before) if free_all else before, free or ())
    return working.lock(freed, lock or ())


def require_requests(flag: str, request_ids: list[str] | None, known: Collection[str]) -> None:
    if unknown := [id_ for id_ in request_ids or () if id_ not in known]:
        raise InputError(
            Problem("There is no such request.", "Check its id.", flag, value=id_) for id_ in unknown
        )


def write_replanned(before: "WorkingPlan", after: "WorkingPlan", out: Path) -> None:
    """As `write_result`, and also week.zip and changes.csv."""
    from engine.files.sheets.csv_writer import rows_to_csv

    write_week(after, out)
    print_notices(after, err=False)
    save(out / "changes.csv", rows_to_csv([Change._fields, *print_changes(before, after)]))
    write_result(after, out)


def delays_of(at: datetime, delays: list[str], breakdowns: list[str]) -> dict[str, Delay]:
    found = {}
    for flag, texts in (("--delay", delays), ("--breakdown", breakdowns)):
        for text in texts:
            truck_id, _, minutes = (part.strip() for part in text.rpartition("="))
            if not (truck_id and re.fullmatch("[0-9]{1,9}", minutes)):
                remedy = "Give a truck and whole minutes, such as T1=120."
                raise InputError(Problem("This is no delay.", remedy, flag, value=text))
            if truck_id in found:
                raise InputError(Problem("This truck has two delays.", "Give it one.", flag, value=text))
            if flag == "--delay":
                found[truck_id] = Delay(int(minutes))
            else:
                found[truck_id] = Delay(at + timedelta(minutes=int(minutes)), kind="breakdown")
    return found
