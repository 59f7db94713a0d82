"""The carried-over loads that next week cannot deliver in time, or that were hauled the wrong way."""

import streamlit as st

from dashboard import state
from dashboard.state.cache import reading_of, remembered
from dashboard.state.workspace import ShownPlan
from engine.planning.rule_change import ending_at
from engine.review.left_loads import LeftLoad, badly_left, end_that_delivers
from engine.words.times import when

_badly_left = remembered(badly_left)


def of(shown: ShownPlan) -> list[LeftLoad]:
    return _badly_left(reading_of(shown.week, shown.plan))


def offer_longer_week(shown: ShownPlan) -> None:
    week = state.need_week()
    ends = [end_that_delivers(shown.week, load) for load in of(shown)]
    end = max(filter(None, ends), default=week.end)
    about = "All that is due by then must be delivered in this week, and the next one starts no earlier."
    if end > week.end and st.button(
        f"Let the week end on {when(end)}", icon=":material/date_range:", help=about
    ):
        state.set_week(ending_at(week, end))
        st.rerun()
