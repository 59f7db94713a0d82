"""bulkplan study."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from engine.cli.arguments import Presets, SettingsFile, open_plan, open_weeks, search_options
from engine.cli.exits import FAILED, FAILED_RUNS, INTERRUPTED
from engine.cli.printing import print_columns
from engine.cli.progress import progress_bar
from engine.cli.saving import save
from engine.model import InputError, Problem
from engine.model.options import Method
from engine.model.settings import merged

if TYPE_CHECKING:
    from engine.studies import Results, SavedStudy
    from engine.studies.definition import Definition

Sources = Annotated[list[Path] | None, typer.Argument(metavar="[WEEK]...", help="Without any, the sample.")]
Out = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Where it is saved: with the dashboard's by default.")
]
Seeds = Annotated[int | None, typer.Option(metavar="N", min=1, help="Runs for each variant and week.")]
Iterations = Annotated[int | None, typer.Option(metavar="N", help="For each run, for repeatable results.")]
WorkerCount = Annotated[
    int | None, typer.Option(metavar="W", min=1, max=256, help="Runs at once: one a core by default.")
]


def study(
    kind: Annotated[
        str | None,
        typer.Argument(metavar="[KIND]", help="A kind of study, or a TOML file. Without it, list the kinds."),
    ] = None,
    sources: Sources = None,
    parameters: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="A parameter of the study. May be repeated."),
    ] = None,
    out: Out = None,
    resume: Annotated[Path | None, typer.Option(metavar="DIR", help="Finish a saved study.")] = None,
    plan: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The plan.csv that a tender with fit_in goes into.")
    ] = None,
    name: Annotated[str, typer.Option(metavar="TEXT", help="What to call the study.")] = "",
    seeds: Seeds = None,
    seed: Annotated[int, typer.Option(metavar="K", help="The first seed.")] = 0,
    seconds: Annotated[float | None, typer.Option(metavar="S", help="For each run: 5 s by default.")] = None,
    iterations: Iterations = None,
    method: Annotated[Method, typer.Option(help="How to search.")] = "default",
    workers: WorkerCount = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    settings: SettingsFile = None,
    preset: Presets = None,
) -> None:
    """Answer a what-if question. Every finished run is saved, so a stopped study can be resumed."""
    from engine.studies import design_study, open_study, save_study

    if scheduler and workers:
        raise InputError(Problem("A cluster brings its own workers.", "Give --scheduler or --workers."))
    if resume:
        design = (kind, parameters, out, name, seeds, seed, seconds, iterations is not None, settings, preset)
        if any(design) or plan or method != "default":
            remedy = "Give --resume with at most --workers or --scheduler."
            raise InputError(Problem("A saved study keeps its weeks, parameters and effort.", remedy))
        finish(open_study(resume), workers, scheduler)
    elif kind:
        options = search_options(method=method, seconds=seconds, iterations=iterations, seed=seed)
        definition = _definition(kind, parameters or [])
        weeks = open_weeks(sources, settings, preset)
        given = open_plan(weeks[0], str(plan)) if plan else None
        designed = design_study(definition, weeks, options, seeds=seeds, name=name, plan=given)
        finish(save_study(designed, out), workers, scheduler)
    else:
        _list_kinds()


def _definition(kind: str, assignments: list[str]) -> "Definition":
    from engine.files.disk.limits import read_limited
    from engine.files.week.settings_file import MAX_SETTINGS_BYTES, parse_toml
    from engine.studies import define
    from engine.studies.kinds.sweeps import nested

    source, parameters = "", {}
    if kind.lower().endswith(".toml"):
        source, parameters = kind, parse_toml(kind, read_limited(kind, MAX_SETTINGS_BYTES))
        kind = str(parameters.pop("kind", ""))
    for assignment in assignments:
        key, equals, text = assignment.partition("=")
        if not equals:
            raise InputError(
                Problem("This is not KEY=VALUE.", "Write it as count=3.", "--set", value=assignment)
            )
        parameters = merged(parameters, nested(key.strip(), _value(kind, key.strip(), text.strip())))
    return define(kind, parameters, source)


def _value(kind: str, key: str, text: str) -> object:
    """A TOML value, or bare text. A list needs no brackets, and its texts need no quotes."""
    from engine.studies import KINDS
    from engine.studies.kinds.sweeps import parsed

    schema = KINDS[kind].model_json_schema()["properties"].get(key, {}) if kind in KINDS else {}
    if schema.get("type") != "array" or text.startswith("["):
        return parsed(text)
    read = str if schema["items"].get("type") == "string" else parsed
    return [read(item.strip()) for item in text.split(",")]


def _list_kinds() -> None:
    from engine.studies import KINDS

    for kind, definition in KINDS.items():
        typer.echo(f"{kind}: {definition.question()}")
        for key, field in definition.model_json_schema()["properties"].items():
            default = f" Default: {json.dumps(field['default'])}." if field.get("default") else ""
            typer.echo(f"    {key}: {field['description']}{default}")


def finish(saved: "SavedStudy", workers: int | None, scheduler: str | None) -> None:
    from engine.studies import dask_workers, local_workers, run_study, study_report, study_workbook
    from engine.studies.cluster import ClusterLostError, without_dasks_logs

    hint = f'Finish it with: bulkplan study --resume "{saved.folder}"'
    chosen = dask_workers(scheduler) if scheduler else local_workers(workers)
    try:
        with without_dasks_logs(), chosen as pool, _bar(saved) as report:
            run_study(saved, pool, on_progress=report)
    except KeyboardInterrupt:
        typer.echo(f"Stopped. The finished runs are saved. {hint}", err=True)
        raise typer.Exit(INTERRUPTED) from None
    except ClusterLostError as error:
        typer.echo(f"{error} The finished runs are saved. {hint}", err=True)
        raise typer.Exit(FAILED) from None
    results = saved.results()
    workbook = save(saved.folder / "results.xlsx", study_workbook(results))
    page = save(saved.folder / "report.html", study_report(results).encode("utf-8"))
    _print_results(results)
    typer.echo(f"\nWrote {page} and {workbook.name}.")
    if results.failures:
        for key, reason in results.failures.items():
            typer.echo(f"Failed: {saved.study.label(key)}: {reason}", err=True)
        typer.echo(hint, err=True)
        raise typer.Exit(FAILED_RUNS)


@contextmanager
def _bar(saved: "SavedStudy") -> Iterator[Any]:
    """Gives the function that takes progress. Its first call says how long the study will take."""
    from engine.search.warmup import is_compiled
    from engine.studies import StudyProgress
    from engine.studies.wording import roughly

    bar = progress_bar()

    def report(progress: StudyProgress) -> None:
        done, left = progress.finished + progress.failed, roughly(progress.seconds_left)
        if not bar.tasks:
            bar.add_task("", total=progress.runs)
            if done < progress.runs:
                bar.console.print(f"{saved.study.name}: {progress.runs - done} runs to make, in {left}.")
                if not is_compiled():
                    bar.console.print("Compiling the search adds about a minute, only this once.")
        bar.update(bar.task_ids[0], completed=done, description=f"{done} of {progress.runs}, {left} left")

    with bar:
        yield report


def _print_results(results: "Results") -> None:
    from engine.studies import tables, wording

    overview = f"Against the baseline: {results.baseline}", tables.overview_table(results)
    shown = [] if results.study.definition.is_waterfall else [overview]
    typer.echo("\n".join([*wording.findings(results), "", *wording.notes(results)]))
    for title, table in [*shown, *((detail.title, detail.table) for detail in tables.details(results))]:
        if not table.empty:
            typer.echo(f"\n{title}")
            cells = tables.as_text(table).astype(object).fillna("").astype(str)
            print_columns([list(table.columns), *cells.to_numpy().tolist()])
