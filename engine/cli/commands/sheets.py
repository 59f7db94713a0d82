"""bulkplan sheets."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from engine.cli.arguments import (
    DrivenUntil,
    PlanSource,
    Presets,
    SettingsFile,
    WeekPath,
    open_plan,
    open_week,
    week_for,
)
from engine.cli.saving import save
from engine.model import InputError, Problem
from engine.words.counting import counted


def sheets(
    source: WeekPath,
    plan: PlanSource,
    out: Annotated[Path, typer.Option(metavar="FILE", help="Ends in .html. Print it from a browser.")],
    truck: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Only this truck. May be repeated.")
    ] = None,
    language: Annotated[str, typer.Option(metavar="en|nl|de|pl", help="Of the sheets.")] = "en",
    at: DrivenUntil = None,
    settings: SettingsFile = None,
    preset: Presets = None,
    since: Annotated[
        Path | None,
        typer.Option(metavar="PLAN", help="Only the trucks whose work differs from this plan.csv."),
    ] = None,
) -> None:
    """Write a printable page for each truck's driver."""
    from engine.exports.sheets.pages import driver_sheets
    from engine.files import read_plan
    from engine.planning.working.handing_out import HandedOut
    from engine.review import check
    from engine.review.reading import Reading
    from engine.store.working import read_under_way

    if out.suffix.lower() not in (".html", ".htm"):
        remedy = "End the name in .html. A browser prints that file, also to PDF."
        raise InputError(Problem("Driver sheets are written as HTML.", remedy, str(out)))
    week = week_for(open_week(source, settings, preset), plan)
    given = read_under_way(source).working_plan(week, open_plan(week, plan)).plan
    given = replace(given, driven_until=at or given.driven_until)
    if since:
        changed = HandedOut.of(Reading(week, read_plan(since, week))).changed_trucks(Reading(week, given))
        truck = [id_ for id_ in truck or changed if id_ in changed or id_ not in week.trucks]
        if not truck:
            typer.echo("No sheet has changed, and nothing was written.")
            return
    pages = driver_sheets(week, given, trucks=truck or (), language=language.lower())
    verdict = check(week, given)
    if broken := len(verdict.violations):
        typer.echo(f"The plan breaks {counted(broken, 'rule')}, and the sheets say so.", err=True)
    count = len(set(truck)) if truck else verdict.trucks
    typer.echo(f"Wrote {counted(count, 'sheet')} to {save(out, pages.encode())}.")
