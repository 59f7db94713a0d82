"""bulkplan export."""

from pathlib import Path
from typing import Annotated

import typer

from engine.cli.arguments import PlanSource, Presets, SettingsFile, WeekPath, open_plan, open_week, week_for
from engine.cli.progress import announce_compiling
from engine.cli.saving import save
from engine.model import InputError, Plan, Problem, Week
from engine.review.wording import counted

_SUFFIXES = (".xlsx", ".geojson", ".html", ".csv")


def export(
    source: WeekPath,
    plan: PlanSource,
    out: Annotated[
        list[Path],
        typer.Option(metavar="FILE", help="Ends in .xlsx, .geojson, .html or .csv. May be repeated."),
    ],
    baseline: Annotated[
        str | None,
        typer.Option(metavar="PLAN", help='For the report: a plan.csv or "history" to compare with.'),
    ] = None,
    settings: SettingsFile = None,
    preset: Presets = None,
) -> None:
    """Write a plan as a workbook, a map layer, a report or a clean plan.csv."""
    from engine.review import check
    from engine.review.calls import call_list

    remedy = f"End the name in one of {', '.join(_SUFFIXES)}."
    if unknown := [path for path in out if path.suffix.lower() not in _SUFFIXES]:
        raise InputError(Problem("This is no format for a plan.", remedy, str(path)) for path in unknown)
    week = week_for(open_week(source, settings, preset), plan, baseline)
    exported, compared = open_plan(week, plan), open_plan(week, baseline) if baseline else None
    verdict = check(week, exported)
    if violations := verdict.violations:
        typer.echo(
            f"The plan has {counted(len(violations), 'violation')}; bulkplan check lists them.", err=True
        )
    is_tried = not exported.recorded and any(path.suffix.lower() == ".xlsx" for path in out)
    if is_tried and (verdict.unserved or call_list(week, exported)):
        announce_compiling()  # the workbook's reasons and remedies come from trial insertions
    for path in out:
        written = save(path, _content(path.suffix.lower(), week, exported, compared))
        typer.echo(f"Wrote {written}.")


def _content(suffix: str, week: Week, plan: Plan, baseline: Plan | None) -> bytes:
    from engine.exports import plan_geojson, plan_workbook
    from engine.files import plan_to_csv

    if suffix == ".html":
        from engine.exports.report import plan_report

        return plan_report(week, plan, baseline).encode()
    if suffix == ".csv":
        return plan_to_csv(plan)
    return plan_workbook(week, plan) if suffix == ".xlsx" else plan_geojson(week, plan)
