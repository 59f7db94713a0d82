"""The saved plans of one week that can stand side by side."""

from engine.model import Week
from engine.store.differences import work_fingerprint
from engine.store.runs import RunInfo, RunStore

MOST_TRIES = 20


def tries_of(week: Week, store: RunStore) -> list[RunInfo]:
    """The latest legal plans for this work at these rates, whatever their weights. The oldest is first."""
    work = work_fingerprint(week)
    runs = [run for run in store.list() if run.work == work and run.legal and run.driven_until is None]
    return runs[:MOST_TRIES][::-1]
