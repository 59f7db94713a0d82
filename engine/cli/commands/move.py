"""bulkplan move."""

from pathlib import Path
from typing import Annotated

import typer

from engine import planning
from engine.cli.arguments import Locks, Now, PlanSource, Presets, SettingsFile, WeekPath, open_plan, open_week
from engine.cli.exits import BROKEN_RULE
from engine.cli.printing import print_verdict
from engine.cli.progress import announce_compiling
from engine.cli.saving import save
from engine.model import InputError, Problem
from engine.words.counting import listed


def move(
    source: WeekPath,
    plan: PlanSource,
    request: Annotated[str, typer.Argument(metavar="REQUEST", help="Its request_id.")],
    to: Annotated[str | None, typer.Option(metavar="TRUCK", help="The truck that gets it.")] = None,
    take_out: Annotated[bool, typer.Option("--take-out", help="Leave it unserved.")] = False,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Where the new plan.csv goes.")] = None,
    at: Now = None,
    lock: Locks = None,
    settings: SettingsFile = None,
    preset: Presets = None,
) -> None:
    """Move a request to another truck, or take it out."""
    from engine.files import plan_to_csv
    from engine.review.money import money
    from engine.words.money import in_short

    if (to is not None) == take_out:
        raise InputError(Problem("Say where the request goes.", "Give either --to TRUCK or --take-out."))
    week = open_week(source, settings, preset)
    given = open_plan(week, plan)
    announce_compiling()
    if to is None:
        edit = planning.take_out(week, given, request, now=at, locked=lock or ())
    else:
        edit = planning.move(week, given, request, to, now=at, locked=lock or ())
    print_verdict(week, edit.plan, edit.verdict)
    empty_km = edit.verdict.empty_km - edit.before.empty_km
    euros = money(week, edit.plan).total - money(week, given).total
    added, trucks = in_short(euros, week.settings.rates, signed=True), listed(edit.truck_ids) or "no truck"
    typer.echo(f"Score {edit.added_cost:+,.2f}, {added}, empty km {empty_km:+,.1f}. New work for {trucks}.")
    if out:
        typer.echo(f"Wrote {save(out / 'plan.csv', plan_to_csv(edit.plan))}.")
    else:
        typer.echo("Nothing was written. Add --out DIR to keep this plan.")
    if not edit.verdict.legal:
        raise typer.Exit(BROKEN_RULE)
