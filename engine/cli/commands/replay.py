"""bulkplan replay."""

import json
from typing import Annotated

import typer

from engine.cli.arguments import (
    AsJson,
    PlanSource,
    Presets,
    SettingsFile,
    WeekPath,
    open_plan,
    open_week,
    week_for,
)
from engine.cli.printing import print_columns, print_week
from engine.model import InputError, Problem
from engine.words.rounding import CHANCE

LISTED_STOPS = 20


def replay(
    source: WeekPath,
    plan: PlanSource,
    weeks: Annotated[int | None, typer.Option(metavar="N", help="How many weeks to simulate.")] = None,
    seed: Annotated[int, typer.Option(metavar="K", help="Seeds the delays.")] = 0,
    from_history: Annotated[
        bool, typer.Option("--from-history", help="Estimate the spreads from the week's history.")
    ] = False,
    settings: SettingsFile = None,
    preset: Presets = None,
    as_json: AsJson = False,
) -> None:
    """Drive a plan many times with everyday delays, and tell how it holds up."""
    from engine.review.reading import Reading
    from engine.review.replay import simulation, spreads, wording
    from engine.words.counting import counted
    from engine.words.work import described

    week = week_for(open_week(source, settings, preset), plan)
    given = open_plan(week, plan)
    if unreadable := Reading(week, given).unreadable:
        raise InputError(Problem(each.message, "Give the week of this plan.", plan) for each in unreadable)
    estimates = spreads.estimate_spreads(week) if from_history or not as_json else {}
    if from_history:
        if not estimates:
            raise InputError(Problem(wording.NO_ESTIMATE, "Leave out --from-history."))
        week = week.with_settings({"delays": {key: each.spread for key, each in estimates.items()}})
    found = simulation.replay(week, given, weeks=simulation.WEEKS if weeks is None else weeks, seed=seed)
    if as_json:
        typer.echo(json.dumps(found.summary(), indent=2))
        return
    print_week(week)
    typer.echo(f"{wording.outlook(found)}\n{wording.DEFINITIONS}\n{wording.basis(week)}")
    for estimate in estimates.values():
        typer.echo(estimate.sentence)
    if estimates and not from_history:
        typer.echo("To replay with these, add --from-history.")
    if risks := list(filter(wording.is_doubtful, found.risks)):
        risks.sort(key=lambda risk: -max(risk.late_chance, risk.missed_chance))
        rows = [
            (
                f"{risk.row.truck_id}: {described(week, risk.row)}",
                wording.slack_words(risk.slack_minutes),
                CHANCE.text(risk.late_chance),
                CHANCE.text(risk.missed_chance),
            )
            for risk in risks[:LISTED_STOPS]
        ]
        typer.echo()
        print_columns([("Stops to watch", "Slack", "Late", "Missed"), *rows])
        if len(risks) > LISTED_STOPS:
            typer.echo(f"and {counted(len(risks) - LISTED_STOPS, 'more stop')}: `bulkplan export` lists all.")
