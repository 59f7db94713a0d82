"""The call list beside the side panel, and in that panel the way to keep a window."""

from collections.abc import Mapping, Sequence

import streamlit as st

from dashboard import state
from dashboard.page import CALL_LIST, problems_shown
from dashboard.panels.shared.listing import page_of
from dashboard.panels.timeline.choices import TRYING
from dashboard.panels.timeline.parts import aside
from dashboard.state import adjusting, compiling
from dashboard.state.cache import reading_of, remembered
from dashboard.state.workspace import ShownPlan
from dashboard.theme import current_palette
from engine.charts import listings
from engine.charts.activities import added_in_words
from engine.model import Week
from engine.planning import PhoneCall, Remedy
from engine.planning.working import adopt, ways_to_keep
from engine.review.calls import calls_of
from engine.review.focus import Focus
from engine.review.reading import Reading
from engine.words.counting import counted
from engine.words.markup import escape
from engine.words.money import in_short
from engine.words.rounding import SCORE
from engine.words.work import place

VIEW = CALL_LIST
_A_PAGE = 8

_calls = remembered(calls_of)


def of(shown: ShownPlan) -> list[PhoneCall]:
    return _calls(reading_of(shown.week, shown.plan), shown.now)


def render(reading: Reading, focus: Focus) -> None:
    shown, wanted = state.need_plan(), set(focus.request_ids(reading))
    calls = [
        call
        for call in of(shown)
        if call.request_id in wanted and (call.left or focus.covers(call.planned, call.planned))
    ]
    if not calls:
        nobody = "Nobody to call: no stop to come is outside its window or likely to be late."
        st.info("No call matches these filters." if of(shown) else nobody)
        return
    st.markdown(
        f"{counted(len(calls), 'stop')} to call about, the worst first.", help=listings.KEEPING_MEANING
    )
    rows = st.container(key="calls", gap="xsmall")
    by_key = {f"{call.end} {call.request_id} {index}": call for index, call in enumerate(calls)}
    on_page = {key: by_key[key] for key in page_of(list(by_key), _A_PAGE, "calls_page")}
    slots = {}
    for key, call in on_page.items():
        with rows.container(horizontal=True, wrap=False, gap="xsmall", vertical_alignment="center"):
            slots[call] = st.container().empty()
            slots[call].html(_row(shown, call))
            st.button("Show", f"call {key}", on_click=state.select, args=(None, call.request_id))
    with problems_shown():  # the list can be read while its prices are worked out
        _ways(shown, list(slots))
    for call, slot in slots.items():
        slot.html(_row(shown, call))


def _row(shown: ShownPlan, call: PhoneCall) -> str:
    week, palette = shown.week, current_palette()
    way = _ways(shown, []).get(call, "" if shown.plan.recorded else "…")
    customer = week.requests[call.request_id].customer
    window = listings.window(call.local_visit)
    timing = "At the earliest" if call.left else "Planned"
    tone = palette.late if call.minutes_late > 0 or call.past_limit else palette.text
    cells = [
        f"<b>{escape(place(week, call.visit.location))}</b>"
        + aside(" · ".join(filter(None, [call.request_id, customer]))),
        aside(f"{call.end.capitalize()} {window} ({call.category})", palette.text)
        + aside(f"{timing} {call.local_words(call.planned)}: {call.trouble}", tone),
        aside(way and f"To keep it: {way[0].lower()}{way[1:]}")
        if isinstance(way, str)
        else aside(f"To keep it: {_price(week, way)}", palette.text) + aside(way.text),
    ]
    return f'<div role="row">{"".join(f"<div>{cell}</div>" for cell in cells)}</div>'


def _price(week: Week, remedy: Remedy) -> str:
    score = f"score {SCORE.text(remedy.added_cost, signed=True)}"
    return f"{score} · {in_short(remedy.added_euros, week.settings.rates, signed=True)}"


def remedies(shown: ShownPlan, request_id: str) -> None:
    """For each end of this load that is on the list."""
    calls = [call for call in of(shown) if call.request_id == request_id]
    ways = _ways(shown, calls)
    for call in (call for call in calls if call in ways):
        title, way = f"Keep the {call.end} window", ways[call]
        heading = f'<div style="line-height:1.3"><b>{escape(title)}</b></div>'
        if isinstance(way, str):
            st.html(heading + aside(f"{way}."))
            continue
        with st.container(horizontal=True, wrap=False, gap="xsmall", vertical_alignment="center"):
            st.html(
                heading
                + aside(f"{way.text}: there {call.local_words(way.planned)}")
                + aside(added_in_words(way))
            )
            st.button("Keep", f"keep {call.end}", on_click=_keep, args=(shown, call, way))


def _keep(shown: ShownPlan, call: PhoneCall, remedy: Remedy) -> None:
    title = f"Kept the {call.end} window of {call.request_id}"
    adjusting.on_click(shown, title, lambda working: adopt(working, remedy.plan))


def _ways(shown: ShownPlan, calls: Sequence[PhoneCall]) -> Mapping[PhoneCall, Remedy | str]:
    """All that are known for this plan, once those of `calls` are. History has none."""
    known = _known(shown.working.version)
    new = [call for call in calls if call not in known]
    if new and not shown.plan.recorded:
        with compiling.spinner(TRYING):
            known |= ways_to_keep(shown.working, new)
    return known


@remembered
def _known(version: str) -> dict[PhoneCall, Remedy | str]:
    return {}
