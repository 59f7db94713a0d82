"""A tab's search: started as a job, saved by the worker, and collected on whichever page is open."""

import re

from dashboard import state
from dashboard.state import adjusting
from dashboard.state.baseline import limits_of_history, prepare_baseline
from dashboard.state.carrier import own_weights
from dashboard.state.compiling import wait_for_compiler
from dashboard.state.jobs import Job
from dashboard.state.workspace import Found, Label, ShownPlan
from engine.model import Plan, Progress, SearchOptions, Week
from engine.model.limits import Limits
from engine.planning.working import optimise
from engine.store import PresetStore, RunStore

Search = Job[Progress, Found]
KIND = "search"


def start(
    options: SearchOptions,
    plan: Plan | None = None,
    *,
    no_worse_than_history: bool = False,
    about: str = "",
) -> None:
    """Search from `plan`, or from scratch, as far as the planner's decisions and the clock allow.

    The run is saved even if the tab is closed meanwhile. Its name says what it is `about`, or else which
    weights it has.
    """
    store, before = RunStore(), state.working_plan()
    week = before.latest_week
    numbered, weights = _numbered(week, store), _weights_name(week)

    def work(job: Search) -> Found:
        if not about:  # a quick try does not wait for what only Compare needs
            prepare_baseline(week)
        while not wait_for_compiler(seconds=1):
            job.report(Progress("compiling"))
        limits, history = limits_of_history(week) if no_worse_than_history else (Limits(), None)
        after = optimise(
            before,
            options,
            afresh=plan is None,
            start=plan,
            limits=limits,
            fallback=history,
            on_progress=job.report,
            cancel=job.cancel,
        )
        remark = about or ("no worse than history" if no_worse_than_history else weights)
        remark = "worse than history in places" if limits.exceeded_by(after.verdict) else remark
        name = numbered if remark == "Standard" else f"{numbered} ({remark})"
        return Found(before, f"Found {name}", ShownPlan(after, Label(name)).saved_if_possible(store))

    state.current_jobs().start(KIND, work, numbered)


def under_way() -> Search | None:
    """The search whose plan is still to be collected."""
    job = state.current_jobs().get(KIND)
    return job if job and job.error is None else None


def failure() -> Exception | None:
    job = state.current_jobs().get(KIND)
    return job.error if job else None


@state.in_one_piece()
def collect() -> None:
    job = under_way()
    if job is None or job.running or job.outcome is None:
        return
    adjusting.arrive(job.outcome)
    state.current_jobs().forget(KIND)


def _numbered(week: Week, store: RunStore) -> str:
    """Such as "Plan 3". Each week's plans are numbered from 1."""
    names = (re.match(r"Plan (\d+)", run.name) for run in store.list() if run.week_name == week.name)
    return f"Plan {1 + max((int(found[1]) for found in names if found), default=0)}"


def _weights_name(week: Week) -> str:
    """After the first preset that fits: the planner's own, else Standard, else another."""
    presets = [preset for preset in PresetStore().list() if "weights" in preset.changes]
    own = own_weights(week)
    fitting = [preset for preset in presets if preset.matches(week.settings, own)]
    fitting.sort(key=lambda preset: (preset.built_in, preset.name != "Standard"))
    return fitting[0].name if fitting else "own weights"
