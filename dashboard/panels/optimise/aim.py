"""The aim, its weights, strict sites, and the caps on charters and trailers. A change is tried at once."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from dashboard import state
from dashboard.fields import Fields, change_settings
from dashboard.page import problems_shown
from dashboard.panels.optimise import tries
from dashboard.panels.settings import lasting
from dashboard.setting_words import LABELS, WEIGHTS_IN_EUROS, value_in_words
from dashboard.state import carrier, searching
from engine.model import Week
from engine.model.aims import AIMS, LOWEST_COST, aim_of
from engine.words.weights import euros_per_point, meanings

_IN_SIGHT = ("windows", "transfer", "truck", "empty_km")
_WAITING = "waiting_try"  # a change that was made during a search
_AIMS = {aim.name: aim for aim in AIMS}


def render(week: Week, busy: bool) -> None:
    """The fields stay open while `busy`, as Streamlit drops what was typed into one that is then disabled."""
    if not busy and (change := state.current_workspace().page_values.pop(_WAITING, None)):
        tries.go_on(change)
        st.rerun()
    said = meanings(week.settings)
    with st.container(horizontal=True, vertical_alignment="center"):
        _aims(week)
        with st.popover("More weights", type="tertiary"):
            for name in (name for name in said if name not in _IN_SIGHT):
                _weight(week, name, None)
                st.caption(said[name])
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", key="weights"):
        for name in _IN_SIGHT:
            _weight(week, name, said[name])
        _shares(week)
    if not week.settings.weights.euros:
        st.caption(f"In this score, hours and tolls are free. {LOWEST_COST.name} plans in euros.")
    lasting.render(week, only_if_passing=True)


def _aims(week: Week) -> None:
    def choose() -> None:
        if aim := _AIMS.get(st.session_state["aim"]):
            with problems_shown():
                _try({"weights": aim.weights.model_dump()}, aim.name)

    own = aim_of(week.settings.weights)
    st.session_state["aim"] = own and own.name
    st.segmented_control("Aim", _AIMS, key="aim", on_change=choose, label_visibility="collapsed")


def _weight(week: Week, name: str, meaning: str | None) -> None:
    """In euros, if the week aims at them."""
    settings, worth = week.settings, euros_per_point(week.settings, name)
    label = WEIGHTS_IN_EUROS[name] if worth else LABELS[f"weights.{name}"]

    def apply(changes: Mapping[str, Any]) -> None:
        typed = changes["weights"][name]
        _try({"weights": {name: typed / (worth or 1)}}, _named(label, typed))

    shown = settings.weights.model_copy(
        update={name: round(getattr(settings.weights, name) * (worth or 1), 9)}
    )
    fields = Fields(settings.model_copy(update={"weights": shown}), apply)
    fields.number(f"weights.{name}", meaning, label=label)


def _shares(week: Week) -> None:
    def apply(changes: Mapping[str, Any]) -> None:
        ((name, value),) = changes["handling"].items()
        change_settings(changes)
        if name != "strict_percent":
            carrier.learn_rates(state.current_workspace(), changes)
        _go_on(_named(LABELS[f"handling.{name}"], value))

    fields, strict = Fields(week.settings, apply), week.strict_sites
    fields.number(
        "handling.strict_percent",
        "What if more sites, or fewer, had strict slots? Empty it to have them as they are.",
        placeholder=f"{100 * sum(strict.values()) / max(1, len(strict)):.0f}, as now",
    )
    if any(request.charter_cost is not None for request in week.requests.values()):
        about = "The share of all requests that the plan may give away at their charter price."
        fields.number("handling.max_charter_percent", about, placeholder="Any")
    about = "The most that the plan may have in use at once: behind a truck, or loaded at a depot."
    fields.number("handling.trailers", about, placeholder="Any")


def _try(changes: Mapping[str, Any], name: str) -> None:
    change_settings(changes)
    _go_on(name)


def _go_on(change: str) -> None:
    if searching.under_way():
        state.current_workspace().page_values[_WAITING] = change
    else:
        tries.go_on(change)


def _named(label: str, value: float | None) -> str:
    """Such as "an hour late €50", for the label "An hour late (€)"."""
    subject, _, unit = label.lower().removesuffix(")").partition(" (")
    if value is None:
        return f"{subject}: not set"
    return (
        f"{subject} €{value_in_words(value)}" if unit == "€" else f"{subject} {value_in_words(value)}{unit}"
    )
