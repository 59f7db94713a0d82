"""The side panel for a load: its stops in their windows, its way, and the trucks that could take it."""

from collections.abc import Iterator
from functools import partial

import streamlit as st

from dashboard import typed
from dashboard.charts.way import way_deck
from dashboard.panels.shared import left_loads
from dashboard.panels.timeline import calls, choices, decisions, dialogs, parts
from dashboard.state import adjusting, compiling
from dashboard.state.cache import remembered, replay_for
from dashboard.state.workspace import ShownPlan
from dashboard.text import escape as markdown
from dashboard.theme import current_palette
from engine.charts.activities import lane_in_words, load_in_words, punctuality, waits_in_words
from engine.charts.text import period
from engine.charts.traffic import map_note
from engine.model import InputError, Visit, Week
from engine.planning import Choices, Placement
from engine.planning import working as actions
from engine.planning.working import WorkingPlan
from engine.review.allocation import HOW_MARGIN, margin_in_words
from engine.review.checker.journey import Journey
from engine.review.checker.stops import service_of
from engine.review.left_loads import in_words
from engine.review.reading import Reading
from engine.review.replay import Replay, StopRisk
from engine.review.replay.wording import WORTH_WATCHING
from engine.words.markup import escape
from engine.words.money import euros
from engine.words.rounding import CHANCE
from engine.words.times import duration
from engine.words.work import place

_MAP_PIXELS = 300, 110


def render(shown: ShownPlan, reading: Reading, journey: Journey) -> None:
    request = journey.request
    demand = "must be served" if request.must_serve else ""
    pin = f"pinned to {request.truck_id}" if request.truck_id else demand
    parts.title(request.id, " · ".join(filter(None, [request.customer, request.product, pin])))
    with st.container():
        parts.broken_rules(each for each in shown.verdict.violations if each.request_id == request.id)
        for left in (each for each in left_loads.of(shown) if each.request.id == request.id):
            st.warning(f":small[{markdown(in_words(shown.week, left))}]")
    _decision(shown, request.id)
    stops = "".join(_stops(reading, journey, replay_for(reading)))
    st.html(f'<div role="region" aria-label="Stops">{stops}</div>')
    if margin := margin_in_words(reading, request.id):
        st.caption(markdown(margin), help=HOW_MARGIN)
    way = way_deck(reading, journey, current_palette(), _MAP_PIXELS)
    st.pydeck_chart(way, height=_MAP_PIXELS[1], alt="The load's way")
    with st.container(horizontal=True, gap="small"):
        _actions(shown, journey)
    keeping = st.container(gap="xsmall")
    if journey.outcome != "chartered":
        _trucks(shown, journey)
    st.caption(f":small[{map_note(shown.week)}]")
    with keeping:  # last, as it takes longest
        calls.remedies(shown, request.id)


def _stops(reading: Reading, journey: Journey, replay: Replay) -> Iterator[str]:
    week, request, palette = reading.week, journey.request, current_palette()
    risks = {kind: replay.by_stop.get((request.id, kind)) for kind in ("load", "unload")}
    if request.staged_at:
        yield _stop(palette.transfer, f"Stands loaded at {place(week, request.staged_at)}", "")
    else:
        yield _service(week, "Load", request.pickup, risks["load"], palette.load)
    for drop, hook in journey.handovers:
        text = (
            f"Dropped by {drop.truck_id} {drop.end:%a %H:%M}, hooked by {hook.truck_id} {hook.start:%a %H:%M}"
        )
        text += f": {waits_in_words(reading, drop, hook)}"
        yield _stop(palette.transfer, f"Transfer at {place(week, hook.location)}", parts.aside(text))
    if journey.outcome == "carried over" and journey.stops:
        last = journey.stops[-1]
        text = f"Dropped by {last.truck_id} {last.end:%a %H:%M}"
        yield _stop(palette.transfer, f"Left at {place(week, last.location)}", parts.aside(text))
    yield _service(week, "Unload", request.delivery, risks["unload"], palette.unload)


def _service(week: Week, verb: str, visit: Visit, risk: StopRisk | None, colour: str) -> str:
    palette = current_palette()
    lines = parts.aside(f"Window {period(visit.open, visit.close)} ({week.category_name(visit)})")
    if risk:
        row, is_late = risk.row, risk.slack_minutes < 0
        facts = [f"{row.truck_id} {row.start:%a %H:%M}", punctuality(service_of(week, row))]
        if not is_late:
            facts += [
                f"{duration(risk.slack_minutes)} to spare",
                f"{CHANCE.text(risk.late_chance)} chance late",
            ]
        tone = palette.late if is_late or risk.late_chance >= WORTH_WATCHING else palette.text
        lines += parts.aside(" · ".join(filter(None, facts)), tone)
    return _stop(colour, f"{verb} at {place(week, visit.location)}", lines)


def _stop(colour: str, heading: str, lines: str) -> str:
    look = f"border-left:4px solid {colour};padding-left:8px;margin-bottom:4px;line-height:1.3"
    return f'<div style="{look}"><div style="font-weight:600">{escape(heading)}</div>{lines}</div>'


def charter(shown: ShownPlan, request_id: str) -> bool:
    week, request = shown.week, shown.week.requests[request_id]
    st.markdown(markdown(f"{load_in_words(week, request_id)} · {lane_in_words(week, request)}"))
    carrier = st.text_input("Carrier", request.chartered_to)
    quoted = "Not known" if request.charter_cost is None else f"{euros(request.charter_cost)}, as quoted"
    price = typed.optional_price("Price in euros", placeholder=quoted)
    if not st.button("Give it to them", type="primary"):
        return False
    typed.require_readable()
    title = f"Gave {request_id} to {carrier.strip()}"
    adjusting.act(shown, title, lambda working: actions.charter(working, request_id, carrier, price))
    return True


def _decision(shown: ShownPlan, request_id: str) -> None:
    decided = decisions.of_load(shown.working, request_id)
    if decided:
        html = parts.aside(f"{decided}. It stays so until you free it.", current_palette().text)
        parts.entry(html, "Free", "free", decisions.free, shown, request_id)


def _actions(shown: ShownPlan, journey: Journey) -> None:
    request_id = journey.request.id
    is_settled = request_id in shown.working.decisions.taken_out or journey.outcome == "chartered"
    has_begun = shown.working.has_begun(request_id)
    st.button(
        "Take out",
        icon=":material/remove_circle:",
        type="tertiary",
        disabled=is_settled,
        on_click=adjusting.on_click,
        args=(shown, f"Took out {request_id}", partial(actions.take_out, request_id=request_id)),
    )
    dialogs.button(
        "Give to a charter",
        "charter",
        request_id,
        icon=":material/handshake:",
        type="tertiary",
        disabled=has_begun,
    )
    dialogs.button("Cancelled", "cancelled", request_id, icon=":material/cancel:", type="tertiary")
    if journey.stops:
        parts.lock_button(shown, journey.truck_ids)


def _trucks(shown: ShownPlan, journey: Journey) -> None:
    request_id, verb = journey.request.id, "Move" if journey.stops else "Place"
    try:
        found = _alternatives(shown.working, request_id)
    except InputError as error:
        st.caption(markdown(" ".join(map(str, error.problems))))
        return
    if found.reason and not (found.reason.kind == "fits" and found.placements):
        st.warning(f":small[{markdown(found.reason.text)}]")
    if found.placements:
        st.markdown("**Best other trucks**" if journey.stops else "**Best trucks**")
        choices.render(found, verb, shown.working.version, partial(_place, shown, request_id, f"{verb}d"))
    elif not found.reason:
        st.caption("No other truck can take it within the rules.")
    st.selectbox(
        "Any other truck",
        list(shown.week.trucks),
        None,
        key="any_truck",
        placeholder="Any other truck, even against the rules",
        label_visibility="collapsed",
        on_change=_force,
        args=(shown, request_id),
    )


@remembered
def _alternatives(working: WorkingPlan, request_id: str) -> Choices:
    with compiling.spinner(choices.TRYING):
        return actions.alternatives(working, request_id)


def _place(shown: ShownPlan, request_id: str, done: str, placement: Placement) -> None:
    title = f"{done} {request_id} {'to' if done == 'Moved' else 'on'} {placement.text}"
    adjusting.on_click(shown, title, lambda working: actions.adopt(working, placement.plan, request_id))


def _force(shown: ShownPlan, request_id: str) -> None:
    truck_id, st.session_state["any_truck"] = st.session_state["any_truck"], None
    if truck_id:
        title = f"Moved {request_id} to {truck_id}"
        adjusting.on_click(shown, title, lambda working: actions.move(working, request_id, truck_id))
