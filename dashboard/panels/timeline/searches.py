"""Changes that take a search: optimising around locked trucks, and replanning from a moment."""

from datetime import datetime
from typing import Any

import streamlit as st

from dashboard import state, typed
from dashboard.panels.optimise.controls import effort_field, locks_field
from dashboard.panels.shared.now import now_field
from dashboard.state import adjusting
from dashboard.state.adjusting import Adjustment
from dashboard.state.workspace import ShownPlan
from dashboard.text import escape
from engine.charts.activities import load_in_words
from engine.model import SearchOptions, Week
from engine.planning import working as actions
from engine.planning.answers import DEFAULT_CHANGE_WEIGHT
from engine.planning.working import WorkingPlan
from engine.words.counting import counted, listed
from engine.words.times import when


def optimise(shown: ShownPlan) -> bool:
    locked = locks_field(state.need_week(), busy=False)
    st.caption("A locked truck keeps its route to the minute, also in moves, new orders and replans.")
    options = _options(effort_field(busy=False))
    what_else(shown)
    title = f"Optimised around {counted(len(locked), 'locked truck')}" if locked else "Optimised further"

    def search(working: WorkingPlan, job: Adjustment) -> WorkingPlan:
        return actions.optimise(working, options, on_progress=job.report, cancel=job.cancel)

    if pressed := st.button("Optimise the rest", type="primary", icon=":material/play_arrow:"):
        typed.require_readable()
        adjusting.start(shown, "Optimising", title, f"{title}, {datetime.now():%H:%M:%S}", search)
    return pressed


def replan(shown: ShownPlan) -> bool:
    week, now = state.need_week(), now_field(shown)
    with st.container(horizontal=True):
        cancelled = st.multiselect(
            "Cancelled orders",
            week.requests,
            format_func=lambda id_: load_in_words(week, id_),
            placeholder="None",
        )
        going_home = "They finish the load on board and go home."
        withdrawn = st.multiselect(
            "Trucks that stop", sorted(shown.week.trucks), placeholder="None", help=going_home
        )
    about = "This keeps changes that nothing forces few. At 0 the rest is planned freely."
    weight = typed.number(
        "A change must lower the score by", DEFAULT_CHANGE_WEIGHT, 0.0, 1e9, help=about, width=260
    )
    seconds = effort_field(busy=False)
    what_else(shown)
    if pressed := st.button("Replan the rest", type="primary", icon=":material/play_arrow:"):
        title = f"Replanned from {when(max(now, shown.now or now))}"
        start_replan(shown, title, now, seconds, weight, cancelled=cancelled, withdrawn=withdrawn)
    return pressed


def start_replan(
    shown: ShownPlan, title: str, now: datetime, seconds: float, change_weight: float, **news: Any
) -> None:
    """`news` is what `working.replan` takes by name."""
    typed.require_readable()
    options = _options(seconds)

    def search(working: WorkingPlan, job: Adjustment) -> WorkingPlan:
        watching: dict[str, Any] = {"on_progress": job.report, "cancel": job.cancel}
        return actions.replan(working, now, None, options, change_weight=change_weight, **watching, **news)

    adjusting.start(shown, "Replanning", title, f"Replanned from {when(max(now, shown.now or now))}", search)


def what_else(shown: ShownPlan) -> None:
    """What a replan heeds besides what its dialog asks."""
    facts = ["What has begun stays as it is, and so does what you decided by hand."]
    if found := _differences(shown.week, state.need_week()):
        facts.append(f"This also takes in what changed on the Requests page: {listed(found)}.")
    if locked := shown.working.decisions.locked:
        facts.append(f"Locked: {escape(listed(sorted(locked)))}.")
    st.caption(" ".join(facts))


def _options(seconds: float) -> SearchOptions:
    return state.current_workspace().options.changed({"seconds": seconds, "method": "default"})


def _differences(planned: Week, week: Week) -> list[str]:
    old, new = planned.requests, week.requests
    numbers = {
        "new request": len(new.keys() - old.keys()),
        "cancelled request": len(old.keys() - new.keys()),
        "moved request": sum(old[id_] != new[id_] for id_ in old.keys() & new.keys()),
        "changed truck": sum(
            planned.trucks.get(id_) != week.trucks.get(id_) for id_ in {*planned.trucks, *week.trucks}
        ),
    }
    return [counted(number, noun) for noun, number in numbers.items() if number]
