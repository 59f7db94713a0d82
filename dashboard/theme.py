"""Charts in the colours of the viewer's light or dark theme."""

import plotly.graph_objects as go
import streamlit as st

from engine.charts.palette import DARK, LIGHT, Palette
from engine.charts.style import PLOT_CONFIG


def current_palette() -> Palette:
    return DARK if st.context.theme.type == "dark" else LIGHT


def show_figure(figure: go.Figure, key: str | None = None) -> None:
    """Draw a figure from `engine.charts.style.styled` as it is, without Streamlit's own colours."""
    st.plotly_chart(figure, theme=None, config={**PLOT_CONFIG, "displayModeBar": False}, key=key)
