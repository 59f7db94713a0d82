"""Where the plan stands after the last change: its figures, the rules that it breaks, and what changed."""

from datetime import datetime, timedelta

import pandas as pd
import streamlit as st

from dashboard.page import problems_shown
from dashboard.panels.optimise.findings import broken_rules
from dashboard.panels.shared import downloads
from dashboard.panels.shared.legend import timeline_legend
from dashboard.panels.shared.listing import page_of, show_listing
from dashboard.state import adjusting
from dashboard.state.cache import reading_of
from dashboard.state.workspace import ShownPlan
from dashboard.text import count, day_and_time, escape
from dashboard.theme import current_palette, show_figure
from engine.charts.timelines import paired_timeline
from engine.model import Verdict

TRUCKS_A_PAGE = 12


def buttons(shown: ShownPlan) -> None:
    st.button(
        "Undo",
        icon=":material/undo:",
        type="tertiary",
        disabled=not adjusting.steps(),
        on_click=adjusting.undo,
    )
    _clock(shown)
    downloads.menu(shown.week, shown.plan, shown.name)
    if st.button("Save as a run", icon=":material/save:", disabled=shown.run_id is not None):
        with problems_shown():
            adjusting.save(shown)
            st.rerun()


def figures(shown: ShownPlan) -> None:
    taken = adjusting.steps()
    now, before = _figures(shown.verdict), _figures(taken[-1].before.verdict if taken else shown.verdict)
    for column, label in zip(st.columns(len(now), gap="xsmall"), now, strict=True):
        change = round(now[label]) - round(before[label])
        delta = f"{change:+,}" if change else None
        column.metric(label, f"{now[label]:,.0f}", delta, "inverse", border=True, height="stretch")


def last_step(shown: ShownPlan) -> None:
    for step in adjusting.steps()[-1:]:
        verdict = "No rule is broken." if shown.verdict.legal else ""
        changed = len(step.truck_ids)
        trucks = f"{count(changed, 'truck')} changed, shown below." if changed else "No truck changed."
        text = f"**{escape(step.title)}.** {trucks} {verdict}"
        (st.success if shown.verdict.legal else st.info)(text)
        if step.notices:
            st.warning("\n".join(f"- {escape(notice)}" for notice in step.notices))
    broken_rules(shown.verdict)


def changed_trucks() -> None:
    for step in adjusting.steps()[-1:]:
        if not (step.changes or step.truck_ids):
            return
        st.subheader("What changed", anchor=False)
        if step.changes:
            table = pd.DataFrame(step.changes, columns=["Request", "Change", "Before", "After"])
            show_listing(table.assign(Change=table["Change"].str.capitalize()), rows=8)
        if step.truck_ids:
            palette, truck_ids = current_palette(), page_of(step.truck_ids, TRUCKS_A_PAGE, "adjusted_page")
            readings = [reading_of(step.joint_week, side.plan) for side in (step.before, step.after)]
            timeline_legend(palette, links=False)
            show_figure(paired_timeline(readings, ["Before", "After"], truck_ids, palette), "adjusted_trucks")


def moment_field(label: str, shown: ShownPlan) -> datetime:
    """It proposes the plan's clock, or else the real time if that is in the week, or else mid-week."""
    week, real = shown.week, datetime.now().replace(second=0, microsecond=0)
    midweek = min(week.start + timedelta(days=2, hours=8), week.start + (week.end - week.start) / 2)
    proposed = shown.now or (
        real if week.start <= real <= week.end else midweek.replace(second=0, microsecond=0)
    )
    return st.datetime_input(label, proposed, week.start, week.end, format="YYYY-MM-DD", width=260)


def _clock(shown: ShownPlan) -> None:
    label = f"Driven until {day_and_time(shown.now)}" if shown.now else "Week not begun"
    with st.popover(label, icon=":material/schedule:"):
        st.caption("Moves, offers and searches on this page leave alone what has begun by this moment.")
        moment = moment_field("Driven until", shown)
        with st.container(horizontal=True):
            st.button("Set", type="primary", on_click=adjusting.set_clock, args=(moment,))
            st.button("Not begun", disabled=shown.now is None, on_click=adjusting.set_clock, args=(None,))


def _figures(verdict: Verdict) -> dict[str, float]:
    return {
        "Cost": verdict.cost,
        "Trucks": verdict.trucks,
        "Empty km": verdict.empty_km,
        "Hours late": verdict.late_hours,
        "Unserved": verdict.unserved,
        "Broken rules": len(verdict.violations),
    }
