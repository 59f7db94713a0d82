"""Long work on a thread of its own, which outlives reruns, page switches and refreshes."""

import logging
import sys
import threading
from collections.abc import Callable
from typing import Any, Generic, TypeVar

Update = TypeVar("Update")
Outcome = TypeVar("Outcome")

# A page gives up the interpreter hundreds of times, and by default waits 5 ms for a busy job each time.
SWITCH_SECONDS = 0.0002

_log = logging.getLogger(__name__)
_starting = threading.Lock()


class Job(Generic[Update, Outcome]):
    """Runs `work(job)`, which calls `job.report`, heeds `job.cancel`, and never calls Streamlit.

    Once `running` is false, either `outcome` or `error` is set.
    """

    def __init__(self, work: Callable[["Job[Update, Outcome]"], Outcome], label: str = "") -> None:
        self.label = label
        self.cancel = threading.Event()
        self.updates: list[Update] = []
        self.outcome: Outcome | None = None
        self.error: Exception | None = None
        self._thread = threading.Thread(target=self._run, args=(work,), name="bulkplan-job", daemon=True)
        sys.setswitchinterval(SWITCH_SECONDS)
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    @property
    def latest(self) -> Update | None:
        return self.updates[-1] if self.updates else None

    def report(self, update: Update) -> None:
        self.updates.append(update)

    def wait(self, seconds: float | None = None) -> None:
        self._thread.join(seconds)

    def _run(self, work: Callable[["Job[Update, Outcome]"], Outcome]) -> None:
        try:
            self.outcome = work(self)
        except Exception as error:
            _log.exception("A background job failed")
            self.error = error


class Jobs:
    """At most one job of each kind, such as a browser tab's "search" or "study"."""

    def __init__(self) -> None:
        self._by_kind: dict[str, Job[Any, Any]] = {}

    def start(
        self, kind: str, work: Callable[[Job[Update, Outcome]], Outcome], label: str = ""
    ) -> Job[Update, Outcome]:
        """Start `work`, unless a job of this kind is still running: a double click starts one job."""
        with _starting:
            job = self._by_kind[kind] = self.running(kind) or Job(work, label)
            return job

    def watch(self, kind: str, job: Job[Any, Any]) -> None:
        """Count a job that another register started as this one's too."""
        self._by_kind[kind] = job

    def get(self, kind: str) -> Job[Any, Any] | None:
        return self._by_kind.get(kind)

    def running(self, kind: str) -> Job[Any, Any] | None:
        job = self.get(kind)
        return job if job and job.running else None

    def forget(self, kind: str) -> None:
        self._by_kind.pop(kind, None)

    def copy(self) -> "Jobs":
        """A register that watches the same jobs, and from here on starts its own."""
        copy = Jobs()
        copy._by_kind = dict(self._by_kind)
        return copy
