"""The board's two dealings with the browser's window: filling it, and scrolling to a row."""

from pathlib import Path

import streamlit as st

from engine.charts.gantt import AXIS_PIXELS, ROW_PIXELS

_STYLE = Path(__file__).parents[2] / "assets/board.css"


def fill() -> None:
    st.html(_STYLE)


def scroll_to(row: int, count: int) -> None:
    """Once for each new place of `count` rows, if any is out of sight. The chart may be drawn later."""
    script = f"""<script>(function reveal(tries) {{
        const rows = document.querySelector(".st-key-rows"), top = {row * ROW_PIXELS};
        if (!rows?.querySelector(".st-key-board .main-svg"))
            return tries && setTimeout(reveal, 100, tries - 1);
        const room = rows.clientHeight - {AXIS_PIXELS + (count + 1) * ROW_PIXELS};
        if (top < rows.scrollTop || top > rows.scrollTop + room) rows.scrollTop = top - room / 2;
    }})(100)</script>"""
    st.html(script, unsafe_allow_javascript=True)
