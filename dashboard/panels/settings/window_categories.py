"""What each window category charges, and which stops have it."""

from functools import partial

import streamlit as st

from dashboard import deleting, state
from dashboard.charts.penalty import penalty_figure
from dashboard.fields import change_settings, settings_fields
from dashboard.page import problems_shown
from dashboard.panels.carrier.stop_rules import ENDS
from dashboard.state import carrier
from dashboard.text import escape
from dashboard.theme import current_palette, show_figure
from engine.files.week.typed_rows import place_names
from engine.model import InputError, Problem, Week
from engine.model.categories import (
    assign_to_locations,
    assign_to_requests,
    stops_by_category,
    without_category,
)
from engine.model.settings import DEFAULT_CATEGORY
from engine.words.counting import counted

BUILT_IN = {"A": "flexible", "B": "deadline", "C": "strict slot"}
_EDITED, _ADDED = "edited_category", "added_category"


def render(week: Week) -> None:
    with st.container(border=True):
        name = _choice(week)
        rates, picture = st.columns([2, 3], gap="medium")
        with rates:
            _rates(name)
            if name not in BUILT_IN:
                _remove_button(name)
        with picture:
            category, weight = week.settings.categories[name], week.settings.weights.windows
            show_figure(penalty_figure(category, weight, current_palette()), "penalty")
    with st.container(border=True):
        _assignment(week)


def _title(name: str) -> str:
    return f"{name}, {BUILT_IN[name]}" if name in BUILT_IN else name


def _choice(week: Week) -> str:
    stops = stops_by_category(week)
    wanted = st.session_state.pop(_ADDED, None) or st.session_state.get(_EDITED)
    st.session_state[_EDITED] = wanted if wanted in week.settings.categories else DEFAULT_CATEGORY
    with st.container(horizontal=True, vertical_alignment="center"):
        name = st.segmented_control(
            "Category to edit",
            week.settings.categories,
            key=_EDITED,
            persist_state="session",
            required=True,
            format_func=lambda name: escape(_title(name)),
            label_visibility="collapsed",
        )
        name = name or DEFAULT_CATEGORY
        st.caption(f"{stops[name]:,} of the week's {counted(stops.total(), 'stop')}", width="stretch")
        # A new key closes the form once its category is added.
        adding = st.popover(
            "New category", type="tertiary", key=f"new_category:{len(week.settings.categories)}"
        )
        with adding, st.form("new_category", border=False, clear_on_submit=True):
            new = st.text_input("Name of the category", max_chars=30).strip()
            if st.form_submit_button("Add the category", type="primary"):
                _add(week, new, like=name)
    return name


def _rates(name: str) -> None:
    fields = settings_fields()
    for side in ("early", "late"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            fields.number(f"categories.{name}.{side}_per_hour")
            fields.number(f"categories.{name}.max_{side}_hours")
    about = "A tighter limit for every stop that is not an appointment, such as a delivery by 10:00."
    fields.number(f"categories.{name}.max_early_window_hours", about, placeholder="The same")
    st.caption("A window applies to the start of loading or unloading. Points count by their weight.")


def _add(week: Week, name: str, like: str) -> None:
    with problems_shown():
        if not name or name.casefold() in map(str.casefold, week.settings.categories):
            raise InputError(
                Problem("A new category needs a name of its own.", "Type one that is not in use.")
            )
        change_settings({"categories": {name: week.settings.categories[like].model_dump()}})
        st.session_state[_ADDED] = name
        st.rerun()


def _remove_button(name: str) -> None:
    remove = partial(deleting.edit_week, f"Removed category {name}", partial(without_category, name=name))
    question = f"Remove category {name} from this week?"
    deleting.button("Remove this category", question, f"category {name}", remove, type="tertiary")


def _assignment(week: Week) -> None:
    st.markdown("**Assign a category**")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        category = st.selectbox("Category", week.settings.categories, format_func=_title, width=170)
        scope = st.selectbox("To", ["Locations", "Customers", "Every request"], width=170)
        if scope == "Locations":
            names = place_names(week, ["site"])
            chosen = st.multiselect("Locations", names, format_func=names.__getitem__, placeholder="Choose")
        else:
            customers = _customers(week) if scope == "Customers" else None
            chosen = [
                id_ for id_, each in week.requests.items() if customers is None or each.customer in customers
            ]
            ends = ENDS[st.selectbox("At", ENDS, width=150)]
        pressed = st.button("Assign", type="primary", disabled=not chosen)
    stops = stops_by_category(week)
    st.caption(
        " · ".join(f"{escape(name)}: {counted(stops[name], 'stop')}" for name in week.settings.categories)
    )
    if scope != "Every request" and carrier.learns_from(week):
        st.caption(f"Your carrier remembers which {scope.lower()} you assign here, for later imports.")
    else:
        st.caption("What you assign here holds for this week only.")
    if pressed and scope == "Locations":
        state.set_week(assign_to_locations(week, category, chosen))
    elif pressed:
        state.set_week(assign_to_requests(week, category, chosen, ends))
        carrier.learn_category(state.current_workspace(), category, customers or (), ends)
    if pressed:
        st.rerun()


def _customers(week: Week) -> list[str]:
    known = sorted({request.customer for request in week.requests.values()} - {""})
    return st.multiselect("Customers", known, placeholder="Choose")
