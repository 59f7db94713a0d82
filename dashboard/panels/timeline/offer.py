"""A late order: where it fits, and accepting it."""

import streamlit as st

from dashboard import state
from dashboard.panels.requests.additions import request_fields, require_complete
from dashboard.panels.timeline import choices, dialogs
from dashboard.state import adjusting, compiling
from dashboard.state.cache import remembered
from dashboard.state.workspace import ShownPlan
from dashboard.text import escape
from engine.charts.activities import lane_in_words
from engine.model import Location, Request
from engine.planning import Choices
from engine.planning import working as actions
from engine.planning.working import WorkingPlan


def render(shown: ShownPlan, *asked: str) -> bool:
    """Once `asked`, the answer follows the fields, so that what is accepted is what they say."""
    week, answer = shown.week, st.container(gap="xsmall")
    request, usual = request_fields(week, first_day=max(0, (shown.now - week.start).days) if shown.now else 0)
    st.button("Where does it fit?", type="primary", on_click=dialogs.ask, args=("offer", "asked"))
    if not asked:
        return False
    require_complete(week, request)
    sites = tuple(site for id_, site in usual.week.locations.items() if site != week.locations[id_])
    with answer.container(border=True, gap="xsmall"):
        found = _offer(shown.working, request, sites)
        st.markdown(f"**{escape(request.id)}** · {escape(lane_in_words(week, request))}")
        for notice in usual.notices:
            st.caption(escape(notice))
        if found.reason:
            (st.success if found.reason.kind == "fits" else st.warning)(escape(found.reason.text))
        placement = choices.render(found, "Accept", shown.working.version)
    if placement is None:
        return False
    title = f"Accepted {request.id} on {placement.text}"
    adjusting.act(
        shown, title, lambda working: actions.accept(actions.with_sites(working, sites), request, placement)
    )
    state.select(request_id=request.id)
    return True


@remembered
def _offer(working: WorkingPlan, request: Request, sites: tuple[Location, ...]) -> Choices:
    with compiling.spinner(choices.TRYING):
        return actions.offer(actions.with_sites(working, sites), request)
