"""What the planner has decided by hand, each with the button that frees it."""

from collections.abc import Iterator
from functools import partial

import streamlit as st

from dashboard.panels.shared.listing import page_of
from dashboard.panels.timeline import dialogs
from dashboard.panels.timeline.parts import aside, entry
from dashboard.state import adjusting
from dashboard.state.workspace import ShownPlan
from dashboard.theme import current_palette
from engine.planning import working as actions
from engine.planning.working import WorkingPlan
from engine.words.counting import counted
from engine.words.money import euros
from engine.words.times import when

_A_PAGE = 20


def rows_of(working: WorkingPlan) -> dict[str, tuple[str, str]]:
    """Each decision's button and its load or truck, by the button's key."""
    loads = [("Free", id_) for id_ in working.week.requests if of_load(working, id_)]
    trucks = [(verb, id_) for id_ in working.week.trucks for verb in _verbs(working, id_)]
    return {f"{verb} {id_}": (verb, id_) for verb, id_ in loads + trucks}


def render(shown: ShownPlan) -> None:
    rows, decisions = rows_of(shown.working), shown.working.decisions
    if not rows:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{counted(len(rows), 'decision')}**", help="No replan or search undoes these.")
        if decisions.moved or decisions.taken_out or decisions.locked:
            st.button(
                "Free all",
                help="All moves, take-outs and locks. Charters and breakdowns stay.",
                type="tertiary",
                on_click=adjusting.on_click,
                args=(shown, "Freed all moves, take-outs and locks", actions.free_all),
            )
    for key in page_of(list(rows), _A_PAGE, "decisions_page"):
        _row(shown, key, *rows[key])


def of_load(working: WorkingPlan, request_id: str) -> str:
    """What was decided for it, if anything."""
    request, decisions = working.week.requests[request_id], working.decisions
    if request.chartered_to:
        price = "at no known price" if request.charter_cost is None else f"for {euros(request.charter_cost)}"
        return f"Given to {request.chartered_to} {price}"
    if request_id in decisions.moved:
        return f"Moved by hand to {' → '.join(decisions.moved[request_id])}"
    return "Taken out" if request_id in decisions.taken_out else ""


def trouble_of(working: WorkingPlan, truck_id: str) -> str:
    """Such as "Breakdown until Tue 4 Mar 12:00, takes no new work". Empty for a truck that runs as it may."""
    holdups = [each for each in working.plan.holdups if each.truck_id == truck_id]
    to_come = [each for each in holdups if working.clock is None or each.end > working.clock]
    facts = [f"{each.kind} until {when(each.end)}" for each in to_come[-1:]]
    facts += ["takes no new work"] if truck_id in working.decisions.withdrawn else []
    text = ", ".join(facts)
    return text[:1].upper() + text[1:]


def is_broken_down(working: WorkingPlan, truck_id: str) -> bool:
    return truck_id in working.decisions.withdrawn or any(
        each.truck_id == truck_id and each.kind == "breakdown" and each.end > (working.clock or each.start)
        for each in working.plan.holdups
    )


def free(shown: ShownPlan, request_id: str) -> None:
    adjusting.on_click(shown, f"Freed {request_id}", partial(actions.free, request_ids=[request_id]))


def _verbs(working: WorkingPlan, truck_id: str) -> Iterator[str]:
    if truck_id in working.decisions.locked:
        yield "Unlock"
    if is_broken_down(working, truck_id):
        yield "Repaired"


def _row(shown: ShownPlan, key: str, verb: str, id_: str) -> None:
    name = aside(id_, current_palette().text)
    if verb == "Free":
        entry(name + aside(of_load(shown.working, id_)), verb, key, free, shown, id_)
    elif verb == "Unlock":
        others = shown.working.decisions.locked - {id_}
        entry(name + aside("Locked"), verb, key, adjusting.set_locks, shown, others)
    else:
        entry(name + aside(trouble_of(shown.working, id_)), verb, key, dialogs.ask, "repaired", id_)
