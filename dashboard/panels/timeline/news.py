"""What a planner hears during the week, and says on the board. Each is replanned with few changes."""

from datetime import datetime, timedelta
from typing import Any

import streamlit as st

from dashboard import state, typed
from dashboard.panels.timeline.searches import now_field, start_replan, what_else
from dashboard.state import adjusting
from dashboard.state.cache import reading_of
from dashboard.state.workspace import ShownPlan
from dashboard.text import escape
from engine.charts.activities import in_words, lane_in_words, load_in_words
from engine.words.times import duration

_SECONDS = 3.0
_CHANGE_WEIGHT = 400.0  # much more, and a load goes to a charter sooner than two others move for it


def clock(shown: ShownPlan) -> bool:
    st.caption("Moves, new orders and replans on this page leave alone what has begun by this moment.")
    now = now_field(shown)
    with st.container(horizontal=True):
        is_set, is_cleared = st.button("Set", type="primary"), st.button("Not begun", disabled=not shown.now)
    if is_set:
        typed.require_readable()
    if is_set or is_cleared:
        adjusting.set_clock(now if is_set else None)
    return is_set or is_cleared


def late(shown: ShownPlan, truck_id: str) -> bool:
    now = now_field(shown)
    _say_what_it_does(shown, truck_id, now)
    minutes = typed.number("Minutes behind this plan", 120, 1, 10_000, "minutes", width=260)
    return _replan(
        shown, f"{truck_id} is {duration(minutes)} late", now, [truck_id], delays={truck_id: minutes}
    )


def broken_down(shown: ShownPlan, truck_id: str) -> bool:
    now = now_field(shown)
    _say_what_it_does(shown, truck_id, now)
    hours = typed.number("Hours until it can drive again", 4.0, 0.0, 168.0, "hours", width=260)
    goes_on = st.checkbox("It then takes new work again")
    st.caption("A load on board stays there, and is delivered after the repair.")
    delays = {truck_id: now + timedelta(minutes=round(60 * hours))}
    withdrawn = [] if goes_on else [truck_id]
    return _replan(shown, f"{truck_id} has broken down", now, [truck_id], delays=delays, withdrawn=withdrawn)


def cancelled(shown: ShownPlan, request_id: str) -> bool:
    week, journey = shown.week, reading_of(shown.week, shown.plan).journeys[request_id]
    st.markdown(escape(f"{load_in_words(week, request_id)} · {lane_in_words(week, journey.request)}"))
    begins = journey.stops[0].start if journey.stops else None
    now = now_field(shown, latest=begins)
    if begins and begins < now:
        st.warning(
            "By then it is on board or delivered. To send it elsewhere, edit it under Requests and replan."
        )
        return False
    return _replan(shown, f"{request_id} is cancelled", now, journey.truck_ids, cancelled=[request_id])


def _say_what_it_does(shown: ShownPlan, truck_id: str, now: datetime) -> None:
    rows = reading_of(shown.week, shown.plan).rows.get(truck_id, ())
    doing = next((row for row in rows if row.start <= now < row.end), None)
    lines = in_words(shown.week, doing)[:4] if doing else [truck_id, "not on the road then"]
    st.markdown(escape(" · ".join(lines)))


def _replan(shown: ShownPlan, title: str, now: datetime, truck_ids: list[str], **news: Any) -> bool:
    """A lock does not hold against news of its truck."""
    what_else(shown)
    if pressed := st.button("Replan from now", type="primary", icon=":material/play_arrow:"):
        typed.require_readable()
        state.set_locked_trucks(state.locked_trucks().difference(truck_ids))
        start_replan(shown, title, now, _SECONDS, _CHANGE_WEIGHT, **news)
    return pressed
