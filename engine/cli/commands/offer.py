"""bulkplan offer."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from engine.cli.arguments import (
    AsJson,
    Locks,
    Now,
    PlanSource,
    Presets,
    SettingsFile,
    WeekPath,
    moment_option,
)
from engine.cli.commands.explain import Count, print_choices
from engine.cli.exits import BROKEN_RULE
from engine.cli.progress import announce_compiling
from engine.cli.saving import save
from engine.cli.working import open_working, print_changes, write_week
from engine.model import InputError, Problem
from engine.model.errors import some

USUAL_MINUTES = 60

Place = Annotated[str, typer.Option(metavar="LOCATION", help="A location_id of the week.")]
Opens = Annotated[datetime | None, moment_option(help="The week's start by default.")]
Closes = Annotated[datetime | None, moment_option(help="The week's end by default.")]
Minutes = Annotated[
    int | None, typer.Option(metavar="N", help=f"By the carrier's rules, or else {USUAL_MINUTES}.")
]
Category = Annotated[
    str | None, typer.Option(metavar="NAME", help="By the carrier's rules, or else the location's.")
]


def offer(
    source: WeekPath,
    plan: PlanSource,
    pickup: Place,
    delivery: Place,
    pickup_open: Opens = None,
    pickup_close: Closes = None,
    pickup_minutes: Minutes = None,
    pickup_category: Category = None,
    delivery_open: Opens = None,
    delivery_close: Closes = None,
    delivery_minutes: Minutes = None,
    delivery_category: Category = None,
    request_id: Annotated[str, typer.Option(metavar="ID", help="Its number.")] = "NEW",
    customer: Annotated[str, typer.Option(metavar="NAME", help="Who orders it.")] = "",
    product: Annotated[str, typer.Option(metavar="NAME", help="For cleaning by product.")] = "",
    cleaning_station: Annotated[
        str | None, typer.Option(metavar="LOCATION", help="For fixed cleaning. None by default.")
    ] = None,
    clean_before: Annotated[bool, typer.Option("--clean-before", help="It needs a clean trailer.")] = False,
    charter_cost: Annotated[float | None, typer.Option(metavar="PRICE", help="What a charter asks.")] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Accept the best place: write week.zip and plan.csv.")
    ] = None,
    count: Count = 5,
    at: Now = None,
    lock: Locks = None,
    settings: SettingsFile = None,
    preset: Presets = None,
    as_json: AsJson = False,
) -> None:
    """Say where a new request fits, and what it adds."""
    from engine.files import plan_to_csv
    from engine.orders import Defaults
    from engine.orders.typed_orders import UsualValues
    from engine.planning import working
    from engine.store import CarrierStore

    before = open_working(source, plan, settings, preset, at=at, lock=lock)
    week = before.week
    for flag, place in ("--pickup", pickup), ("--delivery", delivery):
        if place not in week.locations:
            remedy = f"Give {flag} one of {some(week.locations)}."
            raise InputError(Problem("The week has no such location.", remedy, value=place))
    usual = UsualValues(week, CarrierStore().open(), Defaults(USUAL_MINUTES, USUAL_MINUTES))
    row = {
        "request_id": request_id,
        "pickup": pickup,
        "pickup_open": pickup_open or week.start,
        "pickup_close": pickup_close or week.end,
        "pickup_minutes": pickup_minutes,
        "pickup_category": pickup_category,
        "delivery": delivery,
        "delivery_open": delivery_open or week.start,
        "delivery_close": delivery_close or week.end,
        "delivery_minutes": delivery_minutes,
        "delivery_category": delivery_category,
        "customer": customer,
        "product": product,
        "cleaning_station": cleaning_station,
        "clean_before": clean_before,
        "received_at": before.clock,
        "charter_cost": charter_cost,
    }
    request = usual.new_request(row, cleaning=False)
    for notice in usual.notices:
        typer.echo(f"Note: {notice}", err=True)
    before = working.with_sites(before, usual.changed_sites)
    announce_compiling()
    choices = working.offer(before, request, count=count)
    print_choices(choices, as_json)
    if not choices.placements:
        raise typer.Exit(BROKEN_RULE)
    if out:
        after = working.accept(before, request, choices.placements[0])
        print_changes(before, after, err=as_json)
        week_file, plan_file = write_week(after, out), save(out / "plan.csv", plan_to_csv(after.plan))
        typer.echo(
            f"Wrote {week_file} and {plan_file.name}, with the request in its best place.", err=as_json
        )
