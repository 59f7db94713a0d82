"""The trucks that could take a load, each with what it would change and a button."""

from collections.abc import Callable

import streamlit as st

from dashboard.panels.timeline.parts import aside
from engine.charts.activities import added_in_words
from engine.planning import Choices, Placement
from engine.words.markup import escape

TRYING = "Trying the trucks"


def render(
    choices: Choices, verb: str, version: str, on_click: Callable[[Placement], None] | None = None
) -> Placement | None:
    """Returns the one that was clicked. The figures are set against the plan as it stands.

    A button belongs to its trucks and to this `version` of the plan, so that a late click acts on no others.
    """
    clicked = None
    for placement in choices.placements:
        arrival = f" → {placement.delivery_at:%a %H:%M}" if placement.delivery_at else ""
        times = f'<span style="font-size:0.875rem">{placement.pickup_at:%a %H:%M}{arrival}</span>'
        name = f'<div style="line-height:1.3"><b>{escape(placement.text)}</b> &nbsp;{times}</div>'
        with st.container(horizontal=True, wrap=False, gap="xsmall", vertical_alignment="center"):
            st.html(name + aside(added_in_words(placement, choices.current)))
            if st.button(verb, f"{verb} {placement.text} {version}", on_click=on_click, args=(placement,)):
                clicked = placement
    return clicked
