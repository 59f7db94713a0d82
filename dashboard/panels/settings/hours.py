"""When trucks may work: drivers' hours, the week's dates and driving bans."""

from datetime import datetime

import streamlit as st

from dashboard import state
from dashboard.fields import Fields, settings_fields
from dashboard.page import problems_shown
from dashboard.state.cache import remembered
from dashboard.tables.bans import ban_table, with_ban_rows
from dashboard.tables.editor import HOW_TO, edit_live
from dashboard.tables.grid import configs
from engine.model import Week
from engine.model.rule_sets import PRACTICE, rule_set_of
from engine.model.schema import BANS
from engine.model.validation import validate_week
from engine.planning.rule_change import with_usual_bans
from engine.review.replay.spreads import estimate_spreads
from engine.review.replay.wording import NO_ESTIMATE
from engine.words.counting import counted

_estimated_spreads = remembered(estimate_spreads)


def drivers(week: Week) -> None:
    fields = settings_fields()
    law, delays = st.columns([3, 2])
    with law, st.container(border=True):
        _law(fields)
    with delays, st.container(border=True):
        st.markdown("**Delays**")
        fields.number("delays.margin", width=220)
        st.caption("0 plans as if nothing is ever delayed, 1 leaves room for everyday delays, and 2 more.")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            fields.number("delays.drive_spread")
            fields.number("delays.stop_spread")
        st.caption(
            "At 0.1, two in three take within about 10% of their planned time. "
            "The usual 0.1 and 0.35 are our own guesses."
        )
        _offer_estimates(week)


def calendar(week: Week) -> None:
    period, bans = st.columns([2, 3])
    with period, st.container(border=True):
        st.markdown("**The week**")
        moving = Fields(week.settings, lambda changes: _move(week, changes["week"]["start"]))
        moving.moment("week.start", week.start, "The end moves along.")
        settings_fields().moment("week.end", week.end, "All trucks are home by then.")
        st.caption("Opening hours are under Requests, Locations.")
    with bans, st.container(border=True):
        st.markdown("**Driving bans**")
        with st.container(horizontal=True, vertical_alignment="center"):
            about = (
                "For Sundays, holidays and nights, where this week's trips go. Check them for your trucks."
            )
            if st.button("Add the usual bans", icon=":material/add:", help=about):
                _add_usual_bans(week)
            st.caption(
                f"{counted(len(week.bans), 'ban')}. No trip touches a country during one.", help=HOW_TO
            )
        edit_live("bans", ban_table, with_ban_rows, configs(BANS))


def _law(fields: Fields) -> None:
    st.markdown("**Drivers**")
    with st.container(horizontal=True):
        about = "From the first to the last work, waiting included. A truck may have its own, under Fleet."
        fields.number("hours.max_shift_hours", about)
        fields.number("hours.rest_hours", "Any halt of this length counts as a rest.")
    with st.container(gap="xxsmall"):
        fields.switch("hours.driving_limits")
        st.caption(
            "A 45-minute break after 4.5 hours of driving; 9 hours of driving a shift, twice a week 10; "
            "56 a week. Reduced and split rests and the fortnight are not planned."
        )
        fields.switch("hours.working_time")
        st.caption(
            "A break after 6 hours of any work; at most 10 hours of work in a shift that touches the night, "
            "and 60 a week; a weekly rest of 45 hours."
        )
        fields.switch("hours.night_work", "If off, no truck drives, loads or cleans in the night.")
    with st.container(horizontal=True):
        fields.time_of_day("hours.night_from")
        fields.time_of_day("hours.night_until")
    about = (
        "Who worked least in these gets the heavy weeks. Under working time, the step to next week also "
        "shortens a driver's week so that the average is 48 hours. 0 switches both off."
    )
    fields.number("hours.average_weeks", about, width=220)


def _offer_estimates(week: Week) -> None:
    estimates = _estimated_spreads(week)
    st.caption(" ".join(each.sentence for each in estimates.values()) or NO_ESTIMATE)
    changed = week.with_settings({"delays": {key: each.spread for key, each in estimates.items()}})
    if changed.settings != week.settings and st.button("Use the history's spreads"):
        state.set_week(changed)
        st.rerun()


def _add_usual_bans(week: Week) -> None:
    with problems_shown():
        if (filled := with_usual_bans(week)).bans != week.bans:
            state.set_week(filled)
            st.rerun()
        st.toast("No other usual ban falls in this week.")


def _move(week: Week, start: datetime) -> None:
    moved = week.with_settings({"week": {"start": start, "end": start + (week.end - week.start)}})
    validate_week(moved)
    state.set_week(with_usual_bans(moved) if rule_set_of(moved.settings) is PRACTICE else moved)
