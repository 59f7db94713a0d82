"""bulkplan check."""

import json

import typer

from engine.cli.arguments import AsJson, PlanPath, Presets, SettingsFile, WeekPath, open_week
from engine.cli.printing import BROKEN_RULE, print_verdict, print_week


def check(
    source: WeekPath,
    plan: PlanPath,
    settings: SettingsFile = None,
    preset: Presets = None,
    as_json: AsJson = False,
) -> None:
    """Score any plan and list the rules that it breaks."""
    from engine import review
    from engine.files import read_plan

    week = open_week(source, settings, preset)
    verdict = review.check(week, read_plan(plan, week))
    if as_json:
        typer.echo(json.dumps(review.summary(verdict), indent=2))
    else:
        print_week(week)
        print_verdict(verdict)
    if not verdict.legal:
        raise typer.Exit(BROKEN_RULE)
