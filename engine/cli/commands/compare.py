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
        bool, typer.Option("--common-only", help="Leave out the requests that either side does not serve.")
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
        _print(comparison, names)


def _print(comparison: "Comparison", names: tuple[str, str]) -> None:
    from engine.words.money import rates_in_words

    header = ("", *(name.removeprefix("the ").capitalize() for name in names), "Change")
    print_columns([header, *(each.texts for each in comparison.differences + comparison.per_request)])
    typer.echo("\n".join(["", comparison.headline, *comparison.notices]))
    typer.echo(rates_in_words(comparison.week.settings.rates))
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
