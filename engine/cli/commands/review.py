"""bulkplan review."""

from typing import Annotated

import typer

from engine.cli.arguments import Presets, SettingsFile, open_weeks, search_options
from engine.cli.commands.study import Iterations, Out, Seeds, Sources, WorkerCount, finish


def review(
    sources: Sources = None,
    out: Out = None,
    seconds: Annotated[
        float | None, typer.Option(metavar="S", help="For a run: about 5 s by default.")
    ] = None,
    iterations: Iterations = None,
    seeds: Seeds = None,
    workers: WorkerCount = None,
    settings: SettingsFile = None,
    preset: Presets = None,
) -> None:
    """Show where the saving comes from, in five steps from history to our plan."""
    from engine.studies import open_study, save_study
    from engine.studies.kinds.review import design_savings
    from engine.studies.saved import DESIGN_FILE

    options = search_options(seconds=seconds, iterations=iterations)
    if seconds is None and iterations is None and out and (out / DESIGN_FILE).is_file():
        options = open_study(out).study.options  # begun with another release's default, perhaps
    saved = save_study(design_savings(open_weeks(sources, settings, preset), options, seeds), out)
    finish(saved, workers, None)
    if len(saved.study.weeks) == 1:
        flag = f'--review "{out}"' if out else "--baseline history"
        typer.echo(f"To have these steps in a plan's report, add to `bulkplan export`: {flag}")
    typer.echo("A plan of each step:")
    for key in saved.study.runs[: len(saved.study.variant_names)]:
        typer.echo(f"  {saved.study.label(key)}: {saved.plan_path(key)}")
