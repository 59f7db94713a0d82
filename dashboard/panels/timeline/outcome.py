"""What the last change did to the plan, or why it failed."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from dashboard import state
from dashboard.panels.shared.legend import timeline_legend
from dashboard.panels.shared.listing import page_of, show_listing
from dashboard.panels.timeline import dialogs
from dashboard.state import adjusting
from dashboard.state.cache import remembered
from dashboard.state.workspace import ShownPlan
from dashboard.text import escape
from dashboard.theme import current_palette, show_figure
from engine.charts.activities import differences_in_words
from engine.charts.timelines import paired_timeline
from engine.planning.answers import changed_trucks
from engine.planning.changes import changes_between
from engine.planning.working import WorkingPlan
from engine.review.money import money_of
from engine.review.reading import Reading
from engine.words.counting import counted, listed

TRUCKS_A_PAGE = 12

_changes = remembered(changes_between)


def last_step(shown: ShownPlan) -> None:
    step = step_on_the_board()
    if step is None:
        return
    title, before, after = step
    old, new = before.verdict, after.verdict
    request_changes, truck_ids = (
        _changes(before.reading, after.reading),
        changed_trucks(before.plan, after.plan),
    )
    newly_broken = set(new.violations) - set(old.violations)
    effects = [*(_effects(before, after) if request_changes or truck_ids else ()), *after.notices]
    lines = [f"**{escape(title)}**", *(f":small[{escape(line)}]" for line in effects)]
    if newly_broken:
        lines.append(f"**This breaks {counted(len(newly_broken), 'rule')}.**")
    needs_care = after.notices or new.unserved > old.unserved or new.late_stops > old.late_stops
    (st.error if newly_broken else st.warning if needs_care else st.success)("  \n".join(lines))
    with st.container(horizontal=True, gap="small"):
        if request_changes or truck_ids:
            numbers = {"load": len(request_changes), "truck": len(truck_ids)}
            label = f"{listed([counted(number, noun) for noun, number in numbers.items() if number])} changed"
            dialogs.button(label, "changes", icon=":material/compare_arrows:", type="tertiary")
        if not shown.is_saved:
            st.button("Save as a run", icon=":material/save:", type="tertiary", on_click=_save, args=(shown,))


def changes(shown: ShownPlan) -> None:
    step = step_on_the_board()
    if step is None:
        return
    _, before, after = step
    request_changes, truck_ids = (
        _changes(before.reading, after.reading),
        changed_trucks(before.plan, after.plan),
    )
    if request_changes:
        table = pd.DataFrame(request_changes, columns=["Request", "Change", "Before", "After"])
        show_listing(
            table.assign(Change=table["Change"].str.capitalize()), rows=4, sentences=["Before", "After"]
        )
    if truck_ids:
        palette, on_page = current_palette(), page_of(truck_ids, TRUCKS_A_PAGE, "adjusted_page")
        joint_week = replace(after.week, requests={**before.week.requests, **after.week.requests})
        readings = [Reading(joint_week, side.plan) for side in (before, after)]
        figure = paired_timeline(readings, ["Before", "After"], on_page, palette)
        show_figure(figure, "adjusted_trucks")
        timeline_legend(palette, figure)


def step_on_the_board() -> tuple[str, WorkingPlan, WorkingPlan] | None:
    """The last step's title, and the plan before and after it."""
    space = state.current_workspace()
    if space.history is None or not space.history.can_undo or not space.extras.on_board or space.study_plan:
        return None
    before, after = space.history.steps[-2:]
    return after.title, before.working, after.working


def _effects(before: WorkingPlan, after: WorkingPlan) -> list[str]:
    old, new = before.verdict, after.verdict
    spent_before, spent_after = money_of(before.reading), money_of(after.reading)
    figures = (getattr(new, name) - getattr(old, name) for name in ("empty_km", "late_hours", "trucks"))
    lines = [
        differences_in_words(
            after.week, new.cost - old.cost, spent_after.total - spent_before.total, *figures
        )
    ]
    dropped = [id_ for id_ in new.unserved_ids if id_ not in old.unserved_ids]
    if dropped:
        lines.append(f"Now unserved: {', '.join(dropped)}.")
    if spent_after.unpriced > spent_before.unpriced:
        lines.append("The euros lack a charter's price for the work that our trucks no longer do.")
    return lines


def _save(shown: ShownPlan) -> None:
    with adjusting.failure_noted():
        adjusting.save(shown)
