"""The Compare page's choice of two plans: history, the construction, the shown plan or a saved run."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import streamlit as st

from dashboard.state.baseline import history_of, week_as_driven
from dashboard.state.cache import remembered
from dashboard.state.workspace import ShownPlan
from engine.charts.listings import plan_name
from engine.geo.same_ids import ids_in, plan_under, under_ids_of
from engine.model import Plan, Settings, Week
from engine.review.comparison.joint_week import joint_week
from engine.store import RunStore

HISTORY, SHOWN, CONSTRUCTION = ":history", ":shown", ":construction"  # no run's id has a colon


@dataclass(frozen=True)
class Choice:
    name: str
    plan: Plan
    week: Week  # that both plans can be scored under
    notices: tuple[str, ...] = ()
    settings: Settings | None = None  # that it was made with


def candidates(week: Week, shown: ShownPlan | None) -> dict[str, str]:
    """Each plan of this week by its key, with its label; the likeliest baseline comes first."""
    found = {HISTORY: plan_name(week, Plan(recorded=True), "")} if week.history else {}
    if shown and shown.result.construction is not None:
        found[CONSTRUCTION] = "First draft, before optimising"
    if shown:
        found[SHOWN] = f"{shown.name} (the open plan)"
    for run in RunStore().list():
        if run.week_start == week.start and not (shown and run.id == shown.run_id):
            origin = f" · {run.week_name}" if run.week_name != week.name else ""
            found[run.id] = f"{run.name}{origin} · saved {run.created.day} {run.created:%b %H:%M:%S}"
    return _told_apart(found)


def pick(options: dict[str, str]) -> tuple[str, str]:
    keys = list(options)
    second = SHOWN if SHOWN in options else keys[1]
    first = next(key for key in keys if key != second)
    return _select("Baseline", options, first), _select("Plan", options, second)


def resolve(key: str, week: Week, own_week: Week, shown: ShownPlan | None) -> Choice:
    """The plan under `key`. `week` is `own_week`, or that week as an earlier choice widened it."""
    if key == HISTORY:
        driven = week_as_driven(own_week)
        history, added = history_of(driven), driven.notices[len(own_week.notices) :]
        name = plan_name(week, history.plan, "")
        return Choice(name, history.plan, week_as_driven(week), (*added, *history.notices))
    if shown and key == SHOWN:
        return Choice(shown.name, shown.plan, week, settings=own_week.settings)
    if shown and key == CONSTRUCTION:
        return Choice("First draft", shown.result.construction or Plan(), week, settings=own_week.settings)
    store = RunStore()
    return _saved(store.folder, key, store.info(key).name, week)


@remembered
def _saved(folder: Path, run_id: str, name: str, week: Week) -> Choice:
    run = RunStore(folder).open(run_id)
    joint, notices = joint_week(week, under_ids_of(week, run.week), name)
    plan = plan_under(ids_in(week, run.week), run.result.plan)
    return Choice(name, plan, joint, tuple(notices), run.week.settings)


def _told_apart(labels: dict[str, str]) -> dict[str, str]:
    """A select box knows its options by their labels."""
    seen: Counter[str] = Counter()
    for key, label in labels.items():
        seen[label] += 1
        labels[key] = label if seen[label] == 1 else f"{label} ({seen[label]})"
    return labels


def _select(label: str, options: dict[str, str], default: str) -> str:
    keys = list(options)
    return st.selectbox(
        label,
        keys,
        keys.index(default),
        format_func=lambda key: options.get(key, key),
        key=f"compared_{label.lower()}",
    )
