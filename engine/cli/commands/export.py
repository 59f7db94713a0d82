"""bulkplan export."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from engine.cli.arguments import (
    HISTORY,
    PlanSource,
    Presets,
    SettingsFile,
    WeekPath,
    open_plan,
    open_week,
    week_for,
)
from engine.cli.progress import announce_compiling
from engine.cli.saving import save
from engine.model import InputError, Plan, Problem, Week
from engine.words.counting import counted

if TYPE_CHECKING:
    from engine.exports.html import Chapter
    from engine.planning.working import WorkingPlan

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
    review: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="For the report: where `bulkplan review --out` saved the steps."),
    ] = None,
    stops: Annotated[
        bool,
        typer.Option(
            "--stops", help="Write .csv and .xlsx flat, for a transport system: a row for each stop."
        ),
    ] = False,
) -> None:
    """Write a plan as a workbook, a map layer, a report, a clean plan.csv or a flat list of stops."""
    from engine.exports import stops_csv, stops_workbook
    from engine.review import check
    from engine.review.calls import call_list
    from engine.store.working import read_under_way

    remedy = f"End the name in one of {', '.join(_SUFFIXES)}."
    if unknown := [path for path in out if path.suffix.lower() not in _SUFFIXES]:
        raise InputError(Problem("This is no format for a plan.", remedy, str(path)) for path in unknown)
    flat = {".csv": stops_csv, ".xlsx": stops_workbook} if stops else {}
    if stops and not any(path.suffix.lower() in flat for path in out):
        raise InputError(Problem("No file can hold the stops.", "End an --out in .csv or .xlsx."))
    baseline = baseline or (HISTORY if review else None)
    week = week_for(open_week(source, settings, preset), plan, baseline)
    working = read_under_way(source).working_plan(week, open_plan(week, plan))
    exported = working.plan
    compared = open_plan(week, baseline) if baseline else None
    suffixes, verdict = {path.suffix.lower() for path in out}, check(week, exported)
    steps = _steps(week, review) if ".html" in suffixes and (review or baseline == HISTORY) else []
    if violations := verdict.violations:
        typer.echo(
            f"The plan has {counted(len(violations), 'violation')}; bulkplan check lists them.", err=True
        )
    is_explained = ".xlsx" in suffixes and not stops and not exported.recorded
    if is_explained and (verdict.unserved or call_list(week, exported)):
        announce_compiling()  # the workbook's reasons and remedies come from trial insertions
    for path in out:
        suffix = path.suffix.lower()
        data = flat[suffix](week, exported) if suffix in flat else _content(suffix, working, compared, steps)
        typer.echo(f"Wrote {save(path, data)}.")


def _steps(week: Week, folder: Path | None) -> list["Chapter"]:
    """The waterfall of a saved review. None is made here, as that takes minutes."""
    from engine.studies import open_study
    from engine.studies.export import savings_sections
    from engine.studies.saved_reviews import reviews, saved_review

    saved = open_study(folder) if folder else saved_review(week)
    if saved is None:
        advice = "run `bulkplan review` on this week, and export again"
        typer.echo(f"For the report to show where the saving comes from, {advice}.", err=True)
        return []
    if not reviews(saved.study, week):
        remedy = "Name the --out of `bulkplan review`, run on this week alone and with the same settings."
        raise InputError(Problem("This is no review of this week.", remedy, str(folder)))
    if not (sections := savings_sections(saved.results(), with_basis=True)):
        remedy = f'Finish it with: bulkplan study --resume "{saved.folder}"'
        typer.echo(f"The report lacks the review, which is unfinished. {remedy}", err=True)
    return sections


def _content(suffix: str, working: "WorkingPlan", baseline: Plan | None, steps: list["Chapter"]) -> bytes:
    from engine.exports import plan_geojson, plan_workbook
    from engine.files import plan_to_csv

    week, plan = working.week, working.plan
    if suffix == ".html":
        from engine.exports.report import plan_report

        return plan_report(week, plan, baseline, after_summary=steps).encode()
    if suffix == ".csv":
        return plan_to_csv(plan)
    return plan_workbook(week, plan, working=working) if suffix == ".xlsx" else plan_geojson(week, plan)
