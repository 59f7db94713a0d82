"""bulkplan explain."""

import json
from dataclasses import asdict
from typing import Annotated, Any

import typer

from engine.cli.arguments import (
    AsJson,
    Locks,
    Now,
    PlanSource,
    Presets,
    SettingsFile,
    WeekPath,
)
from engine.cli.printing import print_columns, print_reasons
from engine.cli.progress import announce_compiling
from engine.cli.working import open_working
from engine.planning import Choices, Placement
from engine.review.left_loads import badly_left, headline, in_words
from engine.words.times import when

Count = Annotated[int, typer.Option(min=1, metavar="N", help="How many trucks to list.")]


def explain(
    source: WeekPath,
    plan: PlanSource,
    request: Annotated[
        str | None, typer.Argument(metavar="[REQUEST]", help="List its next best trucks.")
    ] = None,
    count: Count = 5,
    at: Now = None,
    lock: Locks = None,
    settings: SettingsFile = None,
    preset: Presets = None,
    as_json: AsJson = False,
) -> None:
    """Say why requests are unserved, or where one could go."""
    from engine.planning import working

    given = open_working(source, plan, settings, preset, at=at, lock=lock)
    announce_compiling()
    if request is not None:
        print_choices(working.alternatives(given, request, count=count), as_json)
        return
    reasons = working.explain_unserved(given)
    if as_json:
        typer.echo(json.dumps({id_: asdict(reason) for id_, reason in reasons.items()}, indent=2))
        return
    loads = badly_left(given.reading)
    if reasons or not loads:
        print_reasons(reasons)
    if loads:
        typer.echo("\n  ".join([f"{headline(loads)}:", *(in_words(given.week, load) for load in loads)]))


def print_choices(choices: Choices, as_json: bool) -> None:
    from engine.words.money import money_label

    current, reason = choices.current, choices.reason
    if as_json:
        answer = {
            "request_id": choices.request_id,
            "outside_cost": choices.outside_cost,
            "euros_estimated": choices.week.settings.rates.estimated,
            "current": current and _as_json(current),
            "placements": [_as_json(each) for each in choices.placements],
            "reason": reason and asdict(reason),
        }
        typer.echo(json.dumps(answer, indent=2))
        return
    if reason:
        typer.echo(f"{choices.request_id}: {reason.text}")
    rows = [_as_row(current, " (now)")] if current else []
    rows += map(_as_row, choices.placements)
    if rows:
        euros = f"Adds {money_label(choices.week.settings.rates).lower()}"
        print_columns([("Truck", "Adds score", euros, "Adds empty km", "Picked up", "Delivered"), *rows])
    if not (reason or choices.placements):
        typer.echo("No other truck can take it within the rules.")


def _as_row(placement: Placement, note: str = "") -> tuple[str, ...]:
    note = note or (" (idle)" if placement.added_trucks > 0 else "")
    delivered = when(placement.delivery_at) if placement.delivery_at else "next week"
    added = (
        f"{placement.added_cost:,.2f}",
        f"{placement.added_euros:,.0f}",
        f"{placement.added_empty_km:,.1f}",
    )
    return placement.text + note, *added, when(placement.pickup_at), delivered


def _as_json(placement: Placement) -> dict[str, Any]:
    figures = "added_cost", "added_euros", "added_empty_km", "added_trucks", "added_late_hours"
    return {
        "truck_ids": placement.truck_ids,
        "depot": placement.depot,
        "pickup_at": placement.pickup_at.isoformat(" ", "minutes"),
        "delivery_at": placement.delivery_at and placement.delivery_at.isoformat(" ", "minutes"),
        **{name: round(getattr(placement, name), 2) for name in figures},
    }
