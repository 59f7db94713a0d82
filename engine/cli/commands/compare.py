"""bulkplan compare."""

import json
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

import typer

from engine.cli.arguments import (
    HISTORY,
    AsJson,
    Presets,
    SettingsFile,
    WeekPath,
    open_plan,
    open_week,
    week_for,
)
from engine.cli.printing import print_columns, print_week

if TYPE_CHECKING:
    from engine.review import Comparison

_VIOLATIONS_SHOWN = 10


def compare(
    source: WeekPath,
    first: Annotated[str, typer.Argument(metavar="FIRST", help='A plan.csv, or the word "history".')],
    second: Annotated[
        str | None, typer.Argument(metavar="SECOND", help="Without it, history is compared with FIRST.")
    ] = None,
    common_only: Annotated[
        bool, typer.Option("--common-only", help="In every figure, count only what both sides serve.")
    ] = False,
    settings: SettingsFile = None,
    preset: Presets = None,
    as_json: AsJson = False,
) -> None:
    """Set two plans, or a plan and history, side by side."""
    from engine import review

    a, b = (first, second) if second else (HISTORY, first)
    week = week_for(open_week(source, settings, preset), a, b)
    history = "simulated history" if week.synthetic else "history"
    other = ("the plan", "the plan") if HISTORY in (a, b) else ("the first plan", "the second plan")
    names = (history if a == HISTORY else other[0], history if b == HISTORY else other[1])
    plans = open_plan(week, a), open_plan(week, b)
    comparison = review.compare(week, *plans, common_only=common_only, names=names)
    if as_json:
        typer.echo(json.dumps(_as_json(comparison), indent=2))
    else:
        print_week(week)
        changes = [*([settings.name] if settings else []), *(preset or [])]
        changed = f", as changed by {' and '.join(changes)}" if changes else ""
        _print(comparison, names, f"the week's own weights{changed}")


def _print(comparison: "Comparison", names: tuple[str, str], scored_with: str) -> None:
    from engine.words.money import RUNNING_COSTS, rates_in_words

    typer.echo(comparison.headline)
    sides = [name.removeprefix("the ").capitalize() for name in names]
    for title, differences in comparison.tables.items():
        typer.echo()
        print_columns([(title, *sides, "Change"), *(each.texts for each in differences)])
    typer.echo("\n".join(["", *comparison.notices, RUNNING_COSTS]))
    typer.echo(rates_in_words(comparison.week.settings.rates))
    typer.echo(f"Both are scored with {scored_with}, whatever they were made with.")
    typer.echo(f"Requests that changed: {len(comparison.changes):,} (--json lists them).")
    for name, side in zip(names, (comparison.first, comparison.second), strict=True):
        if violations := side.verdict.violations:
            typer.echo(f"\nRules broken by {name}:")
            for violation in violations[:_VIOLATIONS_SHOWN]:
                typer.echo(f"  {violation}")
            if len(violations) > _VIOLATIONS_SHOWN:
                typer.echo(f"  and {len(violations) - _VIOLATIONS_SHOWN:,} more, which --json lists")


def _as_json(comparison: "Comparison") -> dict[str, Any]:
    from engine.geo.distances import distance_basis
    from engine.review import summary

    first, second = (
        asdict(side.figures) | summary(side.verdict) for side in (comparison.first, comparison.second)
    )
    return {
        "headline": comparison.headline,
        "notices": comparison.notices,
        "synthetic": comparison.week.synthetic,
        "distances": distance_basis(comparison.week),
        "saving": {
            each.measure.key: {"first": each.first, "second": each.second, "outcome": each.outcome}
            for each in comparison.saving
        },
        "first": first,
        "second": second,
        "per_request": {
            each.measure.key: {"first": each.first, "second": each.second} for each in comparison.per_request
        },
        "only_first": comparison.only_first,
        "only_second": comparison.only_second,
        "left_out": comparison.left_out,
        "changes": [change._asdict() for change in comparison.changes],
    }
