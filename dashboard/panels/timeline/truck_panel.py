"""The side panel for a truck: its week, and what a driver may phone in."""

from datetime import date

import streamlit as st

from dashboard.panels.shared import downloads, itinerary
from dashboard.panels.timeline import decisions, dialogs, parts
from dashboard.state.workspace import ShownPlan
from engine.review.focus import Focus
from engine.review.reading import Reading
from engine.words.work import place


def render(shown: ShownPlan, reading: Reading, truck_id: str, focus: Focus) -> None:
    """Its week is told from the day in view, or else from today."""
    route, depot = reading.routes.get(truck_id), place(shown.week, shown.week.trucks[truck_id].depot)
    parts.title(truck_id, f"{depot} · {itinerary.totals(route.trips) if route else 'no work this week'}")
    trouble = decisions.trouble_of(shown.working, truck_id)
    if trouble:
        st.warning(f":small[{trouble}.]")
    with st.container(horizontal=True, gap="small"):
        dialogs.button("Running late", "late", truck_id, icon=":material/more_time:", type="tertiary")
        dialogs.button("Broken down", "broken down", truck_id, icon=":material/build:", type="tertiary")
        if decisions.is_broken_down(shown.working, truck_id):
            dialogs.button("Repaired", "repaired", truck_id, icon=":material/check:", type="tertiary")
        parts.lock_button(shown, [truck_id])
    parts.broken_rules(each for each in shown.verdict.violations if each.truck_id == truck_id)
    if route:
        with st.popover("Driver sheet", icon=":material/print:", type="tertiary"):
            downloads.sheets(shown.week, shown.plan, truck_id)
        since = focus.start if focus.start != Focus().start else shown.now
        itinerary.render(reading, truck_id, since=since.date() if since else date.min)
