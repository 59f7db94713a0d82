"""What a planner hears during the week, and says on the board. Each is replanned with few changes."""

from datetime import datetime, timedelta
from typing import Any

import streamlit as st

from dashboard import typed
from dashboard.panels.shared.now import now_field
from dashboard.panels.timeline.searches import start_replan, what_else
from dashboard.state import adjusting
from dashboard.state.cache import reading_of
from dashboard.state.workspace import ShownPlan
from dashboard.text import escape
from engine.charts.activities import in_words, lane_in_words, load_in_words
from engine.planning.answers import NEWS_CHANGE_WEIGHT
from engine.planning.working import Delay
from engine.words.times import duration, when

_SECONDS = 3.0


def clock(shown: ShownPlan) -> bool:
    st.caption("Every move, replan and search leaves alone what has begun by this moment.")
    now = now_field(shown)
    with st.container(horizontal=True):
        is_set, is_cleared = st.button("Set", type="primary"), st.button("Not begun", disabled=not shown.now)
    if is_set:
        typed.require_readable()
    if is_set or is_cleared:
        adjusting.set_clock(shown, now if is_set else None)
    return is_set or is_cleared


def late(shown: ShownPlan, truck_id: str) -> bool:
    now = now_field(shown)
    _say_what_it_does(shown, truck_id, now)
    minutes = typed.number("Minutes behind this plan", 120, 1, 10_000, "minutes", width=260)
    return _replan(shown, f"{truck_id} is {duration(minutes)} late", now, delays={truck_id: Delay(minutes)})


def broken_down(shown: ShownPlan, truck_id: str) -> bool:
    now = now_field(shown)
    _say_what_it_does(shown, truck_id, now)
    hours = typed.number("Hours until it can drive again", 4.0, 0.0, 168.0, "hours", width=260)
    goes_on = st.checkbox("It then takes new work again")
    st.caption("A load on board stays there, and is delivered after the repair.")
    delays = {truck_id: Delay(now + timedelta(minutes=round(60 * hours)), kind="breakdown")}
    withdrawn = [] if goes_on else [truck_id]
    return _replan(shown, f"{truck_id} has broken down", now, delays=delays, withdrawn=withdrawn)


def repaired(shown: ShownPlan, truck_id: str) -> bool:
    st.markdown(escape(f"{truck_id} goes on at once, and takes new work again."))
    return _replan(shown, f"{truck_id} is repaired", now_field(shown), repaired=[truck_id])


def cancelled(shown: ShownPlan, request_id: str) -> bool:
    week, journey = shown.week, reading_of(shown.week, shown.plan).journeys[request_id]
    st.markdown(escape(f"{load_in_words(week, request_id)} · {lane_in_words(week, journey.request)}"))
    begins = journey.stops[0].start if journey.stops else None
    now = now_field(shown, latest=begins)
    now = max(now, shown.now or now)
    if shown.working.has_begun(request_id, now):
        st.warning(
            "By then it is on board or delivered. To send it elsewhere, edit it under Requests and replan."
        )
        return False
    listed_still = [request_id] if request_id in shown.working.latest_week.requests else []
    return _replan(shown, f"{request_id} is cancelled", now, cancelled=listed_still)


def _say_what_it_does(shown: ShownPlan, truck_id: str, now: datetime) -> None:
    rows = reading_of(shown.week, shown.plan).rows.get(truck_id, ())
    doing = next((row for row in rows if row.start <= now < row.end), None)
    lines = in_words(shown.week, doing)[:4] if doing else [truck_id, "not on the road then"]
    st.markdown(escape(" · ".join(lines)))
    if shown.now and now < shown.now:
        st.caption(f"That time is for this truck only. The clock stays at {when(shown.now)}.")


def _replan(shown: ShownPlan, title: str, now: datetime, **news: Any) -> bool:
    what_else(shown)
    if pressed := st.button("Replan from now", type="primary", icon=":material/play_arrow:"):
        typed.require_readable()
        start_replan(shown, title, now, _SECONDS, NEWS_CHANGE_WEIGHT, **news)
    return pressed
