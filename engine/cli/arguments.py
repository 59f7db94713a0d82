"""Arguments that several commands take."""

import os
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any

import typer

from engine.model import InputError, Plan, Problem, SearchOptions, Week
from engine.model.rule_sets import PRACTICE, rule_set_of
from engine.model.validation import validate_week

HISTORY = "history"  # in place of a plan's file

WeekPath = Annotated[
    Path, typer.Argument(metavar="WEEK", help="A folder, a zip, a workbook, or a sample's name.")
]
PlanSource = Annotated[str, typer.Argument(metavar="PLAN", help='A plan.csv, or the word "history".')]
SettingsFile = Annotated[
    Path | None, typer.Option("--settings", metavar="FILE", help="TOML that overrides the week's settings.")
]
Presets = Annotated[
    list[str] | None,
    typer.Option("--preset", metavar="NAME", help="Apply a preset before --settings. May be repeated."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Seed = Annotated[int, typer.Option(metavar="K", help="Seeds the random choices.")]
Threads = Annotated[int | None, typer.Option(metavar="T", help="All cores by default.")]
Locks = Annotated[
    list[str] | None, typer.Option("--lock", metavar="TRUCK", help="Leave its route alone. May be repeated.")
]
Unlocks = Annotated[
    list[str] | None, typer.Option("--unlock", metavar="TRUCK", help="Lift its lock. May be repeated.")
]


def moment_option(*names: str, help: str) -> Any:
    formats = ["%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M"]
    return typer.Option(*names, formats=formats, metavar="MOMENT", help=help)


Now = Annotated[datetime | None, moment_option("--at", help='Keep what has begun by "2025-03-05 10:00".')]
DrivenUntil = Annotated[
    datetime | None, moment_option(help="What has begun by then was driven, and breaks no rule.")
]


def search_options(**flags: object) -> SearchOptions:
    return SearchOptions().changed(flags, "command line")


def open_week(
    source: Path | None,
    settings: Path | None = None,
    presets: list[str] | None = None,
    *,
    following: bool = False,
) -> Week:
    """The week, or else the sample, under its own settings, then the presets, then the settings file.

    A `following` week takes no dates from that file.
    """
    from engine.files import read_settings, read_week
    from engine.files.week.samples import sample_folder, sample_names, sample_week
    from engine.files.week.settings_file import read_undated_settings
    from engine.files.week.week_reader import read_following_week
    from engine.store import CarrierStore, PresetStore

    read = read_following_week if following else read_week
    if source and str(source) in sample_names() and not os.path.lexists(source):
        source = sample_folder(str(source))
    if source and not presets:
        return read(source, settings)
    # The file is given to the reader too, as it may define categories that the week uses.
    week = read(source, settings) if source else sample_week()
    for name in presets or ():
        own = CarrierStore().weights_for(week) if week.settings.hours.working_time else None
        changes = PresetStore().open(name).changes_for(week.settings, own)
        before, week = week.settings, week.with_settings(changes)
        if rule_set_of(before) is PRACTICE and rule_set_of(week.settings) is not PRACTICE:
            typer.echo(f"The preset {name} takes this week off the rules of practice.", err=True)
    if settings:
        changes = read_undated_settings(settings) if following else read_settings(settings)
        week = replace(week, settings=week.settings.changed(changes, str(settings)))
    validate_week(week)
    return week


def open_weeks(sources: list[Path] | None, settings: Path | None, presets: list[str] | None) -> list[Week]:
    weeks = [open_week(source, settings, presets) for source in sources or ()]
    return weeks or [open_week(None, settings, presets)]


def week_for(week: Week, *plans: str | None) -> Week:
    """If history is among the plans, the trucks that only it knows join the fleet."""
    from engine.review.history.unknown_trucks import with_recorded_trucks

    return with_recorded_trucks(week) if HISTORY in plans else week


def open_plan(week: Week, source: str) -> Plan:
    """A plan.csv, or the week's history, whose notices go to standard error."""
    from engine.files import read_plan
    from engine.review import rebuild_history

    if source != HISTORY:
        return read_plan(source, week)
    if not week.history:
        raise InputError(Problem("This week has no history.", "Add history.csv to it, or name a plan.csv."))
    history = rebuild_history(week)
    for notice in history.notices:
        typer.echo(notice, err=True)
    if history.squeezed_trucks:
        typer.echo(f"Squeezed: {', '.join(history.squeezed_trucks)}", err=True)
    return history.plan
