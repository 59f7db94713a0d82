"""bulkplan restore."""

from typing import TYPE_CHECKING, Annotated

import typer

from engine.model import InputError, Problem
from engine.words.times import when

if TYPE_CHECKING:
    from engine.store.trash import Deletion


def restore(
    deletion_id: Annotated[str | None, typer.Argument(metavar="[ID]", help="Put this one back.")] = None,
) -> None:
    """List what was deleted or replaced lately, or put it back."""
    from engine.store.trash import KEPT_DAYS, Trash

    trash = Trash()
    deletions = {deletion.id: deletion for deletion in trash.deletions()}
    if deletion_id is None:
        lines = [f"{id_}  {when(each.at)}  {each.action}." for id_, each in deletions.items()]
        typer.echo("\n".join(lines) or f"Nothing was deleted or replaced in the last {KEPT_DAYS} days.")
    elif deletion_id in deletions:
        displaced = trash.restore(deletion_id)
        typer.echo(f"Undid: {deletions[deletion_id].action}.")
        print_undo(displaced)
    else:
        remedy = "Take an id from the list of `bulkplan restore`."
        raise InputError(Problem("Nothing is kept under this id.", remedy, value=deletion_id))


def print_undo(deletion: "Deletion | None") -> None:
    if deletion:
        typer.echo(f"To undo this: bulkplan restore {deletion.id}", err=True)
