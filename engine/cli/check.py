"""bulkplan check."""

import json

import typer

from engine.cli.arguments import AsJson, PlanSource, Presets, SettingsFile, WeekPath, open_plan, open_week
from engine.cli.exits import BROKEN_RULE
from engine.cli.printing import print_verdict, print_week


def check(
    source: WeekPath,
    plan: PlanSource,
    settings: SettingsFile = None,
    preset: Presets = None,
    as_json: AsJson = False,
) -> None:
    """Score any plan and list the rules that it breaks."""
    from engine import review

    week = open_week(source, settings, preset)
    given = open_plan(week, plan)
    verdict = review.check(week, given)
    if as_json:
        typer.echo(json.dumps(review.summary(verdict), indent=2))
    else:
        print_week(week)
        print_verdict(week, given, verdict)
    if not verdict.legal:
        raise typer.Exit(BROKEN_RULE)
