"""The list of commands, and what they share: the dashboard as the default, and how they end."""

import atexit
import gc
import io
import sys
from importlib import import_module, metadata
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from engine.cli.commands import (
    answers,
    carrier,
    check,
    compare,
    explain,
    export,
    generate,
    importing,
    move,
    next_week,
    offer,
    replan,
    replay,
    restore,
    review,
    roads,
    sheets,
    solve,
    study,
    update,
)
from engine.cli.exits import failures_as_statuses
from engine.cli.saving import guarding_files

_OBJECTS_BETWEEN_COLLECTIONS = 20_000


class _Commands(TyperGroup):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with failures_as_statuses():  # --help may meet a closed pipe
            return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        with failures_as_statuses(), guarding_files():
            return super().invoke(ctx)


app = typer.Typer(cls=_Commands, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
app.command("solve")(solve.solve)
app.command("check")(check.check)
app.command("replay")(replay.replay)
app.command("compare")(compare.compare)
app.command("review")(review.review)
app.command("export")(export.export)
app.command("sheets")(sheets.sheets)
app.command("explain")(explain.explain)
app.command("move")(move.move)
app.command("offer")(offer.offer)
app.command("replan")(replan.replan)
app.command("update")(update.update)
app.command("next-week")(next_week.next_week)
app.command("carrier")(carrier.carrier)
app.command("import")(importing.import_export)
app.command("answers")(answers.answers)
app.command("restore")(restore.restore)
app.command("generate")(generate.generate)
app.command("roads")(roads.roads)
app.command("study")(study.study)


@app.callback(invoke_without_command=True)
def dashboard(
    context: typer.Context,
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="The first free one from 8501.")] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser tab.")] = False,
    version: Annotated[bool, typer.Option("--version", help="Show the version and exit.")] = False,
) -> None:
    """Plan a week of full truckloads. Without a command, open the dashboard."""
    if version:
        typer.echo(f"bulkplan {metadata.version('bulkplan')}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        # By name, because the dashboard is built on the engine and not the other way round.
        import_module("dashboard.launch").launch(port, open_browser=not no_browser)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows pipe cannot encode every town's name
            stream.reconfigure(errors="replace")
    _collect_less_garbage()
    app(prog_name="bulkplan")


def _collect_less_garbage() -> None:
    """Libraries and weeks are millions of objects that stay, and Python would search them again and again."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
