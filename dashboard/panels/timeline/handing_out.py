"""Who has yet to hear of a change: the drivers whose sheets differ, and the customers whose stops moved."""

import streamlit as st

from dashboard.panels.shared import downloads
from dashboard.panels.shared.listing import page_of
from dashboard.panels.timeline import dialogs
from dashboard.panels.timeline.parts import aside, entry
from dashboard.state import adjusting
from dashboard.state.workspace import ShownPlan
from dashboard.text import escape
from dashboard.theme import current_palette
from engine.planning.working import StopToTell
from engine.words.counting import counted, listed
from engine.words.work import place

_A_PAGE = 8
_LISTED = "stops_to_tell"  # when the dialog was opened


def buttons(shown: ShownPlan) -> None:
    trucks, stops = shown.working.changed_sheets, shown.working.stops_to_tell
    if not (trucks or stops):
        return
    with st.container(horizontal=True, gap="small"):
        if trucks:
            label = counted(len(trucks), "changed sheet")
            dialogs.button(label, "sheets", *trucks, icon=":material/print:", type="tertiary")
        if stops:
            label = f"{counted(len(stops), 'stop')} to tell"
            st.button(label, icon=":material/call:", type="tertiary", on_click=_list, args=(stops,))


def sheets(shown: ShownPlan, *truck_ids: str) -> None:
    st.markdown(escape(f"Any earlier sheet of {listed(list(truck_ids))} is out of date."))
    if any(journey.handovers for journey in shown.working.reading.journeys.values()):
        st.caption("A sheet also changes with the other truck's time at a transfer.")
    downloads.sheets(shown.week, shown.plan, *truck_ids, key="changed sheets")
    if set(truck_ids).isdisjoint(shown.working.changed_sheets):
        st.success("These now count as handed out.")


def stops(shown: ShownPlan) -> bool:
    """A customer who is told keeps their row, or a second click would fall on the next one."""
    untold = {stop.request_id for stop in shown.working.stops_to_tell}
    by_request: dict[str, list[StopToTell]] = {}
    for stop in st.session_state[_LISTED]:
        if stop.request_id in shown.week.requests:
            by_request.setdefault(stop.request_id, []).append(stop)
    for id_ in page_of(list(by_request), _A_PAGE, "tell_page"):
        request = shown.week.requests[id_]
        html = aside(" · ".join(filter(None, [id_, request.customer])), current_palette().text)
        for stop in by_request[id_]:
            html += aside(f"{place(shown.week, getattr(request, stop.end).location)}: {stop.text}")
        entry(html, "Told", f"told {id_}", adjusting.customers_told, shown, [id_], is_done=id_ not in untold)
    st.button("All are told", on_click=adjusting.customers_told, args=(shown, list(by_request)))
    return untold.isdisjoint(by_request)


def _list(stops: list[StopToTell]) -> None:
    st.session_state[_LISTED] = stops
    dialogs.ask("tell")
