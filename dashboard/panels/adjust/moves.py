"""Changes that answer at once: moving a request, taking it out, and offering a new one."""

from collections.abc import Callable
from datetime import datetime

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard import state
from dashboard.page import problems_shown
from dashboard.panels.requests.additions import request_fields, require_complete
from dashboard.panels.shared.request_reasons import reason_table, unserved_reasons
from dashboard.state import adjusting
from dashboard.state.adjusting import Step
from dashboard.state.cache import reading_of, remembered
from dashboard.state.workspace import ShownPlan
from dashboard.text import day_and_time, escape
from engine import planning
from engine.charts.activities import load_in_words
from engine.model import Plan, Request, Visit, Week
from engine.model.validation import validate_week
from engine.planning import Choices, Placement
from engine.review.wording import place

_COLUMNS = {"Truck": 5, "Adds cost": 2, "Adds empty km": 2.5, "Picked up": 3, "Delivered": 3, "": 2}
_TRYING = "Trying the trucks. The first time after installing, this takes about a minute."


def move(shown: ShownPlan) -> None:
    week, journeys = shown.week, reading_of(shown.week, shown.plan).journeys

    def label(id_: str) -> str:
        return f"{load_in_words(week, id_)} · {' → '.join(journeys[id_].truck_ids) or journeys[id_].outcome}"

    # The labels change with every move, and the choice has to outlive them.
    ids, kept = list(week.requests), state.current_workspace().kept
    index = ids.index(kept["adjusted_request"]) if kept.get("adjusted_request") in journeys else None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key = f"adjusted_request:{id(shown.plan)}"
        request_id = st.selectbox("Request", ids, index, label, key, placeholder="Choose or type a request")
        truck_id = st.selectbox("To truck", sorted(week.trucks), None, placeholder="Choose one", width=160)
        moves = st.button("Move", type="primary", disabled=None in (request_id, truck_id))
        takes_out = st.button("Take out", disabled=request_id is None or not journeys[request_id].stops)
    kept["adjusted_request"] = request_id
    if request_id is None:
        st.caption("Choose a request to see its next best trucks, and what each would add.")
        return
    if moves or takes_out:
        with problems_shown():
            _edit(shown, request_id, truck_id if moves else None)
    st.caption(_described(week, week.requests[request_id]))
    choices = _alternatives(week, shown.plan, request_id, shown.now, _locks(shown))
    _list(choices, "Move here", lambda to: _take(shown, f"Moved {request_id} to {to.text}", to.plan))


def unserved(shown: ShownPlan) -> None:
    if reasons := unserved_reasons(shown):
        reason_table(shown.week, reasons)
    else:
        st.caption("This plan serves every request.")


def offer(shown: ShownPlan) -> None:
    week, answer = shown.week, st.container()
    with st.form("offered_request"):
        request = request_fields(week, first_day=max(0, (shown.now - week.start).days) if shown.now else 0)
        if st.form_submit_button("Where does it fit?", type="primary"):
            with problems_shown():
                st.session_state.pop("offer", None)
                require_complete(week, request)
                st.session_state["offer"] = request
    offered: Request | None = st.session_state.get("offer")
    if offered and offered.id not in week.requests and _names_known_places(week, offered):
        with answer:
            st.caption(f"{escape(offered.id)}: {_described(week, offered)}")
            choices = _offer(week, shown.plan, offered, shown.now, _locks(shown))
            _list(choices, "Accept", lambda placement: _accept(shown, offered, placement))


@remembered
def _alternatives(
    week: Week, plan: Plan, request_id: str, now: datetime | None, locked: frozenset[str]
) -> Choices:
    with st.spinner(_TRYING):
        return planning.alternatives(week, plan, request_id, now=now, locked=locked)


@remembered
def _offer(week: Week, plan: Plan, request: Request, now: datetime | None, locked: frozenset[str]) -> Choices:
    with st.spinner(_TRYING):
        return planning.offer(week, plan, request, now=now, locked=locked)


def _locks(shown: ShownPlan) -> frozenset[str]:
    return state.locked_trucks().intersection(shown.week.trucks)


def _names_known_places(week: Week, request: Request) -> bool:
    """An offer may date from another week."""
    return {request.pickup.location, request.delivery.location} <= week.locations.keys()


def _edit(shown: ShownPlan, request_id: str, truck_id: str | None) -> None:
    week, plan, locked = shown.week, shown.plan, _locks(shown)
    if truck_id is None:
        edit = planning.take_out(week, plan, request_id, now=shown.now, locked=locked)
    else:
        edit = planning.move(week, plan, request_id, truck_id, now=shown.now, locked=locked)
    _take(shown, f"Moved {request_id} to {truck_id}" if truck_id else f"Took out {request_id}", edit.plan)


def _take(shown: ShownPlan, title: str, plan: Plan) -> None:
    adjusting.take(Step(title, shown, adjusting.by_hand(shown, shown.week, plan)))
    st.rerun()


def _accept(shown: ShownPlan, request: Request, placement: Placement) -> None:
    open_week, larger = state.need_week(), placement.week
    if shown.out_of_date:
        larger = open_week.with_requests([*open_week.requests.values(), request])
        validate_week(larger)
    after = adjusting.by_hand(shown, placement.week, placement.plan)
    adjusting.take(
        Step(f"Accepted {request.id} on {placement.text}", shown, after, open_weeks=(open_week, larger))
    )
    st.rerun()


def _described(week: Week, request: Request) -> str:
    def window(visit: Visit) -> str:
        moments = dict.fromkeys(map(day_and_time, (visit.open, visit.close)))
        return f"{place(week, visit.location)}, {' to '.join(moments)}"

    origin = f"Stands at {place(week, request.staged_at)}" if request.staged_at else window(request.pickup)
    pin = f" · pinned to {request.truck_id}" if request.truck_id else ""
    return escape(f"{origin} → {window(request.delivery)}{pin}")


def _list(choices: Choices, verb: str, choose: Callable[[Placement], None]) -> None:
    if reason := choices.reason:
        (st.success if reason.kind == "fits" else st.warning)(escape(reason.text))
    if choices.current or choices.placements:
        with st.container(border=True, gap="xxsmall"):
            for cell, name in zip(st.columns(list(_COLUMNS.values())), _COLUMNS, strict=True):
                cell.caption(name)
            if choices.current:
                _row(choices.current).badge("Now", color="gray")
            for rank, placement in enumerate(choices.placements):
                if _row(placement).button(verb, key=f"{verb} {rank}", width="stretch"):
                    choose(placement)
    if choices.placements:
        st.caption("The figures are added to the plan without this request. No proposal breaks a rule.")
    elif not reason:
        st.caption("No other truck can take it within the rules.")


def _row(placement: Placement) -> DeltaGenerator:
    """Returns the last cell, which is left empty."""
    texts = (
        placement.text + (" (an extra truck)" if placement.added_trucks > 0 else ""),
        f"{round(placement.added_cost):,}",
        f"{round(placement.added_empty_km):,}",
        day_and_time(placement.pickup_at),
        day_and_time(placement.delivery_at) if placement.delivery_at else "Next week",
    )
    cells = st.columns(list(_COLUMNS.values()), vertical_alignment="center")
    for cell, text in zip(cells, texts, strict=False):
        cell.text(text)
    return cells[-1]
