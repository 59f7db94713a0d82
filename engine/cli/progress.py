"""Watching a search from a terminal, where Ctrl+C stops it and keeps the best plan."""

import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

import typer

from engine.model import Progress
from engine.words.rounding import KM, SCORE

if TYPE_CHECKING:
    import rich.progress

Outcome = TypeVar("Outcome")
Report = Callable[[Progress], None]

_GLANCE_SECONDS = 0.1  # Windows cannot interrupt an endless wait
_COMPILING = "Compiling the search. This takes under a minute, and happens only once."


def announce_compiling() -> None:
    """For commands that only try insertions, and so would otherwise compile without a word."""
    from engine.search.warmup import is_compiled

    if not is_compiled():
        typer.echo(_COMPILING, err=True)


def progress_bar() -> "rich.progress.Progress":
    """On standard error, if that is a terminal. What its console prints is never read as markup."""
    from rich import progress as bars
    from rich.console import Console

    console = Console(stderr=True, highlight=False, markup=False, emoji=False, soft_wrap=True)
    columns = (bars.SpinnerColumn(), bars.BarColumn(20), bars.TextColumn("{task.description}"))
    return bars.Progress(*columns, console=console, transient=True, disable=not console.is_terminal)


def watch(search: Callable[[Report, threading.Event], Outcome]) -> Outcome:
    """Run `search(on_progress, cancel)` under a progress bar. A second Ctrl+C gives up."""
    bar = progress_bar()
    task, said_compiling = bar.add_task("starting", total=1), threading.Event()

    def report(progress: Progress) -> None:
        if progress.phase == "compiling" and not said_compiling.is_set():
            said_compiling.set()
            bar.console.print(_COMPILING)
        bar.update(task, completed=progress.fraction, description=_status(progress))

    with bar, _cancel_on_interrupt() as cancel:
        outcome = _in_background(lambda: search(report, cancel))
        while not outcome.done() and not cancel.is_set():
            wait([outcome], _GLANCE_SECONDS)
        if cancel.is_set():
            bar.console.print("Stopping, and keeping the best plan. Press Ctrl+C again to give up.")
        while not outcome.done():
            wait([outcome], _GLANCE_SECONDS)
    return outcome.result()


@contextmanager
def _cancel_on_interrupt() -> Iterator[threading.Event]:
    cancel = threading.Event()

    def interrupt(*_: object) -> None:
        if cancel.is_set():
            raise KeyboardInterrupt
        cancel.set()

    if threading.current_thread() is not threading.main_thread():  # only that one gets signals
        yield cancel
        return
    former = signal.signal(signal.SIGINT, interrupt)
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, former)


def _in_background(work: Callable[[], Outcome]) -> Future[Outcome]:
    """Unlike an executor's, this thread does not keep the process alive."""
    outcome: Future[Outcome] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return outcome


def _status(progress: Progress) -> str:
    if not progress.cost:
        return progress.phase
    return (
        f"score {SCORE.text(progress.cost)}, {progress.trucks} trucks, "
        f"{KM.text(progress.empty_km)} empty km, {progress.unserved} unserved"
    )
