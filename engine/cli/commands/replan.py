"""bulkplan replan."""

import re
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from engine import planning
from engine.cli.arguments import (
    Locks,
    PlanSource,
    Presets,
    Seed,
    SettingsFile,
    Threads,
    WeekPath,
    moment_option,
    open_plan,
    open_week,
    search_options,
)
from engine.cli.commands.solve import write_result
from engine.cli.progress import watch
from engine.cli.saving import check_folder, save
from engine.model import InputError, Problem, Week
from engine.planning.answers import DEFAULT_CHANGE_WEIGHT, Change, Replanned
from engine.words.counting import counted

LISTED_CHANGES = 40


def replan(
    source: WeekPath,
    plan: PlanSource,
    at: Annotated[datetime, moment_option(help='Keep what has begun by "2025-03-05 10:00".')],
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="For plan.csv, summary.json, changes.csv and week.zip.")
    ],
    changed: Annotated[
        Path | None, typer.Option(metavar="WEEK", help="The week with its new, cancelled and moved requests.")
    ] = None,
    cancel: Annotated[list[str] | None, typer.Option(metavar="REQUEST", help="May be repeated.")] = None,
    withdraw: Annotated[
        list[str] | None,
        typer.Option(metavar="TRUCK", help="It finishes its load and goes home. May be repeated."),
    ] = None,
    lock: Locks = None,
    change_weight: Annotated[
        float, typer.Option(metavar="W", help="The score that a change must save, unless it is forced.")
    ] = DEFAULT_CHANGE_WEIGHT,
    seconds: Annotated[float | None, typer.Option(metavar="S", help="10 s by default.")] = None,
    iterations: Annotated[int | None, typer.Option(metavar="N", help="On each thread.")] = None,
    seed: Seed = 0,
    threads: Threads = None,
    settings: SettingsFile = None,
    preset: Presets = None,
    delay: Annotated[
        list[str] | None,
        typer.Option(metavar="TRUCK=MINUTES", help="It is this far behind the plan. May be repeated."),
    ] = None,
) -> None:
    """Keep what has begun, and plan the rest of the week again."""
    from engine.files import week_to_zip
    from engine.files.sheets.csv_writer import rows_to_csv

    options = search_options(seconds=seconds, iterations=iterations, seed=seed, threads=threads)
    week = open_week(source, settings, preset)
    given = open_plan(week, plan)
    revised = _without(open_week(changed, settings, preset) if changed else week, cancel or [])
    delays = _delays(delay or [])
    check_folder(out)
    done = watch(
        lambda report, stop: planning.replan(
            week,
            given,
            at,
            revised,
            options,
            withdrawn=withdraw or (),
            locked=lock or (),
            change_weight=change_weight,
            on_progress=report,
            cancel=stop,
            delays=delays,
        )
    )
    save(out / "week.zip", week_to_zip(done.week))
    save(out / "changes.csv", rows_to_csv([Change._fields, *done.changes]))
    _print_changes(done)
    write_result(done.week, done.result, out, lock or (), at)


def _delays(texts: list[str]) -> dict[str, int]:
    delays = {}
    for text in texts:
        truck_id, _, minutes = (part.strip() for part in text.rpartition("="))
        if not (truck_id and re.fullmatch("[0-9]{1,9}", minutes)):
            remedy = "Give a truck and whole minutes, such as T1=120."
            raise InputError(Problem("This is no delay.", remedy, "--delay", value=text))
        if truck_id in delays:
            raise InputError(Problem("This truck has two delays.", "Give it one.", "--delay", value=text))
        delays[truck_id] = int(minutes)
    return delays


def _without(week: Week, cancelled: list[str]) -> Week:
    if unknown := [id_ for id_ in cancelled if id_ not in week.requests]:
        raise InputError(
            Problem("There is no such request.", "Check its id.", "--cancel", value=id_) for id_ in unknown
        )
    return week.with_requests(each for each in week.requests.values() if each.id not in cancelled)


def _print_changes(done: Replanned) -> None:
    for notice in done.notices:
        typer.echo(f"Note: {notice}")
    typer.echo(
        f"{counted(len(done.changes), 'request')} and {counted(len(done.truck_ids), 'truck')} changed."
    )
    for change in done.changes[:LISTED_CHANGES]:
        stories = [change.before and f"was {change.before}", change.after and f"now {change.after}"]
        typer.echo(f"  {change.request_id} ({change.change}): {'; '.join(filter(None, stories))}")
    if len(done.changes) > LISTED_CHANGES:
        typer.echo(f"  and {len(done.changes) - LISTED_CHANGES:,} more in changes.csv.")
    typer.echo()
