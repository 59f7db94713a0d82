"""A table of dozens of columns shows one group of them at a time, so that it fits the window."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import pandas as pd
import streamlit as st
from streamlit.elements.lib.column_types import ColumnConfig

from engine.model import Problem
from engine.words.counting import listed

Groups = Mapping[str, Sequence[str]]  # each has the names of its columns, in order
Configs = Mapping[str, ColumnConfig]

ALL = "All columns"  # for pasting whole rows, and for a wide screen
ROOM_PIXELS = 712  # what a window of 1024 px leaves for the columns
_LETTER_PIXELS, _CELL_PIXELS, _HEADING_PIXELS = 6, 22, 40  # a heading has an icon
_SCRIPT = Path(__file__).parents[1] / "assets/groups.js"


def choose(table: str, groups: Groups) -> str:
    """The group to show. The script keeps the rows in view across groups, and tells of too wide a paste."""
    with st.container(key="column_groups", gap=None):
        chosen = st.segmented_control(
            "Columns",
            [*groups, ALL],
            default=next(iter(groups)),
            required=True,
            key=f"columns:{table}",
            persist_state="page",
            label_visibility="collapsed",
        )
        script = _SCRIPT.read_text(encoding="utf-8")
        st.html(f'<p role="alert" hidden></p><script>{script}</script>', unsafe_allow_javascript=True)
    return chosen


def fitted(configs: Configs, table: pd.DataFrame) -> dict[str, ColumnConfig]:
    """For the columns of `table`. The widest give way until all fit, but each keeps room for its heading."""
    names = list(map(str, table))
    headings = {name: _HEADING_PIXELS + _LETTER_PIXELS * len(configs[name]["label"] or "") for name in names}
    longest = {name: max(map(len, map(str, table[name])), default=0) for name in names}
    for most in range(ROOM_PIXELS, 0, -2):
        widths = {
            name: max(heading, min(most, _CELL_PIXELS + _LETTER_PIXELS * longest[name]))
            for name, heading in headings.items()
        }
        if sum(widths.values()) <= ROOM_PIXELS:
            break
    # A pinned column is drawn faintly, and here nothing scrolls from under it.
    return {name: {**configs[name], "width": width, "pinned": False} for name, width in widths.items()}


def where_to_mend(problems: Iterable[Problem], configs: Configs, groups: Groups, shown: str) -> str:
    """Such as "See also the columns under Windows.", if faulty cells are out of sight."""
    faulty = {str(problem.file).rpartition(", ")[2] for problem in problems}
    hidden = {name for name in configs if configs[name]["label"] in faulty} - set(groups.get(shown, configs))
    elsewhere = []
    for title, group in groups.items():
        if hidden.intersection(group):
            elsewhere.append(title)
            hidden -= set(group)
    return f"See also the columns under {listed(elsewhere)}." if elsewhere else ""
