"""The side panel while nothing is selected: the plan's figures, and what needs the planner's hand."""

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
from engine.review.left_loads import headline, in_words
from engine.review.money import money_of
from engine.words.counting import counted

_A_PAGE = 20


def render(shown: ShownPlan) -> None:
    _figures(shown)
    _broken_rules(shown)
    _calls(shown)
    _left_loads(shown)
    _unserved(shown)
    decisions.render(shown)
    st.caption("Click a load to see its windows and move it. Click a truck's name to report a delay.")


def _figures(shown: ShownPlan) -> None:
    verdict, money = shown.verdict, money_of(reading_of(shown.week, shown.plan))
    figures = {
        "Trucks": f"{verdict.trucks:,} of {len(shown.week.trucks):,}",
        "Empty km": f"{verdict.empty_km:,.0f}",
        "Late stops": f"{verdict.late_stops:,}",
        "Score": f"{verdict.cost:,.0f}",
        "Euros (est.)" if money.estimated else "Euros": f"{money.total:,.0f}",
    }
    cells = "".join(f"<div>{aside(label)}<b>{value}</b></div>" for label, value in figures.items())
    style = "display:flex;flex-wrap:wrap;justify-content:space-between;gap:8px"
    st.html(f'<div role="group" aria-label="Figures" style="{style}">{cells}</div>')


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
        text = aside(in_words(shown.week, loads[id_]), current_palette().text)
        _entry(text, "Show", f"left {id_}", Selection(request_id=id_))
    left_loads.offer_longer_week(shown)


def _unserved(shown: ShownPlan) -> None:
    if not shown.verdict.unserved:
        if not left_loads.of(shown):
            others = " or with a charter" if shown.verdict.chartered else ""
            st.markdown(f":green[:material/check_circle:] Every request is served{others}.")
        return
    st.markdown(f"**{counted(shown.verdict.unserved, 'unserved request')}**")
    week, reasons = shown.week, unserved_reasons(shown, _A_PAGE)
    for id_ in reasons:
        request = week.requests[id_]
        name = " · ".join(filter(None, [id_, request.customer, lane_in_words(week, request)]))
        text = aside(name, current_palette().text) + aside(reasons[id_].text)
        _entry(text, "Place", f"unserved {id_}", Selection(request_id=id_))


def _entry(html: str, verb: str, key: str, selection: Selection) -> None:
    entry(html, verb, key, state.select, *selection)
