"""bulkplan check."""

import json
from dataclasses import replace

import typer

from engine.cli.arguments import (
    AsJson,
    DrivenUntil,
    PlanSource,
    Presets,
    SettingsFile,
    WeekPath,
    open_plan,
    open_week,
    week_for,
)
from engine.cli.exits import BROKEN_RULE
from engine.cli.printing import print_verdict, print_week


def check(
    source: WeekPath,
    plan: PlanSource,
    settings: SettingsFile = None,
    preset: Presets = None,
    as_json: AsJson = False,
    at: DrivenUntil = None,
) -> None:
    """Score any plan and list the rules that it breaks."""
    from engine import review
    from engine.review.key_figures import plan_summary

    week = week_for(open_week(source, settings, preset), plan)
    given = replace(open_plan(week, plan), driven_until=at)
    verdict = review.check(week, given)
    if as_json:
        typer.echo(json.dumps(plan_summary(week, given, verdict), indent=2))
    else:
        print_week(week)
        print_verdict(week, given, verdict)
    if not verdict.legal:
        raise typer.Exit(BROKEN_RULE)
