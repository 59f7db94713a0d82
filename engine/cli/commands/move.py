"""bulkplan move."""

from pathlib import Path
from typing import Annotated

import typer

from engine.cli.arguments import Locks, Now, PlanSource, Presets, SettingsFile, Unlocks, WeekPath
from engine.cli.exits import BROKEN_RULE
from engine.cli.printing import print_verdict
from engine.cli.progress import announce_compiling
from engine.cli.saving import save
from engine.cli.working import open_working, print_changes, write_week
from engine.model import InputError, Problem
from engine.words.counting import listed


def move(
    source: WeekPath,
    plan: PlanSource,
    request: Annotated[str, typer.Argument(metavar="REQUEST", help="Its request_id.")],
    to: Annotated[str | None, typer.Option(metavar="TRUCK", help="The truck that gets it.")] = None,
    take_out: Annotated[bool, typer.Option("--take-out", help="Leave it unserved.")] = False,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="For plan.csv and week.zip.")] = None,
    at: Now = None,
    lock: Locks = None,
    settings: SettingsFile = None,
    preset: Presets = None,
    charter: Annotated[str | None, typer.Option(metavar="CARRIER", help="Give it to this charter.")] = None,
    price: Annotated[float | None, typer.Option(metavar="EUROS", help="What that charter asks.")] = None,
    free: Annotated[bool, typer.Option("--free", help="Leave it to the next replan again.")] = False,
    unlock: Unlocks = None,
) -> None:
    """Move a request to another truck or a charter, or take it out. It stays so until it is freed."""
    from engine.files import plan_to_csv
    from engine.planning import working
    from engine.planning.answers import changed_trucks
    from engine.review.money import money_of
    from engine.words.money import in_short

    if [to is not None, take_out, charter is not None, free].count(True) != 1:
        remedy = "Give one of --to TRUCK, --take-out, --charter CARRIER and --free."
        raise InputError(Problem("Say where the request goes.", remedy))
    if price is not None and charter is None:
        raise InputError(Problem("--price is that of a charter.", "Add --charter CARRIER."))
    before = open_working(source, plan, settings, preset, at=at, lock=lock, unlock=unlock)
    announce_compiling()
    if to is not None:
        after = working.move(before, request, to)
    elif charter is not None:
        after = working.charter(before, request, charter, price)
    else:
        after = working.take_out(before, request) if take_out else working.free(before, [request])
    written = [save(out / "plan.csv", plan_to_csv(after.plan)), write_week(after, out)] if out else []
    print_changes(before, after)
    print_verdict(after.week, after.plan, after.verdict)
    score, empty_km = (
        after.verdict.cost - before.verdict.cost,
        after.verdict.empty_km - before.verdict.empty_km,
    )
    euros = money_of(after.reading).total - money_of(before.reading).total
    added = in_short(euros, after.week.settings.rates, signed=True)
    trucks = listed(changed_trucks(before.plan, after.plan)) or "no truck"
    typer.echo(f"Score {score:+,.2f}, {added}, empty km {empty_km:+,.1f}. New work for {trucks}.")
    if written:
        plan_file, week_file = written
        typer.echo(f"Wrote {plan_file} and {week_file.name}. Go on from both: the zip keeps your decisions.")
    else:
        typer.echo("Nothing was written. Add --out DIR to keep this plan.")
    if not after.verdict.legal:
        raise typer.Exit(BROKEN_RULE)
