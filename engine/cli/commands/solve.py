"""bulkplan solve."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from engine.cli.arguments import (
    HISTORY,
    Presets,
    Seed,
    SettingsFile,
    Threads,
    open_plan,
    open_week,
    search_options,
)
from engine.cli.exits import BROKEN_RULE
from engine.cli.printing import print_reasons, print_verdict, print_week
from engine.cli.progress import watch
from engine.cli.saving import check_folder, save
from engine.cli.working import print_notices
from engine.model import InputError, Plan, Problem, Result, Week
from engine.model.errors import some
from engine.model.limits import Limits
from engine.model.options import Method

if TYPE_CHECKING:
    from engine.planning.working import WorkingPlan

LISTED_REASONS = 40


def solve(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where plan.csv and summary.json go.")],
    source: Annotated[
        Path | None,
        typer.Argument(metavar="WEEK", help="A folder, zip, workbook or sample. Without it, average."),
    ] = None,
    seconds: Annotated[
        float | None, typer.Option(metavar="S", help="How long to search: 10 s by default.")
    ] = None,
    iterations: Annotated[
        int | None, typer.Option(metavar="N", help="Iterations on each thread, for a repeatable plan.")
    ] = None,
    seed: Seed = 0,
    threads: Threads = None,
    method: Annotated[Method, typer.Option(help="How to search.")] = "default",
    start: Annotated[Path | None, typer.Option(metavar="PLAN", help="Go on from this plan.csv.")] = None,
    lock: Annotated[
        list[str] | None, typer.Option(metavar="TRUCK", help="Keep its route from --start. May be repeated.")
    ] = None,
    settings: SettingsFile = None,
    preset: Presets = None,
    no_worse_than: Annotated[
        str | None,
        typer.Option(metavar="PLAN", help='Take eight limits from a plan.csv, or from "history".'),
    ] = None,
    at_most: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FIGURE=N", help=f"A limit on {', '.join(Limits.model_fields)}. May be repeated."
        ),
    ] = None,
) -> None:
    """Plan a week. Ctrl+C stops the search and keeps the best plan."""
    from engine.planning import working

    options = search_options(
        method=method, seconds=seconds, iterations=iterations, seed=seed, threads=threads
    )
    week = open_week(source, settings, preset)
    before = _working_plan(week, source, start)
    locked = lock or []
    _check_locks(week, locked, start)
    limits, yardstick = _yardstick(week, no_worse_than)
    limits = limits.changed(dict(map(_limit, at_most or ())), "--at-most")
    check_folder(out)
    print_week(week)

    after = watch(
        lambda report, cancel: working.optimise(
            working.lock(before, locked),
            options,
            afresh=start is None,
            limits=limits,
            fallback=yardstick,
            on_progress=report,
            cancel=cancel,
        )
    )
    print_notices(after, err=False)
    write_result(after, out, asked=limits)


def _working_plan(week: Week, source: Path | None, start: Path | None) -> "WorkingPlan":
    """With the decisions that the week's zip holds. The past and the locked routes are those of `start`."""
    from engine.files import read_plan
    from engine.store.working import UnderWay, read_under_way

    under_way = read_under_way(source) if source else UnderWay()
    if start:
        return under_way.working_plan(week, read_plan(start, week))
    if under_way.clock or under_way.decisions.locked:
        typer.echo(
            "Note: Without --start PLAN, the past, the delays and the locks of this week are lost.", err=True
        )
    return under_way.without_plan(week)


def write_result(working: "WorkingPlan", out: Path, asked: Limits | None = None) -> None:
    """Write plan.csv and summary.json, tell what they hold, and exit with 1 if a rule or limit is broken.

    Needing more trailers than are owned is only a warning, unless that limit was `asked` for.
    """
    from engine.files import plan_to_csv
    from engine.review.limit_words import limits_sentence

    week, result = working.week, working.result
    plan_file = save(out / "plan.csv", plan_to_csv(result.plan))
    summary_file = save(out / "summary.json", json.dumps(_summary(week, result), indent=2).encode() + b"\n")
    print_verdict(week, result.plan, result.verdict)
    _print_unserved(working)
    exceeded = {each.figure for each in (result.limits or Limits()).exceeded_by(result.verdict)}
    if result.limits:
        typer.secho(limits_sentence(result.limits, result.verdict, week), fg="red" if exceeded else "green")
    if result.gap is not None:
        typer.echo(f"Proven bound {result.lower_bound:,.2f}, gap {result.gap:.2%}.")
    stopped = ", stopped early" if result.cancelled else ""
    typer.echo(f"Wrote {plan_file} and {summary_file.name} after {result.seconds:.1f} s{stopped}.")
    if asked is None or asked.trailers is None:
        exceeded.discard("trailers")
    if exceeded or not result.verdict.legal:
        raise typer.Exit(BROKEN_RULE)


def _yardstick(week: Week, source: str | None) -> tuple[Limits, Plan | None]:
    from engine.review import check
    from engine.review.history.unknown_trucks import with_recorded_trucks

    if source is None:
        return Limits(), None
    week = with_recorded_trucks(week) if source == HISTORY else week
    plan = open_plan(week, source)
    verdict = check(week, plan)
    if foreign := [each for each in verdict.violations if each.rule == "unknown"]:
        raise InputError(Problem(foreign[0].message, "Name a plan of this week.", source))
    return Limits.no_worse_than(verdict), plan


def _limit(text: str) -> tuple[str, str]:
    figure, equals, amount = (part.strip() for part in text.partition("="))
    figure = figure.lower().replace("-", "_")
    if not equals or figure not in Limits.model_fields:
        remedy = f"Write it as trucks=70, with one of {', '.join(Limits.model_fields)}."
        raise InputError(Problem("This is no limit.", remedy, "--at-most", value=text))
    return figure, amount


def _check_locks(week: Week, locked: list[str], start: Path | None) -> None:
    problems = [
        Problem("There is no such truck to lock.", "Use a truck_id of the week.", "--lock", value=truck_id)
        for truck_id in locked
        if truck_id not in week.trucks
    ]
    if locked and not start:
        problems.append(Problem("--lock needs a plan to take the routes from.", "Add --start PLAN."))
    if problems:
        raise InputError(problems)


def _summary(week: Week, result: Result) -> dict[str, Any]:
    from engine.geo.distances import distance_basis
    from engine.review.key_figures import plan_summary
    from engine.review.replay import replay

    limits = result.limits or Limits()
    return plan_summary(week, result.plan, result.verdict) | {
        "week": week.name,
        "synthetic": week.synthetic,
        "distances": distance_basis(week),
        "method": result.options.method,
        "seed": result.options.seed,
        "seconds": round(result.seconds, 2),
        "iterations": result.iterations,
        "cancelled": result.cancelled,
        "lower_bound": result.lower_bound,
        "gap": result.gap,
        "limits": limits.given,
        "over_limits": {each.figure: round(each.amount, 2) for each in limits.exceeded_by(result.verdict)},
        "replay": replay(week, result.plan).summary(),
    }


def _print_unserved(working: "WorkingPlan") -> None:
    from engine.planning.explain.order import unserved_in_order
    from engine.planning.working import explain_unserved

    result = working.result
    unserved = unserved_in_order(working.reading)
    if unserved and result.cancelled:  # whoever pressed Ctrl+C is not waiting for trial insertions
        typer.echo(f"Unserved: {some(unserved, LISTED_REASONS)}")
    elif unserved:
        print_reasons(explain_unserved(working, only=unserved[:LISTED_REASONS]))
        if len(unserved) > LISTED_REASONS:
            typer.echo(f"  and {len(unserved) - LISTED_REASONS:,} more, which `bulkplan explain` lists.")
        if result.limits:
            typer.echo("These reasons go by the weights alone: serving a request may exceed a limit.")
