"""The working plan on the command line: a week.zip that holds the decisions, and a plan.csv."""

from collections.abc import Collection
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from engine.cli.arguments import open_plan, open_week
from engine.cli.saving import save
from engine.words.counting import counted, listed

if TYPE_CHECKING:
    from engine.planning.answers import Change
    from engine.planning.working import WorkingPlan

LISTED_CHANGES = 40


def open_working(
    source: Path,
    plan: str,
    settings: Path | None,
    presets: list[str] | None,
    *,
    at: datetime | None = None,
    lock: Collection[str] | None = None,
    unlock: Collection[str] | None = None,
) -> "WorkingPlan":
    """With what the week's zip holds of earlier commands, and then with these flags."""
    from engine.planning import working as actions
    from engine.store.working import read_under_way

    week = open_week(source, settings, presets)
    working = read_under_way(source).working_plan(week, open_plan(week, plan))
    working = actions.lock(actions.unlock(working, unlock or ()), lock or ())
    working = actions.advance_clock(working, at)
    print_notices(working)
    return working


def write_week(working: "WorkingPlan", out: Path) -> Path:
    from engine.store.working import working_week_to_zip

    return save(out / "week.zip", working_week_to_zip(working))


def print_notices(working: "WorkingPlan", *, err: bool = True) -> None:
    for notice in working.notices:
        typer.echo(f"Note: {notice}", err=err)


def print_changes(before: "WorkingPlan", after: "WorkingPlan", *, err: bool = False) -> tuple["Change", ...]:
    """What moved, which drivers need a new sheet, and whom to tell. Returns all changes."""
    from engine.planning.answers import changed_trucks
    from engine.planning.changes import changes_between

    changes, trucks = changes_between(before.reading, after.reading), changed_trucks(before.plan, after.plan)
    lines = [f"{counted(len(changes), 'request')} and {counted(len(trucks), 'truck')} changed."]
    for change in changes[:LISTED_CHANGES]:
        stories = [change.before and f"was {change.before}", change.after and f"now {change.after}"]
        lines.append(f"  {change.request_id} ({change.change}): {'; '.join(filter(None, stories))}")
    if len(changes) > LISTED_CHANGES:
        lines.append(f"  and {len(changes) - LISTED_CHANGES:,} more.")
    if after.changed_sheets:
        lines.append(f"New sheets for {listed(after.changed_sheets)}.")
    if after.stops_to_tell:
        lines.append(f"Tell the customers of {counted(len(after.stops_to_tell), 'stop')}:")
        lines += [f"  {stop.request_id}: {stop.text}" for stop in after.stops_to_tell]
    typer.echo("\n".join([*lines, ""]), err=err)
    return changes
