"""What the last change did to the plan, or why it failed."""

import pandas as pd
import streamlit as st

from dashboard.panels.shared.legend import timeline_legend
from dashboard.panels.shared.listing import page_of, show_listing
from dashboard.panels.timeline import dialogs
from dashboard.state import adjusting
from dashboard.state.adjusting import BoardEdit
from dashboard.state.cache import reading_of
from dashboard.state.workspace import ShownPlan
from dashboard.text import escape
from dashboard.theme import current_palette, show_figure
from engine.charts.activities import differences_in_words
from engine.charts.timelines import paired_timeline
from engine.review.money import money_of
from engine.words.counting import counted

TRUCKS_A_PAGE = 12


def last_step(shown: ShownPlan) -> None:
    for step in adjusting.steps()[-1:]:
        old, new = step.before.verdict, shown.verdict
        newly_broken = set(new.violations) - set(old.violations)
        lines = [f"**{escape(step.title)}**", *(f":small[{escape(line)}]" for line in _effects(step))]
        if newly_broken:
            lines.append(f"**This breaks {counted(len(newly_broken), 'rule')}.**")
        needs_care = step.notices or new.unserved > old.unserved or new.late_stops > old.late_stops
        (st.error if newly_broken else st.warning if needs_care else st.success)("  \n".join(lines))
        with st.container(horizontal=True, gap="small"):
            if step.changes or step.truck_ids:
                label = f"{counted(len(step.truck_ids), 'truck')} changed"
                dialogs.button(label, "changes", icon=":material/compare_arrows:", type="tertiary")
            if shown.run_id is None:
                st.button(
                    "Save as a run", icon=":material/save:", type="tertiary", on_click=_save, args=(shown,)
                )


def changes(shown: ShownPlan) -> None:
    for step in adjusting.steps()[-1:]:
        if step.changes:
            table = pd.DataFrame(step.changes, columns=["Request", "Change", "Before", "After"])
            show_listing(table.assign(Change=table["Change"].str.capitalize()), rows=8)
        if step.truck_ids:
            palette, truck_ids = current_palette(), page_of(step.truck_ids, TRUCKS_A_PAGE, "adjusted_page")
            readings = [reading_of(step.joint_week, side.plan) for side in (step.before, shown)]
            show_figure(paired_timeline(readings, ["Before", "After"], truck_ids, palette), "adjusted_trucks")
            timeline_legend(palette)


def _effects(step: BoardEdit) -> list[str]:
    old, new = step.before.verdict, step.after.verdict
    before, after = (money_of(reading_of(side.week, side.plan)).total for side in (step.before, step.after))
    figures = (getattr(new, name) - getattr(old, name) for name in ("empty_km", "late_hours", "trucks"))
    dropped = [id_ for id_ in new.unserved_ids if id_ not in old.unserved_ids]
    return [
        differences_in_words(step.after.week, new.cost - old.cost, after - before, *figures),
        *([f"Now unserved: {', '.join(dropped)}."] if dropped else []),
        *step.notices,
    ]


def _save(shown: ShownPlan) -> None:
    with adjusting.failure_noted():
        adjusting.save(shown)
