"""Compare: two plans side by side, scored under the same settings."""

import streamlit as st

from dashboard import state
from dashboard.page import header, show_tabs
from dashboard.panels.compare import comparison, plan_choice, views

header("Compare", "Any two plans of this week, scored under the same settings.", plan=True)
shown = state.current_plan()
week = shown.week if shown else state.need_week()
options = plan_choice.candidates(week, shown)
if len(options) < 2:
    state.need_plan()
    st.info(
        "There is no second plan of this week to compare with. Optimise again with other settings, "
        "or upload the week with its history.",
        icon=":material/compare_arrows:",
    )
    st.stop()

bar = st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")
with bar:
    first_key, second_key = plan_choice.pick(options)
first = plan_choice.resolve(first_key, week, week, shown)
second = plan_choice.resolve(second_key, first.week, week, shown)
owner = "the open plan" if shown else "the open week"
compared = comparison.prepare(first, second, owner, bar)

comparison.summary(compared)
savings = {views.SAVINGS: lambda _: views.savings(week)} if week.history else {}
if st.session_state.pop("back_to_review", False) and savings:
    st.session_state["compare_view"] = views.SAVINGS
show_tabs(views.VIEWS | savings, "compare_view", compared)
