"""Exit statuses. Python and Typer would give 1 for any failure, but here that means a broken rule."""

import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import typer

from engine.model import InputError

BROKEN_RULE = 1
FAILED_RUNS = 1  # of a study, which has no plan of its own to break a rule; scripts rely on it to resume
BAD_INPUT = 2
FAILED = 3
INTERRUPTED = 130
CLOSED_PIPE = 141


@contextmanager
def failures_as_statuses() -> Iterator[None]:
    try:
        yield
    except (typer.Exit, typer.TyperException):
        raise
    except (KeyboardInterrupt, typer.Abort):
        raise typer.Exit(INTERRUPTED) from None
    except BrokenPipeError:
        with suppress(OSError, ValueError):  # or Python complains as it flushes on the way out
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise typer.Exit(CLOSED_PIPE) from None
    except InputError as error:
        raise _told(str(error), BAD_INPUT) from None
    except OSError as error:
        message = f"{error.filename}: {error.strerror}." if error.filename else str(error)
        raise _told(message, BAD_INPUT) from None
    except MemoryError:
        raise _told(
            "bulkplan ran out of memory. Close other programs, or take a smaller week.", FAILED
        ) from None
    except SystemExit as error:
        if error.code == BROKEN_RULE:  # a library's, such as Streamlit's when it cannot start
            raise typer.Exit(FAILED) from None
        raise
    except Exception:
        message = "bulkplan failed. This says nothing about your plan; please report the lines above."
        raise _told(traceback.format_exc() + message, FAILED) from None


def _told(message: str, status: int) -> typer.Exit:
    with suppress(OSError):
        typer.echo(message, err=True)
    return typer.Exit(status)
