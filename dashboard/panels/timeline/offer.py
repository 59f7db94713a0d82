"""A late order: where it fits, and accepting it."""

from datetime import datetime

import streamlit as st

from dashboard import state
from dashboard.panels.requests.additions import request_fields, require_complete
from dashboard.panels.timeline import choices
from dashboard.state import adjusting
from dashboard.state.adjusting import BoardEdit
from dashboard.state.cache import remembered
from dashboard.state.workspace import ShownPlan
from dashboard.text import escape
from engine import planning
from engine.charts.activities import lane_in_words
from engine.model import Plan, Request, Week
from engine.model.validation import validate_week
from engine.planning import Choices, Placement


def render(shown: ShownPlan) -> bool:
    week, answer = shown.week, st.container(gap="xsmall")
    with st.form("offered_request", border=False):
        request = request_fields(week, first_day=max(0, (shown.now - week.start).days) if shown.now else 0)
        if st.form_submit_button("Where does it fit?", type="primary"):
            st.session_state.pop("offer", None)
            require_complete(week, request)
            st.session_state["offer"] = request
    offered: Request | None = st.session_state.get("offer")
    if offered and offered.id not in week.requests and _names_known_places(week, offered):
        with answer.container(border=True, gap="xsmall"):
            found = _offer(week, shown.plan, offered, shown.now, adjusting.locks(shown))
            st.markdown(f"**{escape(offered.id)}** · {escape(lane_in_words(week, offered))}")
            if reason := found.reason:
                (st.success if reason.kind == "fits" else st.warning)(escape(reason.text))
            if placement := choices.render(found, "Accept"):
                _accept(shown, offered, placement)
                del st.session_state["offer"]
                return True
    return False


@remembered
def _offer(week: Week, plan: Plan, request: Request, now: datetime | None, locked: frozenset[str]) -> Choices:
    with st.spinner(choices.TRYING):
        return planning.offer(week, plan, request, now=now, locked=locked)


def _names_known_places(week: Week, request: Request) -> bool:
    """An offer may date from another week."""
    return {request.pickup.location, request.delivery.location} <= week.locations.keys()


def _accept(shown: ShownPlan, request: Request, placement: Placement) -> None:
    open_week, larger = state.need_week(), placement.week
    if shown.out_of_date:
        larger = open_week.with_requests([*open_week.requests.values(), request])
        validate_week(larger)
    after = adjusting.by_hand(shown, placement.week, placement.plan)
    title = f"Accepted {request.id} on {placement.text}"
    adjusting.take(BoardEdit(title, shown, after, open_weeks=(open_week, larger)))
    state.select(request_id=request.id)
