"""bulkplan next-week."""

from pathlib import Path
from typing import Annotated

import typer

from engine import planning
from engine.cli.arguments import PlanSource, Presets, SettingsFile, WeekPath, open_plan, open_week
from engine.model import InputError, Problem
from engine.words.counting import counted


def next_week(
    source: WeekPath,
    plan: PlanSource,
    out: Annotated[Path, typer.Option(metavar="WEEK", help="The folder, .zip or .xlsx to write.")],
    following: Annotated[
        Path | None, typer.Option(metavar="WEEK", help="Next week's own requests, if they are known.")
    ] = None,
    settings: SettingsFile = None,
    preset: Presets = None,
) -> None:
    """Bring a plan's trailers, trucks and drivers' hours into next week."""
    from engine.files import write_week

    if out.resolve() == source.resolve():
        raise InputError(Problem("This would overwrite the week of the plan.", "Choose another --out."))
    week = open_week(source, settings, preset)
    known = open_week(following, settings, preset, following=True) if following else None
    sequel = planning.next_week(week, open_plan(week, plan), known)
    write_week(sequel, out)
    for notice in sequel.notices:
        typer.echo(notice)
    typer.echo(f"Wrote {out}: {counted(len(sequel.requests), 'request')} from {sequel.start:%Y-%m-%d}.")
