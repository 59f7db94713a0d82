"""Deleting one of the dashboard's studies, but never from under the job that runs it."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from engine.files.disk.locking import locked_if_free
from engine.folders import home_folder
from engine.model import InputError, Problem
from engine.store.trash import Deletion, Trash
from engine.studies.saved import DESIGN_FILE, Listing, delete_study

RUNNING = Problem("This study is running.", "Stop it first.")


@contextmanager
def claimed(folder: Path) -> Iterator[bool]:
    """Whether the block has the study to itself, among all threads and processes. A killed one lets go."""
    if folder.resolve().parent != (home_folder() / "studies").resolve():
        yield True  # nothing of ours deletes a study that lies elsewhere
        return
    with locked_if_free(home_folder() / ".running" / folder.resolve().name) as is_free:
        yield is_free


def trash_study(study: Listing) -> Deletion | None:
    design = study.folder / DESIGN_FILE
    with claimed(study.folder) as is_free:
        if not is_free:
            raise InputError(RUNNING)
        if not design.exists():
            return None
        # The design comes back last, as that makes the folder a study.
        files = sorted(study.folder.rglob("*"), key=lambda path: path == design)
        action = f"Deleted the study “{study.name}”"
        return Trash().keep_before(action, files, partial(delete_study, study.folder))
