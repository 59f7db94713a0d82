"""The plan's figures, and for the side panel while nothing is selected, what needs the planner's hand."""

import streamlit as st

from dashboard import state
from dashboard.panels.shared import left_loads
from dashboard.panels.shared.listing import page_of
from dashboard.panels.shared.request_reasons import unserved_reasons
from dashboard.panels.timeline import calls, decisions
from dashboard.panels.timeline.parts import aside, entry
from dashboard.state.cache import reading_of
from dashboard.state.workspace import ShownPlan
from dashboard.theme import current_palette
from engine.charts.activities import lane_in_words
from engine.charts.selection import Selection
from engine.model import Week
from engine.review.left_loads import headline
from engine.review.money import money_of
from engine.words.counting import counted
from engine.words.rounding import EUROS, KM, SCORE

_A_PAGE = 20


def figures(shown: ShownPlan) -> None:
    """A line above the board, which stays in sight while loads are moved."""
    verdict, money = shown.verdict, money_of(reading_of(shown.week, shown.plan))
    values = {
        "Trucks": f"{verdict.trucks:,} of {len(shown.week.trucks):,}",
        "Empty km": KM.text(verdict.empty_km),
        "Late stops": f"{verdict.late_stops:,}",
        "Unserved": f"{verdict.unserved:,}",
        "Score": SCORE.text(verdict.cost),
        "Euros with trucks" + (" (est.)" if money.estimated else ""): EUROS.text(money.total),
    }
    muted = current_palette().muted
    cells = "".join(
        f'<div><span style="color:{muted}">{label}</span> <b>{value}</b></div>'
        for label, value in values.items()
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="figures"):
        st.html(f'<div role="group" aria-label="Figures">{cells}</div>')
        _calls(shown)


def has_entries(shown: ShownPlan) -> bool:
    verdict = shown.verdict
    return bool(
        verdict.violations or verdict.unserved or left_loads.of(shown) or decisions.rows_of(shown.working)
    )


def render(shown: ShownPlan) -> None:
    _broken_rules(shown)
    _unserved(shown)
    decisions.render(shown)
    _left_loads(shown)


def _broken_rules(shown: ShownPlan) -> None:
    violations = {str(index): each for index, each in enumerate(shown.verdict.violations)}
    if not violations:
        return
    st.markdown(f":red[**{counted(len(violations), 'broken rule')}**]")
    for index in page_of(list(violations), _A_PAGE, "broken_page"):
        broken = violations[index]
        selection = Selection(broken.truck_id, broken.request_id)
        _entry(aside(broken.message, current_palette().text), "Show", f"broken {index}", selection)


def _calls(shown: ShownPlan) -> None:
    stops = len(calls.of(shown))
    if stops and st.session_state.get("timeline_view") != calls.VIEW:
        st.button(
            f"{counted(stops, 'stop')} to call about",
            icon=":material/call:",
            type="tertiary",
            on_click=lambda: st.session_state.update(timeline_view=calls.VIEW),
        )


def _left_loads(shown: ShownPlan) -> None:
    loads = {load.request.id: load for load in left_loads.of(shown)}
    if not loads:
        return
    st.markdown(f":orange[**{headline(list(loads.values()))}**]")
    for id_ in page_of(list(loads), _A_PAGE, "left_page"):
        _entry(_name(shown.week, id_), "Show", f"left {id_}", Selection(request_id=id_))
    left_loads.offer_longer_week(shown)


def _unserved(shown: ShownPlan) -> None:
    if not shown.verdict.unserved:
        return
    st.markdown(f"**{counted(shown.verdict.unserved, 'unserved request')}**")
    for id_, reason in unserved_reasons(shown, _A_PAGE).items():
        text = _name(shown.week, id_) + aside(reason.text)
        _entry(text, "Place", f"unserved {id_}", Selection(request_id=id_))


def _name(week: Week, request_id: str) -> str:
    request = week.requests[request_id]
    name = " · ".join(filter(None, [request_id, request.customer, lane_in_words(week, request)]))
    return aside(name, current_palette().text)


def _entry(html: str, verb: str, key: str, selection: Selection) -> None:
    entry(html, verb, key, state.select, *selection)
