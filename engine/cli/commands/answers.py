"""bulkplan answers."""

from typing import Annotated

import typer

from engine.cli.commands.restore import print_undo
from engine.model import InputError, Problem
from engine.model.errors import some


def answers(
    forget: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="A place or a layout, as it is listed.")
    ] = None,
    forget_all: Annotated[bool, typer.Option("--forget-all", help="Forget every answer.")] = False,
) -> None:
    """List what imports remember about places and columns, or forget it."""
    from engine.geo.spelling import fold
    from engine.orders import ImportMemory
    from engine.store.trash import Trash

    memory = ImportMemory()
    kept = memory.answers()
    unwanted = list(kept) if forget_all else []
    for name in forget or ():
        if not (named := [answer for answer in kept if fold(answer.name) == fold(name)]):
            remedy = "Copy its name from the list of `bulkplan answers`, up to the colon."
            raise InputError(Problem("No such answer is remembered.", remedy, value=name))
        unwanted += named
    action = f"Forgot the answers for: {some(answer.name for answer in unwanted)}"
    if unwanted:
        print_undo(Trash().keep_before(action, [memory.path], lambda: memory.forget(unwanted)))
    for answer in unwanted or kept:
        typer.echo(f"{'Forgot ' if unwanted else ''}{answer.name}: {answer.text}")
    if not kept:
        typer.echo("No answers are remembered.")
