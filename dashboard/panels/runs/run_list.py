"""The saved runs as a table, and what can be done with the chosen ones."""

from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from dashboard import deleting, state
from dashboard.page import problems_shown
from dashboard.panels.shared.listing import WRAPPING_ROW_PIXELS
from dashboard.plain_table import show_table
from dashboard.setting_words import label_of, side_by_side, value_in_words
from dashboard.state.cache import fingerprint_of
from dashboard.text import escape, run_time
from engine.store import RunInfo, RunStore, settings_differences
from engine.store.undoable import delete_runs, runs_in_words
from engine.words.counting import counted
from engine.words.money import in_short
from engine.words.rounding import COUNT, HOURS, KM, SCORE
from engine.words.times import when


def choose(runs: Sequence[RunInfo]) -> list[RunInfo]:
    """The ticked runs. Nothing is ticked unasked, as it would be deleted with the rest."""
    ids = [run.id for run in runs]
    number, text = st.column_config.NumberColumn, st.column_config.TextColumn
    # In this order. They fit a window of 1024 px, and the table's own menu offers the others.
    columns = {
        "Run": text(width=100),
        "Status": text(width=85),
        "Week": text(width=100),
        "Made": st.column_config.DatetimeColumn(width=92, format="D MMM HH:mm"),
        "Score": number(width=66, format=SCORE.printf),
        "Euros": text(width=74, alignment="right", help="At the rates that the run had."),
        "Trucks": number(width=54),
        "Empty km": number(width=72, format=KM.printf),
        "Hours late": number(width=74, format=HOURS.printf),
    }
    delays = number(format=COUNT.printf, help="Stops, on average under everyday delays.")
    event = st.dataframe(
        pd.DataFrame(map(_row, runs)),
        hide_index=True,
        column_order=list(columns),
        column_config=columns | {"Late with delays": delays},
        row_height=WRAPPING_ROW_PIXELS,
        placeholder="",
        on_select="rerun",
        key=f"runs:{hash(tuple(ids))}",  # a tick follows the row's position
    )
    return [runs[row] for row in event.selection.rows]


def first_in_view(runs: Sequence[RunInfo]) -> RunInfo:
    """The shown plan's, or else the newest."""
    shown = state.current_plan()
    return next((run for run in runs if shown and run.id == shown.run_id), runs[0])


def details(store: RunStore, run: RunInfo) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(escape(run.name), anchor=False, width="stretch")
        delete_button([run.id])
        if st.button(
            "Open", f"open:{run.id}", "Shows this plan, and opens its week and settings.", type="primary"
        ):
            with problems_shown():
                state.open_run(run.id)
                st.switch_page("app_pages/optimise.py")
    facts = [when(run.created), counted(run.requests, "request"), run_time(run.seconds)]
    if run.options.method != "default" or run.options.seed:  # chosen under Advanced
        facts += [f"{value_in_words(run.options.method).lower()} method", f"seed {run.options.seed}"]
    st.caption(escape(" · ".join(facts)))
    with st.form(f"describe:{run.id}", border=False):
        name, note = st.text_input("Name", run.name), st.text_area("Note", run.note, height=80)
        if st.form_submit_button("Save name and note"):
            with problems_shown():
                store.rename(run.id, name)
                store.annotate(run.id, note)
                state.run_renamed(run.id, name.strip())
                st.rerun()


def delete_button(run_ids: Sequence[str]) -> None:
    delete = partial(delete_runs, run_ids)
    question = f"Delete {runs_in_words(run_ids)}?"
    deleting.button("Delete", question, " ".join(run_ids), delete, icon=":material/delete:")


def differences(runs: Sequence[RunInfo]) -> None:
    """Between several runs, or between one run and the open week."""
    week, first = state.current_week(), runs[0]
    if len(runs) > 1:
        st.markdown("**Settings that differ**")
        sides = [
            settings_differences(first.settings, run.settings)
            + settings_differences(first.options, run.options)
            for run in runs[1:]
        ]
        names = [f"{place}. {run.name}" for place, run in enumerate(runs, 1)]
        settings = [run.settings for run in runs]
    elif week:
        st.markdown("**Settings that differ from the open week**")
        sides, names = [settings_differences(first.settings, week.settings)], ["This run", "Open week"]
        settings = [first.settings, week.settings]
    else:
        return
    firsts = {difference.key: difference.first for side in sides for difference in side}
    values = [
        firsts,
        *(firsts | {difference.key: difference.second for difference in side} for side in sides),
    ]
    rows = [
        side_by_side(key, settings)
        if key.startswith("weights.")
        else [label_of(key), *(value_in_words(side[key]) for side in values)]
        for key in firsts
    ]
    if rows:
        show_table(pd.DataFrame(rows, columns=["Setting", *names]))
    elif len(runs) == 1 and week and first.fingerprint != fingerprint_of(week):
        st.caption("The settings are the same. The requests, fleet, locations or distances differ.")
    else:
        st.caption("The settings are the same.")


def _row(run: RunInfo) -> dict[str, object]:
    return {
        "Run": run.name,
        "Status": _status(run),
        "Week": f"{run.week_name} (synthetic)" if run.synthetic else run.week_name,
        "Made": run.created,
        "Score": SCORE.rounded(run.cost),
        "Euros": None if run.euros is None else in_short(run.euros, run.settings.rates),
        "Trucks": run.trucks,
        "Empty km": KM.rounded(run.empty_km),
        "Hours late": HOURS.rounded(run.late_hours),
        "Late with delays": run.expected_late_stops,
        "Unserved": run.unserved,
        "Note": run.note,
    }


def _status(run: RunInfo) -> str:
    week, shown = state.current_week(), state.current_plan()
    marks = ["Shown"] if shown and shown.run_id == run.id else []
    if week and run.fingerprint == fingerprint_of(week):
        marks.append("up to date")
    else:
        marks.append("out of date" if week and week.name == run.week_name else "another week")
    marks += [f"{run.unserved:,} unserved"] if run.unserved else []
    return ", ".join(marks if run.legal else [*marks, "breaks rules"]).capitalize()
