"""bulkplan carrier, and the fleet that an import is planned with."""

import shlex
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from engine.cli.commands.restore import print_undo
from engine.model import InputError, Problem

if TYPE_CHECKING:
    from engine.carrier.carrier import Carrier

_SET_UP = 'bulkplan carrier --trucks "Venlo: 3", or bulkplan carrier --fleet FILE'

Plates = Annotated[
    list[str] | None,
    typer.Option("--plate", metavar="PLATE=TRUCK", help="Say which truck a history's plate is. Remembered."),
]


def carrier(
    fleet: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Take the trucks of this list, or all of this week.")
    ] = None,
    trucks: Annotated[
        list[str] | None, typer.Option(metavar='"TOWN: N"', help="Each depot with its number of trucks.")
    ] = None,
    cleaning: Annotated[
        list[str] | None, typer.Option(metavar="TOWN", help='Each cleaning station, or "" for none.')
    ] = None,
    settings: Annotated[Path | None, typer.Option(metavar="FILE", help="Settings to change.")] = None,
    customer: Annotated[str, typer.Option(metavar="NAME", help="Set a rule for this customer.")] = "",
    site: Annotated[str, typer.Option(metavar="PLACE", help="Set a rule for this site.")] = "",
    at: Annotated[
        Literal["pickup", "delivery"] | None, typer.Option(help="The rule's end. Else both.")
    ] = None,
    category: Annotated[str | None, typer.Option(metavar="NAME", help="The rule's window category.")] = None,
    minutes: Annotated[int | None, typer.Option(min=0, max=1440, help="The rule's service time.")] = None,
    opening_hours: Annotated[str, typer.Option(metavar="HOURS", help='Such as "Mo-Fr 07:00-17:00".')] = "",
    forget: Annotated[bool, typer.Option("--forget", help="Remove that rule, or that site.")] = False,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write its tables, to edit for --fleet.")
    ] = None,
    plate: Plates = None,
) -> None:
    """Show or change the trucks, depots and rules that every import uses."""
    from engine.carrier.fleet import adoption_notices, fleet_in_words
    from engine.carrier.fleet_file import read_fleet
    from engine.carrier.stop_rules import StopRule
    from engine.carrier.truck_list import with_cleaning_stations, with_truck_counts
    from engine.files import read_settings, write_week
    from engine.model.records import SIDES
    from engine.store import CarrierStore
    from engine.store.undoable import change_carrier

    rules = [
        StopRule(end, customer, site, category, minutes, opening_hours) for end in ([at] if at else SIDES)
    ]
    about_rules = bool(customer or site or forget or not rules[0].is_empty)
    if about_rules and (forget != rules[0].is_empty or not (customer or site)):
        remedy = "Give --category, --minutes or --opening-hours, or else --forget."
        raise InputError(Problem("A rule needs --customer or --site, and what holds there.", remedy))

    def edit(own: "Carrier") -> "Carrier":
        if fleet:
            week = read_fleet(fleet, own.fleet)
            _print_notes(adoption_notices(week))
            own = own.adopting(week)
        if trucks:
            own = replace(own, fleet=with_truck_counts(own.fleet, trucks))
        if cleaning:
            own = replace(own, fleet=with_cleaning_stations(own.fleet, cleaning))
        if settings:
            changed = own.fleet.settings.changed(read_settings(settings), str(settings))
            own = replace(own, fleet=replace(own.fleet, settings=changed))
        if plate:
            own = own.with_plates(_matches(plate), own.fleet.trucks)
        if site:
            own, site_id = own.with_site_named(site)
            if forget and not (customer or at):
                return own.without_sites([site_id])
            return own.with_rules([replace(rule, site=site_id) for rule in rules])
        return own.with_rules(rules) if about_rules else own

    store = CarrierStore()
    if fleet or trucks or cleaning or settings or about_rules or plate:
        former = store.open()
        action = f"Changed your carrier, which had {fleet_in_words(former.fleet)}" if former else ""
        print_undo(change_carrier(action, edit))
    own = store.open()
    if own is None:
        typer.echo(f"No carrier is set up yet. Begin with: {_SET_UP}")
        return
    _print(own)
    if out:
        write_week(own.fleet, out)
        typer.echo(f"Written to {out}.")


def carrier_for_import(fleet: Path | None, *, history_adds_trucks: bool) -> "Carrier":
    """The stored carrier, with the trucks of `fleet` for this once. Says which fleet that makes."""
    from engine.carrier.carrier import Carrier
    from engine.carrier.fleet import borrowed_fleet, fleet_in_words
    from engine.carrier.fleet_file import read_fleet
    from engine.store import CarrierStore

    stored = CarrierStore().open()
    own = stored or Carrier()
    if fleet:
        week = read_fleet(fleet, own.fleet)
        typer.echo(f"Fleet: {fleet.name}, with {fleet_in_words(week)}.")
        _print_notes(week.notices)
        if stored is None and not week.synthetic:
            typer.echo(f"To use it for every import: bulkplan carrier --fleet {shlex.quote(str(fleet))}")
        return own.with_fleet(week)
    if own.fleet.trucks:
        typer.echo(f"Fleet: your carrier, with {fleet_in_words(own.fleet)}.")
    elif history_adds_trucks:
        typer.echo("Fleet: the trucks of the history.")
    else:
        typer.echo(f"Fleet: the synthetic sample's, as you have set up no trucks. For your own: {_SET_UP}")
        return own.with_fleet(borrowed_fleet(own.fleet))
    return own


def plates_for_import(own: "Carrier", options: Iterable[str]) -> Mapping[str, str]:
    """The stored plates, with those of `options`, which are matched to the fleet of this import."""
    from engine.store import CarrierStore

    if not (matches := _matches(options)):
        return own.plates
    return CarrierStore().change(lambda stored: stored.with_plates(matches, own.fleet.trucks)).plates


def _matches(options: Iterable[str]) -> dict[str, str]:
    matches = {}
    for option in options:
        plate, equals, truck = (part.strip() for part in option.partition("="))
        if not (plate and equals):
            raise InputError(
                Problem("This is not a plate with its truck.", 'Write it like "00-AAA-1=T1".', value=option)
            )
        matches[plate] = truck
    return matches


def _print_notes(notices: Iterable[str]) -> None:
    for notice in notices:
        typer.echo(f"Note: {notice}")


def _print(own: "Carrier") -> None:
    from engine.carrier.fleet import fleet_in_words
    from engine.geo.distances import distance_basis
    from engine.model.errors import some
    from engine.model.rule_sets import rule_set_of

    rule_set = rule_set_of(own.fleet.settings)
    typer.echo(f"Your carrier has {fleet_in_words(own.fleet)}.")
    typer.echo(f"Rules: {rule_set.name.lower() if rule_set else 'your own'}")
    typer.echo(f"Distances: {distance_basis(own.fleet)}")
    if sites := own.sites:
        typer.echo(f"Known sites: {some(sites, 30)}")
    if own.plates:
        typer.echo(f"Plates: {some((f'{plate} is {id_}' for plate, id_ in own.plates.items()), 100)}")
    for rule in own.rules:
        typer.echo(f"Rule: {rule.in_words(own.fleet.locations)}")
