"""The viewer's light or dark theme, for what Streamlit does not colour itself."""

from collections.abc import Callable
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from engine.charts.palette import DARK, LIGHT, Palette
from engine.charts.style import PLOT_CONFIG


def current_palette() -> Palette:
    return DARK if st.context.theme.type == "dark" else LIGHT


def extend_to_dialogs() -> None:
    """Dialogs and menus lie outside Streamlit's colour scheme, which `light-dark` in app.css follows."""
    scheme = "dark" if current_palette() is DARK else "light"
    st.html(f"<style>body {{ color-scheme: {scheme}; }}</style>")


def show_figure(
    figure: go.Figure, key: str | None = None, on_click: Callable[[Any], None] | None = None
) -> None:
    """Draw a figure from `engine.charts.style.styled` as it is, without Streamlit's own colours.

    `on_click` gets the `customdata` of a clicked point that has any, and needs a `key`.
    """

    def clicked() -> None:
        for point in st.session_state[str(key)].selection.points[:1]:
            if on_click and point.get("customdata") is not None:
                on_click(point["customdata"])

    config = {**PLOT_CONFIG, "displayModeBar": False}
    if on_click:
        st.plotly_chart(
            figure, theme=None, config=config, key=key, on_select=clicked, selection_mode="points"
        )
    else:
        st.plotly_chart(figure, theme=None, config=config, key=key)
